"""``gtfs.zip``: a design as a feed for its period."""

from .feed import write_gtfs

__all__ = ["write_gtfs"]
