"""What a simulation measures, on cases whose answers are known."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import zonal_gis as zg
from zonal_gis.model.places import Direction
from zonal_gis.simulate import designs, riders, running, simulate, with_simulations
from zonal_gis.timetable import timetable_of

from ..feeds import MadeFeed
from ..timetable import studies
from ..timetable.studies import STILL

IN, OUT = Direction


@pytest.fixture(autouse=True)
def fewer_days(monkeypatch):
    monkeypatch.setattr(designs, "_MOST_DAYS", 100)


def feed_of(starts):
    feed = MadeFeed()
    for start in starts:
        feed.trip("ABCDEF", start)
        feed.trip("FEDCBA", start)
    return feed


@pytest.mark.parametrize("headway", [5, 9.5, 18, 45])
def test_an_even_service_whatever_its_headway_leaves_of_the_period(headway):
    findings = studies.line(riders=10, headways=(headway,), **STILL)
    simulation = simulate(findings, findings.conventional)
    assert simulation.wait_minutes == pytest.approx(headway / 2, abs=2 * simulation.margins.wait_minutes)
    assert simulation.wait_90_minutes == pytest.approx(0.9 * headway, abs=2 * simulation.margins.wait_90_minutes)
    assert simulation.stop_wait_90_minutes[IN, 1:] == pytest.approx(0.9 * headway, rel=0.03)
    assert simulation.stop_riders_per_hour == pytest.approx(np.array([[0, 10, 10, 10], [30, 0, 0, 0]]), rel=0.07)
    assert np.isnan(simulation.stop_wait_minutes[OUT, 1:]).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("starts", "wait"),
    [
        (sorted([*range(420, 540, 10), *range(422, 540, 10)]), (2**2 + 8**2) / 20),
        (range(425, 540, 11), 5.5),
        (range(430, 540, 11), 5.5),
        (range(450, 510, 6), 3),
    ],
    ids=["uneven", "eleven trips", "ten trips", "half of the period"],
)
def test_today_runs_the_feeds_departures(starts, wait, tmp_path):
    findings = studies.of_feed(feed_of(starts), tmp_path, [("A", "F", 100), ("E", "B", 100)], **STILL)
    assert simulate(findings, findings.today).wait_minutes == pytest.approx(wait, rel=0.025)


def test_riders_whom_no_bus_has_room_for_are_left_behind_where_it_is_full():
    """Buses of 50 take on 40 at each stop, so only those at the first stop are nearly sure of a place."""
    findings = studies.with_plan(studies.line(riders=240, **{**STILL, "crush_factor": 1}), (3, 10))
    simulation = simulate(findings, findings.plan)
    assert simulation.stop_left_behind_share[IN, 1:] == pytest.approx([1, 1, 0], abs=0.02)
    assert simulation.stop_left_behind_per_hour[IN, 2] == pytest.approx(240, rel=0.03)
    assert max(ran.loads.max() for ran in simulation.day) == 50
    assert simulation.wait_minutes > 30


def test_no_trip_starts_before_its_bus_is_back():
    """With no layover, the first delay is never made up."""
    rules = {**STILL, "run_time_variation": 0.2, "headways": (10,), "layover_share": 0, "riders": 10}
    tight, easy = (studies.line(layover_minutes=minutes, **rules) for minutes in (0, 40))
    simulation = simulate(tight, tight.conventional)
    assert simulation.late_start_share > 0.4 and simulate(easy, easy.conventional).late_start_share < 0.01
    back = {}
    for ran in simulation.day:
        assert ran.arrivals[0] >= max(ran.trip.start, back.get(ran.trip.block, 0)) - 1e-9
        back[ran.trip.block] = ran.departures[-1]


def test_dispatch_variation_lengthens_the_wait_as_theory_has_it():
    """Gaps then have a variance of twice its square, and the wait is H/2 + variance/2H."""
    findings = studies.line(headways=(10,), riders=50, layover_minutes=40, **{**STILL, "dispatch_variation_minutes": 2})
    simulation = simulate(findings, findings.conventional)
    assert simulation.wait_minutes == pytest.approx(5 + 8 / 20, abs=2 * simulation.margins.wait_minutes)
    assert simulation.late_start_share == pytest.approx(0.0668, abs=2 * simulation.margins.late_start_share)


@pytest.mark.slow
def test_the_margins_are_the_spread_between_seeds(monkeypatch):
    monkeypatch.setattr(designs, "_MOST_DAYS", 20)
    findings, found = studies.line(riders=95, headways=(10,), crush_factor=1.1, run_time_variation=0.2), []
    for seed in range(0, 80, 2):
        monkeypatch.setattr(riders, "SEED", seed)
        monkeypatch.setattr(running, "SEED", seed)
        found.append(simulate(findings, findings.conventional))
    for name in vars(found[0].margins):
        margin = np.mean([getattr(simulation.margins, name) for simulation in found])
        assert margin / np.std([getattr(simulation, name) for simulation in found]) == pytest.approx(2.1, rel=0.3), name


@pytest.fixture(scope="module")
def thinned(tmp_path_factory):
    """Today's buses are half full, and all-stop service fills them."""
    trips = [("A", "F", 300), ("D", "F", 300)]
    return studies.of_feed(feed_of(np.arange(420, 540, 2.5)), tmp_path_factory.mktemp("feed"), trips, crush_factor=1.1)


