"""Driving over the streets: the graph, where stops lie on it, and the fastest nonstop ways."""
