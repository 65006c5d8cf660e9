"""Buses against rider time, from one solve with buses as a state."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...model.findings import FrontierPoint
from ...model.solution import Solution
from ...progress import silent
from ..optimise.recursion import zone_pairs
from ..optimise.valuation import BUSES, ROUTES, Limits, Valuation
from ..problem import Goal, Problem
from ..strategies.express_local import ExpressLocal
from ..strategies.zonal import Strategy

REACH = 1.25
"""The frontier runs to this many times the buses of the largest design, or to the fleet limit if that is more."""

MOST_WORK = 1.5e8
"""Table cells to fill, a few seconds' work. Beyond it the frontier uses only some of the candidate termini."""


class Frontier:
    """Call it to solve. Of the strategies, which must carry every rider, the first wins a tie."""

    def __init__(
        self, problem: Problem, goal: Goal, strategies: Mapping[str, Strategy], designs: Sequence[Solution]
    ) -> None:
        self.strategies = strategies
        reach = int(REACH * max(design.buses for design in designs)) + 2
        self.most_buses = max(reach, min(goal.fleet or 0, 4 * reach))
        routes: Limits = {ROUTES: min(goal.max_routes, self.most_buses)} if goal.max_routes else {}
        self.limits: Limits = {BUSES: self.most_buses, **routes}

        corridor, joint = problem.corridor, strategies.get("express-local")
        needed = [route.terminus for design in designs for route in design.plan]
        recursions = int("zonal-deadhead" in strategies)
        if isinstance(joint, ExpressLocal):
            needed += joint.boundaries(corridor)
            recursions += len(joint.plans)
        cells = recursions * np.prod([most + 1 for most in self.limits.values()])
        candidates, self.step = np.flatnonzero(corridor.candidates).tolist(), 1
        while cells * zone_pairs(corridor) > MOST_WORK and self.step < len(candidates):
            self.step += 1
            corridor = problem.corridor.with_termini([*needed, *candidates[:: self.step]])
        self.problem = replace(problem, corridor=corridor)

    def __call__(self) -> tuple[FrontierPoint, ...]:
        """The least rider time at each fleet size that improves on the one before."""
        problem = replace(self.problem)
        valuation = Valuation(problem, "time", self.limits)
        tables = np.array([strategy(problem, valuation, silent).values for strategy in self.strategies.values()])
        by_buses = tables.reshape(len(tables), self.most_buses + 1, -1).min(axis=2)
        by_buses -= valuation.bus_price[0] * np.arange(self.most_buses + 1)
        points: list[FrontierPoint] = []
        for buses, column in enumerate(by_buses.T):
            minutes = float(column.min())
            if minutes < (points[-1].rider_minutes_per_hour * (1 - 1e-9) if points else np.inf):
                name = list(self.strategies)[int(np.argmax(column <= minutes * (1 + 1e-9)))]
                points.append(FrontierPoint(buses, minutes, minutes / problem.demand.assigned_per_hour, name))
        return tuple(points)
