"""The worked example of section 8, against the paper's Tables I and II."""

from dataclasses import replace
from pathlib import Path

import pytest

import zonal_gis as zg
from zonal_gis.model.policy import Rail, ServicePlan

pytestmark = pytest.mark.slow

EXAMPLE = Path(__file__).parents[2] / "examples" / "watertown"


@pytest.fixture(scope="module")
def example():
    corridor = zg.read_corridor(EXAMPLE / "Watertown.csv")
    return corridor, zg.read_od(EXAMPLE / "trips.csv", corridor), zg.read_policy(EXAMPLE / "policy.toml")


def test_table_one_transfers_and_table_two_subway_costs(example):
    table = zg.design(*example).terminal_plans
    assert table.transfers_per_hour.tolist() == pytest.approx([1020, 754, 544, 278, 135, 450, 184, 41, 0])
    assert table.rail_cost_per_hour.round().tolist() == [450, 386, 164, 101, 66, 108, 44, 10, 0]
    assert table.operating_cost_per_hour.tolist() == pytest.approx(
        (32 * table.buses + table.rail_cost_per_hour).tolist()
    )
    assert table[table.best].operating_cost_per_hour.item() == table.operating_cost_per_hour.min()


def test_local_routes_end_at_the_station_and_each_express_at_its_terminal(example):
    corridor, demand, policy = example
    solution = zg.design(
        corridor, demand, replace(policy, service_plans=policy.service_plans[3:4])
    )._findings.solutions["express-rail"]
    ends = {(r.service == "express", corridor.places[r.passes[0].visits[-1].place].id) for r in solution.routes}
    assert ends == {(False, "Kenmore Square"), (True, "Downtown"), (True, "Copley Square")}
    by_bus = sum(route.riders_per_hour * route.wait_minutes for route in solution.routes)
    # 94 riders change for downtown; of 184 for Copley, 80% change and 20% walk.
    assert solution.stop_wait.sum() - by_bus == pytest.approx(94 * 3 + 184 * (0.8 * 3 + 0.2 * 10))
    aboard = sum(route.riders_per_hour * route.ride_minutes for route in solution.routes)
    assert solution.stop_ride.sum() - aboard == pytest.approx(94 * 8 + 184 * 0.8 * 4)


def test_the_transfer_penalty_ranks_plans_under_the_cost_objective(example):
    corridor, demand, policy = example
    dear = replace(policy, rail=Rail(station="Kenmore Square", transfer_penalty=100))
    table = zg.design(corridor, demand, dear, objective="cost").terminal_plans
    assert table[table.best].plan.item() == "9"


@pytest.mark.parametrize(
    ("express", "words"),
    [
        ({"uptown": "Oak Square"}, "not one of the policy's terminals"),
        ({"downtown": "Nowhere"}, "not a stop"),
        ({"downtown": "Oak Square"}, "middle of a sector"),
        ({"Copley": "Kenmore Square"}, "beyond both"),
    ],
)
def test_a_bad_service_plan_is_refused(example, express, words):
    corridor, demand, policy = example
    with pytest.raises(zg.InputError, match=words):
        zg.design(corridor, demand, replace(policy, service_plans=[ServicePlan(name="x", express=express)]))
