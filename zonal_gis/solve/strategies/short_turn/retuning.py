"""The best headway, offsets and vehicles for timed routes that are already drawn."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ....model.places import Direction, Floats
from ....model.plan import Plan, PlannedRoute, Service
from ...evaluate.overlap import AS_IT_IS, WhatIf
from ...optimise.headways import Headways
from ...optimise.valuation import Valuation, ValueTable
from ...problem import Problem
from .arcs import Arc, arcs_of
from .checks import check_routes, permitted_headways
from .search import best
from .timings import timings


class Timing:
    """The `Retuner` of plans with timed routes. An arc that has none is left to `Headways`."""

    def __init__(self, problem: Problem, plan: Plan, *, overload: bool = False) -> None:
        self._parts: list[_TimedArc | Headways] = []
        untimed: list[PlannedRoute] = []
        for arc in problem.shared(arcs_of):
            routes = [route for route in plan if route.terminus in arc.places]
            if any(route.service is Service.TIMED for route in routes):
                self._parts.append(_TimedArc(arc, routes, overload))
            else:
                untimed += routes
        if untimed:
            self._parts.append(Headways(problem, tuple(untimed), overload=overload))

    def best(self, valuation: Valuation, what_if: WhatIf = AS_IT_IS) -> ValueTable:
        return valuation.together(part.best(valuation, what_if) for part in self._parts)


class _TimedArc:
    def __init__(self, arc: Arc, routes: Sequence[PlannedRoute], overload: bool) -> None:
        peak = arc.problem.peak
        routes = [
            replace(r, light_zone_end=None) if r.offsets[peak] is not None and r.offsets[peak.opposite] is None else r
            for r in routes
        ]
        check_routes(arc, routes)
        self.arc, self.overload, self.headways = arc, overload, permitted_headways(arc, routes)
        self.routes = sorted(routes, key=lambda route: route.light_zone_end is None)
        self.fixed = any(route.offsets != (None, None) for route in routes)

    def _timings(self, headway: float, count: int, direction: Direction) -> Floats:
        if not self.fixed:
            return timings(headway, count)
        given = [route.offsets[direction] for route in self.routes[:count]]
        tried = np.array(list(product(*(np.arange(headway) if at is None else [at] for at in given))), float).T
        ordered = np.sort(tried, axis=0)
        return tried[:, (np.diff(ordered, axis=0, append=ordered[:1] + headway) >= min(1, headway) - 1e-9).all(axis=0)]

    def best(self, valuation: Valuation, what_if: WhatIf) -> ValueTable:
        arc, routes = self.arc, self.routes
        layouts = [(np.array([[r.terminus for r in routes]]), sum(r.light_zone_end is not None for r in routes))]
        names = [arc.vehicles.vehicle_name(number) for number in range(len(arc.vehicles))]
        capacity = np.where([[r.vehicle in (None, name) for name in names] for r in routes], arc.vehicles.capacity, -1)
        for step in range(200 if self.overload else 1):
            table = best(
                arc, valuation, what_if, layouts, self.headways, self._timings, capacity * 1.05**step, not self.fixed
            )
            if np.isfinite(table.value):
                break
        return table
