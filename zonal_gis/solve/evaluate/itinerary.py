"""A pass before riders board it, and the same pass with its riders."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...model.plan import PlannedRoute, Service
from ...model.solution import Operation, Pass, Visit
from ..problem import Problem
from .boarding import gaps
from .markets import Market, zone
from .rides import Rides, totals
from .route_model import Options

Ends = TypeVar("Ends")


@dataclass(frozen=True, eq=False)
class Itinerary:
    """Where a pass goes and whom it may serve. Arrays lead inward along the path, whichever way the bus goes."""

    direction: Direction
    places: Ints
    outer_end: Flags
    """Whether a rider's outer end may be here: boarding inbound, alighting outbound."""
    inner_end: Flags
    minutes: Floats
    """Moving time: beyond the outermost place, from each place to the next, and within the innermost."""
    operations: tuple[Operation, ...]
    """From each place to the next."""
    offset: float | None = None
    """A timed route's minute of the headway, downtown."""

    def positions(self, corridor: Corridor) -> Ints:
        """Where along the pass each of the corridor's places is; -1 where it is not."""
        found = np.full(len(corridor), -1)
        found[self.places] = np.arange(len(self.places))
        return found

    def serves(self, corridor: Corridor, rides: Rides) -> Flags:
        at = self.positions(corridor)
        outer, inner = (np.append(ends, False)[at] for ends in (self.outer_end, self.inner_end))
        return (rides.direction == self.direction) & outer[rides.outer] & inner[rides.inner]

    def at_ends(self, corridor: Corridor, rides: Rides, riders: Floats) -> tuple[Floats, Floats]:
        """The riders of some rides that it serves, added up at their outer ends and at their inner ends."""
        at, shape = self.positions(corridor), (len(self.places),)
        return totals(shape, (at[rides.outer],), riders), totals(shape, (at[rides.inner],), riders)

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
    return Itinerary(direction, places, at < served, inner_end, minutes, tuple(operations), route.offsets[direction])


def all_stop(corridor: Corridor, terminus: int, terminal: int = DOWNTOWN) -> PlannedRoute:
    path = corridor.paths[terminus]
    end = path[path.index(terminal) - 1]
    return PlannedRoute(Service.ALL_STOP, terminus, end, end, terminal=terminal)


@dataclass(frozen=True, eq=False)
class LoadedPass:
    """A pass with its riders, who are an hour's."""

    itinerary: Itinerary
    bus: Options
    """The one option that it runs at."""
    rides: Rides
    """Its share of each ride that it serves."""
    wait_minutes: Floats
    """For each of those rides."""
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
        """For each ride: the moving time, and the dwell strictly between its ends."""
        at, dwell = self.itinerary.positions(corridor), self.dwell_minutes()
        leaving = np.cumsum(self.itinerary.minutes[:-1] + dwell)
        return (leaving - dwell)[at[self.rides.inner]] - leaving[at[self.rides.outer]]

    def as_pass(self, problem: Problem) -> Pass:
        corridor, itinerary = problem.corridor, self.itinerary
        busiest = np.cumsum(np.subtract(*itinerary.at_ends(corridor, self.rides, self.rides.busiest))).max()
        way = np.s_[:] if itinerary.direction is Direction.IN else np.s_[::-1]
        dwell = self.dwell_minutes()[way]
        departures = np.cumsum(itinerary.minutes[way][:-1] + dwell)
        is_open = ~corridor.closed[itinerary.direction, itinerary.places]
        columns = (
            itinerary.places[way],
            *((ends & is_open)[way] for ends in itinerary.ons_and_offs(itinerary.outer_end, itinerary.inner_end)),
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
            float(busiest * self.bus.headway / 60) if problem.demand.busiest_hour else None,
        )


def load(corridor: Corridor, rides: Rides, passes: Sequence[tuple[Itinerary, Options]]) -> list[LoadedPass]:
    """Put riders on the passes that serve both their ends, each with the bus that runs it, as `boarding` rules."""
    if not passes:
        return []
    serves = np.array([itinerary.serves(corridor, rides) for itinerary, _ in passes]).T
    headways = np.array([bus.headway for _, bus in passes], float)
    gap = gaps(headways, serves, np.array([itinerary.offset for itinerary, _ in passes], float))
    loaded = []
    for (itinerary, bus), served, minutes in zip(passes, serves.T, gap.T, strict=True):
        own, share = rides[served], minutes[served] / bus.headway
        own = replace(own, riders=own.riders * share, busiest=own.busiest * share)
        wait = bus.policy.wait_factor * minutes[served]
        ends = itinerary.at_ends(corridor, own, own.riders)
        loaded.append(LoadedPass(itinerary, bus, own, wait, *ends))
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
