"""A timetable's trips as a feed has them: each with its route, its calls and its line on the map."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...geo import join_lines
from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Floats
from ...model.schedule import FeedRoute
from ...model.solution import Pass, Route
from ...model.timetable import KeptTrip, Timetable, Trip
from ...timetable import StopTime, stop_times
from ..layers.hops import hops, line_of, stretch_of


@dataclass(frozen=True, eq=False)
class Shape:
    id: str
    line: Floats
    """Rows of longitude and latitude."""


@dataclass(frozen=True, eq=False)
class FeedTrip:
    id: str
    route: FeedRoute
    direction_id: str
    block: str
    start: float
    """In minutes of the service day. The calls' minutes count from it."""
    calls: tuple[StopTime, ...]
    shape: Shape


def feed_trips(corridor: Corridor, timetable: Timetable) -> list[FeedTrip]:
    """Every trip that riders can use. A kept trip has the agency's own id, unless that is taken."""
    maker = _Maker(corridor, _direction_ids(timetable))
    kept = [maker.kept(trip) for trip in sorted(timetable.kept, key=lambda trip: trip.start)]
    in_order = sorted(timetable.trips, key=lambda trip: (trip.route.key, trip.pass_.direction, trip.start))
    return [*kept, *(made for trip in in_order for made in maker.designed(trip))]


def _direction_ids(timetable: Timetable) -> tuple[str, str]:
    """For inbound and outbound trips: 1 and 0, unless most of the kept trips have them the other way round."""
    ids = Counter(
        trip.pattern.direction_id == str(max(trip.pattern.legs, key=lambda leg: len(leg.calls)).direction.value)
        for trip in timetable.kept
        if trip.pattern.direction_id
    )
    return ("0", "1") if ids[True] > ids[False] else ("1", "0")


class _Maker:
    """It gives trips and shapes ids of their own, and works out each pass's calls once."""

    def __init__(self, corridor: Corridor, direction_ids: tuple[str, str]) -> None:
        self._corridor, self._direction_ids = corridor, direction_ids
        self._calls: dict[int, tuple[tuple[StopTime, ...], Shape | None]] = {}
        self._shapes: dict[tuple[str, bytes], Shape] = {}
        self._trip_ids: set[str] = set()
        self._shape_ids: set[str] = set()
        self._trips_of = Counter[str]()

    def designed(self, trip: Trip) -> Iterator[FeedTrip]:
        """The trip, or nothing where riders cannot use it."""
        key, pass_ = trip.route.key, trip.pass_
        if id(pass_) not in self._calls:
            calls = stop_times(self._corridor, pass_)
            name = f"{key}-{pass_.direction.key}"
            self._calls[id(pass_)] = calls, self._shape(name, _line(self._corridor, pass_, calls)) if calls else None
        calls, shape = self._calls[id(pass_)]
        if shape:
            self._trips_of[key] += 1
            trip_id = _unused(f"{key}-{self._trips_of[key]}", self._trip_ids)
            route = _feed_route(self._corridor, trip.route)
            yield FeedTrip(trip_id, route, self._direction_ids[pass_.direction], trip.block, trip.start, calls, shape)

    def kept(self, trip: KeptTrip) -> FeedTrip:
        pattern = trip.pattern
        times = zip(pattern.arrivals[trip.number].tolist(), pattern.departures[trip.number].tolist(), strict=True)
        calls = tuple(
            StopTime(call.stop, number, *time, call.boards, call.alights)
            for number, (call, time) in enumerate(zip(pattern.calls, times, strict=True))
        )
        line = _straight(calls) if pattern.line is None else pattern.line
        shape = self._shape(f"{pattern.route.id}-{pattern.legs[0].direction.key}", line)
        trip_id = _unused(pattern.trip_ids[trip.number], self._trip_ids)
        return FeedTrip(trip_id, pattern.route, pattern.direction_id, trip.block, trip.start, calls, shape)

    def _shape(self, name: str, line: Floats) -> Shape:
        key = name, line.tobytes()
        if key not in self._shapes:
            self._shapes[key] = Shape(_unused(name, self._shape_ids), line)
        return self._shapes[key]


def _feed_route(corridor: Corridor, route: Route) -> FeedRoute:
    """A design's route as a row of routes.txt."""
    ends = (corridor.places[place].name for place in (route.terminus, route.passes[Direction.IN].visits[-1].place))
    return FeedRoute(route.key, route.key, f"{' - '.join(ends)} ({route.service.value})")


def _unused(wanted: str, taken: set[str]) -> str:
    """An id that is not yet taken, which it then is."""
    found, number = wanted, 1
    while found in taken:
        number += 1
        found = f"{wanted}-{number}"
    taken.add(found)
    return found


def _line(corridor: Corridor, pass_: Pass, calls: tuple[StopTime, ...]) -> Floats:
    """From a pass's first call to its last."""
    ways = [way for hop in hops(corridor, pass_)[calls[0].visit : calls[-1].visit] for way in hop.ways]
    if any(pass_.visits[call.visit].place == DOWNTOWN for call in calls):
        stretch = stretch_of(corridor, pass_).way
        ways = [*ways, stretch] if pass_.direction is Direction.IN else [stretch, *ways]
    line = line_of(ways)
    return _straight(calls) if line is None else line


def _straight(calls: tuple[StopTime, ...]) -> Floats:
    return join_lines([np.array([(call.stop.lon, call.stop.lat) for call in calls])])
