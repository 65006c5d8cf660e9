"""GTFS-ride and TIDES."""

import zipfile

import pandas as pd
import pytest

from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.read.counts import describe_counts

from .exports import (
    WEEK,
    all_day,
    by_stop,
    clock,
    corridor_of,
    export,
    is_right,
    on_dates,
    sample_table,
    scaled,
    seconds,
    visits,
    warnings,
)

RIDE = {"trip_id": "trip", "stop_id": "stop", "stop_sequence": "sequence"}
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def board_alight(rows, **more):
    facts = {
        "record_use": 0,
        "schedule_relationship": 0,
        "service_date": 20260303,
        "service_departure_time": rows["time"],
    }
    return export(rows, RIDE, ("boardings", "alightings"), **facts | more)


def ridership(rows, days="1111100", riders=("total_boardings", "total_alightings"), **more):
    """Totals for the four weeks from Monday 2 March 2026."""
    dates = {"ridership_start_date": 20260302, "ridership_end_date": 20260329, **dict(zip(DAYS, days, strict=True))}
    directions = (rows["direction"] == "inbound").astype(int)
    return export(rows, {"route_id": "route", "stop_id": "stop"}, riders, direction_id=directions, **dates | more)


def stop_visits(rows, zone="-05:00", hours=0):
    stamps = pd.to_datetime(rows["date"]) + pd.to_timedelta(rows["seconds"] + 3600 * hours, "s")
    doors = {"boarding_1": rows["ons"] * 0.75, "alighting_1": rows["offs"] * 0.25}
    doors |= {"boarding_2": rows["ons"] * 0.25, "alighting_2": rows["offs"] * 0.75}
    names = {"service_date": "date", "trip_id_performed": "trip", "trip_stop_sequence": "sequence", "stop_id": "stop"}
    times = stamps.dt.strftime("%Y-%m-%dT%H:%M:%S") + zone
    return export(rows, names, (), actual_arrival_time=times, **doors, departure_load=5)


def test_trips_with_no_counter_carry_what_their_neighbours_do():
    rows = visits()
    rows = rows[~((rows["direction"] == "inbound") & (rows["number"] % 8 < 3))]
    table = export(rows, RIDE, ("boardings", "alightings"), record_use=0)
    demand = is_right(table, within=0.05, warning="no counts for 9 of the 24 trips of route 1 inbound")
    assert [(row.trips_scheduled, row.trips_counted) for row in demand.coverage] == [
        (24, 15),
        (24, 24),
        (16, 10),
        (16, 16),
    ]


@pytest.mark.slow
def test_the_trips_of_frequencies_share_an_id():
    headways = {"1-in-1": 300, "1-out-1": 300, "2-in-1": 450, "2-out-1": 450}
    trips, times = (
        table[table["trip_id"].isin(headways)] for table in map(sample_table, ("trips.txt", "stop_times.txt"))
    )
    firsts = seconds(times.groupby("trip_id")["departure_time"].first())
    frequencies = pd.DataFrame(
        {"start_time": clock(firsts - 7200), "end_time": "11:00:00", "headway_secs": pd.Series(headways)}
    )
    repeating = corridor_of(trips=trips, stop_times=times, frequencies=frequencies.rename_axis("trip_id").reset_index())
    rows = visits(shoulders=True)
    rows["trip"] = rows["trip"].str.replace(r"-\d.*", "-1", regex=True)
    demand = is_right(board_alight(rows), repeating)
    assert [row.trips_counted for row in demand.coverage] == [24, 24, 16, 16]


def test_added_trips_add_their_riders():
    rows = visits()
    shared = (rows["direction"] == "inbound") & (rows["number"] % 4 == 1)
    half = scaled(rows[shared], 0.5)
    added = half.assign(trip="X" + half["trip"], time=clock(half["seconds"] + 90))
    is_right(pd.concat([board_alight(rows[~shared]), board_alight(half), board_alight(added, schedule_relationship=5)]))


def test_a_replacement_stands_for_the_trip_that_was_cancelled():
    rows = visits()
    lost = rows["number"] % 8 == 1
    cancelled = board_alight(scaled(rows[lost], 0), record_use=1, schedule_relationship=2)
    spare = rows[lost].assign(trip=lambda rows: "X" + rows["trip"], time=lambda rows: clock(rows["seconds"] + 140))
    is_right(pd.concat([board_alight(rows[~lost]), cancelled, board_alight(spare, schedule_relationship=6)]))


def test_rows_without_counts_are_not_zeros():
    rows = visits()
    lost = rows["number"] % 3 == 1
    cancelled = board_alight(scaled(rows[lost], 0), record_use=1, schedule_relationship=1)
    is_right(pd.concat([board_alight(rows, service_date=20260304), board_alight(rows[~lost]), cancelled]))


