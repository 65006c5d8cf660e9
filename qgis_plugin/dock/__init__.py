"""The dock: a form that makes a `Request`, a preview on the map, and the results."""
