"""The best headway, offsets and vehicles for timed routes that are already drawn."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ....errors import InputError
from ....model.places import Direction, Floats
from ....model.plan import Plan, PlannedRoute, Service
from ...evaluate.overlap import AS_IT_IS, WhatIf
from ...optimise.headways import Headways
from ...optimise.valuation import Valuation, ValueTable
from ...problem import Problem
from .arcs import Arc, arcs_of
from .checks import check_routes, permitted_headways
from .layouts import Layouts
from .records import Records, side_by_side
from .search import search
from .solver import EXACT_EXTREMES
from .timings import MOST_AROUND_GIVEN, Timings, around_given, both, improved, remembered, whole_minutes
from .trials import Trials


class TimedPlan:
    """The `Retuner` of plans with timed routes. An arc that has none is left to `Headways`.

    With `overload`, routes that nothing can keep within capacity run as near to it as they can, and are not refused.
    """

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
        return side_by_side(valuation, [partial(part.best, what_if=what_if) for part in self._parts])


class _TimedArc:
    """One arc's routes. They are given every timing that the solver would give them, and some more."""

    def __init__(self, arc: Arc, routes: Sequence[PlannedRoute], overload: bool) -> None:
        check_routes(arc, routes)
        routes = _in_order(arc, routes)
        termini = np.array([[route.terminus for route in routes]])
        layouts = Layouts(arc, termini, np.array([[route.light_zone_end is None for route in routes]]))
        names = [arc.vehicles.vehicle_name(vehicle) for vehicle in range(len(arc.vehicles))]
        room = np.where([[r.vehicle in (None, name) for name in names] for r in routes], arc.vehicles.capacity, -1.0)
        given = any(route.offsets != (None, None) for route in routes)
        layout, headways = layouts.rows(permitted_headways(arc, routes, needed=overload), np.inf)
        timings = remembered(around_given([route.offsets for route in routes])) if given else _open(layouts, headways)
        count = np.minimum(headways ** (len(routes) - 1), MOST_AROUND_GIVEN) + 8 * len(routes)
        self.arc, self._trials = arc, Trials(layouts, layout, headways, timings, room, count, offsets_given=given)
        self._searched: list[Trials] = []
        if overload:
            self._trials = replace(self._trials, room=self._room_for_all())

    def best(self, valuation: Valuation, what_if: WhatIf) -> ValueTable:
        trials = next((known for known in self._searched if known.what_if == what_if), None)
        if trials is None:
            trials = self._under(what_if)
            self._searched.append(trials)
        records = Records(self.arc, valuation)
        search(trials, records, lambda: None)
        return records.table()

    def _under(self, what_if: WhatIf) -> Trials:
        """The trials with other riders and times. What was found with no more of either still bounds them."""
        trials = replace(self._trials, what_if=what_if)
        buses, rider_minutes = trials.least
        rider_minutes[trials.headways > trials.layouts.longest_headways(trials.room.max() / what_if.demand)] = np.inf
        for known in self._searched:
            if known.what_if.demand <= what_if.demand and known.what_if.moving_time <= what_if.moving_time:
                np.maximum(buses, known.least[0], out=buses)
                np.maximum(rider_minutes, known.least[1] * what_if.demand / known.what_if.demand, out=rider_minutes)
        return trials

    def _room_for_all(self) -> Floats:
        """The vehicles' room, with each route's largest raised to its load under the least overloaded timing."""
        trials = self._trials
        rows, largest = np.arange(len(trials.headways)), trials.room.max(axis=1, keepdims=True)
        loads = np.full((len(Direction), len(largest), len(rows)), np.inf)
        for direction in Direction:
            case_of_row, case, _, gaps = trials.gaps(direction, rows)
            each = np.maximum(trials.loads(direction, gaps), largest)
            order = np.lexsort((each.sum(axis=0), case))
            cases, first = np.unique(case[order], return_index=True)
            loads[direction][:, np.argsort(case_of_row)[cases]] = each[:, order[first]]
        least = loads[:, :, loads.sum(axis=(0, 1)).argmin()].max(axis=0)
        if not np.isfinite(least).all():
            raise InputError(
                "The offsets that the plan gives leave no place for its other timed routes, a minute from each. "
                "Give a longer headway, or leave every offset empty.",
                "plan",
            )
        return np.where(trials.room == largest, least[:, None], trials.room)


def _open(layouts: Layouts, headways: Floats) -> Timings:
    """The timings of routes that have no offsets. They include the most even loads, which more riders will need."""
    arc = layouts.arc
    timings = remembered(improved(arc, [0.0, *np.unique(arc.vehicles.capacity).tolist()]))
    for direction in Direction if len(headways) else ():
        # Every headway at once takes little longer than one.
        termini = arc.calling(direction, layouts.termini, layouts.deadheads)
        timings(direction, np.repeat(termini, len(headways), axis=0), headways)
    return both(timings, whole_minutes) if layouts.termini.shape[1] <= EXACT_EXTREMES + 1 else timings


def _in_order(arc: Arc, routes: Sequence[PlannedRoute]) -> list[PlannedRoute]:
    """As `Layouts` has them."""
    ordered = sorted(routes, key=lambda route: (route.light_zone_end is None, route.terminus))
    termini = [route.terminus for route in ordered]
    ends = [termini.index(extreme) for extreme in arc.extremes.tolist()]
    return [ordered[number] for number in ends] + [route for number, route in enumerate(ordered) if number not in ends]
