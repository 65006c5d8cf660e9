"""The strategies, each as arguments to the one recursion or to the choice of headways."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Flags
from ...model.plan import Plan
from ...progress import Progress
from ..evaluate.itinerary import all_stop
from ..evaluate.markets import Assignment, assign, both_ways, everywhere
from ..optimise.headways import Headways, WhatIf
from ..optimise.recursion import best_zones
from ..optimise.valuation import Valuation, ValueTable
from ..problem import Problem

Strategy = Callable[[Problem, Valuation, Progress], ValueTable]


def all_local(problem: Problem) -> Assignment:
    return assign(problem, both_ways(everywhere(problem.corridor)), {})


def outer_ends(corridor: Corridor, area: Flags) -> list[int]:
    return [place for place in np.flatnonzero(area).tolist() if not any(area[one] for one in corridor.beyond[place])]


def conventional_plan(corridor: Corridor, area: Flags, terminal: int = DOWNTOWN) -> Plan:
    """An all-stop route from each outer end of an area."""
    return tuple(all_stop(corridor, end, terminal) for end in outer_ends(corridor, area))


def conventional(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    plan = conventional_plan(problem.corridor, everywhere(problem.corridor))
    return Headways(problem, all_local(problem), plan).best(valuation)


def zonal_local(problem: Problem, valuation: Valuation, progress: Progress, *, deadheads: bool = False) -> ValueTable:
    """Section 2, or with `deadheads` section 3."""
    area = everywhere(problem.corridor)
    return best_zones(problem, valuation, all_local(problem).local, area, deadheads=deadheads, progress=progress)


def zonal_express(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """Section 1."""
    area = everywhere(problem.corridor)
    assignment = assign(problem, both_ways(np.zeros_like(area)), {DOWNTOWN: both_ways(area)})
    return best_zones(problem, valuation, assignment.express[DOWNTOWN], area, progress=progress)


def best_local(
    problem: Problem, valuation: Valuation, assignment: Assignment, area: Flags, progress: Progress
) -> ValueTable:
    """The better of `conventional` and `zonal-deadhead`, for the riders whom a plan leaves to the local."""
    market = assignment.local
    zoned = best_zones(problem, valuation, market, area, deadheads=True, progress=progress)
    to_beat = WhatIf() if valuation.limited else WhatIf(most_buses=np.floor(zoned.value / valuation.bus_price.min()))
    headways = Headways(problem, assignment, conventional_plan(problem.corridor, area, market.terminal))
    return valuation.either([headways.best(valuation, to_beat), zoned])


SIMPLE: dict[str, Strategy] = {
    "conventional": conventional,
    "zonal-local": zonal_local,
    "zonal-deadhead": partial(zonal_local, deadheads=True),
    "zonal-express": zonal_express,
}

SPECIAL_CASES = {"zonal-deadhead": ("zonal-local",), "express-local": ("conventional", "zonal-local", "zonal-deadhead")}
"""The strategies whose every design is also one of this strategy's."""
