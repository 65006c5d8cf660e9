"""A bus's run in one direction, and what happens when riders board it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...model.plan import PlannedRoute, Service
from ...model.solution import Operation, Pass, Visit
from ..problem import Problem
from .markets import Market, zone
from .rides import Rides, totals
from .route_model import Options

Ends = TypeVar("Ends")


@dataclass(frozen=True, eq=False)
class Itinerary:
    """Arrays run inward along the path, whichever way the bus goes."""

    direction: Direction
    places: Ints
    outer_end: Flags
    """Whether a rider's outer end may be here: boarding inbound, alighting outbound."""
    inner_end: Flags
    minutes: Floats
    """Moving time: beyond the outermost place, from each place to the next, and within the innermost."""
    operations: tuple[Operation, ...]
    """From each place to the next."""

    def positions(self, corridor: Corridor) -> Ints:
        """Where along the run each of the corridor's places is; -1 where it is not."""
        found = np.full(len(corridor), -1)
        found[self.places] = np.arange(len(self.places))
        return found

    def serves(self, corridor: Corridor, rides: Rides) -> Flags:
        at = self.positions(corridor)
        outer, inner = (np.append(ends, False)[at] for ends in (self.outer_end, self.inner_end))
        return (rides.direction == self.direction) & outer[rides.outer] & inner[rides.inner]

    def ons_and_offs(self, outer: Ends, inner: Ends) -> tuple[Ends, Ends]:
        return (outer, inner) if self.direction is Direction.IN else (inner, outer)


def itinerary_of(problem: Problem, route: PlannedRoute, market: Market, direction: Direction) -> Itinerary:
    corridor, path = problem.corridor, market.path(route.terminus)
    served = len(zone(problem, route, direction))
    on_corridor = max(served - 1, market.last_call(route.terminus, direction)) if served else 0
    places = path if on_corridor == len(path) - 1 else np.append(path[: on_corridor + 1], path[-1])
    at = np.arange(len(places))
    minutes = -np.diff(corridor.minutes[direction, places])
    inner_end = at > 0
    operations = [Operation.LOCAL if hop < served else Operation.RESTRICTED for hop in at[:-1]]
    if not served:
        inner_end[:], operations, minutes[-1] = False, [Operation.DEADHEAD], market.deadhead_minutes(path[0], direction)
    elif market.nonstop is not None:
        hub = market.last_call(route.terminus, direction)
        inner_end[hub + 1 : -1] = False
        operations[hub:] = [*[Operation.COLLECTION] * (len(operations) - hub - 1), Operation.EXPRESS]
        minutes[-1] = market.nonstop[direction, places[-2]]
    minutes = np.concatenate([[0], minutes, [market.stretch_minutes(route.terminus, direction)]])
    return Itinerary(direction, places, at < served, inner_end, minutes, tuple(operations))


def all_stop(corridor: Corridor, terminus: int, terminal: int = DOWNTOWN) -> PlannedRoute:
    path = corridor.paths[terminus]
    end = path[path.index(terminal) - 1]
    return PlannedRoute(Service.ALL_STOP, terminus, end, end, terminal=terminal)


@dataclass(frozen=True, eq=False)
class LoadedPass:
    """A run with its riders, who are an hour's."""

    itinerary: Itinerary
    bus: Options
    """The one option that it runs at."""
    rides: Rides
    """Its share of each leg that it serves."""
    wait_minutes: Floats
    """For each of those legs."""
    at_outer_end: Floats
    at_inner_end: Floats

    @property
    def loads(self) -> Floats:
        """From each place to the next one inward."""
        return np.maximum(np.cumsum(self.at_outer_end - self.at_inner_end), 0)[:-1]

    def dwell_minutes(self, share: float = 1.0) -> Floats:
        """At each place, with that share of its riders."""
        ons, offs = self.itinerary.ons_and_offs(self.at_outer_end, self.at_inner_end)
        hours = share * self.bus.headway / 60
        return self.bus.dwell_minutes(ons * hours, offs * hours)

    def ride_minutes(self, corridor: Corridor) -> Floats:
        """For each leg: the moving time, and the dwell strictly between its ends."""
        at, dwell = self.itinerary.positions(corridor), self.dwell_minutes()
        leaving = np.cumsum(self.itinerary.minutes[:-1] + dwell)
        return (leaving - dwell)[at[self.rides.inner]] - leaving[at[self.rides.outer]]

    def as_pass(self, corridor: Corridor) -> Pass:
        itinerary = self.itinerary
        way = np.s_[:] if itinerary.direction is Direction.IN else np.s_[::-1]
        dwell = self.dwell_minutes()[way]
        departures = np.cumsum(itinerary.minutes[way][:-1] + dwell)
        columns = (
            itinerary.places[way],
            *(ends[way] for ends in itinerary.ons_and_offs(itinerary.outer_end, itinerary.inner_end)),
            *(riders[way] for riders in itinerary.ons_and_offs(self.at_outer_end, self.at_inner_end)),
            np.append(self.loads[way], 0),
            departures - dwell,
            departures,
        )
        rows = zip(*(column.tolist() for column in columns), (*itinerary.operations[way], None), strict=True)
        return Pass(
            itinerary.direction,
            tuple(Visit(*row) for row in rows),
            tuple(itinerary.places[itinerary.outer_end].tolist()),
            float(itinerary.minutes.sum() + dwell.sum()),
            _metres(corridor, itinerary),
            float(60 / self.bus.headway),
        )


def load(corridor: Corridor, rides: Rides, itineraries: Sequence[tuple[Itinerary, Options]]) -> list[LoadedPass]:
    """Put riders on the runs that serve both their ends, in proportion to those runs' frequencies."""
    served = [itinerary.serves(corridor, rides) for itinerary, _ in itineraries]
    buses_a_minute = np.zeros(len(rides.riders))
    for flags, (_, bus) in zip(served, itineraries, strict=True):
        buses_a_minute[flags] += 1 / bus.headway
    loaded = []
    for flags, (itinerary, bus) in zip(served, itineraries, strict=True):
        own, at, shape = rides[flags], itinerary.positions(corridor), (len(itinerary.places),)
        own.riders[:] /= bus.headway * buses_a_minute[flags]
        ends = (totals(shape, (at[end],), own.riders) for end in (own.outer, own.inner))
        loaded.append(LoadedPass(itinerary, bus, own, bus.policy.wait_factor / buses_a_minute[flags], *ends))
    return loaded


def _metres(corridor: Corridor, itinerary: Itinerary) -> float | None:
    ways = []
    for outer, inner, operation in zip(
        itinerary.places.tolist(), itinerary.places[1:].tolist(), itinerary.operations, strict=False
    ):
        ways += corridor.ways(outer, inner, itinerary.direction, nonstop=operation.nonstop)
    if any(way.metres is None for way in ways):
        return None
    if itinerary.places[-1] == DOWNTOWN and len(itinerary.places) > 1:
        ways.append(corridor.stretch(itinerary.places[0], itinerary.direction).way)
    return sum(way.metres or 0.0 for way in ways)
