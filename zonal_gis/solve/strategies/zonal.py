"""The paper's strategies of one service, each as arguments to the one recursion."""

import numpy as np

from ...model.places import DOWNTOWN, Flags
from ...progress import Progress
from ..evaluate.markets import Assignment, Market, assign, both_ways, everywhere
from ..optimise.headways import Headways
from ..optimise.recursion import best_zones
from ..optimise.valuation import Valuation, ValueTable
from ..problem import Problem
from .conventional import conventional_plan


def zonal_express(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 1."""
    return best_zones(problem, valuation, problem.shared(_all_express), everywhere(problem.corridor), progress=progress)


def zonal_local(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 2."""
    market = problem.shared(all_local).local
    return best_zones(problem, valuation, market, everywhere(problem.corridor), progress=progress)


def zonal_deadhead(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 3."""
    market = problem.shared(all_local).local
    return best_zones(problem, valuation, market, everywhere(problem.corridor), deadheads=True, progress=progress)


def best_local(
    problem: Problem, valuation: Valuation, assignment: Assignment, area: Flags, progress: Progress
) -> ValueTable:
    """The better of all-stop service and zones with deadheads, for the riders whom a plan leaves to the local."""
    plan = conventional_plan(problem.corridor, area, assignment.local.terminal)
    all_stop = Headways(problem, plan, assignment=assignment).best(valuation)
    zones = best_zones(
        problem, valuation.beating(all_stop.values), assignment.local, area, deadheads=True, progress=progress
    )
    return valuation.either([all_stop, zones])


def all_local(problem: Problem) -> Assignment:
    """Every rider on a local bus."""
    return assign(problem, both_ways(everywhere(problem.corridor)), {})


def _all_express(problem: Problem) -> Market:
    area = everywhere(problem.corridor)
    return assign(problem, both_ways(np.zeros_like(area)), {DOWNTOWN: both_ways(area)}).express[DOWNTOWN]
