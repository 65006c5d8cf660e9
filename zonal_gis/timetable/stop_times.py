"""The calls of a pass as a rider would read them."""

from dataclasses import dataclass, replace

import numpy as np

from ..geo import metres_between
from ..model.corridor import Corridor
from ..model.places import DOWNTOWN, Direction, Stop
from ..model.solution import Operation, Pass


@dataclass(frozen=True)
class StopTime:
    """A call at one stop. Its minutes count from the start of the pass."""

    stop: Stop
    visit: int
    """Its position among the pass's visits. Downtown's stops all have the same."""
    arrival_minutes: float
    departure_minutes: float
    boards: bool
    alights: bool


def stop_times(corridor: Corridor, pass_: Pass) -> tuple[StopTime, ...]:
    """The calls that riders can use, from the first stop where they board to the last where they alight.

    Stops that are closed to riders are left out. A deadhead has no calls, and nor has the way back of a route with
    stops in one direction only.
    """
    calls = [
        call
        for number in range(len(pass_.visits))
        for call in _calls(corridor, pass_, number)
        if not corridor.is_closed(call.stop, pass_.direction)
    ]
    boarding = [number for number, call in enumerate(calls) if call.boards]
    alighting = [number for number, call in enumerate(calls) if call.alights]
    if pass_.deadheads or not boarding or not alighting:
        return ()
    calls = calls[boarding[0] : alighting[-1] + 1]
    if len({call.visit for call in calls}) < 2:
        return ()
    return (replace(calls[0], alights=False), *calls[1:-1], replace(calls[-1], boards=False))


def _calls(corridor: Corridor, pass_: Pass, number: int) -> list[StopTime]:
    """The calls that a visit stands for: none where there is no stop or no rider may use it, and several downtown."""
    visit, inbound = pass_.visits[number], pass_.direction is Direction.IN
    stop = corridor.places[visit.place].stops[pass_.direction]
    stops: tuple[Stop, ...] = (stop,) if stop else ()
    if visit.place == DOWNTOWN:
        stops = corridor.stretch(pass_.visits[0 if inbound else -1].place, pass_.direction).stops or stops
    if not stops or not (visit.boards or visit.alights):
        return []
    open_to_all = visit.place == DOWNTOWN and pass_.visits[-2 if inbound else 0].operation is Operation.LOCAL
    span = (visit.departure_minutes, pass_.minutes) if inbound else (0.0, visit.arrival_minutes)
    times = [(minutes, minutes) for minutes in _spread(stops, *span)]
    times[0 if inbound else -1] = (visit.arrival_minutes, visit.departure_minutes)
    return [
        StopTime(stop, number, *time, visit.boards or open_to_all, visit.alights or open_to_all)
        for stop, time in zip(stops, times, strict=True)
    ]


def _spread(stops: tuple[Stop, ...], start: float, end: float) -> list[float]:
    """Times for stops in a row, in proportion to the distances between them."""
    if len(stops) == 1:
        return [start]
    lon, lat = np.array([(stop.lon, stop.lat) for stop in stops]).T
    along = np.concatenate([[0.0], np.cumsum(metres_between(lon[:-1], lat[:-1], lon[1:], lat[1:]) + 1.0)])
    return list(start + max(end - start, 0.0) * along / along[-1])
