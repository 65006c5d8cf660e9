"""The search for short turns, against a list of every design and against itself."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import zonal_gis as zg
from zonal_gis.model.goal import Goal
from zonal_gis.model.places import Direction
from zonal_gis.model.policy import Vehicle
from zonal_gis.progress import silent
from zonal_gis.solve.evaluate.overlap import WhatIf
from zonal_gis.solve.evaluate.pricing import price
from zonal_gis.solve.optimise.retuning import opened, retuner
from zonal_gis.solve.optimise.search import Search
from zonal_gis.solve.optimise.valuation import BUSES, ROUTES, Valuation
from zonal_gis.solve.problem import Problem
from zonal_gis.solve.strategies.short_turn import records, shortlist
from zonal_gis.solve.strategies.short_turn.solver import short_turn

from ..brute import random_case, with_busiest_hour
from ..test_cases import CASES
from ..test_cases import case as worked_case
from . import brute

NAME = "short-turn"
TYPES = (
    Vehicle(name="small", capacity=35, bus_hour_cost=110, door_seconds=2),
    Vehicle(name="large", capacity=75, bus_hour_cost=190, boarding_seconds=2, alighting_seconds=2.5),
)


def most_ends(case):
    ends = [case.path(stop)[-2] for stop in case.stops if not case.beyond(stop)]
    return max(map(ends.count, ends))


@cache
def small_case(seed, **policy):
    """One with at most two extremes on an arc. Odd seeds have a busiest hour, and some leave little layover."""
    rules = {"headways": (3, 4.5, 6.25), "layover_share": (0.1, 0.0, 0.02)[seed % 3], "riders": 170, **policy}
    cases = (random_case(100 * seed + attempt, stops=6, **rules) for attempt in range(100))
    case = next(case for case in cases if most_ends(case) == 1 + (seed % 4 < 2))
    return with_busiest_hour(case, seed) if seed % 2 else case


def problem_of(case):
    return Problem(*case.library(), Direction(case.peak))


def tally_of(case, plan):
    return brute.priced(case, [(r.terminus, r.headway_minutes, r.offsets, r.vehicle) for r in plan])


@cache
def every_design(seed, **policy):
    return brute.every_design(small_case(seed, **policy))


def check_against(designs, case, goals):
    problem = problem_of(case)
    fewest = min((design.buses for design in designs), default=5)
    for objective, spare, max_routes in goals:
        limits = {"fleet": None if spare is None else fewest + spare, "max_routes": max_routes}
        expected = brute.best(case, designs, objective, **limits)
        found = Search(problem, Goal(objective, **limits), NAME).best()
        assert found or not expected
        if found:
            tally = tally_of(case, found.plan)
            assert (tally.buses, tally.minutes) == pytest.approx((found.buses, found.rider_minutes_per_hour))
            assert brute.within(case, tally, **limits)
        if expected:
            ours, theirs = (np.round(brute.score(case, own, objective), 6).tolist() for own in (tally, expected))
            assert ours <= theirs


@pytest.fixture(params=[False, True], ids=["with-shortlists", "whole-minutes-alone"])
def whole_minutes_alone(request, monkeypatch):
    """Without its shortlists, the search has no other way to make up for a design that it wrongly prunes."""
    if request.param:
        monkeypatch.setattr(shortlist, "ROWS_A_FLEET", 0)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_no_design_with_one_more_route_is_better(seed, whole_minutes_alone):
    case = small_case(seed)
    ends = sum(not case.beyond(stop) for stop in case.stops)
    goals = [
        ("buses", None, None),
        ("cost", None, None),
        ("cost", 1, None),
        ("time", 3, None),
        ("buses", -1, None),
        ("buses", None, ends),
        ("time", 6, ends + 1),
    ]
    problem, designs = problem_of(case), every_design(seed)
    check_against(designs, case, goals)

    most = max(design.buses for design in designs)
    valuation = Valuation(problem, "time", {BUSES: most, ROUTES: ends + 2}, every_cell=True)
    table = short_turn(problem, valuation, silent)
    least = valuation.best_within(table.values).reshape(valuation.shape)
    for design in designs:
        assert design.routes > ends + 2 or least[design.buses, design.routes] <= design.minutes + 1e-3
    for cell in valuation.efficient(table.values).tolist():
        tally = tally_of(case, table.plan(cell))
        assert [tally.buses, tally.routes] == valuation.cells[cell].tolist()
        assert tally.minutes == pytest.approx(table.values[cell], abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("stock", [(None, None), (None, 8), (18, 10)])
@pytest.mark.parametrize("seed", range(4))
def test_each_route_takes_its_own_vehicle(seed, stock):
    vehicles = tuple(replace(vehicle, available=count) for vehicle, count in zip(TYPES, stock, strict=True))
    goals = [("buses", None, None), ("cost", None, None), ("time", 2, None)]
    designs = every_design(seed, vehicles=TYPES, headways=(3, 4.5))
    check_against(designs, small_case(seed, vehicles=vehicles, headways=(3, 4.5)), goals)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_pruning_never_changes_a_design(seed, monkeypatch):
    case = random_case(seed, stops=9, branching=0.2 * (seed % 3), riders=110, headways=(3, 4.25, 5, 6.5, 8, 9.5))
    if seed == 3:
        case.trips = {trip: rate for trip, rate in case.trips.items() if trip[0] == case.peak}
    goals = [Goal(), Goal("cost"), *(Goal("time", fleet) for fleet in (18, 24, 30))]
    pruned = [Search(problem_of(case), goal, NAME).best() for goal in goals]
    assert pruned[0]

    problem = problem_of(case)
    frontier = short_turn(problem, Valuation(problem, "time", {BUSES: 90}, every_cell=True), silent)
    for goal, design in zip(goals, pruned, strict=True):
        if design:
            assert price(problem, NAME, frontier.plan(design.buses)).plan == design.plan
            rival = replace(design, stop_wait=design.stop_wait * 1.001)
            assert Search(problem_of(case), goal, NAME, rival=rival).best().plan == design.plan
            assert Search(problem, goal, NAME).best().plan == design.plan

    monkeypatch.setattr(records.Records, "hopeful", lambda self, buses, minutes: np.flatnonzero(np.isfinite(minutes)))
    assert Search(problem_of(case), goals[0], NAME).best().plan == pruned[0].plan


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_design_on_many_branches_keeps_the_rules_and_is_said_to_be_searched(seed):
    cases = (random_case(50 * seed + n, stops=10, branching=0.5, headways=(6, 7.5, 9, 12)) for n in range(50))
    case = next(case for case in cases if most_ends(case) == 3 + seed % 2)
    study = zg.design(*case.library(), strategies=[NAME], peak=Direction(case.peak).key, objective="cost")
    found = study._findings.solutions[NAME]
    assert tally_of(case, found.plan).minutes == pytest.approx(found.rider_minutes_per_hour)
    assert any("branches on one trunk" in note for note in study.notes)


@pytest.mark.slow
def test_a_second_extra_route_is_used_where_riders_double_twice():
    case = random_case(0, stops=3, branching=0, candidates=1, headways=(6, 9, 12, 15, 18))
    case = replace(case, link=[(0, 0), (8, 8), (25, 25), (35, 35)], own_nonstop=[(None, None)] * 4, peak=0)
    case.trips = {(0, 1, 0): 190, (0, 2, 0): 170, (0, 3, 0): 170}
    found = Search(problem_of(case), Goal(), NAME).best()
    assert sorted(route.terminus for route in found.plan) == [1, 2, 3]
    assert tally_of(case, found.plan).buses < brute.best(case, brute.every_design(case)).buses


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_retuning_under_a_what_if_is_retuning_on_the_changed_corridor(seed):
    case = small_case(seed)
    problem = problem_of(case)
    design = Search(problem, Goal(), NAME).best()
    routes, valuation = retuner(problem, opened(design.plan)), Valuation(problem, "cost")
    assert routes.best(valuation).value <= valuation.of(design) + 1e-6
    for demand, moving in ((0.8, 1), (1.15, 1), (1, 1.2), (0.9, 1), (1.05, 1.1)):
        changed = replace(
            case,
            link=[(inward * moving, outward * moving) for inward, outward in case.link],
            own_nonstop=[tuple(minutes and minutes * moving for minutes in pair) for pair in case.own_nonstop],
            trips={trip: rate * demand for trip, rate in case.trips.items()},
            busiest=case.busiest and {trip: rate * demand for trip, rate in case.busiest.items()},
        )
        table = routes.best(valuation, WhatIf(demand, moving))
        assert table.value == retuner(problem, opened(design.plan)).best(valuation, WhatIf(demand, moving)).value
        if plan := table.plan():
            assert brute.score(changed, tally_of(changed, plan), "cost")[0] == pytest.approx(table.value)


def test_a_bus_has_time_to_recover_at_both_ends():
    problem = Problem(*worked_case("timed-line"), Direction.OUT)
    through = Search(problem, Goal(), NAME).best().routes[0]
    downtown = (through.offsets[1] - through.offsets[0]) % through.headway_minutes
    at_terminus = through.buses * through.headway_minutes - through.run_minutes - downtown
    assert 1 <= downtown <= at_terminus < downtown + 2


@pytest.mark.parametrize(
    ("stops", "branching", "riders", "rules"),
    [
        (1, 0, 90, {}),
        (6, 0.5, 90, {"headways": (0.5,)}),
        (6, 0.5, 90, {"headways": (2,)}),
        (4, 0, 0.5, {"headways": (60, 240, 1440)}),
        (5, 0.3, 90, {"wait_factor": 0, "boarding_seconds": 0, "alighting_seconds": 0, "layover_share": 0}),
        (5, 0.3, 90, {"bus_hour_cost": 0, "rider_hour_value": 0}),
        (5, 0.3, 9000, {}),
        (24, 0.6, 4, {"headways": (5, 15, 30)}),
    ],
)
@pytest.mark.parametrize("objective", ["buses", "cost"])
def test_odd_corridors_and_policies_give_a_sound_design_or_none(stops, branching, riders, rules, objective):
    case = random_case(1, stops, branching, riders=riders, **rules)
    case.trips = {trip: rate for trip, rate in case.trips.items() if stops == 1 or case.path(trip[1])[-2] == 1}
    found = Search(problem_of(case), Goal(objective), NAME).best()
    if riders > 1000 or most_ends(case) > max(1, case.policy.headways[-1]):
        assert found is None
    else:
        tally = tally_of(case, found.plan)
        assert (tally.buses, tally.minutes) == pytest.approx((found.buses, found.rider_minutes_per_hour))


def test_the_search_can_be_cancelled():
    def cancel(share, doing):
        raise zg.Cancelled

    problem = problem_of(small_case(0))
    with pytest.raises(zg.Cancelled):
        short_turn(problem, Valuation(problem, "buses"), cancel)


@pytest.mark.parametrize("name", ["timed-line", "timed-fork"])
def test_the_worked_cases(name):
    rows = list(csv.DictReader((CASES / name / "expected.csv").read_text().splitlines()))
    problem = Problem(*worked_case(name), Direction[rows[0]["peak"].upper()])
    assert Search(problem, Goal(), NAME).best().buses <= int(rows[0]["buses"])
    for row in rows:
        found = Search(problem, Goal("time", int(row["buses"])), NAME).best()
        assert found.rider_minutes_per_hour <= float(row["rider_minutes_per_hour_at_most"]) + 1e-4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("routes", "period", "buses", "trip_minutes"),
    [
        ("28", "16:00-18:00", 16, 30.5),
        ("111", "07:00-09:00", 15, 29.7),
        ("32", "16:00-18:00", 16, 28.0),
        ("116,117", "07:00-09:00", 18, 23.4),
        ("32", "07:00-09:00", 16, 23.9),
    ],
)
def test_boston_does_as_well_as_an_exhaustive_search_did(real_data, routes, period, buses, trip_minutes):
    corridor = zg.read_gtfs(real_data / "boston" / "gtfs.zip", routes=routes.split(","), period=period)
    demand = zg.read_counts(real_data / "boston" / "counts.csv", corridor)
    found = zg.design(corridor, demand, strategies=[NAME])._findings.solutions[NAME]
    assert (found.buses, round(found.trip_minutes, 1)) <= (buses, trip_minutes)
