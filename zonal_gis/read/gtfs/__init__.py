"""GTFS feeds, as agencies publish them."""

from .files import is_feed
from .listing import list_routes
from .reader import read_gtfs, read_schedule

__all__ = ["is_feed", "list_routes", "read_gtfs", "read_schedule"]
