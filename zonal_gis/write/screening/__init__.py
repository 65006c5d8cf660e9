"""A screening's results: `summary` has its words and tables, `layers` and `map` draw it, and `folder` writes it."""
