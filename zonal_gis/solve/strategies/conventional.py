"""All-stop service: a route from each end of the line, with the headways chosen together."""

import numpy as np

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Flags
from ...model.plan import Plan
from ...model.solution import Solution
from ...progress import Progress
from ..evaluate.itinerary import all_stop
from ..evaluate.markets import everywhere
from ..optimise.headways import EXACT_ROUTES, Headways
from ..optimise.valuation import Valuation, ValueTable
from ..problem import Problem


def conventional(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    return problem.shared(_headways).best(valuation)


def notes(problem: Problem, solution: Solution) -> list[str]:
    said = []
    if not problem.shared(_headways).exact:
        said.append(
            f"More than {EXACT_ROUTES} routes share a trunk in all-stop service, so their headways were improved one "
            "route at a time, and may not be the very best."
        )
    on_arcs = {(route.peak_zone_end, route.headway_minutes) for route in solution.routes}
    if len(on_arcs) > len({arc for arc, _ in on_arcs}):
        said.append(
            "All-stop routes share a trunk at unlike headways. Their waits are priced as if the buses were evenly "
            "spaced there, which they cannot quite be. The simulation has the real gaps."
        )
    return said


def conventional_plan(corridor: Corridor, area: Flags, terminal: int = DOWNTOWN) -> Plan:
    """An all-stop route from each outer end of an area."""
    return tuple(all_stop(corridor, end, terminal) for end in outer_ends(corridor, area))


def outer_ends(corridor: Corridor, area: Flags) -> list[int]:
    """The places of an area that have none of it beyond them."""
    return [place for place in np.flatnonzero(area).tolist() if not any(area[far] for far in corridor.beyond[place])]


def _headways(problem: Problem) -> Headways:
    return Headways(problem, conventional_plan(problem.corridor, everywhere(problem.corridor)))
