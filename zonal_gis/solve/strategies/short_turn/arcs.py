"""One arc into downtown, with its riders added up so that any timed route on it is quick to price."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ....model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...evaluate.route_model import Options, chance_of_passing, design_load
from ...problem import Problem

GAPS_MINUTES = np.array([0, 1, 2, 3.5, 6, 10, 18, 35, 120])
"""The gaps at which a bus's stops are counted. Straight lines between them never overcount, as the count is concave."""


@dataclass(frozen=True, eq=False)
class Arc:
    """All that lies beyond one of downtown's neighbours.

    Its tables are ``[direction, place, depth]``. They hold the riders a minute whose outer end is that place or one
    further in, at each stop of the place's path. A stop's depth is the number of links between it and downtown.
    """

    problem: Problem
    places: Ints
    depth: Ints
    """Of every place of the corridor."""
    at_outer_end: Floats
    at_inner_end: Floats
    passing: Floats
    """Those who sit through the stop."""
    loads: Floats
    """``[direction, place, hour and depth]``: on the links that could be a bus's fullest, as `design_load` counts."""
    moving_rider_minutes: float
    """An hour's, which no design changes."""

    @classmethod
    def of(cls, problem: Problem, first: int) -> "Arc":
        """The arc whose innermost place is `first`."""
        corridor, rides = problem.corridor, problem.rides
        inside = corridor.on_path[:, first]
        places, depth = np.flatnonzero(inside), corridor.on_path.sum(axis=1) - 1
        rides = rides[inside[rides.outer]]
        outer, inner = ends = np.zeros((2, 2, 2, len(corridor), depth[places].max() + 1))
        for table, end in zip(ends, (rides.outer, rides.inner), strict=True):
            for hour, riders in zip(table, (rides.riders, rides.busiest), strict=True):
                np.add.at(hour, (rides.direction, rides.outer, depth[end]), riders / 60)
        for place in places.tolist():
            ends[..., place, :] += ends[..., corridor.places[place].next, :]
        mean, busiest = np.cumsum((outer - inner)[..., ::-1], axis=-1)[..., ::-1]
        loads = np.concatenate([mean, design_load(problem.policy, np.zeros(1), busiest)], axis=-1)
        # A link is never a bus's fullest where nobody has just joined it.
        loads = loads[..., np.concatenate(outer, axis=-1).any(axis=(0, 1)) | (np.arange(loads.shape[-1]) == 0)]
        moving = corridor.minutes[rides.direction, rides.outer] - corridor.minutes[rides.direction, rides.inner]
        passing = np.maximum(mean - outer[0], 0)
        return cls(problem, places, depth, outer[0], inner[0], passing, loads, float(moving @ rides.riders))

    @cached_property
    def extremes(self) -> Ints:
        """Its ends of the line."""
        return np.intersect1d(self.places, self.problem.corridor.extremes)

    @cached_property
    def candidates(self) -> Ints:
        """Its places where a route may begin."""
        return self.places[self.problem.corridor.candidates[self.places]]

    @cached_property
    def vehicles(self) -> Options:
        """One option for each type of bus, whose headway means nothing."""
        return self.problem.options[: len(self.problem.policy.vehicles) or 1]

    @cached_property
    def junction(self) -> Ints:
        """``[place, place]``: the first place that two paths share."""
        corridor = self.problem.corridor
        found = np.zeros((len(corridor), len(corridor)), np.intp)
        for place in self.places.tolist():
            found[place] = np.where(corridor.on_path[:, place], place, found[corridor.places[place].next])
        return found

    def joins(self, termini: Ints) -> tuple[Ints, Ints]:
        """Where each route's path meets the others', from the outermost, and which route it meets there.

        `termini` is ``[layout, route]``, and both results are ``[layout, route, join]``. A route meets itself at its
        terminus. The riders whose outer end lies from one join up to the next all have the same routes to choose from.
        """
        places = self.junction[termini[:, :, None], termini[:, None, :]]
        routes = np.argsort(-places, axis=2, kind="stable")
        return -np.sort(-places, axis=2), routes

    @cached_property
    def riders(self) -> Floats:
        """``[direction, place]``: those a minute whose outer end is that place or one further in."""
        return self.at_outer_end.sum(axis=2)

    @cached_property
    def fullest(self) -> Floats:
        """``[direction, place, depth]``: the most riders a minute on any link between a place and that depth."""
        corridor, demand = self.problem.corridor, self.problem.demand
        busiest = demand.busiest_hour[1].loads(corridor) if demand.busiest_hour else 0.0
        link = design_load(self.problem.policy, demand.loads(corridor), busiest) / 60
        found = np.zeros_like(self.passing)
        for place in self.places.tolist():
            inward = found[:, corridor.places[place].next, : self.depth[place]]
            found[:, place, : self.depth[place]] = np.maximum(inward, link[:, place, None])
        return found

    def least_stops(self, direction: Direction, termini: Ints, gap: Floats, depth: Ints | int = 0) -> Floats:
        """No more than the stops that a bus makes between a terminus and a depth, with one gap for all its riders."""
        at = np.interp(gap, GAPS_MINUTES, np.arange(len(GAPS_MINUTES)))
        below = np.minimum(at.astype(np.intp), len(GAPS_MINUTES) - 2)
        table = self._stops[direction]
        index = (termini * table.shape[1] + depth) * len(GAPS_MINUTES) + below
        return table.take(index) * (1 + below - at) + table.take(index + 1) * (at - below)

    @cached_property
    def _stops(self) -> NDArray[np.float32]:
        """``[direction, terminus, depth, gap]``, rounded down."""
        riders = np.pad(self.at_outer_end + self.at_inner_end, ((0, 0), (0, 0), (0, 1)))
        stops = np.empty((*riders.shape, len(GAPS_MINUTES)), np.float32)
        for number, gap in enumerate(GAPS_MINUTES):
            made = 1 - chance_of_passing(riders[..., ::-1] * gap)
            stops[..., ::-1, number] = made.cumsum(axis=2) * (1 - 1e-6)
        return stops

    def calling(self, direction: Direction, termini: Ints, deadheads: Flags) -> Ints:
        """The termini in one direction. A deadhead's is downtown, so that it takes no riders and leaves no gap."""
        return termini if direction is self.problem.peak else np.where(deadheads, DOWNTOWN, termini)

    def dwell_minutes(self, direction: Direction, at_outer_end: Floats, at_inner_end: Floats, stops: Floats) -> Floats:
        """``[route, vehicle, n]``, from one bus's riders and the stops that it expects to make, as ``[route, n]``."""
        bus = self.vehicles[:, None]
        ons, offs = (at_outer_end, at_inner_end) if direction is Direction.IN else (at_inner_end, at_outer_end)
        return bus.rider_minutes(ons[:, None], offs[:, None]) + bus.stopping_minutes * stops[:, None]

    @cached_property
    def moving_minutes(self) -> Floats:
        """``[direction, terminus]``: of a pass that calls at every stop, with the stretch within downtown."""
        return self.problem.corridor.minutes + self._stretch_minutes

    @cached_property
    def deadhead_minutes(self) -> Floats:
        """``[terminus]``: of an empty pass in the light direction."""
        return (self.problem.corridor.nonstop_minutes + self._stretch_minutes)[self.problem.peak.opposite]

    @property
    def _stretch_minutes(self) -> Floats:
        return np.array([[self.problem.corridor.stretch(self.places[0], d).way.minutes] for d in Direction])


def between_joins(inward: Floats) -> Floats:
    """From a figure for all the riders from each join inward, along the third axis, that for those up to the next."""
    own = inward.copy()
    own[:, :, :-1] -= inward[:, :, 1:]
    return own


def arcs_of(problem: Problem) -> list[Arc]:
    """Every arc, in the order of downtown's neighbours."""
    return [Arc.of(problem, first) for first in problem.corridor.beyond[DOWNTOWN]]
