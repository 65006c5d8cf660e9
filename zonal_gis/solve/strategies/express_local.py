"""Express and local service designed together (section 5): every direct service plan, with each service zoned."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.corridor import Corridor
from ...model.findings import PlanTried
from ...model.places import DOWNTOWN, Flags, Floats
from ...model.solution import Solution
from ...phrases import count, listing
from ...progress import Progress, part
from ...strategies import CONVENTIONAL, REGISTRY
from ..evaluate.markets import assign, both_ways, everywhere
from ..evaluate.pricing import price
from ..optimise.floor import Floor
from ..optimise.search import with_plenty
from ..optimise.valuation import Valuation, ValueTable
from ..optimise.zoning import Zoning
from ..problem import Problem
from .conventional import outer_ends
from .zonal import LocalService, all_local


@dataclass(frozen=True, eq=False)
class DirectServicePlan:
    """Which places have local service and which have express, and so who rides what."""

    kind: str
    local: Flags
    express: Flags


def express_local(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """The best of the direct service plans. Each is zoned only as far as it could beat those before it."""
    plans = problem.shared(DirectServicePlans)
    tables: list[ValueTable] = []
    for done, plan in enumerate(plans.plans):
        tables.append(
            plans.zoned(plan, valuation, part(progress, done / len(plans.plans), (done + 1) / len(plans.plans)))
        )
        valuation = valuation.beating_designs(tables[-1].values)
    return valuation.either(tables)


def plans_tried(problem: Problem, valuation: Valuation, progress: Progress) -> tuple[PlanTried, ...]:
    """Every direct service plan with its own best zones."""
    plans, corridor, rows = problem.shared(DirectServicePlans), problem.corridor, []
    steps = np.linspace(0, 1, len(plans.plans) + 1).tolist()
    tables = [plans.zoned(plan, valuation, part(progress, *steps[n : n + 2])) for n, plan in enumerate(plans.plans)]
    best = min(tables, key=lambda table: table.value)
    for plan, table in zip(plans.plans, tables, strict=True):
        routes = table.plan()
        solution = price(problem, "", routes) if routes else None
        rows.append(
            PlanTried(
                plan.kind,
                area_words(corridor, plan.express),
                area_words(corridor, plan.local),
                solution.buses if solution else None,
                solution.trip_minutes if solution else None,
                solution.transfers_per_hour if solution else 0.0,
                best=table is best and solution is not None,
            )
        )
    return tuple(rows)


def notes(problem: Problem, solution: Solution) -> list[str]:
    plans, label = problem.shared(DirectServicePlans), REGISTRY[solution.strategy].label
    if len(plans.plans) == 1:
        return [
            f"{label}: there is no express route, as none would save riders {problem.policy.express_saving_minutes:g} "
            "min (the policy's express_saving_minutes) and leave a local sector inside it."
        ]
    if plans.thinned:
        return [
            f"{label}: {count(len(plans.plans), 'direct service plan')} were tried, on {len(plans.inside)} "
            "boundaries spread along the corridor, not on every candidate terminus (the policy's plan_boundaries)."
        ]
    return []


class DirectServicePlans:
    """The plans that a problem allows. They are the same under every objective and limit."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.inside, self.thinned = _boundaries(problem)
        saving = _express_saving(problem, with_plenty(problem, CONVENTIONAL))
        self.plans = list(_plans(problem.corridor, self.inside, saving, problem))
        self._services = {plan: self._services_of(plan) for plan in self.plans}

    def zoned(self, plan: DirectServicePlan, valuation: Valuation, progress: Progress) -> ValueTable:
        """A plan's best express zones with its best local service."""
        changing_minutes, zoning, local = self._services[plan]
        if (Floor(riding=changing_minutes) + zoning.floor + local.zoning.floor).rules_out(valuation):
            return valuation.nothing(np.inf)
        changing = valuation.nothing(changing_minutes * valuation.minute_price)
        express = valuation.together([changing, zoning.best(valuation)])
        return valuation.together([express, local.best(valuation.beside(express.values), progress)])

    def _services_of(self, plan: DirectServicePlan) -> tuple[float, Zoning, LocalService]:
        """Riders' minutes an hour of changing between the two services, and the services."""
        problem, corridor = self.problem, self.problem.corridor
        assignment = assign(problem, both_ways(plan.local), {DOWNTOWN: both_ways(plan.express)})
        termini = corridor.candidates & plan.local
        termini[list(corridor.extremes)] = True  # Beyond the local area there is one express zone on each branch.
        local = LocalService(problem, assignment, plan.local) if plan.express.any() else problem.shared(all_local)
        return (
            float(assignment.other_wait.sum()),
            Zoning(problem, assignment.express[DOWNTOWN], plan.express, termini),
            local,
        )


