"""Placing rows of counts along a corridor: `matching` finds their stops, and `assignment` the buses that call there."""
