"""The best headways for routes that are already drawn. Routes that share riders are chosen together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod

import numpy as np

from ...model.places import Direction, Floats, Ints
from ...model.plan import Plan, PlannedRoute
from ..evaluate.itinerary import Itinerary, itinerary_of
from ..evaluate.markets import Assignment, Market, zone
from ..evaluate.rides import totals
from ..problem import Problem
from .valuation import Valuation, ValueTable

EXACT_ROUTES = 4
EXACT_COMBINATIONS = 2_000_000
"""Every combination of headways is tried up to both of these. Beyond, one route is improved at a time."""

COMBINATIONS_AT_ONCE = 2048


@dataclass(frozen=True)
class WhatIf:
    """Factors on all the riders and on all the moving times."""

    demand: float = 1.0
    moving_time: float = 1.0
    most_buses: float = np.inf
    """Combinations that are sure to need more are not priced, so an answer above this may not be the best."""


AS_IT_IS = WhatIf()


class Headways:
    """Chooses the headways and vehicles that a plan leaves open.

    With `overload`, routes that nothing can keep within capacity run as near to it as they can, and are not refused.
    """

    def __init__(self, problem: Problem, assignment: Assignment, plan: Plan, *, overload: bool = False) -> None:
        groups = _sharing(problem, assignment, plan)
        self._groups = [_Group(problem, assignment.market(one[0]), one, overload) for one in groups]

    @property
    def exact(self) -> bool:
        return all(group.exact for group in self._groups)

    def best(self, valuation: Valuation, what_if: WhatIf = AS_IT_IS) -> ValueTable:
        return valuation.together(group.best(valuation, what_if) for group in self._groups)


def without_headways(plan: Plan) -> Plan:
    """The same zones, with their headways and vehicles left to be chosen."""
    return tuple(replace(route, headway_minutes=None, vehicle=None) for route in plan)


def _sharing(problem: Problem, assignment: Assignment, plan: Plan) -> list[list[PlannedRoute]]:
    """The routes in groups, such that no two groups' zones overlap within a market."""
    groups: list[tuple[set[object], list[PlannedRoute]]] = []
    for route in plan:
        served: set[object] = {(assignment.market(route), d, p) for d in Direction for p in zone(problem, route, d)}
        met = [group for group in groups if group[0] & served]
        groups = [group for group in groups if not group[0] & served]
        groups.append((served.union(*(places for places, _ in met)), [*(r for _, rs in met for r in rs), route]))
    return [routes for _, routes in groups]


def _choices(problem: Problem, route: PlannedRoute) -> Ints:
    """The options that a route leaves open. A headway that the planner leaves open is one of the policy's."""
    options = problem.options
    headways = (route.headway_minutes,) if route.headway_minutes else problem.headways
    named = [route.vehicle in (None, options.vehicle_name(option)) for option in range(len(options))]
    return np.flatnonzero(np.isin(options.headway, headways) & named)


@dataclass(frozen=True, eq=False)
class _Riders:
    """One pass's riders an hour by ``[class, place along it]``. A class is those whom the same routes serve."""

    route: int
    itinerary: Itinerary
    at_outer_end: Floats
    at_inner_end: Floats
    load: Floats

    @cached_property
    def fingerprint(self) -> bytes:
        return b"".join(array.tobytes() for array in (self.itinerary.minutes, self.at_outer_end, self.at_inner_end))


