"""The day's timetable and its count, measured on the feed that is written."""

from dataclasses import replace
from itertools import pairwise

import pytest

from zonal_gis import Policy
from zonal_gis.day import run_day
from zonal_gis.day.blocks import Journey, block
from zonal_gis.model.period import Period
from zonal_gis.run import run, sample_request
from zonal_gis.solve.findings.compare import Detail
from zonal_gis.timetable import timetable_of
from zonal_gis.write.day import words
from zonal_gis.write.gtfs import write_timetable

from . import checks, days

pytestmark = pytest.mark.slow

INNER = (4, 4, 4, 4, 110, 110, 110)
SHAPES = {
    "a slow peak between quick hours": [(5, 7, 10, 2, 2), (7, 9, 3, 6, 40), (9, 14, 6, 2, 5), (14, 16, 6, 5, 9)],
    "short turns that come and go": [(6, 7, 8, 3, 3), (7, 9, 3, 4, INNER), (9, 14, 8, 3, 3), (14, 16, 3, 5, INNER)],
    "kept hours between designed ones": [(6, 7, 4, 3, 4), (7, 9, 15, 4, 18), (9, 14, 4, 3, 4), (14, 15, 20, 2, 12)],
}


def written(day, budget, folder):
    write_timetable(budget.timetable, day.corridor, folder / "gtfs.zip", purpose="A test", version="1", colours={})
    return checks.read_trips(folder / "gtfs.zip")


@pytest.fixture(scope="module", params=["sample", *SHAPES])
def made(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("day")
    day = days.sample() if request.param == "sample" else run_day(days.line(folder, SHAPES[request.param]))
    assert sum(not period.kept for period in day.periods) > 1
    return day, written(day, day.design, folder), written(day, day.today, folder)


def test_no_stop_waits_longer_than_the_longer_headway_where_periods_meet(made):
    day, trips, _ = made
    long, measured = checks.long_waits(trips, checks.period_finder(day, trips))
    assert not long
    assert measured > 50


def test_the_measure_sees_a_missing_trip(made):
    day, trips, _ = made
    period_of = checks.period_finder(day, trips)
    edge = next(period.period.start for period in day.periods[1:] if not period.kept)
    assert checks.long_waits([trip for trip in trips if not -10 <= trip["start"] - edge < 25], period_of)[0]


def test_the_service_begins_no_later_and_ends_no_earlier_than_today(made):
    _, trips, todays = made
    after = checks.buses_at_stops(trips)
    for key, before in checks.buses_at_stops(todays).items():
        if key in after:
            assert after[key][0][0] <= before[0][0] + 0.02, key
            assert after[key][-1][0] >= before[-1][0] - 0.02, key


def test_the_blocks_are_the_peak_buses_and_can_be_run(made):
    day, *feeds = made
    for budget, trips in zip((day.design, day.today), feeds, strict=True):
        blocks = checks.blocks_of(trips)
        assert len(blocks) == budget.peak_buses
        dwell_at_the_ends = 60 * budget.run_hours - sum(trip["end"] - trip["start"] for trip in trips)
        assert -0.5 < dwell_at_the_ends < 1.5 * len(budget.timetable.trips) + 0.5
        for own in blocks.values():
            stands = [later["start"] - trip["end"] for trip, later in pairwise(own)]
            assert min(stands, default=0) > -0.02
            assert sum(stands) >= sum(0.1 * (trip["end"] - trip["start"]) + 1 for trip in own[1:-1]) - 0.1


def test_no_period_has_more_buses_than_today_or_other_termini_than_the_days(made):
    day = made[0]
    assert all(period.buses <= period.todays_buses for period in day.periods)
    used = {trip.route.terminus for trip in day.design.timetable.trips} - set(day.corridor.extremes)
    assert used == set(day.termini)
    assert len(used) <= day.max_termini


def test_a_letter_is_one_route_all_day(made):
    termini = {(trip.route.key, trip.route.terminus) for trip in made[0].design.timetable.trips}
    assert len(termini) == len(dict(termini))


def test_every_design_of_a_period_fits_its_own_buses():
    findings = run(sample_request(), detail=Detail.FINDING)
    for solution in filter(lambda own: own and own is not findings.today, findings.solutions.values()):
        trips = timetable_of(findings, solution, period=Period(420, 660)).trips
        journeys = [
            Journey(trip.start, trip.end, trip.origin, trip.destination, findings.corridor)
            for trip in trips
            if not trip.pass_.deadheads
        ]
        assert solution.buses - len(solution.routes) <= block(journeys, findings.policy).buses.max() < solution.buses


def test_todays_count_is_that_of_a_sum_by_hand(tmp_path):
    """Trips of 21 minutes leave each end every 15, and a round trip owes 6.2 of layover: four buses, none empty."""
    day = run_day(replace(days.line(tmp_path, [(7, 9, 15, 3, 19)]), strategies=("conventional",)))
    today = day.today
    assert (today.peak_buses, today.trips, today.deadhead_hours) == (4, 16, 0)
    assert today.bus_hours == pytest.approx(8 * 48.2 / 60)
    assert today.cost == pytest.approx(150 * today.bus_hours)
    assert max(today.buses_in_service(range(360, 660, 15))) == 4


def test_where_no_period_changes_the_timetable_is_todays(tmp_path):
    request = days.line(tmp_path, [(7, 14, 15, 3, 19)])
    day = run_day(replace(request, policy=Policy(headways=(5, 60)), strategies=("conventional",)))
    assert day.keeps_today
    assert day.design is day.retuned is day.today
    assert "keep today's service" in words.essentials(day)[0]
    starts = [trip["start"] for trip in written(day, day.design, tmp_path)]
    assert starts == sorted(start + later for start in range(420, 840, 15) for later in (0, 3))


def test_overloaded_trips_stay_where_nothing_fits_and_that_is_a_warning(tmp_path):
    day = run_day(days.line(tmp_path, [(7, 9, 15, 3, (400, 0, 0, 0, 0, 0, 0))]))
    assert day.periods[0].why_kept == "nothing else fits"
    assert any("overloaded in 07:00-09:00" in warning for warning in words.warnings(day))
    assert "takes more buses to put right" in words.headline(day)


def test_buses_of_two_types_share_no_block(tmp_path):
    policy = Policy(vehicles=[{"name": "long", "capacity": 80}, {"name": "short", "capacity": 12, "bus_hour_cost": 90}])
    request = days.line(tmp_path, [(7, 9, 4, 3, 70), (9, 14, 6, 3, 4)])
    day = run_day(replace(request, policy=policy, strategies=("conventional",)))
    types = {(trip.block, trip.route.vehicle) for trip in day.design.timetable.trips}
    assert {vehicle for _, vehicle in types} == {"long", "short"}
    assert len(types) == len(dict(types))
    assert 90 < day.design.cost / day.design.bus_hours < 150


def test_a_fleet_that_cannot_be_kept_to_is_a_warning(tmp_path):
    day = run_day(replace(days.line(tmp_path, [(7, 9, 5, 3, 70)]), fleet=2, strategies=("conventional",)))
    assert any("more than the 2 of" in warning for warning in words.warnings(day))
