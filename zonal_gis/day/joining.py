"""The day's timetable: the periods' trips end to end, with no long wait where two periods meet.

A design repeats at its headways, so it can be started at any minute and run on for as long as need be. Each period
takes the trips that start in it. Where a stop would then wait longer than the longer of two periods' headways, one of
the two runs another trip. Of the minutes at which a design could start, it takes the one that needs the least running.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..model.findings import Findings
from ..model.period import Period
from ..model.places import Direction, Floats
from ..model.schedule import Schedule
from ..model.solution import Solution
from ..model.timetable import KeptTrip, Timetable, Trip
from ..timetable import period_of, stop_times, timetable_of
from .periods import BREAK_MINUTES

SHIFTS = 16
"""The starts that are tried within a design's longest headway."""
_SECOND = 1 / 60
EARLIER, LATER = -1, 1

Use = tuple[Direction, str, bool]
"""What a rider can do: a direction, a stop's id, and whether it is to board there or else to alight."""


def join(schedule: Schedule, designs: Sequence[tuple[Findings, Solution]]) -> Timetable:
    """The trips of some periods' designs, in the order of the day, and today's trips at all other hours.

    No deadhead is listed, and the blocks are yet to be made. The first bus at a stop comes no later than today's, and
    the last no earlier.
    """
    periods = [period_of(findings) for findings, _ in designs]
    today = _Today(schedule, periods, _uses(designs))
    laid: list[_Service] = []
    for number, (findings, solution) in enumerate(designs):
        period, service = periods[number], _Service.of(findings, solution, today.uses)
        follows = number > 0 and periods[number - 1].end == period.start and not today.stops(period, EARLIER)
        leads = any(other.start == period.end for other in periods) and not today.stops(period, LATER)
        before = laid.pop() if follows else today.edge(service, EARLIER)
        after = None if leads else today.edge(service, LATER)
        windows, longest = today.windows(period), max(line.headway for line in service.lines)
        tries = [_fitted(service.cut(windows, longest * step / SHIFTS), before, after) for step in range(SHIFTS)]
        laid += min(tries, key=lambda services: round(_running_minutes(services, open_ended=leads), 6))
    trips = sorted((trip for service in laid for trip in service.trips()), key=lambda trip: trip.start)
    kept = tuple(trip for trip, stays in zip(today.trips, today.stays, strict=True) if stays)
    starts = [trip.start for trip in trips] + [trip.start for trip in kept]
    ends = [trip.end for trip in trips] + [trip.end for trip in kept]
    return Timetable(Period(math.floor(min(starts)), math.ceil(max(ends))), tuple(trips), kept)


def kept_trips(schedule: Schedule) -> list[KeptTrip]:
    """All of a schedule's trips, in the order of their starts, with no blocks."""
    trips = (KeptTrip(pattern, number, "") for pattern in schedule.patterns for number in range(len(pattern.starts)))
    return sorted(trips, key=lambda trip: trip.start)


@dataclass(frozen=True, eq=False)
class _Line:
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

    def between(self, start: float, end: float) -> "_Line":
        """With the trips that belong to these minutes, and at least one."""
        first, stop = (math.ceil((edge + self.lag - self.start(0)) / self.headway - 1e-9) for edge in (start, end))
        earliest = math.ceil(-self.start(0) / self.headway)
        return replace(self, first=max(min(first, stop - 1), earliest), last=max(stop - 1, earliest))

    def spare(self, side: int) -> int:
        """The number of the trip that it would run next on one side."""
        return self.first - 1 if side == EARLIER else self.last + 1

    def extended(self, side: int) -> "_Line":
        return replace(self, first=self.first - 1) if side == EARLIER else replace(self, last=self.last + 1)


