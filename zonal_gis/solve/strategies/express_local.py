"""Express and local service designed together (section 5): every direct service plan, with each service zoned."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.corridor import Corridor
from ...model.findings import PlanTried
from ...model.places import DOWNTOWN, Flags, Floats
from ...model.solution import Solution
from ...phrases import listing
from ...progress import Progress, part, silent
from ..evaluate.markets import assign, both_ways, everywhere
from ..evaluate.pricing import price
from ..optimise.recursion import best_zones
from ..optimise.valuation import Valuation, ValueTable
from ..problem import Problem
from .zonal import best_local, outer_ends


@dataclass(frozen=True, eq=False)
class DirectServicePlan:
    kind: str
    local: Flags
    express: Flags


class ExpressLocal:
    """The strategy."""

    def __init__(self, problem: Problem, conventional: Solution | None) -> None:
        self.inside, self.thinned = _boundaries(problem)
        self.plans = list(_plans(problem.corridor, self.inside, _express_saving(problem, conventional), problem))
        self.latest: Zoning | None = None
        """The work of its latest solve, from which the table of plans is finished when it is asked for."""

    def __call__(self, problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
        self.latest = Zoning(problem, valuation, self.plans)
        return self.latest.best(progress)

    def boundaries(self, corridor: Corridor) -> list[int]:
        """The outermost places within each boundary."""
        return [place for area in self.inside for place in outer_ends(corridor, area)]


class Zoning:
    """The plans' services, each zoned once."""

    def __init__(self, problem: Problem, valuation: Valuation, plans: list[DirectServicePlan]) -> None:
        self.problem, self.valuation, self.plans = problem, valuation, plans
        self._locals: dict[DirectServicePlan, ValueTable] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Offers cannot be pickled, so a study that goes to another process zones them again if it must."""
        return Zoning, (self.problem, self.valuation, self.plans)

    def best(self, progress: Progress) -> ValueTable:
        all_local, *others = self.plans
        tables: list[ValueTable] = []
        for plan in (all_local, *sorted(others, key=lambda plan: -plan.express.sum())):
            step = part(progress, len(tables) / len(self.plans), (len(tables) + 1) / len(self.plans))
            to_beat = np.inf if self.valuation.limited else min((table.value for table in tables), default=np.inf)
            tables.append(self._zoned(plan, step, to_beat))
        return self.valuation.either(tables)

    def table(self) -> tuple[PlanTried, ...]:
        corridor, rows = self.problem.corridor, []
        tables = [self._zoned(plan, silent, np.inf) for plan in self.plans]
        best = min(tables, key=lambda table: table.value)
        for plan, table in zip(self.plans, tables, strict=True):
            routes = table.plan()
            solution = price(self.problem, "express-local", routes) if routes else None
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

    def _zoned(self, plan: DirectServicePlan, progress: Progress, to_beat: float) -> ValueTable:
        """A plan's best zones, or none if they are sure not to beat a value."""
        problem, valuation, corridor = self.problem, self.valuation, self.problem.corridor
        assignment = assign(problem, both_ways(plan.local), {DOWNTOWN: both_ways(plan.express)})
        termini = corridor.candidates & plan.local
        termini[list(corridor.extremes)] = True  # Beyond the local area there is one express zone on each branch.
        express = best_zones(problem, valuation, assignment.express[DOWNTOWN], plan.express, termini=termini)
        changing = valuation.nothing(float(assignment.other_wait.sum()) * valuation.minute_price)
        if express.value + changing.value + self._least_local(plan) >= to_beat:
            return valuation.nothing(np.inf)
        if plan not in self._locals:
            self._locals[plan] = best_local(problem, valuation, assignment, plan.local, progress)
        return valuation.together([changing, express, self._locals[plan]])

    def _least_local(self, plan: DirectServicePlan) -> float:
        """A local service is no cheaper than one over the same area that leaves more of its riders to the express."""
        lighter = (
            table.value
            for other, table in self._locals.items()
            if (other.local == plan.local).all() and (other.express >= plan.express).all()
        )
        return max(lighter, default=0.0)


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
        one = route.passes[peak]
        for visit in one.visits:
            to_downtown = one.visits[-1].arrival_minutes - visit.departure_minutes
            from_downtown = visit.arrival_minutes - one.visits[0].departure_minutes
            minutes[visit.place] += (to_downtown, from_downtown)[peak] * one.trips_per_hour
            trips[visit.place] += one.trips_per_hour
    ride = np.divide(minutes, trips, out=corridor.minutes[peak].copy(), where=trips > 0)
    return ride - corridor.nonstop_minutes[peak]


def area_words(corridor: Corridor, area: Flags) -> str:
    """Such as "Watertown Square to Oak Square"."""
    places = np.flatnonzero(area).tolist()
    outer = [corridor.places[place].name for place in outer_ends(corridor, area)]
    inner = [corridor.places[place].name for place in places if not area[corridor.places[place].next]]
    return "none" if not places else listing(outer) if outer == inner else f"{listing(outer)} to {listing(inner)}"
