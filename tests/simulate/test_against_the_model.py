"""The second judge of every strategy: with no variation, no dwell and room for all, the street is the model."""

from dataclasses import replace

import numpy as np
import pytest

import zonal_gis as zg
from zonal_gis.model.places import Direction
from zonal_gis.simulate import simulate

from ..solve import brute
from ..solve.test_terminals import EXAMPLE
from ..timetable import studies
from ..timetable.test_designs import fork

pytestmark = pytest.mark.slow


def on_buses(solution):
    """The model's rides an hour, and their mean wait and time aboard."""
    riders = np.array([route.riders_per_hour for route in solution.routes])
    minutes = np.array([(route.wait_minutes, route.ride_minutes) for route in solution.routes])
    return riders.sum(), *(riders @ minutes / riders.sum())


def shares_riders_untimed(solution):
    """Whether routes share riders with no set gaps, which the model takes to be even."""
    ends = [route.peak_zone_end for route in solution.routes if route.service == "all-stop"]
    return len(set(ends)) < len(ends)


def check(findings, solution):
    simulation, (riders, wait, ride) = simulate(findings, solution), on_buses(solution)
    assert simulation.stop_riders_per_hour.sum() == pytest.approx(riders, rel=0.01)
    assert simulation.ride_minutes == pytest.approx(ride, rel=0.01)
    assert simulation.left_behind_share == simulation.late_start_share == 0
    if shares_riders_untimed(solution):
        assert 0.99 * wait < simulation.wait_minutes < 4 / 3 * wait
        return
    assert simulation.wait_minutes == pytest.approx(wait, rel=0.01)
    for route in solution.routes:
        for pass_ in route.passes:
            # One day's loads are Poisson. A pass's first trip is left out, since it may have begun the warm-up.
            loads = np.array([ran.loads for ran in simulation.day if ran.trip.pass_ is pass_][1:])
            expected = np.array([visit.load for visit in pass_.visits]) / pass_.trips_per_hour * len(loads)
            assert (np.abs(loads.sum(axis=0) - expected) <= 4.5 * np.sqrt(expected) + (expected > 0)).all()


@pytest.mark.parametrize("seed", range(8))
def test_every_strategy(seed):
    case = brute.random_case(seed, headways=(4, 6, 9.5, 15), express_saving_minutes=0, **studies.STILL)
    findings = studies.of_case(case)
    for solution in filter(None, findings.solutions.values()):
        check(findings, solution)


@pytest.mark.parametrize("seed", range(6))
def test_timed_routes(seed):
    findings = studies.random_timed(seed, **studies.STILL)
    check(findings, findings.plan)


def test_riders_who_change_from_an_express_to_the_local(tmp_path):
    corridor, demand, policy = brute.random_case(3, stops=5, branching=0, candidates=1, **studies.STILL).library()
    plan = tmp_path / "plan.csv"
    plan.write_text(
        "service,terminus,peak_zone_end,light_zone_end,headway_minutes\nexpress,s5,s3,s3,7.5\nlocal,s3,s1,s1,15\n"
    )
    findings = zg.evaluate(corridor, demand, plan, policy, strategies=["conventional"])._findings
    assert findings.plan.transfers_per_hour > 10
    check(findings, findings.plan)


@pytest.mark.parametrize("plan", [0, 3, 5])
def test_riders_who_go_on_by_rail(plan):
    corridor, policy = zg.read_corridor(EXAMPLE / "Watertown.csv"), zg.read_policy(EXAMPLE / "policy.toml")
    policy = replace(policy, service_plans=policy.service_plans[plan : plan + 1], **studies.STILL)
    findings = zg.design(corridor, zg.read_od(EXAMPLE / "trips.csv", corridor), policy, strategies=["conventional"])
    check(findings._findings, findings._findings.solutions["express-rail"])


@pytest.mark.parametrize(
    ("headways", "excess"),
    [((12, 12), 0), ((10, 20), 1 / 8), ((10, 15), 1 / 4), ((7, 11), (7 / 2 - 7**2 / 66) * 36 / 77 - 1)],
)
def test_unlike_headways_on_one_trunk_cannot_be_even(headways, excess):
    """Their best gaps are 5, 5, 10 and 2.5, 7.5, 10, 7.5, 2.5. Unrelated ones wait h/2 - h²/6H for h below H."""
    findings = studies.with_plan(fork(8, layover_minutes=5, **studies.STILL), *zip((2, 3), headways, strict=True))
    even = 0.5 / sum(1 / headway for headway in headways)
    waits = simulate(findings, findings.plan).stop_wait_minutes
    assert waits[Direction.IN, 1] / even - 1 == pytest.approx(excess, abs=0.025)


def test_mean_dwell_gives_about_the_models_ride():
    rules = {name: studies.STILL[name] for name in ("run_time_variation", "dispatch_variation_minutes", "crush_factor")}
    findings = studies.line(stops=12, minutes=1, riders=20, headways=(10,), **rules)
    solution = findings.conventional
    assert solution.ride_minutes > 6 + 1.5
    assert simulate(findings, solution).ride_minutes == pytest.approx(solution.ride_minutes, rel=0.01)
