"""A strategy's best plan within the planner's limits on buses, routes and vehicles of each type."""

from dataclasses import dataclass, replace
from math import ceil, prod

import numpy as np

from ...model.places import Floats
from ...model.solution import Solution
from ...progress import Progress, silent
from ..evaluate.pricing import price
from ..problem import Goal, Problem
from ..strategies.zonal import Strategy
from .recursion import zone_pairs
from .valuation import BUSES, ROUTES, TIE_SHARE, Limits, Valuation

SHADOW_ROUNDS = 20
MOST_CELLS = 5000
"""The largest table with which vehicle types are made states, to refine what the shadow prices found."""

WORK_ON_ALL_TERMINI = 2e6
"""Up to this many table cells to fill, the refinement tries every candidate terminus."""


@dataclass(frozen=True)
class Search:
    problem: Problem
    goal: Goal
    name: str
    strategy: Strategy
    progress: Progress = silent
    known: tuple[Solution, ...] = ()
    """Designs within the limits that this strategy could also run. An approximate search must do no worse."""

    def best(self) -> Solution | None:
        """Exact under limits on buses and routes. Limits on vehicle types are met by shadow prices (section 1)."""
        goal = self.goal
        given: dict[str | int, int | None] = {BUSES: goal.fleet, ROUTES: goal.max_routes}
        limits = {key: most for key, most in given.items() if most is not None}
        found = self._exact(self.problem, limits)
        stock = vehicle_limits(self.problem)
        if found is None or not stock:
            return found[0] if found else None
        if self._keeps_to(found[0], stock):
            return self._proven(found[0])
        return self._within_stock(*found, limits, stock)

    def _exact(
        self, problem: Problem, limits: Limits, shadow_prices: Floats | None = None
    ) -> tuple[Solution, float] | None:
        """The best solution and its value. A limit becomes a state only once it has been seen to bind."""
        states: dict[str | int, int] = {}
        while True:
            table = self.strategy(
                problem, Valuation(problem, self.goal.objective, states, shadow_prices), self.progress
            )
            plan = table.plan()
            if plan is None:
                return None
            solution = price(self.problem, self.name, plan)
            broken = {key: most for key, most in limits.items() if self._used(solution, key) > most}
            if not broken.keys() - states.keys():
                return solution, table.value
            states |= broken
            if states.keys() - {BUSES, ROUTES} and prod(most + 1 for most in states.values()) > MOST_CELLS:
                return None

    def _used(self, solution: Solution, key: str | int) -> int:
        if isinstance(key, str):
            return solution.buses if key == BUSES else len(solution.routes)
        return sum(route.buses for route in solution.routes if route.vehicle == self.problem.policy.vehicles[key].name)

    def _keeps_to(self, solution: Solution, limits: Limits) -> bool:
        return all(self._used(solution, key) <= most for key, most in limits.items())

    def _within_stock(self, first: Solution, value: float, limits: Limits, stock: Limits) -> Solution | None:
        """Shadow prices give a bound and some designs. An exact search follows, on their termini if all is too slow."""
        problem, every_limit, dearest = self.problem, {**limits, **stock}, 10 * value + 1
        met, bound = self._by_shadow_prices(first, value, limits, stock, dearest)
        met += [price(problem, self.name, one.plan) for one in self.known]
        kept = [one for one in met if self._keeps_to(one, stock)]
        quick = prod(most + 1 for most in every_limit.values()) * zone_pairs(problem.corridor) <= WORK_ON_ALL_TERMINI
        refined = None if quick else self._exact(_on_termini_of(problem, met), every_limit)
        if not refined and (quick or not kept) and bound < dearest and (exact := self._exact(problem, every_limit)):
            return self._proven(exact[0])
        best = self.goal.best(kept + ([refined[0]] if refined else []), problem.policy)
        if best is None:
            return None
        score = self.goal.score(best, problem.policy)[0]
        bound = min(ceil(bound - TIE_SHARE - 1e-6) if self.goal.objective == "buses" else bound, score)
        return replace(best, bound=bound, gap=score - bound)

    def _proven(self, best: Solution) -> Solution:
        return replace(best, bound=self.goal.score(best, self.problem.policy)[0], gap=0.0)

    def _by_shadow_prices(
        self, first: Solution, value: float, limits: Limits, stock: Limits, dearest: float
    ) -> tuple[list[Solution], float]:
        """Search the prices by cutting planes, for the designs met on the way and the highest bound."""
        from scipy.optimize import linprog

        types, prices = [int(key) for key in stock], np.zeros(len(self.problem.policy.vehicles))
        met, bound, surpluses, values = [first], value, [], []
        for _ in range(SHADOW_ROUNDS):
            used = np.array([self._used(met[-1], key) for key in types])
            surpluses.append(used - list(stock.values()))
            values.append(value - prices[types] @ used)
            bound = max(bound, float(values[-1] + prices[types] @ surpluses[-1]))
            planes = np.column_stack([np.ones(len(values)), -np.array(surpluses)])
            peak = linprog([-1, *[0] * len(types)], planes, values, bounds=[(None, None), *[(0, dearest)] * len(types)])
            if not peak.success or peak.x[0] - bound <= 1e-6 * abs(bound):
                break
            prices[types] = peak.x[1:]
            found = self._exact(self.problem, limits, prices)
            if found is None:
                break
            met.append(found[0])
            value = found[1]
        return met, bound


def _on_termini_of(problem: Problem, designs: list[Solution]) -> Problem:
    corridor, routes = problem.corridor, [route for design in designs for route in design.routes]
    used = {place for route in routes for place in (route.terminus, corridor.places[route.peak_zone_end].next)}
    return replace(problem, corridor=corridor.with_termini(place for place in used if corridor.candidates[place]))


def vehicle_limits(problem: Problem) -> Limits:
    return {n: one.available for n, one in enumerate(problem.policy.vehicles) if one.available is not None}
