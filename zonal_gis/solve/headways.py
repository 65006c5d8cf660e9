"""The best headways for routes that are already drawn. Routes that share riders are chosen together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod

import networkx as nx
import numpy as np

from ..model.places import Direction, Flags, Floats, Ints
from ..model.plan import Plan, PlannedRoute
from .ledger import Ledger, Offer
from .legs import totals
from .markets import Assignment, Market, zone
from .problem import Problem
from .runs import Run, run_of

EXACT_ROUTES = 4
EXACT_COMBINATIONS = 2_000_000
"""Every combination of headways is tried up to both of these. Beyond, one route is improved at a time."""

COMBINATIONS_AT_ONCE = 4096


def best_headways(
    problem: Problem, ledger: Ledger, assignment: Assignment, plan: Plan, *, overload: bool = False
) -> Offer:
    """Choose the headways and vehicles that a plan leaves open.

    With `overload`, routes that nothing can keep within capacity run as near to it as they can, and are not refused.
    """
    groups = _sharing(problem, assignment, plan)
    return ledger.together(_Group(problem, assignment.market(one[0]), one).offer(ledger, overload) for one in groups)


def without_headways(plan: Plan) -> Plan:
    """The same zones, with their headways and vehicles left to be chosen."""
    return tuple(replace(route, headway_minutes=None, vehicle=None) for route in plan)


def is_exact(problem: Problem, assignment: Assignment, plan: Plan) -> bool:
    groups = _sharing(problem, assignment, plan)
    return all(_is_small([_choices(problem, route) for route in group]) for group in groups)


def _sharing(problem: Problem, assignment: Assignment, plan: Plan) -> list[list[PlannedRoute]]:
    graph = nx.Graph()
    for number, route in enumerate(plan):
        market = id(assignment.market(route))
        graph.add_edges_from((number, (market, d, place)) for d in Direction for place in zone(problem, route, d))
    groups = (sorted(node for node in nodes if isinstance(node, int)) for nodes in nx.connected_components(graph))
    return [[plan[number] for number in group] for group in groups]


def _choices(problem: Problem, route: PlannedRoute) -> Ints:
    """The options that a route leaves open. A headway that the planner leaves open is one of the policy's."""
    options = problem.options
    headways = (route.headway_minutes,) if route.headway_minutes else problem.headways
    named = [route.vehicle in (None, options.vehicle_name(option)) for option in range(len(options))]
    return np.flatnonzero(np.isin(options.headway, headways) & named)


def _is_small(choices: Sequence[Ints]) -> bool:
    sizes = [len(one) for one in choices if len(one) > 1]
    return len(sizes) <= EXACT_ROUTES and prod(sizes) <= EXACT_COMBINATIONS


@dataclass(frozen=True, eq=False)
class _Riders:
    """One run's riders an hour by ``[class, place along the run]``. A class is those whom the same routes serve."""

    route: int
    run: Run
    at_outer_end: Floats
    at_inner_end: Floats
    load: Floats