class _Group:
    """Routes that share riders. Arrays of combinations are ``[combination, route]``, and hold numbers of options."""

    def __init__(self, problem: Problem, market: Market, routes: Sequence[PlannedRoute], overload: bool) -> None:
        self.problem, self.routes, self.overload = problem, routes, overload
        self.choices = [_choices(problem, route) for route in routes]
        sizes = [len(one) for one in self.choices if len(one) > 1]
        self.exact = len(sizes) <= EXACT_ROUTES and prod(sizes) <= EXACT_COMBINATIONS
        corridor, rides = problem.corridor, market.rides
        itineraries = [
            (n, itinerary_of(problem, route, market, d)) for n, route in enumerate(routes) for d in Direction
        ]
        zones = np.zeros((2, len(corridor), len(routes)), bool)
        for number, itinerary in itineraries:
            zones[itinerary.direction, itinerary.places[itinerary.outer_end], number] = True
        self.serving, classes = np.unique(zones.reshape(-1, len(routes)), axis=0, return_inverse=True)
        """``[class, route]``."""
        ride_class = classes.reshape(2, -1)[rides.direction, rides.outer]
        self.class_riders = totals((len(self.serving),), (ride_class,), rides.riders)
        self.riders = []
        for number, itinerary in itineraries:
            served, at = itinerary.serves(corridor, rides), itinerary.positions(corridor)
            outer, inner = (
                totals(
                    (len(self.serving), len(itinerary.places)),
                    (ride_class[served], at[end[served]]),
                    rides.riders[served],
                )
                for end in (rides.outer, rides.inner)
            )
            self.riders.append(_Riders(number, itinerary, outer, inner, np.cumsum(outer - inner, axis=1)))

    def best(self, valuation: Valuation, what_if: WhatIf) -> ValueTable:
        if self.exact:
            key = (tuple(self.routes), self.overload, what_if, *(one.fingerprint for one in self.riders))
            if key not in self.problem.priced:
                self.problem.priced[key] = self._efficient(self._every_combination(), what_if)
            tried, buses, rider_minutes = self.problem.priced[key]
        else:
            tried, buses, rider_minutes = self._efficient(self._improved(valuation, what_if), what_if)
        return valuation.choice(*_valued(valuation, tried, buses, rider_minutes), lambda best: self._plan(tried[best]))

    def _efficient(self, tried: Ints, what_if: WhatIf) -> tuple[Ints, Floats, Floats]:
        """The combinations that some objective or limit could choose, with their routes' buses and rider-minutes.

        Of those that carry the riders with the same buses of each type, that is the one with the least rider time.
        """
        moving = np.array([one.itinerary.minutes.sum() for one in self.riders]).reshape(-1, len(Direction)).sum(axis=1)
        with_no_dwell = self.problem.options[:, None].buses(moving * what_if.moving_time)
        tried = tried[with_no_dwell[tried, np.arange(len(moving))].sum(axis=1) <= what_if.most_buses]
        excess = np.concatenate([self._excess(part, what_if) for part in _parts(tried)])
        tried = tried[excess <= (excess.min() if self.overload else 0)]
        priced = [self._price(part, what_if) for part in _parts(tried)]
        buses, rider_minutes = (np.concatenate(column) for column in zip(*priced, strict=True))
        vehicle = self.problem.options.vehicle
        by_type = np.array([(buses * (vehicle[tried] == one)).sum(axis=1) for one in range(vehicle.max() + 1)])
        order = np.lexsort((rider_minutes, *by_type))
        kept = np.sort(order[np.diff(by_type[:, order], prepend=-1).any(axis=0)])
        return tried[kept], buses[kept], rider_minutes[kept]

    def _every_combination(self) -> Ints:
        found = np.zeros((1, 0), np.intp)
        for choices in self.choices:
            found = np.column_stack([np.repeat(found, len(choices), axis=0), np.tile(choices, len(found))])
        return found

    def _improved(self, valuation: Valuation, what_if: WhatIf) -> Ints:
        """The combinations met while changing one route at a time, until no change helps.

        It starts from each headway that all the routes can share, and from the best in which one route stands apart,
        since a short branch can carry the trunk cheaply only if all the others give way at once.
        """
        choices, met = self.choices, []

        def changed(starts: Ints, route: int) -> Ints:
            """``[start, change, route]``: each start as it is, and then with each of one route's choices."""
            near = np.repeat(starts[:, None], len(choices[route]) + 1, axis=1)
            near[:, 1:, route] = choices[route]
            return near

        def best_of_each(rows: Ints) -> Ints:
            met.append(rows.reshape(-1, len(choices)))
            values, usage = _valued(valuation, met[-1], *self._price(met[-1], what_if))
            beyond = np.maximum(usage + 1 - np.array(valuation.shape), 0).sum(axis=1)
            keys = np.array([values, beyond, self._excess(met[-1], what_if)]).round(10)
            return rows[np.arange(len(rows)), np.lexsort(keys.reshape(3, *rows.shape[:2]))[:, 0]]

        steps = np.arange(max(map(len, choices)))
        shared = np.column_stack([one[np.minimum(steps, len(one) - 1)] for one in choices])
        apart = [best_of_each(changed(shared, route).reshape(1, -1, len(choices))) for route in range(len(choices))]
        best, settled, route = np.concatenate([shared, *apart]), 0, 0
        while settled < len(choices):
            moved = best_of_each(changed(best, route))
            settled, route = 1 if (moved != best).any() else settled + 1, (route + 1) % len(choices)
            best = np.unique(moved, axis=0)
        return np.unique(np.concatenate(met), axis=0)

    def _shares(self, combinations: Ints, what_if: WhatIf) -> Floats:
        """``[combination, class]``: the share of an hour's riders that each bus takes."""
        buses_an_hour = (60 / self.problem.options.headway[combinations]) @ self.serving.T
        return what_if.demand / np.where(buses_an_hour > 0, buses_an_hour, np.inf)

    def _excess(self, combinations: Ints, what_if: WhatIf) -> Floats:
        """The riders beyond capacity on each run's fullest link, added up."""
        shares, excess = self._shares(combinations, what_if), np.zeros(len(combinations))
        for one in self.riders:
            bus, load = self.problem.options[combinations[:, one.route]], (shares @ one.load).max(axis=1)
            excess += np.where(bus.carries(load), 0, load - bus.capacity)
        return excess

    def _price(self, combinations: Ints, what_if: WhatIf) -> tuple[Floats, Floats]:
        """Each route's buses, and all the riders' minutes."""
        options, shares = self.problem.options, self._shares(combinations, what_if)
        rider_minutes = self.problem.policy.wait_factor * 60 * shares @ self.class_riders
        run_minutes = np.zeros(combinations.shape)
        for one in self.riders:
            bus, moving = options[combinations[:, one.route, None]], one.itinerary.minutes * what_if.moving_time
            outer, inner, load = shares @ one.at_outer_end, shares @ one.at_inner_end, shares @ one.load
            dwell = bus.dwell_minutes(*one.itinerary.ons_and_offs(outer, inner))
            run_minutes[:, one.route] += moving.sum() + dwell.sum(axis=1)
            aboard = load[:, :-1] @ moving[1:-1] + np.einsum("cs,cs->c", load - outer, dwell)
            rider_minutes += aboard * 60 / bus.headway[:, 0]
        return options[combinations].buses(run_minutes), rider_minutes

    def _plan(self, combination: Ints) -> Plan:
        options = self.problem.options
        return tuple(
            replace(route, headway_minutes=float(options.headway[option]), vehicle=options.vehicle_name(option))
            for route, option in zip(self.routes, combination, strict=True)
        )


def _valued(valuation: Valuation, combinations: Ints, buses: Floats, rider_minutes: Floats) -> tuple[Floats, Ints]:
    """Each combination's value, and what it uses of the ledger's limits."""
    values = (buses * valuation.bus_price[combinations]).sum(axis=1) + rider_minutes * valuation.minute_price
    return values, valuation.usage(combinations, buses).sum(axis=1)


def _parts(combinations: Ints) -> list[Ints]:
    return np.split(combinations, range(COMBINATIONS_AT_ONCE, len(combinations), COMBINATIONS_AT_ONCE))
