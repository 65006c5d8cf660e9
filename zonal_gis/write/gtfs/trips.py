"""A route's calls, trips and blocks. Times are minutes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...geo import join_lines, metres_between
from ...model.corridor import Corridor
from ...model.period import Period
from ...model.places import DOWNTOWN, Direction, Floats, Stop
from ...model.solution import Operation, Pass, Route
from ..layers.hops import hops, line_of, stretch_of


@dataclass(frozen=True)
class StopCall:
    stop: Stop
    arrival: float
    """Since the start of the pass."""
    departure: float
    boards: bool
    alights: bool


@dataclass(frozen=True, eq=False)
class Run:
    """The part of a pass that riders can use: from the first stop where they board to the last where they alight."""

    direction: Direction
    calls: tuple[StopCall, ...]
    shape: Floats
    turn: float
    """When the pass starts, since the start of the bus's cycle."""


@dataclass(frozen=True, eq=False)
class Trip:
    run: Run
    start: float
    """Of its pass, in the service day."""
    bus: int
    """Among its route's, from 1."""


def route_trips(corridor: Corridor, route: Route, period: Period) -> list[Trip]:
    """Each direction's trips that start in the period, by a rota of the route's buses.

    A bus's turn comes round every ``buses`` headways, and the time beyond running is shared between the two ends as
    the passes' times are. Where some bus would have no trip in the period, the trips go on until each has a cycle.
    """
    rota_minutes = route.buses * route.headway_minutes
    runs, turn = [], 0.0
    for one in route.passes:
        if run := _run(corridor, one, turn):
            runs.append(run)
        turn += one.minutes * rota_minutes / route.run_minutes if route.run_minutes else 0.0
    trips = [trip for run in runs for trip in _trips(route, run, runs[0], period, 0)]
    if len({trip.bus for trip in trips}) < route.buses:
        trips = [trip for run in runs for trip in _trips(route, run, runs[0], period, route.buses)]
    return sorted(trips, key=lambda trip: (trip.run.direction, trip.start))


def _trips(route: Route, run: Run, leading: Run, period: Period, least: int) -> list[Trip]:
    """The rota is set so that the `leading` run leaves its first stop as the period starts."""
    headway, lead = route.headway_minutes, run.calls[0].departure
    offset = run.turn + lead - leading.turn - leading.calls[0].departure
    half_second = 1 / 120
    first, end = (math.ceil((edge - offset - half_second) / headway) for edge in (0, period.end - period.start))
    return [
        Trip(run, period.start + offset - lead + number * headway, number % route.buses + 1)
        for number in range(first, max(end, first + least))
    ]


def _run(corridor: Corridor, one: Pass, turn: float) -> Run | None:
    """None for a deadhead, and for the way back of a route that has stops in one direction only."""
    calls = [(n, call) for n in range(len(one.visits)) for call in _calls(corridor, one, n)]
    boarding = [k for k, (_, call) in enumerate(calls) if call.boards]
    alighting = [k for k, (_, call) in enumerate(calls) if call.alights]
    if one.deadheads or not boarding or not alighting:
        return None
    calls = calls[boarding[0] : alighting[-1] + 1]
    if len({visit for visit, _ in calls}) < 2:
        return None
    ways = [way for hop in hops(corridor, one)[calls[0][0] : calls[-1][0]] for way in hop.ways]
    if any(one.visits[visit].place == DOWNTOWN for visit, _ in calls):
        stretch = stretch_of(corridor, one).way
        ways = [*ways, stretch] if one.direction is Direction.IN else [stretch, *ways]
    first, *middle, last = (call for _, call in calls)
    shape = line_of(ways)
    if shape is None:
        shape = join_lines([np.array([(call.stop.lon, call.stop.lat) for _, call in calls])])
    return Run(one.direction, (replace(first, alights=False), *middle, replace(last, boards=False)), shape, turn)


def _calls(corridor: Corridor, one: Pass, number: int) -> list[StopCall]:
    """The calls that a visit stands for: none where there is no stop or no rider may use it, and several downtown."""
    visit = one.visits[number]
    stop = corridor.places[visit.place].stops[one.direction]
    stops = (stretch_of(corridor, one).stops if visit.place == DOWNTOWN else ()) or ((stop,) if stop else ())
    if not stops or not (visit.boards or visit.alights):
        return []
    approach = one.visits[-2 if one.direction is Direction.IN else 0].operation
    open_to_all = visit.place == DOWNTOWN and approach is Operation.LOCAL
    boards, alights = visit.boards or open_to_all, visit.alights or open_to_all
    if len(stops) == 1:
        return [StopCall(stops[0], visit.arrival_minutes, visit.departure_minutes, boards, alights)]
    if one.direction is Direction.IN:
        times = [(minutes, minutes) for minutes in _spread(stops, visit.departure_minutes, one.minutes)]
        times[0] = (visit.arrival_minutes, visit.departure_minutes)
    else:
        times = [(minutes, minutes) for minutes in _spread(stops, 0.0, visit.arrival_minutes)]
        times[-1] = (visit.arrival_minutes, visit.departure_minutes)
    return [StopCall(stop, *time, boards, alights) for stop, time in zip(stops, times, strict=True)]


def _spread(stops: tuple[Stop, ...], start: float, end: float) -> list[float]:
    """Times for stops in a row, in proportion to the distances between them."""
    lon, lat = np.array([(stop.lon, stop.lat) for stop in stops]).T
    along = np.concatenate([[0.0], np.cumsum(metres_between(lon[:-1], lat[:-1], lon[1:], lat[1:]) + 1.0)])
    return list(start + max(end - start, 0.0) * along / along[-1])
