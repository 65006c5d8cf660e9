"""The best headways for untimed routes that are already drawn. Routes that share riders are chosen together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...model.places import Direction, Floats, Ints
from ...model.plan import Plan, PlannedRoute
from ..evaluate.markets import Assignment, Market, assign_plan, zone
from ..evaluate.overlap import AS_IT_IS, Overlap, Prices, WhatIf
from ..problem import Problem
from .valuation import Valuation, ValueTable

EXACT_ROUTES = 4
"""Up to this many routes that share riders get the very best headways. Beyond, one route is improved at a time."""

COARSE_STARTS, REACH = 13, 8
"""That search starts from this many of the headways, and moves a route up to this many at a step."""

BOXES_AT_ONCE = 600
"""About as many as are priced in the time that it takes to start pricing any."""


class Headways:
    """Chooses the headways and vehicles that a plan leaves open. This is the `Retuner` of untimed plans.

    With `overload`, routes that nothing can keep within capacity run as near to it as they can, and are not refused.
    `assignment` says who rides which service, where the plan is only part of a design.
    """

    def __init__(
        self, problem: Problem, plan: Plan, *, overload: bool = False, assignment: Assignment | None = None
    ) -> None:
        assignment = assignment or assign_plan(problem, plan)
        groups = _sharing(problem, assignment, plan)
        self._groups = [_Group(problem, assignment.market(routes[0]), routes, overload) for routes in groups]

    @property
    def exact(self) -> bool:
        return all(group.exact for group in self._groups)

    def best(self, valuation: Valuation, what_if: WhatIf = AS_IT_IS) -> ValueTable:
        return valuation.together(group.best(valuation, what_if) for group in self._groups)


def _sharing(problem: Problem, assignment: Assignment, plan: Plan) -> list[list[PlannedRoute]]:
    """The routes in groups, such that no two groups' zones overlap within a market."""
    groups: list[tuple[set[object], list[PlannedRoute]]] = []
    for route in plan:
        served: set[object] = {(assignment.market(route), d, p) for d in Direction for p in zone(problem, route, d)}
        met = [group for group in groups if group[0] & served]
        groups = [group for group in groups if not group[0] & served]
        groups.append((served.union(*(places for places, _ in met)), [*(r for _, rs in met for r in rs), route]))
    return [routes for _, routes in groups]


def open_options(problem: Problem, route: PlannedRoute) -> Ints:
    """The numbers of the options that a route leaves open. A headway that is left open is one of the policy's."""
    options = problem.options
    headways = (route.headway_minutes,) if route.headway_minutes else problem.headways
    named = [route.vehicle in (None, options.vehicle_name(option)) for option in range(len(options))]
    return np.flatnonzero(np.isin(options.headway, headways) & named)


