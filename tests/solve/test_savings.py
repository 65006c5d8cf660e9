"""What a saving is: its baseline, its price, and the three picks."""

from dataclasses import replace

import pytest

import zonal_gis as zg
from zonal_gis.messages import Caution
from zonal_gis.model.policy import HEADWAYS
from zonal_gis.model.schedule import Blocks

from .test_cases import scaled

SIMPLE = {"strategies": ["zonal-local"]}


@pytest.fixture(scope="module")
def route(sample):
    corridor = zg.read_gtfs(sample, ["1"])
    return corridor, zg.read_counts(sample / "counts.csv", corridor)


def findings_of(corridor, demand, options=SIMPLE, **policy):
    return zg.design(corridor, demand, zg.Policy(**policy), **options)._findings


def test_the_baseline_is_all_stop_service_where_today_has_buses_to_spare(route):
    findings = findings_of(*route)
    best, base = findings.recommended, findings.baseline
    assert base is findings.conventional and findings.today.buses > base.buses > best.buses
    hours = (best.rider_minutes_per_hour - base.rider_minutes_per_hour) / 60 / (base.buses - best.buses)
    assert tuple(vars(findings.saving(best)).values()) == (base.buses - best.buses, pytest.approx(hours), hours <= 10)
    for value, worth_it in ((149 / hours, True), (151 / hours, False)):
        dearer = replace(findings, policy=replace(findings.policy, rider_hour_value=value))
        assert dearer.saving(best).worth_it is worth_it


def test_the_baseline_is_today_where_that_needs_fewer_buses(route):
    findings = findings_of(*route, headways=[3])
    assert findings.baseline is findings.today and findings.keeps_today
    assert findings.saving(findings.recommended).buses == findings.today.buses - findings.recommended.buses < 0
    assert findings.saving(findings.recommended).rider_hours_per_bus is None


@pytest.mark.parametrize("rule", [{"capacity": 30}, {"max_headway_minutes": 4}])
def test_today_is_no_baseline_where_it_is_overloaded_or_runs_too_seldom(route, rule):
    findings = findings_of(*route, headways=[3], **rule)
    assert findings.today.buses < findings.conventional.buses
    assert findings.baseline is findings.conventional and not findings.keeps_today


def test_the_longest_headway_cuts_any_list(route):
    assert findings_of(*route).policy.headways == HEADWAYS and len(HEADWAYS) == 53
    assert findings_of(*route, max_headway_minutes=6).policy.headways == HEADWAYS[:17]
    assert findings_of(*route, headways=[4, 6, 12], max_headway_minutes=10).policy.headways == (4, 6)
    with pytest.raises(zg.InputError, match="below its shortest headway"):
        zg.Policy(headways=[5, 10], max_headway_minutes=4)


@pytest.mark.slow
@pytest.mark.parametrize("rider_hour_value", [15, 150])
def test_each_pick_says_how_to_get_it(route, rider_hour_value):
    findings = findings_of(*route, {}, rider_hour_value=rider_hour_value)
    assert [pick.name for pick in findings.picks] == ["fewest-buses", "least-cost", "todays-buses"]
    for pick in findings.picks:
        options = {remedy.option: remedy.value for remedy in pick.options}
        again, design = findings_of(*route, options, rider_hour_value=rider_hour_value).recommended, pick.solution
        assert (again.strategy, again.buses) == (design.strategy, design.buses)
        assert again.trip_minutes == pytest.approx(design.trip_minutes)
        assert (design.buses, pytest.approx(design.trip_minutes)) in [
            (p.buses, p.trip_minutes) for p in findings.frontier
        ]


def test_today_is_the_pick_for_its_own_buses_where_no_design_is_quicker(route):
    findings = findings_of(*route, headways=[6, 12])
    assert findings.picks[-1].solution is findings.today and findings.picks[-1].options == ()


def test_with_limited_vehicles_the_objectives_own_design_is_the_only_pick(route):
    findings = findings_of(*route, vehicles=[{"name": "long", "capacity": 75, "available": 4}, {"name": "short"}])
    assert [(pick.name, pick.solution) for pick in findings.picks] == [("fewest-buses", findings.recommended)]


def test_the_saving_at_higher_demand_is_against_that_demands_own_baseline(route):
    corridor, demand = route
    policy = {"headways": [3]}
    fullest = findings_of(corridor, demand, **policy).today.routes[0].peak_load
    findings = findings_of(corridor, scaled(demand, 48 / fullest), **policy)
    assert findings.baseline is findings.today
    assert findings.saving(findings.recommended).buses < findings.headroom.buses_saved_at_higher == 0


def test_a_terminus_is_a_warning_until_the_planner_names_it(route):
    def unchecked(**options):
        findings = findings_of(*route, SIMPLE | options)
        assert len(findings.recommended.routes) > 1
        return [note for note in findings.cautions if "Nobody has checked" in note]

    inner = findings_of(*route).recommended.routes[1]
    assert unchecked() and unchecked(not_termini=["1102"])
    assert not unchecked(termini=[route[0].places[inner.terminus].id])


def test_the_layover_that_is_advised_brings_today_to_the_agencys_own(route):
    corridor, demand = route

    def note_on_blocks(**policy):
        with_blocks = replace(corridor, schedule=replace(corridor.schedule, blocks=Blocks(23, 0.35)))
        return next(note for note in findings_of(with_blocks, demand, **policy).notes if "feed's blocks" in note)

    advice = note_on_blocks()
    assert isinstance(advice, Caution)
    followed = note_on_blocks(layover_share=float(advice.rstrip(".").split()[-1]))
    assert not isinstance(followed, Caution) and "comes to 35%" in followed