@dataclass(frozen=True, eq=False)
class _Service:
    """A period's design."""

    period: Period
    lines: tuple[_Line, ...]
    headways: Floats
    """For each `Use`, the longest gap in its steady pattern; NaN where it offers none."""

    @classmethod
    def of(cls, findings: Findings, solution: Solution, uses: dict[Use, int]) -> "_Service":
        corridor, period = findings.corridor, period_of(findings)
        longest = max(route.headway_minutes for route in solution.routes)
        trips = timetable_of(findings, solution, period=Period(period.start, period.start + longest + 1)).trips
        lines = []
        for trip in {id(trip.pass_): trip for trip in reversed(trips)}.values():
            minutes, direction = np.full(len(uses), np.nan), trip.pass_.direction
            for call in stop_times(corridor, trip.pass_):
                for use in _offered(direction, call.stop.id, call.boards, call.alights):
                    minutes[uses[use]] = call.departure_minutes if use[2] else call.arrival_minutes
            beyond = corridor.minutes[Direction.IN, corridor.on_path[:, trip.origin]]
            lag = float(beyond.max() - beyond.min()) if direction is Direction.IN else 0.0
            if not np.isnan(minutes).all():
                lines.append(_Line(trip, minutes, lag))
        margin = longest + max(line.trip.pass_.minutes + line.lag for line in lines)
        steady = np.vstack([line.between(period.start - margin, period.end + 2 * margin).times() for line in lines])
        opens, gaps = _gaps(steady)
        within = (opens >= period.start) & (opens < max(period.end, period.start + margin))
        return cls(period, tuple(lines), np.fmax.reduce(np.where(within, gaps, np.nan), axis=0))

    def cut(self, windows: dict[Direction, tuple[float, float]], shift_minutes: float) -> "_Service":
        """Started so much later, with the trips that belong to each direction's minutes."""
        moved = (replace(line, trip=replace(line.trip, start=line.start(0) + shift_minutes)) for line in self.lines)
        lines = tuple(line.between(*windows[line.trip.pass_.direction]) for line in moved)
        # Routes with unlike headways may not show their longest gap in these hours.
        gaps = _gaps(np.vstack([line.times() for line in lines]))[1]
        inner = np.where(np.isnan(gaps[2:]), np.nan, gaps[1:-1])
        return _Service(self.period, lines, np.fmin(self.headways, np.fmax.reduce(inner, axis=0, initial=np.nan)))

    def times(self) -> Floats:
        return np.vstack([line.times() for line in self.lines])

    def trips(self) -> list[Trip]:
        return [
            replace(line.trip, start=line.start(number))
            for line in self.lines
            for number in range(line.first, line.last + 1)
        ]


@dataclass(frozen=True, eq=False)
class _Edge:
    """What a design must meet where no other design adjoins it. For each `Use`: a bus, and the longest wait for it."""

    bus: Floats
    headways: Floats

    def times(self) -> Floats:
        return self.bus[None]


class _Today:
    """Today's trips, and which of them stay."""

    def __init__(self, schedule: Schedule, designed: list[Period], uses: dict[Use, int]) -> None:
        self.uses = uses
        self.trips = kept_trips(schedule)
        self.starts = np.array([trip.start for trip in self.trips])
        self.stays = ~np.any([self._in(period.start, period.end) for period in designed] or [self.starts < 0], axis=0)
        self._times = np.full((len(self.trips), len(uses)), np.nan)
        for row, trip in enumerate(self.trips if uses else ()):
            pattern, at = trip.pattern, 0
            clocks = pattern.arrivals[trip.number].tolist(), pattern.departures[trip.number].tolist()
            for leg in pattern.legs:
                for step, call in enumerate(leg.calls):
                    boards, alights = call.boards and step < len(leg.calls) - 1, call.alights and step > 0
                    for use in _offered(leg.direction, call.stop.id, boards, alights):
                        if use in uses:
                            self._times[row, uses[use]] = trip.start + clocks[use[2]][at + step]
                at += len(leg.calls) - 1

    def stops(self, period: Period, side: int) -> bool:
        """Whether the service begins or ends on one side of a period."""
        edge = period.start if side == EARLIER else period.end
        before, after = self.starts[self.starts < edge], self.starts[self.starts >= edge]
        return bool(after.min(initial=np.inf) - before.max(initial=-np.inf) > BREAK_MINUTES)

    def windows(self, period: Period) -> dict[Direction, tuple[float, float]]:
        """The minutes in which each direction's trips start: the period, but not before or after today's service."""
        windows = {}
        for direction in Direction:
            columns = [column for use, column in self.uses.items() if use[0] is direction and use[2]]
            times = np.fmin.reduce(self._times[:, columns], axis=1, initial=np.nan)
            near = times[(times >= period.start - BREAK_MINUTES) & (times < period.end + BREAK_MINUTES)]
            start = np.clip(near.min(initial=period.end), period.start, period.end)
            windows[direction] = float(start), float(np.clip(near.max(initial=start) + _SECOND, start, period.end))
        return windows

    def edge(self, service: _Service, side: int) -> _Edge:
        """The nearest of the trips that stay on one side of a design. A stop with none keeps its first or last bus."""
        period = service.period
        edge = period.start if side == EARLIER else period.end
        # Times are turned about the edge, so that both sides are alike, and grow with the distance from the design.
        distances, times = side * (self.starts - edge), side * self._times
        beyond = ~self._in(edge, np.inf) if side == EARLIER else self._in(edge, np.inf)
        reach = min(distances[beyond & ~self.stays].min(initial=np.inf), BREAK_MINUTES)
        near = beyond & self.stays & (distances <= reach) & (not self.stops(period, side))
        served = ~np.isnan(times[near])
        nearest = np.fmin.reduce(times[near], axis=0, initial=np.nan)
        wait = np.where(served, distances[near, None], np.inf).min(axis=0, initial=np.inf)
        own = np.fmax.reduce(times[self._in(period.start, period.end)], axis=0, initial=np.nan)
        headways = np.where(served.any(axis=0), np.fmax(wait, _typical_gaps(times[near])), np.nan)
        return _Edge(side * np.where(served.any(axis=0), nearest, own + service.headways), headways)

    def _in(self, start: float, end: float) -> np.ndarray:
        return (self.starts >= start) & (self.starts < end)


