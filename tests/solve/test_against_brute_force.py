"""Seeded property tests: on small random trees the solver finds what listing every design finds."""

import pytest

import zonal_gis as zg
from zonal_gis.model.policy import HEADWAYS
from zonal_gis.request import Request
from zonal_gis.solve.findings.compare import Detail
from zonal_gis.solve.optimise import search
from zonal_gis.solve.optimise.bounds import Bound
from zonal_gis.solve.optimise.floor import Floor
from zonal_gis.study import study

from . import brute

pytestmark = pytest.mark.slow

STRATEGIES = ("conventional", "zonal-local", "zonal-deadhead", "zonal-express", "express-local")


def solved(case, strategy, **options):
    try:
        found = zg.design(*case.library(), strategies=[strategy], peak=("in", "out")[case.peak], **options)
    except zg.InputError as error:
        assert "No design can be run" in str(error)
        return None
    return found._findings.solutions[strategy]


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", range(12))
def test_each_objective_and_limit_is_exact(seed, strategy):
    case = brute.random_case(seed, stops=6 if strategy == "express-local" else 8, express_saving_minutes=0)
    designs = brute.every_design(case, strategy)
    fewest = min((one.buses for one in designs), default=5)
    routes = len(brute.outer_ends(case, case.stops)) + seed % 2
    for options in (
        {},
        {"objective": "cost"},
        {"objective": "cost", "fleet": fewest + 1},
        {"objective": "time", "fleet": fewest + 3},
        {"fleet": fewest - 1},
        {"max_routes": routes},
        {"objective": "time", "fleet": fewest + 6, "max_routes": routes},
    ):
        expected, found = brute.best(case, designs, **options), solved(case, strategy, **options)
        assert (found is None) == (expected is None), options
        if expected:
            assert (found.buses, found.rider_minutes_per_hour) == pytest.approx((expected.buses, expected.minutes)), (
                options
            )


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_design_carries_the_busiest_hour_exactly(strategy):
    bound = 0
    for seed in range(5):
        plain = brute.random_case(seed, stops=6, express_saving_minutes=0, headways=(3, 4, 5.5, 7.5, 11, 15))
        case = brute.with_busiest_hour(plain, seed)
        designs = brute.every_design(case, strategy)
        for objective in ("buses", "cost"):
            expected, found = brute.best(case, designs, objective), solved(case, strategy, objective=objective)
            assert (found.buses, found.rider_minutes_per_hour) == pytest.approx((expected.buses, expected.minutes))
            assert max(route.busiest_hour_load for route in found.routes) <= 1.2 * 55 + 1e-6
        bound += brute.best(case, designs).buses > solved(plain, strategy).buses
    assert bound


