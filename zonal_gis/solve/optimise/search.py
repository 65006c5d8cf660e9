"""A strategy's best plan within the planner's limits on buses, routes and vehicles of each type."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from ...model.corridor import Corridor
from ...model.goal import Goal
from ...model.places import Flags, Floats
from ...model.solution import Solution
from ...progress import Progress, silent
from ...strategies import REGISTRY, load
from ..evaluate.pricing import price
from ..problem import Problem
from .sectors import zone_pairs
from .valuation import BUSES, ROUTES, TIE_SHARE, Limits, Valuation, ValueTable

SHADOW_ROUNDS = 20
MOST_CELLS = 5000
"""The largest table with which vehicle types are made states, to refine what the shadow prices found."""

WORK_ON_ALL_TERMINI = 2e6
"""Up to this many table cells to fill, the refinement tries every candidate terminus."""


Solver = Callable[[Problem, Valuation, Progress], ValueTable]
"""A strategy's best designs under a valuation. It is called several times in a study, under different valuations."""


def solver_of(name: str) -> Solver:
    return load(REGISTRY[name].solver or "")


class _Found(NamedTuple):
    solution: Solution
    value: float


@dataclass(frozen=True)
class Search:
    """The search for one strategy's best design."""

    problem: Problem
    goal: Goal
    name: str
    solver: Solver | None = None
    """By default, the one that the registry has under `name`."""
    progress: Progress = silent
    known: tuple[Solution, ...] = ()
    """Designs within the limits that this strategy could also run. An approximate search must do no worse."""
    rival: Solution | None = None
    """Where only a design that beats this one is wanted. The search may then come back with none."""

    def best(self) -> Solution | None:
        """Exact under limits on buses and routes. Limits on vehicle types are met by shadow prices (section 1)."""
        found, stock = self._exact(self._limits)[0], vehicle_limits(self.problem)
        if found is None or not stock:
            return found.solution if found else None
        if self._keeps_to(found.solution, stock):
            return self._proven(found.solution)
        return self._within_stock(*found, self._limits, stock)

    def valuation(self) -> Valuation:
        """The objective, with those of the limits on buses and routes that bind this strategy."""
        return self._exact(self._limits)[1] if self._limits else Valuation(self.problem, self.goal.objective)

    @property
    def _limits(self) -> Limits:
        given: dict[str | int, int | None] = {BUSES: self.goal.fleet, ROUTES: self.goal.max_routes}
        return {key: most for key, most in given.items() if most is not None}

    def _exact(
        self, limits: Limits, shadow_prices: Floats | None = None, termini: Flags | None = None
    ) -> tuple[_Found | None, Valuation]:
        """The best design, and the valuation that gave it. A limit becomes a state only once it is seen to bind."""
        problem, solver = self.problem, self.solver or solver_of(self.name)
        states: dict[str | int, int] = {
            key: most for key, most in limits.items() if key == BUSES and self.goal.objective == "time"
        }
        while True:
            valuation = Valuation(problem, self.goal.objective, states, shadow_prices)
            valuation = valuation if termini is None else valuation.keeping_to(termini)
            wanted = valuation.beating(valuation.of(self.rival)) if self.rival and shadow_prices is None else valuation
            table = solver(problem, wanted, self.progress)
            plan = table.plan() if table.value < wanted.to_beat[0] else None
            if plan is None:
                return None, valuation
            solution = price(problem, self.name, plan)
            broken = {key: most for key, most in limits.items() if self._used(solution, key) > most}
            if not broken.keys() - states.keys():
                return _Found(solution, table.value), valuation
            states = states | broken
            if states.keys() - {BUSES, ROUTES} and prod(most + 1 for most in states.values()) > MOST_CELLS:
                return None, valuation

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
        met += [price(problem, self.name, design.plan) for design in self.known]
        kept = [design for design in met if self._keeps_to(design, stock)]
        best, corridor = self.goal.best(kept, problem.policy), problem.corridor
        cells = prod(most + 1 for most in every_limit.values())
        quick = cells * zone_pairs(corridor, corridor.candidates) <= WORK_ON_ALL_TERMINI
        better = replace(self, rival=best)
        refined = None if quick else better._exact(every_limit, termini=termini_of(corridor, met))[0]
        if not refined and (quick or not best) and bound < dearest:
            exact = better._exact(every_limit)[0]
            if (best := exact.solution if exact else best) and (exact or cells <= MOST_CELLS):
                return self._proven(best)
        best = refined.solution if refined else best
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
            found = self._exact(limits, prices)[0]
            if found is None:
                break
            met.append(found[0])
            value = found[1]
        return met, bound


def with_plenty(problem: Problem, name: str) -> Solution | None:
    """A strategy's design with the fewest buses, were there no limit of any kind."""
    plan = solver_of(name)(problem, Valuation(problem, "buses"), silent).plan()
    return price(problem, name, plan) if plan else None


def termini_of(corridor: Corridor, designs: Iterable[Solution]) -> Flags:
    """The candidates at which some designs' routes begin, or before which their zones end."""
    used = np.zeros(len(corridor), bool)
    for route in (route for design in designs for route in design.routes):
        used[[route.terminus, corridor.places[route.peak_zone_end].next]] = True
    return used & corridor.candidates


def vehicle_limits(problem: Problem) -> Limits:
    """How many there are of each type of vehicle that is limited, by its number."""
    return {n: vehicle.available for n, vehicle in enumerate(problem.policy.vehicles) if vehicle.available is not None}
