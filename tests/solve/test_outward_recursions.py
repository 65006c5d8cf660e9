"""The paper's outward recursions (equations 1-6), written plainly, against the product on lines too long to list."""

import math
from functools import cache

import pytest

import zonal_gis as zg

from . import brute

pytestmark = pytest.mark.slow

N = 30
NONE = (math.inf, math.inf)


def plus(one, other):
    return one[0] + other[0], one[1] + other[1]


def route_prices(case, trips, objective, express=False):
    """p(i, j, k) as a pair that orders by the objective. Sector n is stop n, and k is None for a deadhead."""

    @cache
    def one_way(d, inner, j):
        """A pass at each headway. The two passes of a route are independent, so each is priced once."""
        own = {trip: rate for trip, rate in trips.items() if trip[0] == d and inner <= trip[1] <= j}
        called = list(range(j, (inner if express else 1) - 1, -1))
        hops = [case.link[s][d] for s in called[:-1]] + [case.nonstop(inner, d) if express else case.link[1][d]]
        return [
            (brute.one_pass([*called, 0], hops, own, case.policy, h), sum(own.values())) for h in case.policy.headways
        ]

    def p(i, j, k):
        light = one_way(1 - case.peak, k, j) if k else [((case.nonstop(j, 1 - case.peak), 0), 0)] * 9
        found = [NONE]
        for h, (there, riders), (back, others) in zip(
            case.policy.headways, one_way(case.peak, i, j), light, strict=False
        ):
            wait = (riders + others) * case.policy.wait_factor * h
            if tally := brute.tally([there, back], wait, "", case.policy, h):
                found.append((*brute.score(case, tally, objective), 0)[:2])
        return min(found)

    return p


def symmetric(p):
    f = {0: (0, 0)}  # equation 1
    for j in range(1, N + 1):
        f[j] = min(plus(p(i, j, i), f[i - 1]) for i in range(1, j + 1))  # equations 2 and 3
    return f[N]


def asymmetric(p):
    f = {(0, 0): (0, 0)}  # equation 4
    for j in range(1, N + 1):
        f[j, j] = min(plus(p(i, j, k), f[i - 1, k - 1]) for i in range(1, j + 1) for k in range(1, i + 1))  # 5
        empty = {i: p(i, j, None) for i in range(1, j + 1)}
        for m in range(j):
            f[j, m] = min(plus(empty[i], f[i - 1, m]) for i in range(m + 1, j + 1))  # equation 6
    return f[N, N]


@pytest.mark.parametrize(("seed", "objective"), [(0, "buses"), (1, "cost"), (5, "buses")])
def test_inward_and_outward_recursions_agree(seed, objective):
    case = brute.random_case(seed, stops=N, branching=0, candidates=1, riders=30, headways=(3, 6, 10, 20))
    names = ["zonal-local", "zonal-deadhead", "zonal-express"]
    study = zg.design(*case.library(), strategies=names, objective=objective, peak=("in", "out")[case.peak])
    local = route_prices(case, case.trips, objective)
    express = route_prices(case, {trip: rate for trip, rate in case.trips.items() if trip[2] == 0}, objective, True)
    for name, expected in zip(names, (symmetric(local), asymmetric(local), symmetric(express)), strict=True):
        found = study._findings.solutions[name]
        tally = brute.Tally(found.buses, found.rider_minutes_per_hour, cost=found.operating_cost_per_hour)
        assert (*brute.score(case, tally, objective), 0)[:2] == pytest.approx(expected)
        assert len(found.routes) > 1
