"""The headline: what it leads with, whose saving it is, the price and the verdict."""

from dataclasses import replace

import pytest

from zonal_gis import Policy
from zonal_gis.messages import Caution, Remedy, worded
from zonal_gis.model.schedule import Blocks
from zonal_gis.request import as_flag, as_label
from zonal_gis.write import words
from zonal_gis.write.summary import as_dict

from .studies import line, on_feed, planned

ALL_STOP = ["service", "terminus", "headway_minutes"]


def price(design, against):
    return (design.trip_minutes - against.trip_minutes) * 400 / 60 / (against.buses - design.buses)


def test_it_leads_with_today_and_separates_retuning_from_the_design():
    findings = on_feed(5)
    today, all_stop, best = findings.today, findings.conventional, findings.recommended
    assert (today.buses, all_stop.buses, best.buses) == (23, 16, 11)
    longer = best.trip_minutes - today.trip_minutes
    assert words.essentials(findings) == [
        "Route 1, weekday 07:00-09:00: zoning at Stop C runs it with 11 buses, 12 fewer than today.",
        "Retuning all-stop headways alone would save 7 of those, and zoning saves 5 more.",
        f"The mean trip takes {best.trip_minutes:.1f} min, {longer:.1f} more than today.",
        f"Saving the last 5 buses costs riders {price(best, all_stop):.1f} hours per bus-hour, "
        "below the break-even of 10, so they are worth saving.",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("value", "opening", "verdict"),
    [
        (45, "runs it with 11 buses, 12 fewer than today.", "so they are just worth saving"),
        (60, "could run it with 11 buses, 12 fewer than today, but the last 5 are not worth saving.", "above the"),
        (300, "12 fewer than today, but that is not worth what it costs riders.", "Saving the first 7 buses costs"),
        (0, "runs it with 11 buses, 12 fewer than today.", "on which the policy sets no value"),
    ],
)
def test_the_first_sentence_never_advises_what_the_verdict_rejects(value, opening, verdict):
    findings = on_feed(5, policy=Policy(rider_hour_value=value))
    rejected = as_dict(findings)["worth_it"] is False
    assert words.essentials(findings)[0].endswith(opening)
    assert verdict in words.headline(findings)
    assert ("not worth" in opening) == rejected == ("Counting riders' time" in words.headline(findings))
    assert ("suits zoning" in " ".join(words.details(findings))) != rejected
    assert words.remarks(findings, findings.recommended) == ["fewest buses", *["not worth it"] * rejected]
    assert "recommend" not in " ".join([words.headline(findings), *words.details(findings)])


def test_retuning_alone_has_its_price_against_today():
    findings = on_feed(5, strategies=("conventional",), policy=Policy(rider_hour_value=300))
    said = words.headline(findings)
    assert words.doubts(findings, findings.recommended) == ["not worth it"]
    assert "retuned all-stop service could run it with 16 buses, 7 fewer than today, but that is not worth" in said
    assert (
        f"Against today, saving 7 buses costs riders {price(findings.conventional, findings.today):.1f} hours" in said
    )


def test_keeping_todays_service_is_an_answer():
    findings = on_feed(6, (("F", "A", 490),), policy=Policy(headways=(5,)))
    opening, nothing, nearest = words.essentials(findings)
    assert ": keep today's service, with 19 buses" in opening
    assert nothing == "Nothing that was tried needs fewer buses."
    assert "23 buses, 4 more than today" in nearest
    assert [words.standing(findings, design) for design in (findings.today, findings.recommended)] == [
        "fewest buses",
        "",
    ]
    assert [words.pick_doubts(findings, pick) for pick in findings.picks] == [["today does better"]] * 2 + [[]]
    found = as_dict(findings)
    assert (found["baseline"], found["recommended"], found["buses_saved"]) == ("today", "conventional", -4)
    assert found["rider_hours_per_bus_saved"] is found["worth_it"] is None


def test_buses_that_an_overloaded_service_lacks_are_not_called_fewer_than_today():
    said = words.headline(on_feed(10))
    assert "11 buses, 1 fewer than today" in said
    assert "Today's service is overloaded. All-stop service would need 15 buses to put that right" in said
    assert "Against all-stop service, saving 4 buses" in said


def test_service_that_is_too_infrequent_gets_more_buses_and_the_reason():
    findings = on_feed(20, (("F", "A", 100),), policy=Policy(max_headway_minutes=10))
    assert "12 buses, 6 more than today" in words.headline(findings)
    assert "runs less often than every 10 min" in words.headline(findings)
    assert words.doubts(findings, findings.today) == ["too infrequent"]


@pytest.mark.parametrize("buses", [23, 26])
def test_the_agencys_own_count_is_given_where_it_differs(buses):
    findings = on_feed(5)
    schedule = replace(findings.corridor.schedule, blocks=Blocks(buses, 0.3))
    said = words.headline(replace(findings, corridor=replace(findings.corridor, schedule=schedule)))
    assert said.endswith("23 buses at the policy's layover, though the feed's blocks use 26.") == (buses == 26)


