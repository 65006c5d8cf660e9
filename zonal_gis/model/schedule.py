"""Today's service, as a feed gives it, placed along a corridor's tree."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .period import Period
from .places import Direction, Floats, Stop


@dataclass(frozen=True)
class FeedRoute:
    """A row of the feed's routes.txt."""

    id: str
    short_name: str = ""
    long_name: str = ""

    @property
    def name(self) -> str:
        return self.short_name or self.long_name or self.id


@dataclass(frozen=True)
class Call:
    """A pattern's visit to a stop. A stop that is off the tree has a place where its pattern leaves or joins it."""

    stop: Stop
    place: int
    minutes: float
    """Scheduled time since the pattern's first call, dwell included: the mean over its trips. It never falls."""
    boards: bool = True
    alights: bool = True


@dataclass(frozen=True)
class Leg:
    """A pattern's calls in one direction.

    Their places lie in order along one path of the tree. A place may be skipped, and may have several calls in a row,
    as downtown does.
    """

    direction: Direction
    calls: tuple[Call, ...]


@dataclass(frozen=True)
class Pattern:
    """The trips of one route that make the same calls.

    Most have one leg. One that runs through downtown, or out and back, has a leg for each change of direction. The
    call where two legs meet is the last of one and the first of the next.
    """

    route: FeedRoute
    legs: tuple[Leg, ...]
    starts: tuple[float, ...]
    """When each trip starts, in the period's own minutes."""
    direction_id: str = ""
    trip_ids: tuple[str, ...] = ()
    """For each start. A trip of frequencies.txt has the same id at all its starts."""
    block_ids: tuple[str, ...] = ()
    """For each start, the agency's block; empty where the feed gives none."""
    arrivals: Floats = field(default_factory=lambda: np.zeros((0, 0)), compare=False, repr=False)
    """``arrivals[trip, call]``: each trip's own minutes after its start, at each of `calls`, with blanks filled in."""
    departures: Floats = field(default_factory=lambda: np.zeros((0, 0)), compare=False, repr=False)
    """Like `arrivals`."""
    line: Floats | None = field(default=None, compare=False, repr=False)
    """From the first call to the last, as rows of longitude and latitude."""

    @cached_property
    def calls(self) -> tuple[Call, ...]:
        """The legs' calls end to end. The call where two legs meet stands once."""
        return (self.legs[0].calls[0], *(call for leg in self.legs for call in leg.calls[1:]))


class ListedTrip(NamedTuple):
    """A row of the feed's trips.txt, on any day and at any time."""

    id: str
    route_id: str
    direction_id: str
    first_stop: str
    last_stop: str
    starts: tuple[float, ...]
    """Minutes after its service day's midnight; many for a trip of frequencies.txt."""
    runs: bool
    """Whether it is a trip of its own that riders can take on the schedule's date."""
    same_as: str = ""
    """For a duplicate, or a later part of a split trip: the id of the trip that stands for it."""


@dataclass(frozen=True)
class Agency:
    """Who runs the routes, from the feed's agency.txt."""

    name: str = ""
    url: str = ""
    timezone: str = ""
    language: str = ""
    """The feed's own ``feed_lang``, else the agency's ``agency_lang``."""


@dataclass(frozen=True)
class Blocks:
    """What the agency's own blocks say of these routes in the period."""

    buses: int
    """The most that are out at once: on a trip of these routes, or standing after one for under 45 minutes."""
    layover_share: float
    """Those stands over the run time, for the trips that start in the period."""


@dataclass(frozen=True, eq=False)
class Schedule:
    """The trips of a corridor's routes that start in one period of one day."""

    patterns: tuple[Pattern, ...]
    period: Period
    date: datetime.date
    agency: Agency = Agency()
    feed_stops: Mapping[str, Stop] = field(default_factory=dict)
    """Every stop of the feed, on the corridor or not."""
    blocks: Blocks | None = None
    """None where the feed has no blocks for these routes, or its blocks cannot be buses."""
    route_trips: tuple[ListedTrip, ...] = ()
    """Every trip of these routes that has times, whatever its day and its hour."""
    feed_routes: tuple[FeedRoute, ...] = ()
    """Every route of the feed."""
    trip_routes: Mapping[str, str] = field(default_factory=dict)
    """The route id of every trip of the feed, by the trip's id."""

    @property
    def routes(self) -> tuple[FeedRoute, ...]:
        return tuple(dict.fromkeys(pattern.route for pattern in self.patterns))

    def trips_per_hour(self, pattern: Pattern) -> float:
        return len(pattern.starts) / self.period.hours
