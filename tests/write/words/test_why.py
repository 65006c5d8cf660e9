"""Each reason that the finding can give, on a corridor where it is the true one."""

import pytest

from zonal_gis import Policy
from zonal_gis.write import words

from .studies import line, on_feed

FLAT = (("F", "A", 400),)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"termini": ("F",)}, "No bus may turn short of the end of the line"),
        ({"max_routes": 1}, "The limit on routes allows one from each end"),
        ({"objective": "cost", "policy": Policy(rider_hour_value=100)}, "outweighs the buses saved"),
        ({"objective": "time", "fleet": 20, "trips": FLAT}, "outweighs any quicker rides"),
        ({"trips": (("F", "A", 10), ("C", "A", 30))}, "the longest permitted headway, 20 min, that sets"),
        ({"trips": FLAT}, "over half their peak load from the first stops on"),
        ({"trips": (("F", "A", 100), ("E", "A", 300)), "minutes": 2}, "would free only 0.3 of a bus"),
        ({"termini": ("E",), "minutes": 4}, "frees none once each route has whole buses"),
    ],
)
def test_each_reason_for_no_gain(options, reason):
    findings = line(**options)
    assert findings.recommended is findings.conventional
    assert "Zoning gains nothing here" in words.headline(findings)
    assert reason in words.reasons(findings)[0]


def test_without_those_limits_the_same_riders_gain():
    assert line().recommended.buses < line().conventional.buses
    assert words.reasons(line())[0].startswith("This corridor suits zoning")


def test_it_is_said_which_kind_suits_and_what_the_other_would_need():
    both = {"strategies": ("short-turn", "zonal-local"), "policy": Policy(headways=(7.5, 10, 15))}
    thin_end = line((("F", "A", 60), ("C", "A", 330)), **both)
    assert thin_end.recommended.strategy == "short-turn"
    assert "a short turn at C runs it" in words.headline(thin_end)
    assert words.reasons(thin_end)[0].startswith("This corridor suits short turns")
    assert words.reasons(thin_end)[1].startswith("Zoning would need")
    assert "Zoning gains nothing here, nor does short-turning." in words.headline(line(FLAT, **both))


def test_the_papers_ratio_is_blamed_only_where_it_is_low():
    turnover = line((("F", "D", 200), ("E", "D", 50), ("D", "B", 100), ("C", "A", 200)))
    assert "many ride between stops" in words.reasons(turnover)[1] and "PV/UB 0.55" in words.reasons(turnover)[1]
    assert "no obstacle to zoning" in words.reasons(line(FLAT))[1]


def test_what_was_not_tried_is_not_ruled_out():
    findings = line(strategies=("conventional",))
    assert "gains nothing" not in words.headline(findings)
    assert words.reasons(findings) == []


@pytest.mark.parametrize(
    ("findings", "freedom"),
    [
        (lambda: on_feed(6, (("F", "A", 490),), policy=Policy(headways=(5,))), "not one that the policy lists"),
        (
            lambda: on_feed(15, (("F", "A", 60), ("C", "A", 330)), ("conventional",), extra=(("ABC", 10),)),
            "only part of the line",
        ),
    ],
)
def test_it_is_said_how_today_beats_all_stop_service(findings, freedom):
    assert findings().keeps_today
    assert freedom in words.reasons(findings())[0]


def test_the_load_of_one_pattern_is_not_taken_for_the_routes():
    said = words.reasons(on_feed(5, extra=(("ABC", 10),)))[0]
    assert "on their fullest pattern" in said and "with riders spread evenly" in said


def test_retuning_names_the_spare_room_and_the_new_headway():
    assert "carry 33 at their fullest, against a capacity of 50" in words.reasons(on_feed(5))[0]
    assert "max_headway_minutes" not in words.reasons(on_feed(5))[0]
    thin = words.reasons(on_feed(5, (("F", "A", 100),)))[0]
    assert "every 19 min in place of every 5 min" in thin and "max_headway_minutes" in thin
