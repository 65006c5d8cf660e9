"""``gtfs.zip``: a timetable as a feed."""

from .feed import write_gtfs, write_timetable

__all__ = ["write_gtfs", "write_timetable"]