@pytest.mark.parametrize(("branches", "headways"), [(2, 53), (3, 17), (4, 8)])
@pytest.mark.parametrize("seed", range(2))
def test_conventional_is_exact_with_many_headways_and_branches(seed, branches, headways, monkeypatch):
    monkeypatch.setattr("zonal_gis.solve.optimise.headways.BOXES_AT_ONCE", 1)  # So that every bound is put to use.
    case = brute.random_case(seed, stops=branches + 2, branching=0, headways=HEADWAYS[:: len(HEADWAYS) // headways])
    case.next[3:] = [2, *[1, 2] * branches][:branches]
    case.trips = {trip: rate for trip, rate in case.trips.items() if trip[2] in case.path(trip[1])}
    designs = brute.every_design(case, "conventional")
    for point in zg.design(*case.library(), strategies=["conventional"]).frontier.itertuples():
        expected = brute.best(case, designs, "time", point.buses)
        assert (point.buses, point.rider_minutes_per_hour) == pytest.approx((expected.buses, expected.minutes))
    for objective in ("buses", "cost"):
        expected, found = brute.best(case, designs, objective), solved(case, "conventional", objective=objective)
        assert (found.buses, found.rider_minutes_per_hour) == pytest.approx((expected.buses, expected.minutes))


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_bounds_change_no_design_and_no_point_of_the_frontier(seed, monkeypatch):
    made = brute.random_case(seed, stops=14, branching=seed % 3 / 10, riders=50, headways=HEADWAYS, plan_boundaries=4)
    made = brute.with_busiest_hour(made, seed) if seed % 2 else made
    options = {"strategies": STRATEGIES, "objective": ("buses", "cost")[seed // 3]}
    verdicts = []
    for kind in (Bound, Floor):
        monkeypatch.setattr(
            kind, "rules_out", lambda *given, f=kind.rules_out: verdicts.append(f(*given)) or verdicts[-1]
        )
    pruned = zg.design(*made.library(), **options)
    winner = study(*made.library()[:2], Request(policy=made.policy, **options), Detail.WINNER).recommended
    for kind in (Bound, Floor):
        monkeypatch.setattr(kind, "rules_out", lambda *_: False)
    assert any(verdicts)
    assert pruned.to_dict() == (whole := zg.design(*made.library(), **options)).to_dict()
    assert pruned.frontier.equals(whole.frontier)
    assert (winner.strategy, winner.plan) == (whole.recommended.strategy, whole._findings.recommended.plan)


@pytest.mark.parametrize("seed", range(6))
def test_the_frontier_is_the_least_rider_time_at_each_fleet(seed):
    case = brute.random_case(seed, stops=6, express_saving_minutes=0)
    designs = brute.every_design(case, "express-local")
    frontier = zg.design(*case.library(), strategies=STRATEGIES, peak=("in", "out")[case.peak]).frontier
    assert frontier.buses.iloc[0] == min(one.buses for one in designs)
    for fleet in range(frontier.buses.iloc[0], frontier.buses.iloc[-1] + 1):
        point, expected = frontier[frontier.buses <= fleet].iloc[-1], brute.best(case, designs, "time", fleet)
        assert (point.buses, point.rider_minutes_per_hour) == pytest.approx((expected.buses, expected.minutes))


@pytest.mark.parametrize("objective", ["buses", "cost"])
@pytest.mark.parametrize("seed", range(10))
def test_vehicle_limits_hold_and_the_bound_is_true(seed, objective, monkeypatch):
    if seed % 3:
        monkeypatch.setattr(search, "WORK_ON_ALL_TERMINI", 0)  # As on a long corridor.
    vehicles = (
        {"name": "long", "capacity": 85, "bus_hour_cost": 170, "boarding_seconds": 2, "available": 2 + seed % 4},
        {"name": "short", "capacity": 40, "available": None if seed % 2 else 14},
    )
    case, strategy = brute.random_case(seed, stops=6, vehicles=vehicles), STRATEGIES[seed % 4]
    expected = brute.best(case, brute.every_design(case, strategy), objective)
    found = solved(case, strategy, objective=objective)
    assert (found is None) == (expected is None)
    if expected:
        for vehicle in case.policy.vehicles:
            assert sum(r.buses for r in found.routes if r.vehicle == vehicle.name) <= (vehicle.available or 999)
        optimum = brute.score(case, expected, objective)[0]
        assert found.bound - 1e-4 <= optimum <= found.bound + found.gap + 1e-4
        assert found.bound + found.gap <= optimum * 1.1


@pytest.mark.parametrize("seed", range(4))
def test_with_scarce_vehicles_a_freer_strategy_is_never_worse(seed, monkeypatch):
    monkeypatch.setattr(search, "WORK_ON_ALL_TERMINI", 0)
    vehicles = ({"name": "long", "capacity": 85, "available": 5}, {"name": "short"})
    case = brute.random_case(seed, stops=10, branching=0, candidates=1, vehicles=vehicles, plan_boundaries=2)
    buses = zg.design(*case.library()).summary.buses
    assert buses["express-local"] <= buses["zonal-deadhead"] <= buses["zonal-local"]


def test_a_line_has_the_papers_number_of_direct_service_plans():
    case = brute.random_case(3, stops=6, branching=0, candidates=1, express_saving_minutes=0)
    plans = zg.design(*case.library()).plans_tried
    assert plans.kind.value_counts().to_dict() == {"all-local": 1, "a": 5, "b": 10, "c": 15}
    assert plans.best.sum() == 1
