"""A planner's own timed routes: read, checked, completed and priced."""

import csv
import io
from dataclasses import replace

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.model.policy import Vehicle

from ..test_cases import CASES, case, scaled

HEADER = "service,terminus,headway_minutes,offset_in_minutes,offset_out_minutes,vehicle,terminal\n"


def table(*rows):
    return pd.read_csv(io.StringIO(HEADER + "\n".join(rows)))


def priced(name, plan, factor=1, **rules):
    corridor, demand, policy = case(name)
    study = zg.evaluate(
        corridor, scaled(demand, factor), plan, policy=replace(policy, **rules), strategies=["conventional"]
    )
    return study._findings.plan


def offsets(solution):
    return [route.offsets for route in solution.routes]


@pytest.mark.parametrize("name", ["timed-line", "timed-fork"])
def test_the_worked_plans_price_exactly(name):
    expected = next(csv.DictReader((CASES / name / "expected.csv").read_text().splitlines()))
    solution = priced(name, CASES / name / "plan.csv")
    assert solution.buses == int(expected["buses"])
    assert solution.rider_minutes_per_hour == pytest.approx(float(expected["rider_minutes_per_hour_at_most"]), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "headways"), [("timed-line", (7.3, 11.7)), ("timed-fork", (9.75, 11.25))])
def test_a_written_plan_prices_again_to_the_same_figures(name, headways, tmp_path):
    corridor, demand, policy = case(name)
    study = zg.design(corridor, demand, policy=replace(policy, headways=headways), strategies=["short-turn"])
    design = study._findings.recommended
    assert design.strategy == "short-turn"
    study.write(tmp_path)
    again = priced(name, tmp_path / "plan.csv")
    assert [route.buses for route in again.routes] == [route.buses for route in design.routes]
    assert offsets(again) == offsets(design)
    assert again.rider_minutes_per_hour == pytest.approx(design.rider_minutes_per_hour, rel=1e-12)


def test_given_offsets_are_kept_and_a_long_stand_costs_a_bus():
    prompt = priced("timed-line", table("timed,s10,12,0,0", "timed,s04,12,10,10"), layover_share=0, layover_minutes=0)
    late = priced("timed-line", table("timed,s10,12,0.1,0", "timed,s04,12,10,10"), layover_share=0, layover_minutes=0)
    assert offsets(late) == [(0.1, 0), (10, 10)]
    assert [route.buses for route in late.routes] == [prompt.routes[0].buses + 1, prompt.routes[1].buses]


def test_empty_offsets_are_chosen_beside_given_ones():
    given = priced("timed-fork", CASES / "timed-fork" / "plan.csv")
    chosen = priced("timed-fork", table("timed,s04,12,0,0", "timed,s10,12,6,8", "timed,s07,,,"))
    assert {route.terminus: route.offsets for route in chosen.routes}.items() >= {(4, (0, 0)), (10, (6, 8))}
    assert not any(route.deadheads or route.overloaded for route in chosen.routes)
    assert (chosen.buses, chosen.rider_minutes_per_hour) <= (given.buses, given.rider_minutes_per_hour + 1e-6)


def test_all_that_is_empty_is_chosen():
    given = priced("timed-fork", CASES / "timed-fork" / "plan.csv")
    chosen = priced("timed-fork", pd.DataFrame({"service": "timed", "terminus": ["s07", "s04", "s10"]}))
    assert (chosen.buses, chosen.rider_minutes_per_hour) <= (given.buses, given.rider_minutes_per_hour + 1e-6)


def test_an_empty_headway_is_one_that_the_offsets_fit():
    solution = priced("timed-line", table("timed,s10,,0,0", "timed,s04,,,10"))
    assert [(route.headway_minutes, route.deadheads) for route in solution.routes] == [(12, False), (12, True)]


def test_a_plan_may_have_a_headway_of_its_own_where_none_of_the_policys_would_do():
    assert priced("timed-fork", CASES / "timed-fork" / "plan.csv", headways=(2,)).buses == 16


def test_a_named_vehicle_is_kept_and_another_is_chosen():
    vehicles = (Vehicle(name="small", capacity=20), Vehicle(name="large", capacity=70))
    solution = priced("timed-line", table("timed,s10,,,", "timed,s04,,,,small"), vehicles=vehicles)
    assert [route.vehicle for route in solution.routes] == ["large", "small"]
    assert not any(route.overloaded for route in solution.routes)


def test_an_overloaded_plan_is_priced_as_near_to_capacity_as_it_can_be():
    def excess(solution):
        return sum(max(0, route.peak_load - route.capacity) for route in solution.routes)

    chosen = priced("timed-line", table("timed,s10,12,,", "timed,s04,12,,"), factor=1.6)
    even = priced("timed-line", table("timed,s10,12,0,0", "timed,s04,12,6,6"), factor=1.6)
    assert 0 < excess(chosen) < excess(even)


def test_another_arc_may_have_another_service():
    corridor = case("star")[0]
    first, *_ = corridor.beyond[0]
    rows = [
        ("timed" if corridor.on_path[end, first] else "all-stop", corridor.places[end].id) for end in corridor.extremes
    ]
    solution = priced("star", pd.DataFrame(rows, columns=["service", "terminus"]))
    assert solution.carries_all
    assert {(route.service, None in route.offsets) for route in solution.routes} == {
        ("timed", False),
        ("all-stop", True),
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["timed,s10,12,0,0", "timed,s04,10,5,5"], "headways of 10 and 12 min"),
        (["timed,s10,12,0,0", "timed,s04,12,12,5"], "s04 has an offset_in_minutes of 12"),
        (["timed,s10,12,0,0", "timed,s04,12,-1,5"], "offset_in_minutes"),
        (["timed,s10,12,0,0", "timed,s04,12,5,11.5"], "offset_out_minutes of 0 and 11.5. Keep them at least a minute"),
        (["timed,s10,,0,0", "timed,s04,,5,15"], "The policy's longest headway is 12 min"),
        (["timed,s10,12,0,0", "timed,s04,12,5,"], "s04 has no offset_out_minutes, but outbound is the peak"),
        (["timed,s10,12,,0", "timed,s04,12,5,5"], "s10"),
        (["timed,s04,12,0,0"], "s10"),
        (["all-stop,s10,12,,", "timed,s04,12,5,5"], "s10 is all-stop, but shares its way"),
        (["all-stop,s10,12,0,0"], "only timed routes have offsets"),
        (["timed,s10,12,0,0,,s01"], "must run to downtown"),
        (["timed,s10,1.5,,", "timed,s04,,,"], "cannot be a minute apart in a headway of 1.5"),
        (["timed,s10,3,0,0", "timed,s04,3,1.5,1.5", "timed,s01,3,,"], "leave no place"),
    ],
)
def test_a_plan_that_cannot_be_timed_is_refused_with_the_reason(rows, said):
    with pytest.raises(zg.InputError, match=said):
        priced("timed-line", table(*rows))
