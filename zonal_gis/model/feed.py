"""A feed's trips in one period, before they are placed along a tree."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .period import Period
from .places import Floats, Stop
from .schedule import Agency, FeedRoute, ListedTrip


class FeedTrip(NamedTuple):
    """One trip of a pattern. Its arrays have an entry for each call, in minutes after its start."""

    id: str
    start: float
    """In the period's own minutes."""
    minutes: Floats
    """When it leaves each call and reaches the last, with blank and rounded times spread by distance."""
    arrivals: Floats
    """As the feed gives them, with only the blanks filled in."""
    departures: Floats
    block_id: str = ""


@dataclass(frozen=True, eq=False)
class FeedPattern:
    """The trips of one route that make the same calls, two or more."""

    route: FeedRoute
    stops: tuple[Stop, ...]
    """For each call. Each has coordinates."""
    boards: tuple[bool, ...]
    alights: tuple[bool, ...]
    lines: tuple[Floats, ...]
    """From each call to the next, so one fewer: rows of longitude and latitude, cut from the shape or else straight."""
    trips: tuple[FeedTrip, ...]
    """One or more, in the order of their starts."""
    direction_id: str = ""

    @cached_property
    def starts(self) -> tuple[float, ...]:
        return tuple(trip.start for trip in self.trips)

    @cached_property
    def minutes(self) -> tuple[float, ...]:
        """For each call, the trips' mean time since the first call. It never falls."""
        return tuple(np.maximum.accumulate(np.mean([trip.minutes for trip in self.trips], axis=0)).tolist())

    def during(self, period: Period) -> "FeedPattern | None":
        """The same pattern with only the trips that start in a period; None if none does."""
        trips = tuple(trip for trip in self.trips if period.start <= trip.start < period.end)
        return replace(self, trips=trips) if trips else None


class BlockTrip(NamedTuple):
    """A trip as part of a bus's day. Times are in the period's own minutes."""

    block: str
    """Differs from one service day to the next. Empty where the trip has no block."""
    start: float
    end: float
    next_start: float
    """Of the block's next trip, on any route. Infinite where there is none."""


@dataclass(frozen=True, eq=False)
class FeedSchedule:
    """What a feed says of some routes in one period of one day."""

    patterns: tuple[FeedPattern, ...]
    period: Period
    date: datetime.date
    agency: Agency
    stops: Mapping[str, Stop]
    """Every stop and station of the feed."""
    busiest: Stop
    """Of the whole feed: the stop with the most departures within 1 km."""
    notes: tuple[str, ...] = ()
    block_trips: tuple[BlockTrip, ...] = ()
    """These routes' trips in the period and in the hours before it, where any of them has a block."""
    route_trips: tuple[ListedTrip, ...] = ()
    """This and those below are as in `Schedule`."""
    feed_routes: tuple[FeedRoute, ...] = ()
    trip_routes: Mapping[str, str] = field(default_factory=dict)
