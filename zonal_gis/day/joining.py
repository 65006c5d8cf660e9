"""The day's timetable: the periods' trips end to end, with no long wait where two periods meet.

A design repeats at its headways, so it can be started at any minute and run on for as long as need be. Each period
takes the trips that start in it. Where a stop would then wait longer than the longer of two periods' headways, one of
the two runs another trip. Of the minutes at which a design could start, it takes the one that needs the least running.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..model.findings import Findings
from ..model.period import Period
from ..model.places import Floats, Ints
from ..model.schedule import Schedule
from ..model.solution import Solution
from ..model.timetable import Timetable
from ..timetable import period_of, stop_times
from .repeating import EARLIER, LATER, SECOND, Line, Repeating, Use, gaps_of, offered
from .todays_trips import Edge, Today

SHIFTS = 16
"""The starts that are tried within a design's longest headway."""


def join(schedule: Schedule, designs: Sequence[tuple[Findings, Solution]]) -> Timetable:
    """The trips of some periods' designs, in the order of the day, and today's trips at all other hours.

    No deadhead is listed, and the blocks are yet to be made. The first bus at a stop comes no later than today's, and
    the last no earlier.
    """
    periods = [period_of(findings) for findings, _ in designs]
    today = Today(schedule, periods, _uses(designs))
    laid: list[Repeating] = []
    for number, (findings, solution) in enumerate(designs):
        period, service = periods[number], Repeating.of(findings, solution, today.uses)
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


def _uses(designs: Sequence[tuple[Findings, Solution]]) -> dict[Use, int]:
    """A number for everything that some design offers."""
    uses = dict.fromkeys(
        use
        for findings, solution in designs
        for route in solution.routes
        for pass_ in route.passes
        for call in stop_times(findings.corridor, pass_)
        for use in offered(pass_.direction, call.stop.id, call.boards, call.alights)
    )
    return {use: number for number, use in enumerate(uses)}


def _fitted(service: Repeating, before: Repeating | Edge, after: Edge | None) -> list[Repeating]:
    """The design before, if there is one, and this one, with the trips that their edges need."""
    sides = _closed([before, service])
    if after:
        sides[1] = _closed([sides[1], after])[0]
    return [side for side in sides if isinstance(side, Repeating)]


def _closed(sides: list[Repeating | Edge]) -> list[Repeating | Edge]:
    """Two neighbours, run on until no gap between them is longer than the longer of their headways."""
    earlier, later = sides
    allowed = np.fmax(earlier.headways, later.headways) + SECOND / 2
    both = ~np.isnan(earlier.times()).all(axis=0) & ~np.isnan(later.times()).all(axis=0)
    floor = earlier.bus if isinstance(earlier, Edge) else np.fmin.reduce(_last_times(earlier), axis=0)
    ceiling = later.bus if isinstance(later, Edge) else np.fmax.reduce(_first_times(later), axis=0)
    while True:
        times = np.vstack([side.times() for side in sides])
        opens, gaps = gaps_of(np.where(both, np.clip(times, floor, np.fmax(floor, ceiling)), np.nan))
        rows, columns = np.nonzero(gaps > allowed)
        holes = columns, opens[rows, columns], opens[rows, columns] + gaps[rows, columns]
        options = [
            (_merit(line, toward, *holes), position, number)
            for position, (side, toward) in enumerate(zip(sides, (LATER, EARLIER), strict=True))
            if isinstance(side, Repeating)
            for number, line in enumerate(side.lines)
        ]
        merit, position, number = max(options)
        side = sides[position]
        if not any(merit) or not isinstance(side, Repeating):
            return sides
        lines = list(side.lines)
        lines[number] = lines[number].extended(EARLIER if position else LATER)
        sides = [replace(side, lines=tuple(lines)) if at == position else other for at, other in enumerate(sides)]


def _last_times(service: Repeating) -> Floats:
    return np.array([line.start(line.last) + line.minutes for line in service.lines])


def _first_times(service: Repeating) -> Floats:
    return np.array([line.start(line.first) + line.minutes for line in service.lines])


def _merit(line: Line, side: int, columns: Ints, opens: Floats, closes: Floats) -> tuple[float, float]:
    """How well a line's spare trip splits the gaps that are too long, for each minute run; or else nears them."""
    start = line.start(line.spare(side))
    if start < 0:
        return 0.0, 0.0
    times = start + line.minutes[columns]
    split = np.nansum(np.maximum(np.minimum(times - opens, closes - times), 0))
    short = times >= closes if side == EARLIER else times <= opens
    return float(split) / max(line.trip.pass_.minutes, 1.0), float(short.sum())


def _running_minutes(services: list[Repeating], *, open_ended: bool) -> float:
    """What their trips run. Where another design follows, the last is counted to the end of its period."""
    total = 0.0
    for service in services:
        for line in service.lines:
            trips: float = line.last + 1 - line.first
            if open_ended and service is services[-1]:
                trips = (service.period.end - line.start(line.first)) / line.headway
            total += trips * line.trip.pass_.minutes
    return total
