"""Counts with a row for each trip at each stop."""

import pandas as pd
import pytest

from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts

from ..read.corridors import feed_corridor, pattern, table_corridor

TWO_TRIPS = feed_corridor(pattern("a1 b1 c1 D1", starts=(425, 510)))


def trip(start, riders=10, stops=("a1", "D1"), **more):
    return pd.DataFrame({"trip_start": start, "stop_id": stops, "ons": [riders, 0], "offs": [0, riders], **more})


def read(*tables, corridor=TWO_TRIPS, **options):
    return read_counts(pd.concat(tables), corridor, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    "starts",
    [
        ("06:59", "7:00:00", "08:30", "09:00"),
        ("7:05 PM", "7:05 AM", "8:30a", "12:10 a.m."),
        (659, 705, 830, 1905),
        (0.25, 7 / 24, 0.354166667, 0.375),
        (21600, 25500, 30600, 32400),
        (365, 425, 510, 570),
        (45720.25, 45720.3, 45720.35, 45720.375),
        ("2025-03-04T06:00", "2025-03-04 07:05:00", "2025-03-04 8:30 AM", "2025-03-04 19:05"),
    ],
)
def test_only_trips_that_start_in_the_period_count(starts):
    assert read(*map(trip, starts, (100, 4, 6, 100))).counted_per_hour == 5


def test_trips_may_be_named_by_their_starts():
    table = pd.concat([trip("7:05 AM"), trip("8:30 AM", 4), trip("7:05 PM")]).rename(columns={"trip_start": "Trip"})
    assert read(table).counted_per_hour == 7


def test_starts_under_an_unknown_name_are_known_by_being_the_same_at_every_stop():
    table = pd.concat([trip(f"07:{minute}") for minute in range(10, 20)]).rename(columns={"trip_start": "Dep"})
    assert read(table).counted_per_hour == 50


def test_a_timestamp_may_be_midnight():
    assert (
        read(*(trip(pd.Timestamp(f"2025-03-04 {time}")) for time in ("00:00", "07:05", "08:30"))).counted_per_hour == 10
    )


def test_a_period_across_midnight():
    corridor = feed_corridor(period="23:00-01:00")
    assert read(*map(trip, ("23:10", "00:10", "24:40", "01:10")), corridor=corridor).counted_per_hour == 15


def test_a_bad_time_and_a_period_with_no_trips_are_errors():
    with pytest.raises(InputError, match='row 3: trip_start cannot be "soon"'):
        read(trip("07:05"), trip("soon"))
    with pytest.raises(InputError, match="its trips start in 16:05-17:00"):
        read(trip("16:05"), trip("17:00"))


def test_the_busiest_hour():
    hour, demand = read(trip("07:05", 4), trip("07:50", 10), trip("08:40", 8)).busiest_hour
    assert (hour, demand.assigned_per_hour) == ("07:45-08:45", pytest.approx(18))


def test_the_busiest_hour_has_the_fullest_link_and_not_the_most_boardings():
    short_rides = trip("07:05", 8, ("a1", "b1")), trip("07:05", 8, ("c1", "D1"))
    hour, demand = read(*short_rides, trip("08:50", 10)).busiest_hour
    assert (hour, demand.assigned_per_hour) == ("08:00-09:00", pytest.approx(10))


def test_each_trip_is_averaged_over_its_own_dates_and_weekends_are_left_out():
    days = [trip("07:05", 4, date="03/03/2025"), trip("07:05", 8, date="04/03/2025"), trip("08:30", date="04/03/2025")]
    demand = read(*days, trip("07:15", 90, date="08/03/2025"))
    assert demand.counted_per_hour == 8
    assert any("only the 2 weekdays" in note for note in demand.notes)


def test_starts_that_vary_from_day_to_day_are_not_more_trips():
    days = [trip(f"0{hour}:0{day}", date=f"2025-03-0{day}") for day in (3, 4, 5) for hour in (7, 8)]
    assert read(*days).counted_per_hour == pytest.approx(10)


@pytest.mark.parametrize(("column", "values"), [("day_type", ("Wk", "Sa")), ("vague", "AB")])
def test_two_timetables_are_refused_though_no_trip_repeats(column, values):
    starts = zip(("07:05", "08:30", "07:15", "08:15"), (0, 0, 1, 1), strict=True)
    with pytest.raises(InputError, match=f'where={{"{column}": '):
        read(*(trip(start, **{column: values[which]}) for start, which in starts))


def test_periods_within_the_designed_one_are_no_fault():
    assert read(trip("07:05", period="early"), trip("08:30", period="peak")).counted_per_hour == 10


def test_hours_do_not_override_a_full_count_of_the_period():
    assert read(trip("07:05"), trip("08:30"), trip("15:00"), hours=12).counted_per_hour == 10


def test_with_no_feed_the_period_or_else_the_hours_choose_the_trips():
    day = [trip(start, riders, ("a", "D")) for start, riders in (("07:05", 4), ("16:05", 6), ("16:55", 10))]
    assert read(*day, corridor=table_corridor()).counted_per_hour == 2
    assert read(*day, corridor=table_corridor(), hours=2).counted_per_hour == 2
    assert read(*day, corridor=table_corridor(), period="16:00-17:00").counted_per_hour == 16
    assert read(*day, corridor=table_corridor(), hours=10).counted_per_hour == 2


def test_a_trip_starts_at_its_first_stops_time():
    rows = [trip("", 4, trip_id="p", time=["06:50", "07:20"]), trip("", 6, trip_id="q", time=["08:55", "09:20"])]
    assert read(*rows).counted_per_hour == 3


def test_gtfs_ride(tmp_path):
    (tmp_path / "board_alight.txt").write_text(
        "trip_id,stop_id,stop_sequence,record_use,boardings,alightings,service_date\n"
        "1-a1-425,a1,1,0,4,0,20250303\n1-a1-425,D1,4,0,0,4,20250303\n"
        "1-a1-425,a1,1,0,8,0,20250304\n1-a1-425,D1,4,0,0,8,20250304\n"
        "1-a1-425,a1,1,1,,,20250305\n"
        "1-a1-510,a1,1,0,10,0,20250304\n1-a1-510,D1,4,0,0,10,20250304\n"
        "another,a1,1,0,99,0,20250304\nanother,D1,4,0,0,99,20250304\n"
    )
    assert read_counts(tmp_path, TWO_TRIPS).counted_per_hour == 8