def _offered(direction: Direction, stop_id: str, boards: bool, alights: bool) -> list[Use]:
    return [(direction, stop_id, boarding) for boarding, allowed in ((True, boards), (False, alights)) if allowed]


def _uses(designs: Sequence[tuple[Findings, Solution]]) -> dict[Use, int]:
    """A number for everything that some design offers."""
    uses = dict.fromkeys(
        use
        for findings, solution in designs
        for route in solution.routes
        for pass_ in route.passes
        for call in stop_times(findings.corridor, pass_)
        for use in _offered(pass_.direction, call.stop.id, call.boards, call.alights)
    )
    return {use: number for number, use in enumerate(uses)}


def _gaps(times: Floats) -> tuple[Floats, Floats]:
    """When each gap between buses opens, and its length, for each column of times. The rest is NaN."""
    ordered = np.sort(times, axis=0)
    return ordered[:-1], np.diff(ordered, axis=0)


def _typical_gaps(times: Floats) -> Floats:
    """The mean gap in each column of times, or 0 where there is none."""
    gaps = _gaps(times)[1]
    return np.nansum(gaps, axis=0) / np.maximum((~np.isnan(gaps)).sum(axis=0), 1)


def _fitted(service: _Service, before: _Service | _Edge, after: _Edge | None) -> list[_Service]:
    """The design before, if there is one, and this one, with the trips that their edges need."""
    sides = _closed([before, service])
    if after:
        sides[1] = _closed([sides[1], after])[0]
    return [side for side in sides if isinstance(side, _Service)]


def _closed(sides: list[_Service | _Edge]) -> list[_Service | _Edge]:
    """Two neighbours, run on until no gap between them is longer than the longer of their headways."""
    earlier, later = sides
    allowed = np.fmax(earlier.headways, later.headways) + _SECOND / 2
    both = ~np.isnan(earlier.times()).all(axis=0) & ~np.isnan(later.times()).all(axis=0)
    floor = earlier.bus if isinstance(earlier, _Edge) else np.fmin.reduce(_last_times(earlier), axis=0)
    ceiling = later.bus if isinstance(later, _Edge) else np.fmax.reduce(_first_times(later), axis=0)
    while True:
        times = np.vstack([side.times() for side in sides])
        opens, gaps = _gaps(np.where(both, np.clip(times, floor, np.fmax(floor, ceiling)), np.nan))
        rows, columns = np.nonzero(gaps > allowed)
        holes = columns, opens[rows, columns], opens[rows, columns] + gaps[rows, columns]
        options = [
            (_merit(line, toward, *holes), position, number)
            for position, (side, toward) in enumerate(zip(sides, (LATER, EARLIER), strict=True))
            if isinstance(side, _Service)
            for number, line in enumerate(side.lines)
        ]
        merit, position, number = max(options)
        side = sides[position]
        if not any(merit) or not isinstance(side, _Service):
            return sides
        lines = list(side.lines)
        lines[number] = lines[number].extended(EARLIER if position else LATER)
        sides = [replace(side, lines=tuple(lines)) if at == position else other for at, other in enumerate(sides)]


def _last_times(service: _Service) -> Floats:
    return np.array([line.start(line.last) + line.minutes for line in service.lines])


def _first_times(service: _Service) -> Floats:
    return np.array([line.start(line.first) + line.minutes for line in service.lines])


def _merit(line: _Line, side: int, columns: np.ndarray, opens: Floats, closes: Floats) -> tuple[float, float]:
    """How well a line's spare trip splits the gaps that are too long, for each minute run; or else nears them."""
    start = line.start(line.spare(side))
    if start < 0:
        return 0.0, 0.0
    times = start + line.minutes[columns]
    split = np.nansum(np.maximum(np.minimum(times - opens, closes - times), 0))
    short = times >= closes if side == EARLIER else times <= opens
    return float(split) / max(line.trip.pass_.minutes, 1.0), float(short.sum())


def _running_minutes(services: list[_Service], *, open_ended: bool) -> float:
    """What their trips run. Where another design follows, the last is counted to the end of its period."""
    total = 0.0
    for service in services:
        for line in service.lines:
            trips: float = line.last + 1 - line.first
            if open_ended and service is services[-1]:
                trips = (service.period.end - line.start(line.first)) / line.headway
            total += trips * line.trip.pass_.minutes
    return total
