"""Calibration, and today's service."""

import math

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.tree.from_feed import build_corridor

from ..feeds import MadeFeed
from ..tree.from_feed.networks import both_ways, feed_schedule, pattern, street
from .test_cases import scaled

RULES = zg.Policy(layover_share=0.1, layover_minutes=2)


def studied(tmp_path, feed, trips, routes=("1",), policy=RULES, radius=0):
    corridor = zg.read_gtfs(feed.write(tmp_path / "feed.zip"), routes, downtown="A", downtown_radius=radius)
    demand = zg.read_od(pd.DataFrame(trips, columns=["origin", "destination", "riders_per_hour"]), corridor)
    return zg.design(corridor, demand, policy, strategies=["zonal-deadhead"])._findings


def every_ten_minutes(**trip):
    feed = MadeFeed()
    feed.both_ways(**trip)
    return feed


TRIPS = [("F", "A", 100), ("D", "A", 80), ("E", "B", 30), ("A", "E", 40)]


@pytest.mark.parametrize("radius", [0, 600])
@pytest.mark.parametrize("minutes", [[0, 2, 4, 6, 8, 10], [0, 0.05, 0.1, 6, 9.95, 10]])
def test_the_model_gives_back_the_scheduled_run_time(tmp_path, minutes, radius):
    findings = studied(
        tmp_path, every_ten_minutes(minutes=minutes), TRIPS, policy=zg.Policy(headways=[10]), radius=radius
    )
    for name in ("today", "conventional"):
        (route,) = findings.solutions[name].routes
        assert (route.run_minutes, route.cycle_minutes, route.buses) == pytest.approx((20, 24, 3))
    assert all(way.minutes >= 0 for place in findings.corridor.places for way in place.link)
    assert findings.solutions["today"].wait_minutes == pytest.approx(6)
    assert findings.solutions["today"].ride_minutes == pytest.approx(findings.solutions["conventional"].ride_minutes)


def test_riders_beyond_capacity_do_not_make_the_road_faster(tmp_path):
    full, crushed = (studied(tmp_path, every_ten_minutes(), [("F", "A", rate)]) for rate in (300, 900))
    assert crushed.corridor.minutes == pytest.approx(full.corridor.minutes)
    assert crushed.solutions["today"].routes[0].run_minutes > 20
    assert any(note.startswith("Today's service is overloaded") for note in crushed.notes)
    assert not full.solutions["today"].overloaded


def test_a_short_turn_shares_riders_and_is_rounded_with_its_route(tmp_path):
    feed = every_ten_minutes()
    feed.both_ways("ABCD", headway=20)
    today = studied(tmp_path, feed, [("F", "A", 60), ("C", "A", 90)]).solutions["today"]
    (route,) = today.routes
    assert today.wait_minutes == pytest.approx((60 * 6 + 90 * 4) / 150)
    assert route.run_minutes == pytest.approx((12 * 20 + 6 * 12) / 18)
    assert route.buses == math.ceil((12 * 24 + 6 * 15.2) / 120)
    assert route.headway_minutes == pytest.approx(120 / 18)


def test_a_one_way_route_returns_empty_in_the_same_time(tmp_path):
    feed = MadeFeed()
    for start in range(420, 540, 10):
        feed.trip("FEDCBA", start)
    findings = studied(tmp_path, feed, [("F", "A", 100)])
    inbound, outbound = findings.solutions["today"].routes[0].passes
    assert (inbound.minutes, inbound.deadheads, outbound.deadheads) == (pytest.approx(10), False, True)
    assert outbound.minutes == pytest.approx(10)
    assert findings.corridor.minutes[1].max() == pytest.approx(10)


def today_of(*patterns, **options):
    corridor = build_corridor(feed_schedule(*patterns), **options)
    few_riders = scaled(zg.assume_demand(corridor), 0.1)
    routes = zg.design(corridor, few_riders, RULES, strategies=["zonal-local"]).to_dict()
    return [(r["buses"], r["headway_minutes"], r["cycle_minutes"]) for r in routes["designs"]["today"]["routes"]]


def test_a_one_way_route_returns_though_another_runs_both_ways():
    one_way = pattern(street((0, 4000), (0, 2000), (0, 0)), "2")
    assert today_of(*both_ways((0, 0), (0, 4000)), one_way) == [pytest.approx((3, 10, 24))] * 2


def test_one_way_routes_may_be_each_others_way_back():
    routes = today_of(pattern(street((0, 4000), (0, 0)), "1"), pattern(street((0, 0), (0, 4000)), "2"))
    assert routes == [pytest.approx((2, 10, 24))] * 2


def test_a_trip_that_ends_a_little_way_back_is_no_round_trip():
    inbound = pattern(street((8000, 0), (0, 0)))
    outbound = pattern(street((0, 0), (10000, 0), side="o") + street((9600, 0), (8000, 0)))
    assert today_of(inbound, outbound) == [pytest.approx((6, 10, 57), abs=0.1)]


def test_a_through_route_has_the_headway_of_its_busier_side():
    patterns = [*both_ways((-4800, 0), (4000, 0), trips=6), *both_ways((0, 0), (4000, 0), trips=6)]
    assert today_of(*patterns, downtown="0/0")[0][1] == pytest.approx(10)


def test_today_keeps_the_feeds_own_pickup_limits(tmp_path):
    feed = every_ten_minutes()
    for start in range(425, 540, 10):
        feed.trip("FEDCBA", start)[2]["pickup_type"] = 1
    today = studied(tmp_path, feed, [("F", "A", 50), ("D", "A", 50)]).solutions["today"]
    assert today.wait_minutes == pytest.approx((3 + 6) / 2)


def test_a_thin_route_may_keep_its_long_headway(tmp_path):
    findings = studied(tmp_path, every_ten_minutes(headway=40), [("F", "A", 10)])
    assert max(findings.policy.headways) == 40
    assert findings.recommended.buses == findings.solutions["today"].buses == 1
    assert max(studied(tmp_path, every_ten_minutes(), TRIPS).policy.headways) == 20


@pytest.mark.slow
def test_riders_moved_onto_the_line_do_not_wait_for_the_one_trip_that_joins_it_there(real_data):
    corridor = zg.read_gtfs(real_data / "boston/gtfs.zip", ["32"], period="09:00-14:00")
    demand = zg.read_counts(real_data / "boston/counts.csv", corridor)
    today = zg.design(corridor, demand, strategies=["today"])._findings.today
    assert today.wait_minutes == pytest.approx(0.6 * today.routes[0].headway_minutes, rel=0.25)
