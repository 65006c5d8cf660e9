"""How the day is cut, and what each period is given of the counts."""

from dataclasses import replace

import pytest

from zonal_gis import InputError
from zonal_gis.day import run_day
from zonal_gis.request import Request
from zonal_gis.write.day import words

from .days import line

ALL_DAY = [(5.5, 25.5, 10, 3, 6)]


def run(request, **options):
    return run_day(replace(request, **{"strategies": ("conventional",), **options}))


def hours(day):
    return [str(period.period) for period in day.periods]


def starts(trips):
    return sorted(trip.start for trip in trips)


def by_name(counts, names):
    """Each stop's totals in some named hours."""
    hour = counts.trip_start.str[:2].astype(int)
    named = counts.assign(period=hour.map({at: name for name, span in names.items() for at in range(*span)}))
    return named.groupby(["period", "direction", "stop_id"], sort=False)[["ons", "offs"]].sum().reset_index()


@pytest.mark.slow
def test_the_default_periods_hold_every_trip_and_end_with_the_service(tmp_path):
    day = run(line(tmp_path, ALL_DAY))
    assert hours(day) == [
        *("05:30-07:00", "07:00-09:00", "09:00-14:00", "14:00-16:00"),
        *("16:00-18:00", "18:00-21:00", "21:00-25:30"),
    ]
    assert day.today.trips == 240
    assert day.today.modelled.riders == pytest.approx(20 * 7 * 6 * 1.2)


@pytest.mark.slow
def test_a_route_of_the_peaks_gets_no_trips_between_them(tmp_path):
    day = run(line(tmp_path, [(6, 9.5, 5, 3, 6), (15, 19, 5, 3, 6)]))
    assert hours(day) == ["06:00-07:00", "07:00-09:00", "09:00-09:30", "15:00-16:00", "16:00-18:00", "18:00-19:00"]
    assert not day.keeps_today
    assert not [start for start in starts(day.design.timetable.trips) if 10 * 60 < start < 14.5 * 60]


@pytest.mark.slow
def test_a_period_with_a_break_in_its_service_is_kept(tmp_path):
    day = run(line(tmp_path, [(7, 10, 5, 3, 6), (13, 14, 5, 3, 6)]))
    assert [period.why_kept for period in day.periods] == ["", "a break in service"]


@pytest.mark.slow
def test_trips_outside_the_named_periods_are_kept(tmp_path):
    bands = [(6, 7, 10, 3, 6), (7, 9, 5, 3, 6), (9, 16, 10, 3, 6), (16, 18, 5, 3, 6), (18, 20, 10, 3, 6)]
    day = run(line(tmp_path, bands), periods=("16:00-18:00", "07:00-09:00"))
    assert hours(day) == ["07:00-09:00", "16:00-18:00"]
    outside = [start for start in starts(day.today.timetable.kept) if not (420 <= start < 540 or 960 <= start < 1080)]
    assert starts(day.design.timetable.kept) == outside
    assert any("leave out 120 of today's 216 trips" in note for note in day.notes)


@pytest.mark.slow
def test_the_small_hours_are_the_end_of_the_service_day(tmp_path):
    assert hours(run(line(tmp_path, ALL_DAY), periods=("00:00-02:00",))) == ["24:00-26:00"]


@pytest.mark.slow
def test_a_period_with_no_counts_keeps_todays_trips_and_says_so(tmp_path):
    request = line(tmp_path, [(7, 14, 5, 3, 6)])
    day = run(request, counts=request.counts[request.counts.trip_start < "09"])
    assert [(period.kept, period.findings is None) for period in day.periods] == [(False, False), (True, True)]
    assert day.periods[1].buses == day.periods[0].todays_buses
    assert starts(day.design.timetable.kept) == [start for start in starts(day.today.timetable.kept) if start >= 540]
    assert "09:00-14:00 has no counts, so today's trips are kept" in words.warnings(day)[0]