@pytest.fixture(scope="module")
def two_calendars():
    calendar, trips, times = map(sample_table, ("calendar.txt", "trips.txt", "stop_times.txt"))
    return corridor_of(
        "1",
        calendar=pd.concat(
            [calendar.assign(end_date="20260630"), calendar.assign(service_id="F", start_date="20260901")]
        ),
        trips=pd.concat([trips, trips.assign(trip_id="F" + trips["trip_id"], service_id="F")]),
        stop_times=pd.concat([times, times.assign(trip_id="F" + times["trip_id"])]),
    )


@pytest.mark.slow
def test_the_trips_of_another_calendar_keep_their_routes(two_calendars):
    rows = visits()
    is_right(board_alight(rows.assign(trip="F" + rows["trip"]), service_date=20260915), two_calendars, routes="1")


def test_with_no_dates_only_the_trips_that_run_on_the_day_count(two_calendars):
    rows = visits()
    both = pd.concat([rows, scaled(rows, 0.3).assign(trip="F" + rows["trip"])])
    is_right(export(both, RIDE, record_use=0), two_calendars, routes="1")


def test_totals_are_divided_by_their_days_and_cut_to_their_hours():
    rows, morning = by_stop(), {"ridership_start_time": "07:00:00", "ridership_end_time": "09:00:00"}
    midday = {"ridership_start_time": "09:00:00", "ridership_end_time": "15:00:00"}
    whole_route = ridership(scaled(rows[:1], 999).assign(stop=""), **morning)
    parts = [ridership(scaled(rows, 20), **morning), ridership(scaled(rows, 33), **midday), whole_route]
    is_right(
        pd.concat(
            [
                *parts,
                ridership(scaled(rows, 2), "0000011", **morning),
                ridership(scaled(rows, 22), "1111111", **morning),
            ]
        )
    )


def test_totals_by_trip_take_the_feeds_times():
    rows = visits(shoulders=True)
    is_right(ridership(scaled(rows, 20), trip_id=rows["trip"]), all_day())


def test_averages_of_whole_days_are_an_estimate():
    day = {"service_start_time": "00:00:00", "service_end_time": "24:00:00"}
    rows, names = scaled(by_stop(), 3), ("average_boardings", "average_alightings")
    assert is_right(ridership(rows, riders=names, **day), all_day(), warning="an estimate").from_daily_totals
    assert is_right(ridership(scaled(rows, 20)), all_day(), warning="an estimate").from_daily_totals
    assert "weekdays and weekends together" in warnings(read_counts(ridership(rows, "1111111", names), all_day()))


@pytest.mark.slow
def test_stop_visits_with_two_doors():
    table = stop_visits(on_dates(visits(True), WEEK[4:6]))
    is_right(table)
    is_right(table.assign(trip_id_performed=table["trip_id_performed"].map(hash)), routes="1")
    assert describe_counts(table).roles["trip_id"] == "trip_id_performed"


@pytest.mark.slow
@pytest.mark.parametrize(("hours", "warning"), [(5, ""), (0, "taken as local")])
def test_stop_visits_in_utc(hours, warning):
    is_right(stop_visits(on_dates(visits(True), WEEK[:1]), "Z", hours), all_day(), warning=warning)


def test_visits_with_missing_data_are_not_zeros():
    table = stop_visits(on_dates(visits(), WEEK[:2])).assign(schedule_relationship="Scheduled").astype(object)
    doors = [name for name in table if name[-1] in "12"]
    table.loc[:300, [*doors, "schedule_relationship"]] = [0, 0, 0, 0, "Missing"]
    lost = table["trip_id_performed"] == table["trip_id_performed"][300]
    table.loc[lost & (table["service_date"] == WEEK[0]), doors] = "NA"
    is_right(table)


@pytest.mark.slow
@pytest.mark.parametrize("packing", ["folder", "file", "zip"])
def test_trips_performed_gives_the_visits_their_trips(tmp_path, packing):
    rows = on_dates(visits(True), WEEK[:1])
    empty = rows[rows["number"] < 9].assign(number=lambda rows: rows["number"] + 9000, trip="")
    rows = pd.concat([rows.assign(kind="In service"), empty.assign(kind="Deadhead")], ignore_index=True)
    names = {"service_date": "date", "trip_id_performed": "number", "trip_id_scheduled": "trip", "trip_type": "kind"}
    tables = {
        "stop_visits.csv": stop_visits(rows.assign(trip=rows["number"])).drop(columns="actual_arrival_time"),
        "trips_performed.csv": export(rows, names, ()).drop_duplicates(),
    }
    with zipfile.ZipFile(tmp_path / "tides.zip", "w") as archive:
        for name, table in tables.items():
            table.to_csv(tmp_path / name, index=False)
            archive.write(tmp_path / name, f"data/{name}")
    is_right(
        {"folder": tmp_path, "file": tmp_path / "stop_visits.csv", "zip": tmp_path / "tides.zip"}[packing], all_day()
    )


@pytest.mark.slow
def test_another_routes_trips_are_left_out_without_a_word():
    is_right(board_alight(visits()), routes="2")