def _plans(corridor: Corridor, inside: list[Flags], saving: Floats, problem: Problem) -> Iterator[DirectServicePlan]:
    """The all-local plan and those of types (a), (b) and (c), less the sectors where an express saves too little.

    u, v and w are the paper's, less one: the outermost local sector, and the outermost and innermost express sectors.
    """
    sector = np.sum([~area for area in inside], axis=0)
    worthwhile = np.zeros(len(corridor), bool)
    for number, place in enumerate(corridor.places[1:], 1):
        innermost = place.next == DOWNTOWN or sector[place.next] != sector[number]
        enough = saving[number] >= problem.policy.express_saving_minutes or not problem.policy.express_saving_minutes
        worthwhile[number] = worthwhile[place.next] or (innermost and enough and sector[number] > 0)
    n = len(inside) - 1
    bounds = [("a", n, n, w) for w in range(1, n + 1)]
    bounds += [("b", n, v, w) for v in range(1, n) for w in range(1, v + 1)]
    bounds += [("c", u, n, w) for u in range(n) for w in range(1, u + 2)]
    yield DirectServicePlan("all-local", inside[n], np.zeros_like(worthwhile))
    seen = set()
    for kind, u, v, w in bounds:
        local, express = inside[u], inside[v] & ~inside[w - 1] & worthwhile
        key = local.tobytes(), express.tobytes()
        if express.any() and (local | express)[1:].all() and key not in seen:
            seen.add(key)
            yield DirectServicePlan(kind, local, express)


def _boundaries(problem: Problem) -> tuple[list[Flags], bool]:
    """What lies within each boundary, from the innermost to the whole corridor, and whether some were left out."""
    corridor = problem.corridor
    minutes = corridor.minutes[problem.peak] + 1e-9 * corridor.on_path.sum(axis=1)
    on_branches = [np.array([p for p in corridor.paths[end] if corridor.candidates[p]]) for end in corridor.extremes]
    cuts: dict[bytes, tuple[int, Flags]] = {}
    for candidate in sorted(np.flatnonzero(corridor.candidates).tolist(), key=lambda place: minutes[place]):
        nearest = [branch[np.abs(minutes[branch] - minutes[candidate]).argmin()] for branch in on_branches]
        area = corridor.on_path[nearest].any(axis=0) & everywhere(corridor)
        cuts.setdefault(area.tobytes(), (candidate, area))
    places, areas = (list(column) for column in zip(*cuts.values(), strict=True))
    most = problem.policy.plan_boundaries
    if len(areas) <= most:
        return areas, False

    # An express area begins just beyond a boundary, so a boundary is worth most just inside a nonstop path's start.
    saved = corridor.minutes[problem.peak] - corridor.nonstop_minutes[problem.peak]
    gain = np.array([saved[list(corridor.beyond[place])].max(initial=0) - saved[place] for place in places])
    times, spacing = minutes[places], minutes[places[-1]] / most
    chosen = [len(areas) - 1]
    for target in spacing * np.arange(1, most):
        off = np.abs(times - target)
        favour = np.where((off <= spacing / 2) & (gain >= 0.5), gain, 0)
        chosen.append(next(cut for cut in np.lexsort((off, -favour)).tolist() if cut not in chosen))
    return [areas[cut] for cut in sorted(chosen)], True


def _express_saving(problem: Problem, conventional: Solution | None) -> Floats:
    """For each place: the ride to or from downtown on `conventional`, less the nonstop time, in the peak direction.

    That is the `conventional` with the fewest buses, so that the same plans are tried under every objective and limit.
    """
    corridor, peak = problem.corridor, problem.peak
    minutes, trips = np.zeros((2, len(corridor)))
    for route in conventional.routes if conventional else ():
        pass_ = route.passes[peak]
        for visit in pass_.visits:
            to_downtown = pass_.visits[-1].arrival_minutes - visit.departure_minutes
            from_downtown = visit.arrival_minutes - pass_.visits[0].departure_minutes
            minutes[visit.place] += (to_downtown, from_downtown)[peak] * pass_.trips_per_hour
            trips[visit.place] += pass_.trips_per_hour
    ride = np.divide(minutes, trips, out=corridor.minutes[peak].copy(), where=trips > 0)
    return ride - corridor.nonstop_minutes[peak]


def area_words(corridor: Corridor, area: Flags) -> str:
    """Such as "Watertown Square to Oak Square"."""
    places = np.flatnonzero(area).tolist()
    outer = [corridor.places[place].name for place in outer_ends(corridor, area)]
    inner = [corridor.places[place].name for place in places if not area[corridor.places[place].next]]
    return "none" if not places else listing(outer) if outer == inner else f"{listing(outer)} to {listing(inner)}"
