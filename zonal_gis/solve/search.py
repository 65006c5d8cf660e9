"""A strategy's best plan within the planner's limits on buses, routes and vehicles of each type."""

from dataclasses import dataclass, replace
from math import ceil, prod

import numpy as np

from ..model.places import Floats
from ..model.solution import Solution
from ..progress import Progress, silent
from .ledger import BUSES, ROUTES, TIE_SHARE, Ledger, Limits
from .pricing import price
from .problem import Goal, Problem
from .recursion import zone_pairs
from .strategies import Strategy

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
            return replace(found[0], bound=goal.score(found[0], self.problem.policy)[0], gap=0.0)
        return self._by_shadow_prices(*found, limits, stock)

    def _exact(
        self, problem: Problem, limits: Limits, shadow_prices: Floats | None = None
    ) -> tuple[Solution, float] | None:
        """The best solution and its value. A limit becomes a state only once it has been seen to bind."""
        states: dict[str | int, int] = {}
        while True:
            offer = self.strategy(problem, Ledger(problem, self.goal.objective, states, shadow_prices), self.progress)
            plan = offer.plan()
            if plan is None:
                return None
            solution = price(self.problem, self.name, plan)
            broken = {key: most for key, most in limits.items() if self._used(solution, key) > most}
            if not broken.keys() - states.keys():
                return solution, offer.value
            states |= broken
            if states.keys() - {BUSES, ROUTES} and prod(most + 1 for most in states.values()) > MOST_CELLS:
                return None

    def _used(self, solution: Solution, key: str | int) -> int:
        if isinstance(key, str):
            return solution.buses if key == BUSES else len(solution.routes)
        return sum(route.buses for route in solution.routes if route.vehicle == self.problem.policy.vehicles[key].name)

    def _keeps_to(self, solution: Solution, limits: Limits) -> bool:
        return all(self._used(solution, key) <= most for key, most in limits.items())

    def _by_shadow_prices(self, first: Solution, value: float, limits: Limits, stock: Limits) -> Solution | None:
        """Search the prices by cutting planes. Then solve exactly: if that is slow, among the termini met."""
        from scipy.optimize import linprog

        problem, types, dearest = self.problem, [int(key) for key in stock], 10 * value + 1
        met, bound, prices = [first], value, np.zeros(len(problem.policy.vehicles))
        surpluses, values = [], []
        for _ in range(SHADOW_ROUNDS):
            used = np.array([self._used(met[-1], key) for key in types])
            surpluses.append(used - list(stock.values()))
            values.append(value - prices[types] @ used)
            bound = max(bound, values[-1] + prices[types] @ surpluses[-1])
            planes = np.column_stack([np.ones(len(values)), -np.array(surpluses)])
            peak = linprog([-1, *[0] * len(types)], planes, values, bounds=[(None, None), *[(0, dearest)] * len(types)])
            if not peak.success or peak.x[0] - bound <= 1e-6 * abs(bound):
                break
            prices[types] = peak.x[1:]
            found = self._exact(problem, limits, prices)
            if found is None:
                break
            met.append(found[0])
            value = found[1]

        met += [price(problem, self.name, one.plan) for one in self.known]
        kept, every_limit = [one for one in met if self._keeps_to(one, stock)], {**limits, **stock}
        work = prod(most + 1 for most in every_limit.values()) * zone_pairs(problem.corridor)
        refined = None if work <= WORK_ON_ALL_TERMINI else self._exact(_on_termini_of(problem, met), every_limit)
        if refined is None and bound < dearest and (work <= WORK_ON_ALL_TERMINI or not kept):
            refined = self._exact(problem, every_limit)
        best = self.goal.best(kept + ([refined[0]] if refined else []), problem.policy)
        if best is None:
            return None
        score = self.goal.score(best, problem.policy)[0]
        bound = min(ceil(bound - TIE_SHARE - 1e-6) if self.goal.objective == "buses" else float(bound), score)
        return replace(best, bound=bound, gap=score - bound)


def _on_termini_of(problem: Problem, designs: list[Solution]) -> Problem:
    corridor, routes = problem.corridor, [route for design in designs for route in design.routes]
    used = {place for route in routes for place in (route.terminus, corridor.places[route.peak_zone_end].next)}
    return replace(problem, corridor=corridor.with_termini(place for place in used if corridor.candidates[place]))


def vehicle_limits(problem: Problem) -> Limits:
    return {n: one.available for n, one in enumerate(problem.policy.vehicles) if one.available is not None}
