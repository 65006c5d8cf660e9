"""A feed's service in one period, before it is placed along a tree."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from .period import Period
from .places import Floats, Stop
from .schedule import Agency, FeedRoute


@dataclass(frozen=True, eq=False)
class FeedPattern:
    """The trips of one route that make the same calls. All its sequences have an entry for each call, two or more."""

    route: FeedRoute
    stops: tuple[Stop, ...]
    """Each has coordinates."""
    minutes: tuple[float, ...]
    """Since the first call: the mean over the trips, with blank and rounded times spread by distance."""
    boards: tuple[bool, ...]
    alights: tuple[bool, ...]
    lines: tuple[Floats, ...]
    """From each call to the next, so one fewer: rows of longitude and latitude, cut from the shape or else straight."""
    starts: tuple[float, ...]
    """When each trip starts, in the period's own minutes."""
    direction_id: str = ""
    trip_ids: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class FeedSchedule:
    patterns: tuple[FeedPattern, ...]
    period: Period
    date: datetime.date
    agency: Agency
    stops: Mapping[str, Stop]
    """Every stop and station of the feed."""
    busiest: Stop
    """Of the whole feed: the stop with the most departures within 1 km."""
    notes: tuple[str, ...] = ()