@dataclass(frozen=True, eq=False)
class _Boxes:
    """Sets of combinations. In a box each route has one vehicle, and any of a range of its headways.

    Arrays are ``[box, route]``, and hold positions among the route's open options.
    """

    first: Ints
    count: Ints

    def split(self) -> "_Boxes":
        """Each range cut in two, or in more where there are few boxes."""
        parts = max(2, int((BOXES_AT_ONCE / len(self.first)) ** (1 / self.first.shape[1])))
        first, count = self.first, self.count
        for route in range(first.shape[1]):
            size = -(-count[:, route] // parts)
            box, part = np.nonzero(np.arange(parts) * size[:, None] < count[:, route, None])
            first, count, size = first[box], count[box], size[box]
            first[:, route] += part * size
            count[:, route] = np.minimum(size, count[:, route] - part * size)
        return _Boxes(first, count)


class _Group:
    """Routes that share riders. Arrays of combinations are ``[combination, route]``, and hold numbers of options."""

    def __init__(self, problem: Problem, market: Market, routes: Sequence[PlannedRoute], overload: bool) -> None:
        self.problem, self.routes, self.overload = problem, routes, overload
        self.overlap = Overlap(problem, market, routes)
        self.choices = [open_options(problem, route) for route in routes]
        self.exact = sum(len(choices) > 1 for choices in self.choices) <= EXACT_ROUTES

    def best(self, valuation: Valuation, what_if: WhatIf) -> ValueTable:
        search = self._branch_and_bound if self.exact else self._improved
        tried, values, usage = search(valuation, what_if)
        return valuation.choice(values, usage, lambda best: self._plan(tried[best]))

    def _branch_and_bound(self, valuation: Valuation, what_if: WhatIf) -> tuple[Ints, Floats, Ints]:
        """The combinations that could be best in some cell, with their values and usage.

        A box is priced at its shortest headways, which gives one design and a bound on all the others in it. Only the
        boxes whose bound beats every design met so far are split.
        """
        vehicle = self.problem.options.vehicle
        by_vehicle = [choices[np.argsort(vehicle[choices], kind="stable")] for choices in self.choices]
        ranges = [
            zip(*np.unique(vehicle[own], return_index=True, return_counts=True)[1:], strict=True) for own in by_vehicle
        ]
        boxes = _Boxes(*np.array(list(product(*ranges))).transpose(2, 0, 1))
        met, allowed = [], None
        while len(boxes.first):
            boxes = boxes.split()
            shortest, longest = (
                np.column_stack([own[positions] for own, positions in zip(by_vehicle, edge.T, strict=True)])
                for edge in (boxes.first, boxes.first + boxes.count - 1)
            )
            exact, least = self.overlap.prices(shortest, longest, what_if)
            if allowed is None:
                allowed = exact.excess.min() + 1e-9 if self.overload else 0.0
            values, usage = _valued(valuation, shortest, exact)
            good = (exact.excess <= allowed) & valuation.could_matter(values, usage)
            met.append((shortest[good], values[good], usage[good]))
            valuation = valuation.beating(valuation.choice(values[good], usage[good], lambda _: ()).values)
            hopeful = (exact.excess <= allowed) & valuation.could_matter(*_valued(valuation, shortest, least))
            hopeful &= (boxes.count > 1).any(axis=1)
            boxes = _Boxes(boxes.first[hopeful], boxes.count[hopeful])
        tried, values, usage = (np.concatenate(column) for column in zip(*met, strict=True))
        return tried, values, usage

    def _improved(self, valuation: Valuation, what_if: WhatIf) -> tuple[Ints, Floats, Ints]:
        """The same, among the combinations met while changing one route at a time until no change helps.

        It starts from headways that all the routes can share, and from the best in which one route stands apart,
        since a short branch can carry the trunk cheaply only if all the others give way at once.
        """
        choices, met = self.choices, []

        def changed(starts: Ints, route: int, reach: int) -> Ints:
            """``[start, change, route]``: each start as it is, and then with one route's choice moved within reach."""
            moves = np.arange(2 * reach + 1)
            moves = (moves + 1) // 2 * (-1) ** moves
            near = np.repeat(starts[:, None], len(moves), axis=1)
            near[..., route] = np.clip(near[..., route] + moves, 0, len(choices[route]) - 1)
            return near

        def ranked(positions: Ints) -> Ints:
            """The same ``[group, combination, route]``, with each group's best combination first."""
            tried = np.column_stack(
                [own[at] for own, at in zip(choices, positions.reshape(-1, len(choices)).T, strict=True)]
            )
            prices = self.overlap.prices(tried, tried, what_if)[0]
            values, usage = _valued(valuation, tried, prices)
            met.append((tried, values, usage, prices.excess))
            beyond = np.maximum(usage + 1 - np.array(valuation.shape), 0).sum(axis=1)
            keys = np.array([values, beyond, prices.excess]).round(10).reshape(3, *positions.shape[:2])
            return np.take_along_axis(positions, np.lexsort(keys)[..., None], axis=1)

        most = max(map(len, choices))
        shared = np.minimum(np.arange(most)[:, None], [len(own) - 1 for own in choices])
        coarse = shared[np.unique(np.linspace(0, most - 1, COARSE_STARTS).round().astype(int))]
        few = what_if != AS_IT_IS  # Headroom asks some forty times, so it starts from only the best few.
        best = [ranked(shared[None])[0, : 3 if few else None]]
        for route in range(len(choices)):
            apart = np.repeat(coarse, len(coarse), axis=0)
            apart[:, route] = np.tile(coarse[:, route], len(coarse))
            best.append(ranked(apart[None])[0, : 2 if few else 8])
        starts, settled, route = np.concatenate(best), 0, 0
        while settled < len(choices):
            moved = ranked(changed(starts, route, REACH * (len(self.problem.policy.vehicles) or 1)))[:, 0]
            settled, route = 1 if (moved != starts).any() else settled + 1, (route + 1) % len(choices)
            starts = np.unique(moved, axis=0)
        tried, values, usage, excess = (np.concatenate(column) for column in zip(*met, strict=True))
        fits = excess <= (excess.min() if self.overload else 0)
        return tried[fits], values[fits], usage[fits]

    def _plan(self, combination: Ints) -> Plan:
        options = self.problem.options
        return tuple(
            replace(route, headway_minutes=float(options.headway[option]), vehicle=options.vehicle_name(option))
            for route, option in zip(self.routes, combination, strict=True)
        )


def _valued(valuation: Valuation, combinations: Ints, prices: Prices) -> tuple[Floats, Ints]:
    """Each combination's value, and what it uses of the valuation's limits."""
    values = (prices.buses * valuation.bus_price[combinations]).sum(axis=1)
    return values + prices.rider_minutes * valuation.minute_price, valuation.usage(combinations, prices.buses).sum(
        axis=1
    )
