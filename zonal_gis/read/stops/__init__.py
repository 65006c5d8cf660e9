"""A corridor with no feed, drawn from a layer of stops and the streets."""

from .building import read_stops
from .layer import stop_table

__all__ = ["read_stops", "stop_table"]
