"""The paper's strategies of one service, each as arguments to the one recursion."""

from functools import cached_property

import numpy as np

from ...model.places import DOWNTOWN, Flags
from ...progress import Progress
from ..evaluate.markets import Assignment, assign, both_ways, everywhere
from ..optimise.headways import Headways
from ..optimise.valuation import Valuation, ValueTable
from ..optimise.zoning import Zoning
from ..problem import Problem
from .conventional import conventional_plan


def zonal_express(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 1."""
    return problem.shared(_all_express).best(valuation, progress=progress)


def zonal_local(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 2."""
    return problem.shared(all_local).zoning.best(valuation, progress=progress)


def zonal_deadhead(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 3."""
    return problem.shared(all_local).zoning.best(valuation, deadheads=True, progress=progress)


class LocalService:
    """The riders whom a plan leaves to the local buses, over the local area."""

    def __init__(self, problem: Problem, assignment: Assignment, area: Flags) -> None:
        self.problem, self.assignment, self.area = problem, assignment, area
        self.zoning = Zoning(problem, assignment.local, area)

    def best(self, valuation: Valuation, progress: Progress) -> ValueTable:
        """The better of all-stop service and zones with deadheads."""
        if self.zoning.floor.rules_out(valuation):
            return valuation.nothing(np.inf)
        all_stop = self._all_stop.best(valuation)
        zones = self.zoning.best(valuation.beating(all_stop.values), deadheads=True, progress=progress)
        return valuation.either([all_stop, zones])

    @cached_property
    def _all_stop(self) -> Headways:
        plan = conventional_plan(self.problem.corridor, self.area, self.assignment.local.terminal)
        return Headways(self.problem, plan, assignment=self.assignment)


def all_local(problem: Problem) -> LocalService:
    """Every rider on a local bus."""
    area = everywhere(problem.corridor)
    return LocalService(problem, assign(problem, both_ways(area), {}), area)


def _all_express(problem: Problem) -> Zoning:
    area = everywhere(problem.corridor)
    assignment = assign(problem, both_ways(np.zeros_like(area)), {DOWNTOWN: both_ways(area)})
    return Zoning(problem, assignment.express[DOWNTOWN], area)
