"""A corridor with no feed, drawn from a layer of stops and the streets."""

from .building import read_stops

__all__ = ["read_stops"]