@pytest.mark.slow
def test_named_periods_have_the_riders_of_their_names(tmp_path):
    request = line(tmp_path, [(6, 9, 10, 3, 20), (9, 15, 10, 3, 5), (15, 18, 10, 3, 9)])
    counts = by_name(request.counts, {"AM": (6, 9), "MID": (9, 15), "PM": (15, 18)})
    day = run(request, counts=counts, periods=("am=06:00-09:00", "MID=09:00-15:00", "15:00-18:00"))
    riders = [period.findings and period.findings.demand.assigned_per_hour for period in day.periods]
    assert riders == [pytest.approx(20 * 8.4), pytest.approx(5 * 8.4), None]
    with pytest.raises(InputError, match=r"by named period \(AM, MID and PM\)") as error:
        run(request, counts=counts)
    assert error.value.option == "periods"
    with pytest.raises(InputError, match='no period named "NIGHT"'):
        run(request, counts=counts, periods=("NIGHT=06:00-09:00",))


def test_a_named_periods_riders_all_ride_while_buses_run(tmp_path):
    request = line(tmp_path, [(7, 18, 10, 3, 10)])
    counts = by_name(request.counts, {"AM": (4, 9), "DAY": (9, 18)})
    day = run(request, counts=counts, periods=("AM=04:00-09:00",))
    assert day.periods[0].findings.demand.assigned_per_hour == pytest.approx(84)
    assert any("has trips only in 07:00-09:00" in warning for warning in words.warnings(day))


def test_a_days_totals_are_refused_with_the_reason(tmp_path):
    request = line(tmp_path, ALL_DAY)
    totals = request.counts.groupby(["direction", "stop_id"], sort=False)[["ons", "offs"]].sum().reset_index()
    with pytest.raises(InputError, match="cannot say how many ride in each period") as error:
        run(request, counts=totals)
    assert error.value.option == "counts"


@pytest.mark.parametrize(
    ("options", "said", "option"),
    [
        ({"periods": ("07:00-10:00", "09:00-12:00")}, "overlap", "periods"),
        ({"periods": ("morning",)}, '"morning" is not a period', "periods"),
        ({"periods": ("AM=06:00-07:00", "am=07:00-09:00")}, "count twice", "periods"),
        ({"max_termini": -1}, "0 or more", "max_termini"),
        ({"fleet": 0}, "1 or more", "fleet"),
        ({"counts": None}, "No riders", "counts"),
        ({"assume_demand": True}, "Give one", "counts"),
        ({}, "needs a GTFS feed", "source"),
    ],
)
def test_bad_options_are_refused_before_any_file_is_read(options, said, option):
    with pytest.raises(InputError, match=said) as error:
        run_day(replace(Request("nowhere.zip", counts="nowhere.csv"), **options))
    assert error.value.option == option


def test_periods_with_no_trips_are_refused(tmp_path):
    with pytest.raises(InputError, match="No period can be designed: 02:00-04:00 has no trips"):
        run(line(tmp_path, [(7, 9, 10, 3, 6)]), periods=("02:00-04:00",))


@pytest.mark.slow
def test_a_period_that_the_counts_only_stray_into_is_kept(tmp_path):
    request = line(tmp_path, [(7, 14, 5, 3, 6)])
    day = run(request, counts=request.counts[request.counts.trip_start < "09:10"])
    assert [period.why_kept for period in day.periods] == ["", "too few counted trips"]


@pytest.mark.slow
def test_a_period_in_which_nobody_was_counted_riding_is_kept(tmp_path):
    day = run(line(tmp_path, [(7, 9, 5, 3, 6), (9, 14, 10, 3, 0)]))
    assert [period.kept for period in day.periods] == [False, True]


@pytest.mark.slow
def test_an_uneven_period_is_warned_of_with_shorter_periods_that_can_be_run(tmp_path):
    request = line(tmp_path, [(9, 10, 3, 3, 8), (10, 14, 6, 3, 4)])
    (warning,) = (warning for warning in words.warnings(run(request)) if "closer together in 09:00-10:00" in warning)
    (remedy,) = warning.remedies
    assert hours(run(request, periods=remedy.value)) == ["09:00-10:00", "10:00-14:00"]
