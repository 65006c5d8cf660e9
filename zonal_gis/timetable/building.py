"""A design's timetable: each route's trips at its headway, shared among its buses in turn."""

import math

from ..model.corridor import Corridor
from ..model.findings import Findings
from ..model.period import DEFAULT_PERIOD, Period
from ..model.places import Direction
from ..model.solution import Route, Solution
from ..model.timetable import Timetable, Trip
from .phases import Phase, phases
from .stop_times import stop_times
from .today import todays_trips

_HALF_SECOND = 1 / 120


def period_of(findings: Findings) -> Period:
    """The period that was studied. With no feed it is the one that was asked for, or else the default."""
    schedule = findings.corridor.schedule
    return schedule.period if schedule else Period.parse(str(findings.inputs.get("period") or DEFAULT_PERIOD))


def timetable_of(
    findings: Findings, solution: Solution, *, period: Period | None = None, shift_minutes: float = 0.0
) -> Timetable:
    """The trips of a design that leave their first stop in the period, deadheads included, with their blocks.

    A timed route's offsets count from the start of the period that was studied. `today` has the feed's own departures,
    whatever the last two arguments are.

    Parameters
    ----------
    findings
        The study, for its corridor, riders and policy.
    solution
        One of its designs.
    period
        Hours to fill, instead of the period that was studied. The trips keep their times. Only without it is a route
        whose cycle is longer than the period run on until every bus has had a trip.
    shift_minutes
        How much later every route runs.
    """
    studied = period_of(findings)
    if any(pass_.pattern for route in solution.routes for pass_ in route.passes):
        trips = todays_trips(findings.corridor, findings.policy, solution)
        return Timetable(studied, tuple(sorted(trips, key=lambda trip: trip.start)))
    trips = []
    for route, phase in zip(solution.routes, phases(findings, solution, studied), strict=True):
        shifted = Phase(phase.inbound_end + shift_minutes, phase.stand_minutes)
        trips += _route_trips(findings.corridor, route, shifted, period or studied, every_bus=period is None)
    return Timetable(period or studied, tuple(sorted(trips, key=lambda trip: trip.start)))


def _route_trips(corridor: Corridor, route: Route, phase: Phase, period: Period, *, every_bus: bool) -> list[Trip]:
    """A bus's round trip comes again every ``buses`` headways, so the round trips are dealt to the buses in turn."""
    headway = route.headway_minutes
    starts = phase.inbound_end - route.passes[Direction.IN].minutes, phase.inbound_end + phase.stand_minutes
    round_trips: list[range] = []
    in_service: set[int] = set()
    for pass_, start in zip(route.passes, starts, strict=True):
        calls = stop_times(corridor, pass_)
        leaves = start + (calls[0].departure_minutes if calls else 0.0) + _HALF_SECOND
        round_trips.append(range(*(math.ceil((edge - leaves) / headway) for edge in (period.start, period.end))))
        if calls:
            in_service |= {number % route.buses for number in round_trips[-1]}
    if every_bus and len(in_service) < route.buses:
        round_trips = [range(span.start, max(span.stop, span.start + route.buses)) for span in round_trips]
    return [
        Trip(route, pass_, start + number * headway, f"{route.key}-bus-{number % route.buses + 1}")
        for pass_, start, numbers in zip(route.passes, starts, round_trips, strict=True)
        for number in numbers
    ]
