"""When each route of a design runs: a timed route at its offsets, and the others staggered where they overlap."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..model.findings import Findings
from ..model.period import Period
from ..model.places import Direction, Floats
from ..model.solution import Route, Solution
from .stop_times import stop_times

_STEPS = 120
"""The times that are tried within a headway."""
_ROUNDS = 12
_KERB_WEIGHT = 1e-3
"""What it counts for, beside the riders' waits, that routes which share no riders reach their terminal in turn."""
_TIE = 1e-9


@dataclass(frozen=True)
class Phase:
    """One of a route's round trips, from which the others follow at its headway."""

    inbound_end: float
    """In minutes of the service day."""
    stand_minutes: float
    """At the inner end, before the outbound pass. The rest of the bus's layover is at the terminus."""


@dataclass(frozen=True)
class _Trunk:
    """Some routes that the same riders wait for, in one direction."""

    direction: Direction
    weight: float
    minutes: dict[int, float]
    """By route number: when it reaches those riders, since its inbound pass's end or its outbound pass's start."""


def phases(findings: Findings, solution: Solution, period: Period) -> list[Phase]:
    """Each route's phase.

    Untimed routes are moved, one at a time, to where the riders whom they share wait least. A bus keeps the policy's
    share of layover after each pass, so the two directions are staggered as far as the rest of its layover allows.
    """
    routes = solution.routes
    found = [_own_phase(findings, route, period) for route in routes]
    trunks = _trunks(findings, routes)
    free = [number for number, route in enumerate(routes) if route.offsets == (None, None)]
    for _ in range(_ROUNDS):
        before = list(found)
        for number in free[::-1]:
            if shared := [trunk for trunk in trunks if number in trunk.minutes]:
                found[number] = _best_phase(routes, found, number, shared, period, findings.policy.layover_share)
        if found == before:
            break
    return found


def _even_stand(route: Route) -> float:
    """The stand downtown that shares all the layover between the two ends as the passes share the run time."""
    layover = route.buses * route.headway_minutes - route.run_minutes
    return layover * route.passes[Direction.IN].minutes / route.run_minutes if route.run_minutes else 0.0


def _own_phase(findings: Findings, route: Route, period: Period) -> Phase:
    """By a timed route's offsets. Any other leaves its first stop as the period starts."""
    headway, stand, (offset_in, offset_out) = route.headway_minutes, _even_stand(route), route.offsets
    if offset_in is not None and offset_out is not None:
        turn = round(offset_out - offset_in, 9) % headway
        spare = math.floor((route.buses * headway - route.run_minutes - turn) / headway + 1e-6)
        return Phase(period.start + offset_in, turn + headway * max(0, min(round((stand - turn) / headway), spare)))
    if offset_in is not None:
        return Phase(period.start + offset_in, stand)
    if offset_out is not None:
        return Phase(period.start + offset_out - stand, stand)
    inbound, outbound = route.passes
    if calls := stop_times(findings.corridor, inbound):
        return Phase(period.start - calls[0].departure_minutes + inbound.minutes, stand)
    calls = stop_times(findings.corridor, outbound)
    return Phase(period.start - (calls[0].departure_minutes if calls else 0.0) - stand, stand)


def _trunks(findings: Findings, routes: tuple[Route, ...]) -> list[_Trunk]:
    """Each set of routes that share riders, and each set that come to one terminal by one street."""
    corridor, trunks = findings.corridor, []
    all_riders = float(findings.demand.riders.sum()) or 1.0
    for direction in Direction:
        by_place: dict[int, dict[int, float]] = defaultdict(dict)
        by_street: dict[int, dict[int, float]] = defaultdict(dict)
        riders: dict[int, float] = defaultdict(float)
        for number, route in enumerate(routes):
            pass_ = route.passes[direction]
            if pass_.deadheads:
                continue
            path = corridor.paths[route.terminus]
            terminal = pass_.visits[-1 if direction is Direction.IN else 0].place
            by_street[path[path.index(terminal) - 1]][number] = 0.0
            for visit in pass_.visits:
                if not route.service.zoned and visit.place in pass_.zone:
                    place, inbound = visit.place, direction is Direction.IN
                    by_place[place][number] = visit.arrival_minutes - pass_.minutes if inbound else 0.0
                    riders[place] += visit.ons if inbound else visit.offs
        by_routes: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for place, minutes in by_place.items():
            if riders[place] > 0:
                by_routes[tuple(minutes)].append(place)
        for numbers, places in by_routes.items():
            weights = [riders[place] / all_riders for place in places]
            means = np.average([list(by_place[place].values()) for place in places], axis=0, weights=weights)
            trunks.append(_Trunk(direction, sum(weights), dict(zip(numbers, means.tolist(), strict=True))))
        trunks += [_Trunk(direction, _KERB_WEIGHT, minutes) for minutes in by_street.values()]
    return [trunk for trunk in trunks if len(trunk.minutes) > 1]


def _best_phase(
    routes: tuple[Route, ...], found: list[Phase], number: int, trunks: list[_Trunk], period: Period, share: float
) -> Phase:
    """One route's best phase with the others held. Of those as good, it has the most even layover and moves least."""
    route, now = routes[number], found[number]
    steps = np.arange(_STEPS)
    step = route.headway_minutes / _STEPS
    waits = np.zeros((2, _STEPS))
    for trunk in trunks:
        downtown = {
            other: found[other].inbound_end + (found[other].stand_minutes if trunk.direction is Direction.OUT else 0.0)
            for other in trunk.minutes
        }
        times = [
            downtown[other] + minutes + steps * step * (other == number) for other, minutes in trunk.minutes.items()
        ]
        headways = [routes[other].headway_minutes for other in trunk.minutes]
        waits[trunk.direction] += trunk.weight * _mean_waits(times, headways, period)

    inbound, outbound = route.passes
    least = share * inbound.minutes
    most = route.buses * route.headway_minutes - route.run_minutes - share * outbound.minutes
    longer = np.arange(-_STEPS, _STEPS + 1)
    stands = now.stand_minutes + longer * step
    allowed = (longer == 0) | ((least - _TIE <= stands) & (stands <= most + _TIE))
    longer, stands = longer[allowed], stands[allowed]
    costs = waits[Direction.IN][:, None] + waits[Direction.OUT][(steps[:, None] + longer) % _STEPS]
    uneven = np.where(costs <= costs.min() + _TIE, np.abs(stands - _even_stand(route)), np.inf)
    later, stand = np.unravel_index(np.argmin(uneven), uneven.shape)
    return Phase(now.inbound_end + float(later) * step, float(stands[stand]))


def _mean_waits(times: list[Floats], headways: list[float], period: Period) -> Floats:
    """The mean wait for the first bus of any route, for each alternative in the routes' `times` at a stop.

    It is taken over one repeat of their joint pattern, or over the period where that is shorter.
    """
    span = min(math.lcm(*(round(headway * 60) for headway in headways)) / 60, period.end - period.start)
    buses = [
        ((time - period.start) % headway)[:, None] + headway * np.arange(-1, math.ceil(span / headway) + 1)
        for time, headway in zip(times, headways, strict=True)
    ]
    due = np.sort(np.concatenate(buses, axis=1), axis=1)
    edges = np.clip(due, 0, span)
    return ((due[:, 1:] - edges[:, :-1]) ** 2 - (due[:, 1:] - edges[:, 1:]) ** 2).sum(axis=1) / (2 * span)