class _Group:
    """Routes that share riders. Arrays of combinations are ``[combination, route]``, and hold numbers of options."""

    def __init__(self, problem: Problem, market: Market, routes: Sequence[PlannedRoute]) -> None:
        self.problem, self.routes = problem, routes
        corridor, legs = problem.corridor, market.legs
        runs = [(n, run_of(problem, route, market, d)) for n, route in enumerate(routes) for d in Direction]
        zones = np.zeros((2, len(corridor), len(routes)), bool)
        for number, run in runs:
            zones[run.direction, run.places[run.outer_end], number] = True
        self.serving, classes = np.unique(zones.reshape(-1, len(routes)), axis=0, return_inverse=True)
        """``[class, route]``."""
        leg_class = classes.reshape(2, -1)[legs.direction, legs.outer]
        self.class_riders = totals((len(self.serving),), (leg_class,), legs.riders) * self.serving.any(axis=1)
        self.riders = []
        for number, run in runs:
            served, at, shape = (
                run.serves(corridor, legs),
                run.positions(corridor),
                (len(self.serving), len(run.places)),
            )
            outer, inner = (
                totals(shape, (leg_class[served], at[end[served]]), legs.riders[served])
                for end in (legs.outer, legs.inner)
            )
            self.riders.append(_Riders(number, run, outer, inner, np.cumsum(outer - inner, axis=1)))

    def offer(self, ledger: Ledger, overload: bool) -> Offer:
        choices = [_choices(self.problem, route) for route in self.routes]
        if _is_small(choices):
            grid = np.meshgrid(*(one for one in choices if len(one) > 1), indexing="ij")
            tried = np.tile([one[0] for one in choices], (grid[0].size if grid else 1, 1))
            for column, values in zip((n for n, one in enumerate(choices) if len(one) > 1), grid, strict=True):
                tried[:, column] = values.ravel()
        else:
            tried = self._improved(ledger, choices)
        excess = np.concatenate([self._excess(part) for part in _parts(tried)])
        tried = tried[excess <= (excess.min() if overload else 0)]
        if not len(tried):
            return ledger.nothing(np.inf)
        values, usage = (
            np.concatenate(all_) for all_ in zip(*(self._price(ledger, p) for p in _parts(tried)), strict=True)
        )
        return ledger.choice(values, usage, lambda best: self._plan(tried[best]))

    def _improved(self, ledger: Ledger, choices: Sequence[Ints]) -> Ints:
        """The combinations met while changing one route at a time, from each headway that all the routes can share."""
        met = []
        for start in range(max(map(len, choices))):
            best, settled, route = np.array([one[min(start, len(one) - 1)] for one in choices]), 0, 0
            while settled < len(choices):
                near = np.tile(best, (len(choices[route]) + 1, 1))
                near[1:, route] = choices[route]
                values, usage = self._price(ledger, near)
                beyond = np.maximum(usage + 1 - np.array(ledger.shape), 0).sum(axis=1)
                better = np.lexsort((values.round(12), beyond, self._excess(near).round(9)))[0]
                best, settled, route = near[better], 1 if better else settled + 1, (route + 1) % len(choices)
                met.append(near)
        return np.unique(np.concatenate(met), axis=0)

    def _hours(self, combinations: Ints) -> Floats:
        """``[combination, class]``: the hours between buses that a class of riders sees."""
        buses_an_hour = (60 / self.problem.options.headway[combinations]) @ self.serving.T
        return 1 / np.where(buses_an_hour > 0, buses_an_hour, np.inf)

    def _excess(self, combinations: Ints) -> Floats:
        """The riders beyond capacity on each run's fullest link, added up."""
        hours, excess = self._hours(combinations), np.zeros(len(combinations))
        for one in self.riders:
            bus, load = self.problem.options[combinations[:, one.route]], (hours @ one.load).max(axis=1)
            fits: Flags = bus.carries(load)
            excess += np.where(fits, 0, load - bus.capacity)
        return excess

    def _price(self, ledger: Ledger, combinations: Ints) -> tuple[Floats, Ints]:
        """Each combination's value, and what it uses of the ledger's limits."""
        options, hours = self.problem.options, self._hours(combinations)
        rider_minutes = self.problem.policy.wait_factor * 60 * hours @ self.class_riders
        run_minutes = np.zeros(combinations.shape)
        for one in self.riders:
            bus = options[combinations[:, one.route, None]]
            outer, inner, load = hours @ one.at_outer_end, hours @ one.at_inner_end, hours @ one.load
            dwell = bus.dwell_minutes(*one.run.ons_and_offs(outer, inner))
            run_minutes[:, one.route] += one.run.minutes.sum() + dwell.sum(axis=1)
            aboard = load[:, :-1] @ one.run.minutes[1:-1] + np.einsum("cs,cs->c", load - outer, dwell)
            rider_minutes += aboard * 60 / bus.headway[:, 0]
        buses = options[combinations].buses(run_minutes)
        values = (buses * ledger.bus_price[combinations]).sum(axis=1) + rider_minutes * ledger.minute_price
        return values, ledger.usage(combinations, buses).sum(axis=1)

    def _plan(self, combination: Ints) -> Plan:
        options = self.problem.options
        return tuple(
            replace(route, headway_minutes=float(options.headway[option]), vehicle=options.vehicle_name(option))
            for route, option in zip(self.routes, combination, strict=True)
        )


def _parts(combinations: Ints) -> list[Ints]:
    return np.split(combinations, range(COMBINATIONS_AT_ONCE, len(combinations), COMBINATIONS_AT_ONCE))
