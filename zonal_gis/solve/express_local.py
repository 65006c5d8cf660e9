"""Express and local service designed together (section 5): every direct service plan, with each service zoned."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.corridor import Corridor
from ..model.findings import PlanTried
from ..model.places import DOWNTOWN, Flags, Floats
from ..model.solution import Solution
from ..phrases import listing
from ..progress import Progress, part
from .ledger import Ledger, Offer
from .markets import assign, both_ways, everywhere
from .pricing import price
from .problem import Problem
from .recursion import best_zones
from .strategies import best_local, outer_ends


@dataclass(frozen=True, eq=False)
class DirectServicePlan:
    kind: str
    local: Flags
    express: Flags


class ExpressLocal:
    """The strategy. It keeps each plan's offer from its latest solve, for the table of the plans that were tried."""

    def __init__(self, problem: Problem, conventional: Solution | None) -> None:
        self.inside, self.thinned = _boundaries(problem)
        self.plans = list(_plans(problem.corridor, self.inside, _express_saving(problem, conventional), problem))
        self._offers: list[Offer] = []

    def __call__(self, problem: Problem, ledger: Ledger, progress: Progress) -> Offer:
        count = len(self.plans)
        self._offers = [
            _zoned(problem, ledger, plan, part(progress, done / count, (done + 1) / count))
            for done, plan in enumerate(self.plans)
        ]
        return ledger.either(self._offers)

    def boundaries(self, corridor: Corridor) -> list[int]:
        """The outermost places within each boundary."""
        return [place for area in self.inside for place in outer_ends(corridor, area)]

    def tried(self, problem: Problem) -> tuple[PlanTried, ...]:
        corridor, rows = problem.corridor, []
        best = min(self._offers, key=lambda offer: offer.value)
        for plan, offer in zip(self.plans, self._offers, strict=True):
            routes = offer.plan()
            solution = price(problem, "express-local", routes) if routes else None
            rows.append(
                PlanTried(
                    plan.kind,
                    area_words(corridor, plan.express),
                    area_words(corridor, plan.local),
                    solution.buses if solution else None,
                    solution.trip_minutes if solution else None,
                    solution.transfers_per_hour if solution else 0.0,
                    best=offer is best and solution is not None,
                )
            )
        return tuple(rows)


def _zoned(problem: Problem, ledger: Ledger, plan: DirectServicePlan, progress: Progress) -> Offer:
    corridor = problem.corridor
    assignment = assign(problem, both_ways(plan.local), {DOWNTOWN: both_ways(plan.express)})
    termini = corridor.candidates & plan.local
    termini[list(corridor.extremes)] = True  # Beyond the local area there is one express zone on each branch.
    express = best_zones(problem, ledger, assignment.express[DOWNTOWN], plan.express, termini=termini)
    if not np.isfinite(express.value):
        return express
    changing = ledger.nothing(float(assignment.other_wait.sum()) * ledger.minute_price)
    return ledger.together([changing, express, best_local(problem, ledger, assignment, plan.local, progress)])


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
    minutes = corridor.minutes[problem.peak] + 1e-9 * corridor.passes.sum(axis=1)
    on_branches = [np.array([p for p in corridor.paths[end] if corridor.candidates[p]]) for end in corridor.extremes]
    cuts: dict[bytes, tuple[int, Flags]] = {}
    for candidate in sorted(np.flatnonzero(corridor.candidates).tolist(), key=lambda place: minutes[place]):
        nearest = [branch[np.abs(minutes[branch] - minutes[candidate]).argmin()] for branch in on_branches]
        area = corridor.passes[nearest].any(axis=0) & everywhere(corridor)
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
