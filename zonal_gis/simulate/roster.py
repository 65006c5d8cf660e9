"""A timetable carried on before and after its period, so that every rider who is measured meets the full service."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..model.findings import Findings
from ..model.period import Period
from ..model.places import Direction
from ..model.solution import Solution
from ..model.timetable import Timetable, Trip
from ..timetable import timetable_of
from .riders import Window


@dataclass(frozen=True, eq=False)
class Series:
    """The trips that make one pass."""

    trips: tuple[Trip, ...]
    """In the order of their starts."""
    gap_minutes: float
    """The mean time between them."""
    repeat_minutes: float
    """A time, close to the period's length, after which their starts repeat."""


@dataclass(frozen=True, eq=False)
class Roster:
    """All that runs on a simulated day."""

    series: tuple[Series, ...]
    own: tuple[Trip, ...]
    """Those of the series' trips that are the period's timetable, in its order."""

    @property
    def blocks(self) -> list[list[Trip]]:
        """Each bus's trips in order. A trip with no block has a bus of its own."""
        blocks: dict[str | Trip, list[Trip]] = defaultdict(list)
        for trip in sorted((trip for series in self.series for trip in series.trips), key=lambda trip: trip.start):
            blocks[trip.block or trip].append(trip)
        return list(blocks.values())


def roster_of(findings: Findings, solution: Solution, window: Window) -> Roster:
    """A design's routes run on at their headways, in their blocks. Today's departures are repeated, with no blocks."""
    timetable = timetable_of(findings, solution)
    if not solution.plan:
        return Roster(tuple(_repeated(timetable, window)), timetable.trips)
    longest = max(route.headway_minutes * route.buses for route in solution.routes)
    hours = Period(window.opens.min() + window.first_rider, window.opens.max() + window.last_rider + 2 * longest)
    series = []
    for trips in _by_pass(timetable_of(findings, solution, period=hours)):
        headway = trips[0].route.headway_minutes
        needed = _needed(trips, headway, window, timetable)
        series.append(Series(needed, headway, headway * max(1, round(window.minutes / headway))))
    own = {_identity(trip): trip for each in series for trip in each.trips}
    return Roster(tuple(series), tuple(own[_identity(trip)] for trip in timetable.trips))


def _repeated(timetable: Timetable, window: Window) -> list[Series]:
    """Each of today's passes, repeated after the time for which its direction has service.

    A pass that runs all through that time is repeated after a whole number of its own mean gaps instead, or the join
    would make a gap that is not in the schedule.
    """
    hours = {
        direction: min(
            _cover([trip for trip in timetable.trips if trip.pass_.direction is direction]) or math.inf, window.minutes
        )
        for direction in Direction
    }
    series = []
    for trips in _by_pass(timetable):
        own, repeat = _cover(trips), hours[trips[0].pass_.direction]
        repeat = own if abs(own - repeat) < own / len(trips) else repeat
        gap = repeat / len(trips)
        most = math.ceil((np.ptp(window.opens) + window.last_rider - window.first_rider + gap) / repeat) + 1
        copies = [
            replace(trip, start=trip.start + number * repeat, block="") if number else trip
            for number in range(-most, most + 1)
            for trip in trips
        ]
        copies.sort(key=lambda trip: trip.start)
        series.append(Series(_needed(copies, gap, window, timetable), gap, repeat))
    return series


def _cover(trips: list[Trip]) -> float:
    """The minutes from the first start to the last, and one mean gap more; 0 for a single trip."""
    gaps = [later.start - earlier.start for earlier, later in pairwise(trips)]
    return sum(gaps) / len(gaps) * len(trips) if gaps else 0.0


def _by_pass(timetable: Timetable) -> list[list[Trip]]:
    found = defaultdict(list)
    for trip in timetable.trips:
        found[id(trip.pass_)].append(trip)
    return list(found.values())


def _needed(trips: list[Trip], gap_minutes: float, window: Window, timetable: Timetable) -> tuple[Trip, ...]:
    """Those of one pass's trips that start between the warm-up and a gap after the last rider, and the timetable's."""
    pass_ = trips[0].pass_
    opens = window.opens[pass_.direction, trips[0].origin] - pass_.visits[0].arrival_minutes
    own = [trip.start for trip in timetable.trips if trip.pass_ is pass_]
    first = min([opens - window.warm_up_minutes, *own])
    last = max([opens + window.last_rider + gap_minutes, *own])
    return tuple(trip for trip in trips if first - 1e-6 <= trip.start <= last + 1e-6)


def _identity(trip: Trip) -> tuple[int, float]:
    return id(trip.pass_), trip.start
