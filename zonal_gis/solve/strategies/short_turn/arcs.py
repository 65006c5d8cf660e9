"""One arc into downtown, with its riders added up so that any timed route on it is quick to price."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....model.places import DOWNTOWN, Direction, Floats, Ints
from ...evaluate.route_model import Options, design_load
from ...problem import Problem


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
    """``[direction, place, hour and depth]``: on the link inward from a stop, as they count against capacity."""
    moving_rider_minutes: float
    """An hour's, which no design changes."""

    @classmethod
    def of(cls, problem: Problem, first: int) -> "Arc":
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
        loads = [mean, design_load(problem.policy, np.zeros(1), busiest)] if busiest.any() else [mean]
        moving = corridor.minutes[rides.direction, rides.outer] - corridor.minutes[rides.direction, rides.inner]
        passing = np.maximum(mean - outer[0], 0)
        return cls(
            problem, places, depth, outer[0], inner[0], passing, np.concatenate(loads, -1), float(moving @ rides.riders)
        )

    @cached_property
    def extremes(self) -> Ints:
        return np.intersect1d(self.places, self.problem.corridor.extremes)

    @cached_property
    def candidates(self) -> Ints:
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


def arcs_of(problem: Problem) -> list[Arc]:
    return [Arc.of(problem, first) for first in problem.corridor.beyond[DOWNTOWN]]
