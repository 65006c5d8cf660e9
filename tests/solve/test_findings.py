"""What stands around the designs: the recommendation, limits that cannot be met, headroom, gains and losses."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.messages import Caution, Remedy
from zonal_gis.solve.findings import frontier
from zonal_gis.solve.optimise import headways

from . import brute
from .test_cases import case, scaled


def line(trips, stops=4, minutes=5):
    rows = [(f"s{n}", f"s{n - 1}" if n else "", minutes if n else "", minutes if n else "") for n in range(stops + 1)]
    corridor = zg.read_corridor(pd.DataFrame(rows, columns=["stop_id", "next_stop_id", "minutes_in", "minutes_out"]))
    return corridor, zg.read_od(pd.DataFrame(trips, columns=["origin", "destination", "riders_per_hour"]), corridor)


def test_conventional_wins_a_tie_and_the_reason_is_given():
    study = zg.design(*line([("s4", "s2", 100), ("s3", "s0", 100), ("s2", "s0", 90)]))
    assert study.recommended.strategy == "conventional"
    assert any("PV/UB 1.00" in note for note in study.notes)


def test_the_ratio_is_the_peak_load_over_those_who_board_before_it():
    study = zg.design(*line([("s2", "s4", 50), ("s0", "s3", 100), ("s0", "s2", 200), ("s3", "s4", 50)]))
    assert study.to_dict()["corridor"] | {"peak": "out", "peak_volume_ratio": 0.75} == study.to_dict()["corridor"]


def test_an_express_design_is_recommended_only_if_it_carries_everyone():
    assert zg.design(*case("tree-evening"), strategies=["zonal-express"]).recommended.strategy == "conventional"
    only_downtown = line([(f"s{n}", "s0", 150) for n in range(1, 9)], stops=8)
    assert zg.design(*only_downtown, strategies=["zonal-express"]).recommended.strategy == "zonal-express"


def test_a_trip_between_branches_counts_once_and_waits_twice():
    corridor, _, policy = case("fork")
    trips = pd.DataFrame([("s08", "s14", 30)], columns=["origin", "destination", "riders_per_hour"])
    study = zg.design(corridor, zg.read_od(trips, corridor), replace(policy, headways=[10]))
    design = study.to_dict()["designs"]["conventional"]
    assert (design["riders_per_hour"], design["transfers_per_hour"], design["wait_minutes"]) == pytest.approx(
        (30, 30, 12)
    )


def test_a_fleet_that_is_too_small_gets_the_number_that_would_do():
    study = zg.design(*case("fork"), strategies=["zonal-local", "zonal-deadhead"], fleet=15)
    assert study.designs["zonal-local"] is study.designs["conventional"] is None
    assert any("Local zones cannot run with 15 buses: it takes at least 16" in note for note in study.notes)
    assert (study.to_dict()["baseline"], study.to_dict()["buses_saved"]) == ("conventional", 6)
    with pytest.raises(zg.InputError, match="empty returns cannot run with 3 buses: it takes at least 15") as caught:
        zg.design(*case("fork"), strategies=["zonal-deadhead"], fleet=3)
    assert Remedy("fleet", 15) in caught.value.message.remedies


@pytest.mark.slow
def test_too_few_routes_and_too_many_riders_are_explained():
    corridor, demand, policy = case("fork")
    with pytest.raises(zg.InputError, match="max_routes=2"):
        zg.design(corridor, demand, policy, max_routes=1)
    with pytest.raises(zg.InputError, match="even with a bus every 2 min"):
        zg.design(corridor, scaled(demand, 100), policy)


@pytest.mark.slow
def test_a_doubt_about_the_riders_is_not_lost_where_nothing_can_carry_them():
    corridor, demand, policy = case("fork")
    doubted = replace(scaled(demand, 100), notes=("A routine note.", Caution("One row holds 9,999 ons.")))
    with pytest.raises(zg.InputError, match=r"shorter headways\.\nOne row holds 9,999 ons\.$"):
        zg.design(corridor, doubted, policy, strategies=["zonal-local"])


@pytest.mark.slow
def test_part_of_a_stops_name_is_answered_with_the_whole(sample):
    with pytest.raises(zg.InputError, match=r"such as Newton Corner \(1104\)"):
        zg.read_gtfs(sample, ["1"]).find("newton c")


def test_each_point_of_the_frontier_is_a_design():
    for point in zg.design(*case("star")).frontier.iloc[::3].itertuples():
        design = zg.design(*case("star"), objective="time", fleet=point.buses).recommended
        assert (design.buses, design.wait_minutes + design.ride_minutes) == pytest.approx(
            (point.buses, point.trip_minutes)
        )


@pytest.mark.slow
def test_a_thinned_frontier_says_so_and_still_holds_the_recommended_design(monkeypatch):
    monkeypatch.setattr(frontier, "MOST_WORK", 1e5)
    study = zg.design(*brute.random_case(1, stops=20, branching=0, candidates=1, riders=40).library())
    assert any("the frontier's zones use the designs' own termini" in note for note in study.notes)
    first, best = study.frontier.iloc[0], study.recommended
    assert (first.buses, first.trip_minutes) == pytest.approx((best.buses, best.wait_minutes + best.ride_minutes))


@pytest.mark.slow
def test_many_branches_on_one_trunk_are_improved_one_at_a_time():
    made = brute.random_case(4, stops=7, branching=0, headways=(6, 12, 20), riders=60)
    made.next[2:] = [1] * 6
    made.terminus[2:] = [True] * 6
    made.trips = {(d, outer, inner): rate for (d, outer, inner), rate in made.trips.items() if inner < 2}
    study = zg.design(*made.library(), strategies=["conventional"])
    assert any("one route at a time" in note for note in study.notes)
    assert 0 <= study.recommended.buses - brute.best(made, brute.every_design(made, "conventional")).buses <= 1
    assert not study._findings.recommended.overloaded


@pytest.mark.slow
@pytest.mark.parametrize("name", ["line", "tree"])
def test_headroom_is_where_the_same_zones_need_another_bus(name):
    corridor, demand, policy = case(name)
    findings = zg.design(corridor, demand, policy)._findings
    zones = tuple(replace(route, headway_minutes=None) for route in findings.recommended.plan)

    def buses(riders=1.0, times=1.0):
        def longer(ways):
            return tuple(way and replace(way, minutes=way.minutes * times) for way in ways)

        places = tuple(replace(p, link=longer(p.link), nonstop=longer(p.nonstop)) for p in corridor.places)
        study = zg.evaluate(
            replace(corridor, places=places), scaled(demand, riders), zones, policy, strategies=["today"]
        )
        return study.designs["plan"].buses, study.designs["conventional"].buses

    room, needed = findings.headroom, findings.recommended.buses
    assert buses(riders=1 + room.demand_growth)[0] == needed < buses(riders=1.002 + room.demand_growth)[0]
    assert buses(times=1 + room.run_time_growth)[0] == needed < buses(times=1.002 + room.run_time_growth)[0]
    assert [room.buses_saved_at_lower, room.buses_saved_at_higher] == [np.diff(buses(f)).item() for f in (0.9, 1.1)]


def test_only_a_planners_own_plan_can_be_overloaded_in_the_busiest_hour():
    corridor, demand, policy = case("line")
    busy = replace(demand, busiest_hour=("07:30-08:30", scaled(demand, 1.5)))
    tight = zg.design(corridor, demand, policy, strategies=["zonal-local"])._findings.recommended
    assert zg.design(corridor, busy, policy, strategies=["zonal-local"])._findings.headroom.busiest_hour_overloads == ()
    findings = zg.evaluate(corridor, busy, tight.plan, policy, strategies=["zonal-local"])._findings
    over = [route for route in tight.routes if 1.5 * route.peak_load > 1.2 * policy.capacity]
    assert over and not findings.plan.overloaded
    assert [tuple(vars(overload).values()) for overload in findings.headroom.busiest_hour_overloads] == [
        (route.key, pytest.approx(1.5 * route.peak_load), pytest.approx(1.2 * policy.capacity)) for route in over
    ]


@pytest.mark.slow
def test_gains_and_losses_add_up_to_the_change_in_rider_time():
    findings = zg.design(*case("tree"))._findings
    best, base = findings.recommended, findings.baseline
    change = np.nansum(sum(findings.change(best)) * base.stop_riders)
    assert change == pytest.approx(best.rider_minutes_per_hour - base.rider_minutes_per_hour)


def test_an_express_must_save_enough_time():
    corridor, demand, policy = case("fork")
    study = zg.design(corridor, demand, replace(policy, express_saving_minutes=60))
    assert study.plans_tried.kind.tolist() == ["all-local"]
    assert study.designs["express-local"].buses == study.designs["zonal-deadhead"].buses


@pytest.mark.slow
def test_boundaries_are_thinned_toward_where_a_nonstop_path_leaves():
    made = brute.random_case(
        0, stops=20, branching=0, candidates=1, riders=30, plan_boundaries=3, express_saving_minutes=0
    )
    made.link = [(0, 0)] + [(2, 2)] * 20
    made.own_nonstop = [(None, None)] * 21
    made.own_nonstop[16] = (8, 8)
    study = zg.design(*made.library())
    assert len(study.plans_tried) == 3 * 2 + 1
    assert "Stop 20 to Stop 16" in study.plans_tried.express_area.tolist()


@pytest.mark.slow
def test_progress_rises_and_can_cancel():
    shares = []
    zg.design(*case("tree"), progress=lambda share, doing: shares.append(share))
    assert shares == sorted(shares)
    assert shares[-1] == 1

    def cancel(share, doing):
        raise zg.Cancelled

    with pytest.raises(zg.Cancelled):
        zg.design(*case("tree"), progress=cancel)


@pytest.mark.slow
def test_termini_can_be_named_and_forbidden():
    def starts(**options):
        design = zg.design(*case("line"), **options).to_dict()["designs"]["zonal-local"]
        return {route["terminus"] for route in design["routes"]}

    assert starts(termini=["s02"]) == {"s08", "s02"}
    assert starts(not_termini=starts()) & starts() == {"s08"}


@pytest.mark.slow
def test_a_study_survives_pickling():
    study = zg.design(*case("fork"), fleet=20)
    assert pickle.loads(pickle.dumps(study)).to_dict() == study.to_dict()


def test_riders_of_another_corridor_are_refused():
    with pytest.raises(zg.InputError, match="another corridor"):
        zg.design(case("line")[0], case("fork")[1])


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"max_routes": 1}, "The limit on routes"), ({"termini": ["s08"]}, "No bus may turn short")],
)
def test_where_the_planners_own_limit_is_why_zoning_gains_nothing_it_is_named(options, reason):
    assert zg.design(*case("line"), strategies=["zonal-local"], **options).notes[0].startswith(reason)


@pytest.mark.parametrize("strategy", ["conventional", "zonal-express"])
def test_zoning_is_not_ruled_out_where_it_was_not_tried_for_every_rider(strategy):
    study = zg.design(*case("line"), strategies=[strategy])
    assert "zoning" not in " ".join([study.headline, *study.notes])


@pytest.mark.slow
def test_savings_are_not_quoted_against_vehicles_that_do_not_exist():
    vehicles = [{"name": "long", "capacity": 80, "available": 4}, {"name": "short", "available": 14}]
    study = zg.design(*line([(f"s{n}", "s0", 100) for n in range(1, 9)], 8, 4), zg.Policy(vehicles=vehicles))
    assert study.to_dict()["buses_saved"] is None
    assert "All-stop service cannot carry the riders with these vehicles" in study.headline


def test_the_summary_is_labelled_by_strategy():
    summary = zg.design(*case("line")).summary
    assert summary.loc["conventional", "buses"] == 17
    assert summary.index.tolist() == summary.strategy.tolist()


def test_a_design_that_is_shown_for_want_of_a_whole_one_is_not_passed_off_as_the_answer():
    study = zg.design(*line([("s8", "s0", 100), ("s8", "s1", 500)], 8, 4), fleet=6)
    assert study.recommended is None
    assert "no design that carries every rider" in study.headline


@pytest.mark.slow
def test_one_of_many_branches_may_carry_the_trunk(monkeypatch):
    made = brute.random_case(5, stops=7, branching=0, headways=(4, 6, 8, 10, 12, 15, 20), riders=200)
    made.next[3:], made.terminus[3:] = [2] * 5, [True] * 5
    made.trips = {(d, outer, inner): rate for (d, outer, inner), rate in made.trips.items() if inner < 3}
    improved = zg.design(*made.library(), strategies=["conventional"]).recommended.buses
    monkeypatch.setattr(headways, "EXACT_ROUTES", 5)
    assert improved == zg.design(*made.library(), strategies=["conventional"]).recommended.buses


@pytest.mark.slow
@pytest.mark.parametrize(("headways", "said"), [([3, 4, 6, 12], True), ([3, 3.9, 4, 6, 12], False)])
def test_a_saving_that_owes_something_to_a_step_in_the_headways_says_so(headways, said):
    study = zg.design(*line([("s4", "s0", 245), ("s1", "s0", 510)]), zg.Policy(headways=headways))
    assert study.recommended.buses < study.designs["conventional"].buses
    assert any("Part of the saving may be rounding" in note for note in study.notes) == said
