"""The planner's own zones."""

from dataclasses import replace

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.solve.strategies.own_plan import plan_of_termini
from zonal_gis.write.tables import write_plan
from zonal_gis.write.words import route_words

from . import brute
from .test_cases import case

COLUMNS = ["service", "terminus", "peak_zone_end", "light_zone_end", "headway_minutes"]


def priced(rows, **options):
    corridor, demand, policy = case("line")
    return zg.evaluate(corridor, demand, pd.DataFrame(rows, columns=COLUMNS), policy, **options)


def figures(solution):
    return [solution.buses, solution.riders_per_hour, solution.wait_minutes, solution.ride_minutes]


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["conventional", "zonal-deadhead", "zonal-express", "express-local"])
@pytest.mark.parametrize("seed", range(4))
def test_a_written_plan_prices_again_to_the_same_figures(tmp_path, seed, strategy):
    inputs = brute.random_case(seed, riders=120, express_saving_minutes=0, headways=(2, 4, 7.5, 15)).library()
    findings = zg.design(*inputs, strategies=[strategy])._findings
    write_plan(replace(findings, recommended=findings.solutions[strategy]), tmp_path / "plan.csv")
    again = zg.evaluate(*inputs[:2], tmp_path / "plan.csv", inputs[2], strategies=["conventional"]).designs["plan"]
    assert figures(again) == pytest.approx(figures(findings.solutions[strategy]))


def test_open_headways_are_chosen_and_the_distance_from_the_best_is_said():
    study = priced([("all-stop", "s08", "", "", None)])
    assert figures(study.designs["plan"]) == pytest.approx(figures(study.designs["conventional"]))
    more = study.designs["plan"].buses - study.recommended.buses
    assert more > 0
    assert f"{more} fewer than your plan" in study.headline


@pytest.mark.slow
def test_an_overloaded_route_is_reported_at_a_headway_of_its_own():
    study = priced([("local", "s08", "s01", "s01", 33)])
    (route,) = study.to_dict()["designs"]["plan"]["routes"]
    assert (route["headway_minutes"], route["overloaded"]) == (33, True)
    assert "your plan is overloaded" in study.headline


@pytest.mark.slow
def test_all_stop_routes_may_overlap_and_share_their_riders():
    twice = priced([("all-stop", "s08", "", "", 8), ("all-stop", "s08", "", "", 8)]).designs["plan"]
    once = priced([("all-stop", "s08", "", "", 4)]).designs["plan"]
    assert figures(twice)[1:] == pytest.approx(figures(once)[1:])


def test_riders_beyond_the_local_area_change_at_its_outermost_stop():
    study = priced([("local", "s05", "s01", "s01", 5), ("express", "s08", "s06", "s06", 10)])
    plan, demand = study._findings.solutions["plan"], study._findings.demand
    changing = demand.riders[:, 6:, 1:5].sum()
    assert (plan.carries_all, plan.transfers_per_hour) == (True, pytest.approx(changing))
    assert plan.stop_wait.sum() == pytest.approx(
        demand.riders[:, 6:].sum() * 6 + demand.riders[:, :6].sum() * 3 + changing * 6
    )
    assert [visit.place for visit in plan.routes[1].passes[0].visits] == [8, 7, 6, 5, 0]
    assert "from s08 to s06, then drops off as far as s05" in route_words(study._findings, plan, plan.routes[1])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("local", "s08", "s06", "s01", None), ("local", "s03", "s01", "", None)], "s05 and s04 unserved inbound"),
        (
            [("local", "s08", "s04", "s04", None), ("local", "s03", "s01", "", None)],
            "s03, s02 and s01 unserved outbound",
        ),
        ([("local", "s08", "s03", "s04", None), ("local", "s03", "s01", "s01", None)], "inbound zones overlap at s03"),
        ([("local", "s08", "s04", "s04", None), ("express", "s03", "s01", "s01", None)], "s03, s02 and s01 unserved"),
        ([("all-stop", "s07", "", "", None)], "s08 unserved"),
        ([("local", "s03", "s05", "s01", None)], "s05"),
    ],
)
def test_a_plan_with_a_gap_or_an_overlap_is_refused_by_stop_name(rows, words):
    with pytest.raises(zg.InputError, match=words):
        priced(rows)


@pytest.mark.slow
def test_termini_make_a_whole_plan_on_a_tree():
    corridor, demand, policy = case("fork")
    inner = corridor.find("s04")
    plan = plan_of_termini(corridor, inner, deadheading=inner)
    routes = zg.evaluate(corridor, demand, plan, policy).to_dict()["designs"]["plan"]["routes"]
    assert {(r["terminus"], r["peak_zone_end"], r["light_zone_end"]) for r in routes} == {
        ("s08", "s05", "s01"),
        ("s04", "s01", None),
        ("s14", "s09", "s09"),
    }


@pytest.mark.parametrize(
    "rows",
    [
        [("local", "s4", "s3", "s4", 5), ("local", "s2", "s1", "s2", 5)],
        [("local", "s4", "s3", "s3", 5), ("local", "s2", "s1", "s1", 5)],
    ],
)
def test_a_zone_may_be_named_by_its_own_directions_stops(rows):
    """s1 and s3 are inbound stops only, and s2 is an outbound stop only."""
    made = brute.random_case(0, stops=4, branching=0, candidates=0)
    made.peak, made.trips = 0, {(0, 4, 0): 90, (0, 3, 0): 90, (0, 1, 0): 90, (1, 2, 0): 20}
    corridor, demand, _ = made.library()
    places = list(corridor.places)
    for number, direction in ((1, 1), (2, 0), (3, 1)):
        stops = tuple(None if d == direction else stop for d, stop in enumerate(places[number].stops))
        places[number] = replace(places[number], stops=stops)
    study = zg.evaluate(replace(corridor, places=tuple(places)), demand, pd.DataFrame(rows, columns=COLUMNS))
    assert [route.riders_per_hour for route in study._findings.solutions["plan"].routes] == [180, 110]
    assert "Your plan turns buses at Stop 2 (s2), where the other designs may not." in study.notes