def test_without_a_feed_the_other_side_is_all_stop_service():
    said = words.headline(line())
    assert "12 buses, 4 fewer than all-stop service" in said and "today" not in said


def test_another_objective_is_named():
    assert ": for the least total cost, zoning" in words.headline(on_feed(5, objective="cost"))
    assert "25 buses, 2 more than today" in words.headline(on_feed(5, objective="time", fleet=25))


def test_where_no_design_carries_everyone_the_routes_shown_are_owned_up_to():
    findings = line((("F", "A", 100), ("F", "C", 300)), strategies=("zonal-express",), fleet=8)
    assert "no design that carries every rider" in words.headline(findings)
    assert "All-stop service would need 16 buses" in words.headline(findings)
    assert words.details(findings)[0].startswith("The routes shown are those of express zones")


@pytest.mark.parametrize(
    ("field", "mark"), [("assumed", "assumed riders"), ("from_daily_totals", "riders from daily totals")]
)
def test_an_estimate_is_marked_before_the_finding(field, mark):
    findings = on_feed(5)
    estimated = replace(findings, demand=replace(findings.demand, **{field: True}))
    assert words.headline(estimated).startswith(f"With {mark}, an estimate for Route 1")
    assert as_dict(estimated)["demand"][field] is True
    assert "estimate" not in words.headline(findings)


def test_a_plan_is_set_against_today_and_the_best_design():
    said = words.headline(planned([("all-stop", "F", 6)], ALL_STOP))
    assert "your plan needs 19 buses, 4 fewer than today" in said
    assert "needs 11 buses, 8 fewer than your plan" in said


@pytest.mark.parametrize(
    ("headway", "busiest", "warning"),
    [
        (10, None, "Your plan is overloaded: route A carries 66.7 a bus against a limit of 50."),
        (7.5, 1.5, "In the busiest hour, 07:30-08:30, your plan is overloaded: route A carries 75.0 a bus"),
    ],
)
def test_an_overloaded_plan_is_warned_of_and_claims_no_saving(headway, busiest, warning):
    findings = planned([("all-stop", "F", headway)], ALL_STOP, busiest=busiest)
    assert ": your plan is overloaded" in words.essentials(findings)[0]
    assert "worth saving" not in words.headline(findings)
    assert words.warnings(findings)[0].startswith(warning)


def test_warnings_stand_apart_from_routine_notes_and_keep_their_remedies():
    caution = Caution("Check it with ", Remedy("termini"), ".")
    findings = replace(on_feed(5), notes=("Routine.", caution))
    assert (words.notes(findings), words.warnings(findings)) == (["Routine."], [caution])
    assert worded(words.warnings(findings)[0], as_label) == "Check it with “Allowed termini”."
    found = as_dict(findings)
    assert found["warnings"] == ["Check it with --termini."]
    assert {"Routine.", *found["warnings"]} <= set(found["notes"])


def test_a_saving_that_owes_a_bus_to_a_long_step_in_the_headways_is_warned_of():
    coarse, fine = on_feed(5, policy=Policy(headways=(5, 10, 20))), on_feed(5)
    assert coarse.conventional.buses > fine.conventional.buses
    assert words.warnings(coarse)[0].startswith("Part of the saving may be rounding: all-stop service runs every 5 min")
    assert "rounding" not in " ".join(words.warnings(fine))


def test_each_pick_says_how_to_get_it_and_that_gets_it():
    policy = Policy(rider_hour_value=60)
    findings = on_feed(5, policy=policy)
    told = [worded(words.pick_options(findings, pick, " "), as_flag) for pick in findings.picks]
    assert told == ["Shown here", "--objective cost", "--objective time --fleet 23"]
    for pick in findings.picks[1:]:
        options = {remedy.option: remedy.value for remedy in words.pick_options(findings, pick).remedies}
        got = on_feed(5, policy=policy, **options).recommended
        assert f"{got.buses} buses" in words.pick_words(findings, pick)
        assert f"{got.trip_minutes:.1f} min" in words.pick_words(findings, pick)


def test_a_strategy_that_only_repeats_another_is_folded_but_keeps_its_json():
    findings = line((("F", "A", 400),), strategies=("zonal-local", "zonal-deadhead"))
    assert words.repeats(findings) == {"zonal-local": "conventional", "zonal-deadhead": "conventional"}
    assert set(words.repeats(findings)) < set(as_dict(findings)["designs"])
    assert words.repeats(line()) == {}


def test_who_gains_and_loses_is_counted_in_riders():
    findings = on_feed(5, objective="time", fleet=25)
    said = words.gains_and_losses(findings, findings.today, "today")
    assert said.startswith("Against today, 300 of the 400 riders an hour have a shorter trip, and 100 a longer one.")
    assert said in words.details(findings)