@pytest.mark.slow
def test_a_design_that_leaves_more_behind_than_today_is_warned_of(thinned):
    findings = with_simulations(thinned)
    assert list(findings.simulations) == ["today", "conventional"]
    (caution,) = set(findings.cautions) - set(thinned.cautions)
    assert f"{findings.simulations['conventional'].left_behind_share:.1%}" in caution and "Stop D, inbound" in caution
    assert with_simulations(findings) is findings
    assert simulate(findings, findings.today) is findings.simulations["today"]
    assert pickle.loads(pickle.dumps(findings)).simulations.keys() == findings.simulations.keys()


@pytest.mark.slow
def test_a_plan_with_room_is_not_warned_of(thinned):
    findings = with_simulations(studies.with_plan(thinned, (thinned.corridor.extremes[0], 3)))
    assert list(findings.simulations) == ["today", "conventional", "plan"]
    assert findings.notes == thinned.notes


def test_every_design_meets_the_same_riders_every_time():
    findings = studies.with_plan(studies.line(riders=40, headways=(10,)), (3, 12, 0, 0), (2, 12, 6, 6))
    first, again, other = (
        simulate(findings, design) for design in (findings.plan, findings.plan, findings.conventional)
    )
    assert (first.wait_minutes, first.ride_minutes) == (again.wait_minutes, again.ride_minutes)
    assert (first.stop_riders_per_hour == other.stop_riders_per_hour).all()


def test_the_day_that_is_kept_is_the_timetable_that_is_exported():
    findings = studies.random_timed(2)
    ran = [(day.trip.pass_, day.trip.start, day.trip.block) for day in simulate(findings, findings.plan).day]
    assert ran == [(trip.pass_, trip.start, trip.block) for trip in timetable_of(findings, findings.plan).trips]


def test_riders_whom_no_trip_of_todays_serves_change_buses_or_are_left_out(tmp_path):
    feed = MadeFeed()
    feed.both_ways("CDEF", 10)
    for start in range(420, 540, 20):
        feed.trip("ABCD", start, route="2")
    findings = studies.of_feed(feed, tmp_path, [("A", "F", 100), ("F", "A", 50)], **STILL)
    simulation = simulate(findings, findings.today)
    assert simulation.stop_riders_per_hour.sum(axis=1) == pytest.approx([200, 0], rel=0.02)
    assert simulation.wait_minutes == pytest.approx((10 + 5) / 2, rel=0.02)


def test_next_to_no_riders():
    findings = studies.line(riders=1e-7)
    simulation = simulate(findings, findings.conventional)
    assert simulation.wait_minutes == simulation.left_behind_share == 0


def test_too_many_riders_is_an_error_alone_and_a_note_in_a_study(thinned):
    findings = replace(thinned, demand=replace(thinned.demand, riders=thinned.demand.riders * 1e4))
    with pytest.raises(zg.InputError, match="too many riders"):
        simulate(findings, findings.today)
    noted = with_simulations(with_simulations(findings))
    assert not noted.simulations and len(noted.notes) == len(findings.notes) + 1


def test_boston_32_leaves_riders_behind_with_all_stop_service_and_few_with_zones(real_data):
    corridor = zg.read_gtfs(real_data / "boston" / "gtfs.zip", ["32"])
    demand = zg.read_counts(real_data / "boston" / "counts.csv", corridor)
    simulations = with_simulations(
        zg.design(corridor, demand, strategies=["today", "zonal-local"])._findings
    ).simulations
    assert simulations["conventional"].left_behind_share > 0.02 > 0.01 > simulations["zonal-local"].left_behind_share
    assert all(simulation.margins.left_behind_share < 0.006 for simulation in simulations.values())
