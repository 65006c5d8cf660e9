"""A period's design as trips that repeat at their headways, and can be run on either way."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..model.findings import Findings
from ..model.period import Period
from ..model.places import Direction, Floats
from ..model.solution import Solution
from ..model.timetable import Trip
from ..timetable import period_of, stop_times, timetable_of

SECOND = 1 / 60
EARLIER, LATER = -1, 1

Use = tuple[Direction, str, bool]
"""What a rider can do: a direction, a stop's id, and whether it is to board there or else to alight."""


@dataclass(frozen=True, eq=False)
class Line:
    """One route's trips in one direction. Trip n starts n headways after `trip`."""

    trip: Trip
    minutes: Floats
    """For each `Use`, the time after the start; NaN where it offers none."""
    lag: float
    """The time from the end of the line to its first stop. Inner routes change over when outer ones reach them."""
    first: int = 0
    last: int = 0

    @property
    def headway(self) -> float:
        return self.trip.route.headway_minutes

    def start(self, number: int) -> float:
        return self.trip.start + number * self.headway

    def times(self) -> Floats:
        return self.start(0) + self.headway * np.arange(self.first, self.last + 1)[:, None] + self.minutes

    def between(self, start: float, end: float) -> "Line":
        """With the trips that belong to these minutes, and at least one."""
        first, stop = (math.ceil((edge + self.lag - self.start(0)) / self.headway - 1e-9) for edge in (start, end))
        earliest = math.ceil(-self.start(0) / self.headway)
        return replace(self, first=max(min(first, stop - 1), earliest), last=max(stop - 1, earliest))

    def spare(self, side: int) -> int:
        """The number of the trip that it would run next on one side."""
        return self.first - 1 if side == EARLIER else self.last + 1

    def extended(self, side: int) -> "Line":
        return replace(self, first=self.first - 1) if side == EARLIER else replace(self, last=self.last + 1)


@dataclass(frozen=True, eq=False)
class Repeating:
    """A period's design."""

    period: Period
    lines: tuple[Line, ...]
    headways: Floats
    """For each `Use`, the longest gap in its steady pattern; NaN where it offers none."""

    @classmethod
    def of(cls, findings: Findings, solution: Solution, uses: dict[Use, int]) -> "Repeating":
        corridor, period = findings.corridor, period_of(findings)
        longest = max(route.headway_minutes for route in solution.routes)
        trips = timetable_of(findings, solution, period=Period(period.start, period.start + longest + 1)).trips
        lines = []
        for trip in {id(trip.pass_): trip for trip in reversed(trips)}.values():
            minutes, direction = np.full(len(uses), np.nan), trip.pass_.direction
            for call in stop_times(corridor, trip.pass_):
                for use in offered(direction, call.stop.id, call.boards, call.alights):
                    minutes[uses[use]] = call.departure_minutes if use[2] else call.arrival_minutes
            beyond = corridor.minutes[Direction.IN, corridor.on_path[:, trip.origin]]
            lag = float(beyond.max() - beyond.min()) if direction is Direction.IN else 0.0
            if not np.isnan(minutes).all():
                lines.append(Line(trip, minutes, lag))
        margin = longest + max(line.trip.pass_.minutes + line.lag for line in lines)
        steady = np.vstack([line.between(period.start - margin, period.end + 2 * margin).times() for line in lines])
        opens, gaps = gaps_of(steady)
        within = (opens >= period.start) & (opens < max(period.end, period.start + margin))
        return cls(period, tuple(lines), np.fmax.reduce(np.where(within, gaps, np.nan), axis=0))

    def cut(self, windows: dict[Direction, tuple[float, float]], shift_minutes: float) -> "Repeating":
        """Started so much later, with the trips that belong to each direction's minutes."""
        moved = (replace(line, trip=replace(line.trip, start=line.start(0) + shift_minutes)) for line in self.lines)
        lines = tuple(line.between(*windows[line.trip.pass_.direction]) for line in moved)
        # Routes with unlike headways may not show their longest gap in these hours.
        gaps = gaps_of(np.vstack([line.times() for line in lines]))[1]
        inner = np.where(np.isnan(gaps[2:]), np.nan, gaps[1:-1])
        return Repeating(self.period, lines, np.fmin(self.headways, np.fmax.reduce(inner, axis=0, initial=np.nan)))

    def times(self) -> Floats:
        return np.vstack([line.times() for line in self.lines])

    def trips(self) -> list[Trip]:
        return [
            replace(line.trip, start=line.start(number))
            for line in self.lines
            for number in range(line.first, line.last + 1)
        ]


def offered(direction: Direction, stop_id: str, boards: bool, alights: bool) -> list[Use]:
    return [(direction, stop_id, boarding) for boarding, allowed in ((True, boards), (False, alights)) if allowed]


def gaps_of(times: Floats) -> tuple[Floats, Floats]:
    """When each gap between buses opens, and its length, for each column of times. The rest is NaN."""
    ordered = np.sort(times, axis=0)
    return ordered[:-1], np.diff(ordered, axis=0)
