"""Choosing zones and headways: the paper's recursion, and the search within limits."""
