"""The sample's counts in the layouts that agencies export. Each must give the sample's own riders."""

import datetime

import numpy as np
import pandas as pd
import pytest

from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.messages import Caution
from zonal_gis.read.od import read_od

from .exports import (
    PLAIN,
    WEEK,
    all_day,
    by_stop,
    clock,
    corridor,
    corridor_of,
    export,
    is_right,
    on_dates,
    refusal,
    remedy_of,
    sample_table,
    scaled,
    visits,
    warnings,
)

TOTALS = {"route": "route", "direction": "direction", "stop_id": "stop"}


def caution(demand, words):
    return next(note for note in demand.notes if isinstance(note, Caution) and words in note)


@pytest.mark.slow
def test_trip_ids_of_an_older_feed():
    rows = visits()
    rows["trip"] += np.where((rows["direction"] == "inbound") & (rows["number"] % 8 < 3), "_old", "")
    table = export(rows, TOTALS | {"Trip ID": "trip"}, ("APC Boarding", "APC Alighting"))
    is_right(table)
    is_right(table, all_day())


@pytest.mark.slow
def test_unknown_trip_ids_of_any_time_of_day_are_set_aside_and_filled_in():
    rows = visits(shoulders=True)
    rows["trip"] += np.where(rows["number"] % 8 == 3, "_old", "")
    is_right(
        export(rows, TOTALS | {"trip_id": "trip"}), all_day(), within=0.03, warning="a trip id that the feed lacks"
    )


def test_the_files_own_trip_numbers_are_not_taken_for_the_feeds():
    rows, trips, times = visits(), sample_table("trips.txt"), sample_table("stop_times.txt")
    ids = dict(zip(trips["trip_id"], range(1, 81), strict=True))
    numbered = corridor_of(
        trips=trips.replace({"trip_id": ids}), stop_times=times.assign(trip_id=times["trip_id"].map(ids))
    )
    rows["trip"] = rows.groupby(["start", "trip"]).ngroup() + 1
    demand = is_right(export(rows, TOTALS | {"trip_number": "trip"}), numbered, hours=2)
    assert [row.trips_counted for row in demand.coverage] == [24, 24, 16, 16]
    is_right(export(rows, {"trip_number": "trip", "stop_id": "stop"}), numbered, hours=2)


def test_the_feeds_trip_ids_are_found_under_any_name():
    is_right(export(visits(True), {"Fahrt": "trip", "stop": "stop"}), all_day())


@pytest.mark.slow
@pytest.mark.parametrize(
    "form",
    [
        "{:%A, %B} {d}, 2026",
        "{:%d-%b-%y}",
        "{:%d%b%Y}:00:00:00",
        "{:%m/%d/%Y} 12:00:00 AM",
        "{:%a %d.%m.%Y}",
        "{d} de marzo de 2026",
        "{:%Y%m%d}",
        "20,260,30{d}",
        "{:%y-%m-%d}",
        "{:%A}",
    ],
)
def test_of_a_week_of_dates_only_the_weekdays_count(form):
    rows = on_dates(by_stop())
    is_right(export(rows, TOTALS, day=[form.format(date, d=date.day) for date in rows["date"]]), hours=2)


@pytest.mark.slow
def test_dates_in_words_on_rows_by_trip():
    rows = on_dates(visits())
    is_right(export(rows, date=[f"{date:%A, %B} {date.day}, {date.year}" for date in rows["date"]]))


@pytest.mark.slow
def test_a_date_in_three_columns_with_door_times():
    rows = on_dates(visits(True), WEEK[3:6])
    names = {"STOP_SEQ": "sequence", "STOP_ID": "stop", "ROUTE": "route", "TRIP_ID": "number", "TIMESTOP": "time"}
    dates = {"MO": 3, "DAY": [date.day for date in rows["date"]], "YR": 2026}
    is_right(export(rows, names, ("ON", "OFF"), **dates, TIMEDOORCLOSE=clock(rows["seconds"] + 9), DOORDWELL="0:00:09"))


@pytest.mark.slow
def test_a_date_that_cannot_be_read_is_never_a_weekday():
    rows = on_dates(by_stop())
    table = export(rows, TOTALS, date=[f"D{date.day}" for date in rows["date"]])
    is_right(table, **remedy_of(refusal(table, "cannot be read", hours=2), hours=2))
    table["date"] = [str(date) if date.weekday() < 6 else "??" for date in rows["date"]]
    is_right(table, hours=2, warning='a date that cannot be read ("??")')


def test_counts_of_the_weekend_alone_are_warned_of():
    table = export(on_dates(visits(), WEEK[5:6]), PLAIN | {"date": "date"})
    assert "of 2026-03-07, and the design is for a weekday" in warnings(read_counts(table, corridor()))


@pytest.mark.slow
@pytest.mark.parametrize("own_trips", [True, False])
def test_a_holiday_among_the_weekdays_is_left_out(own_trips):
    rows = visits()
    holiday = scaled(rows, 0.4)
    if own_trips:
        holiday = scaled(rows[rows["number"] % 5 == 0], 0.8)
        holiday = holiday.assign(number=holiday["number"] + 1000, time=clock(holiday["seconds"] + 120))
    rows = pd.concat([holiday.assign(date=WEEK[0]), on_dates(rows, WEEK[1:5])], ignore_index=True)
    names = {"ROUTE": "route", "TRIP_NUMBER": "number", "STOP_NUMBER": "stop", "ARRIVAL_TIME": "time"}
    demand = is_right(export(rows, names, OPERATION_DATE=[f"{date:%d-%b-%y}".upper() for date in rows["date"]]))
    assert any("02-MAR-26 were left out" in note for note in demand.notes)


@pytest.mark.slow
@pytest.mark.parametrize("column", ["route_id", "route"])
def test_route_ids_that_are_other_routes_short_names(column):
    routes = sample_table("routes.txt").assign(route_short_name=["2", "3"])
    table = export(by_stop(), {column: "route", "direction": "direction", "stop_id": "stop"})
    is_right(table, corridor_of("1,2", routes=routes), hours=2)


def test_a_lettered_variant_at_a_routes_stops_is_added_and_can_be_left_out():
    rows = by_stop()
    first = rows[rows["route"] == "1"]
    rows = pd.concat([scaled(first, 0.6), scaled(first, 0.4).assign(route="1A"), rows[rows["route"] == "2"]])
    demand = is_right(export(rows, TOTALS), hours=2, warning='"1A" were added to route 1')
    without = read_counts(export(rows, TOTALS), corridor(), **remedy_of(caution(demand, "1A"), hours=2))
    assert without.counted_per_hour == pytest.approx(demand.counted_per_hour - 0.2 * first["ons"].sum())


@pytest.mark.slow
def test_an_unknown_route_at_the_corridors_stops_is_warned_of_and_can_be_added():
    rows = visits()
    rows.loc[(rows["route"] == "2") & (rows["number"] % 2 == 0), "route"] = "902"
    demand = read_counts(export(rows), corridor())
    is_right(export(rows), **remedy_of(caution(demand, "a route that the feed lacks (902)")))


@pytest.mark.slow
def test_another_route_of_the_feed_is_no_cause_for_warning():
    is_right(export(visits()), routes="1")
    is_right(export(visits(), {"trip_start": "start", "trip": "number", "stop": "stop"}), routes="1")
    is_right(export(visits(), {"trip": "number", "time": "time", "stop": "stop"}), routes="2")


def test_a_column_that_lists_each_stops_routes():
    rows = by_stop().groupby("stop").agg(route=("route", ", ".join), ons=("ons", "sum"), offs=("offs", "sum"))
    is_right(rows.reset_index(), hours=2, within=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["{}-Watertown Square", "Route {}", "00{}", "{} Watertown Sq", "RT{}"])
def test_averages_by_period_with_routes_in_words(form):
    rows = by_stop()
    parts = [
        scaled(rows, a * b).assign(day=day, period=period)
        for day, a in (("1-Weekday", 1), ("2-Saturday", 0.4))
        for period, b in (("1-EARLY AM", 0.3), ("2-AM PEAK", 1), ("3-MIDDAY", 1.7))
    ]
    rows = pd.concat(parts).assign(route=lambda rows: rows["route"].map(form.format))
    names = TOTALS | {"Day Of Week": "day", "Time Period": "period"}
    table = export(rows, names, ("Time Period AVG On", "Time Period AVG Off"), **{"Time Period AVG Load": 1.5})
    is_right(table, **remedy_of(refusal(table, "more than once"), 1, hours=2))


def test_kinds_of_day_as_letters():
    rows = pd.concat(
        [scaled(by_stop(), share).assign(key=key) for key, share in zip("WSUX", (1, 0.4, 0.3, 0.1), strict=True)]
    )
    names = {"ROUTE_NUMBER": "route", "DIRECTION": "direction", "SERVICE_KEY": "key", "LOCATION_ID": "stop"}
    table = export(rows, names, ("ONS", "OFFS"), SUMMARY_BEGIN_DATE="2026-03-01")
    is_right(table, **remedy_of(refusal(table, '"SERVICE_KEY": "W"', hours=2), hours=2))


def test_a_trip_id_under_another_name_with_blanks_for_zeros():
    rows = visits(True).replace({"ons": {0: None}, "offs": {0: None}})
    names = {"Route": "route", "Direction": "direction", "PatternTripID": "number", "StopID": "stop"}
    is_right(export(rows, names, ("Boardings", "Alightings"), ScheduledTime=rows["time"].str[:5].str.lstrip("0")))


@pytest.mark.slow
def test_door_events_whose_trip_is_known_only_by_its_rows():
    rows = on_dates(visits(True), WEEK[:2])
    again = rows.assign(seconds=rows["seconds"] + 20)[::7]
    rows.loc[again.index, ["ons", "offs"]] /= 2
    rows = pd.concat([rows, scaled(again, 0.5)]).sort_index(kind="stable")
    times = {
        name: rows["date"].astype(str) + " " + clock(rows["seconds"] + by)
        for name, by in (("Door Open", 0), ("Door Close", 9))
    }
    names = {"Route": "route", "Schedule": "number", "Sequence": "sequence", "APC Date": "date", "Stop ID": "stop"}
    demand = is_right(export(rows, names, Run=rows["number"] % 17, Vehicle=700 + rows["number"] % 17, **times))
    assert any('"Schedule" as trip_id' in note for note in demand.notes)


@pytest.mark.slow
def test_buses_that_run_late_are_still_the_feeds_trips():
    rows = on_dates(visits(True), WEEK[:3])
    late = np.random.default_rng(1).normal(30, 35, 2000).astype(int)[rows.groupby(["date", "trip"]).ngroup()]
    rows["time"] = clock(rows["seconds"] + late + 4 * rows["sequence"])
    is_right(export(rows, TOTALS | {"date": "date", "journey": "number", "time": "time"}), all_day(), within=0.02)


@pytest.mark.slow
def test_stop_times_with_no_trip_count_from_their_trips_start():
    is_right(export(visits(True), TOTALS | {"time": "time"}), all_day())
    is_right(export(visits(True), {"line": "route", "stop": "stop", "Uhrzeit": "time"}))


def test_a_block_is_not_one_trip():
    rows = visits(True)
    is_right(export(rows, TOTALS | {"time": "time"}, trip=rows["number"] % 5), all_day())


def test_the_trip_the_time_and_the_date_may_be_named():
    rows = on_dates(visits(True), WEEK[4:6])
    table = export(rows, TOTALS | {"a": "number", "b": "seconds", "c": "date"})
    is_right(table, columns={"trip_id": "a", "stop_time": "b", "date": "c"})


def test_a_column_of_dates_under_an_unknown_name_is_offered():
    table = export(on_dates(by_stop()), TOTALS | {"Tag": "date"})
    is_right(table, **remedy_of(refusal(table, "the days that were counted", hours=2), 1, hours=2))


def test_a_column_of_trips_under_an_unknown_name_is_offered():
    table = export(visits(), TOTALS | {"Kurs": "number"})
    is_right(table, **remedy_of(refusal(table, "the trip, say so", hours=2), 1, hours=2))


@pytest.mark.slow
def test_swapped_ons_and_offs_are_offered_back():
    table = export(visits(), riders=("offs", "ons"))
    is_right(table, **remedy_of(refusal(table, "swap")))


@pytest.mark.slow
@pytest.mark.parametrize("form", ["{}-{}", "{} {}", "{1} ({0})", "{1} - {0}"])
def test_stops_written_with_both_id_and_name(form):
    rows = visits()
    names = [form.format(stop, name.upper()) for stop, name in zip(rows["stop"], rows["name"], strict=True)]
    more = {"Stop Name": names, "Trans Date": "2026-03-03", "Day of Week": "Tuesday", "Month": "Mar"}
    is_right(export(rows, {"Route": "route", "Trip ID": "trip", "APC Open Time": "time"}, **more))


def test_stop_numbers_of_the_files_own_give_way_to_the_names_or_to_another_column():
    rows = by_stop()
    ids = sorted(set(rows["stop"]))
    own = rows["stop"].map(dict(zip(ids, ids[7:] + ids[:7], strict=True)))
    is_right(export(rows, TOTALS | {"stop_name": "name"}).assign(stop_id=own), hours=2, within=0.02)
    is_right(export(rows, TOTALS | {"public_stop": "stop"}).assign(stop_id="P" + own), hours=2)


def test_long_ids_that_a_spreadsheet_has_rounded():
    refusal(export(visits()).assign(stop_id="4.9E+11"), r"4\.9E\+11.*rounded")
    is_right(export(visits(), PLAIN | {"stop_name": "name"}).assign(stop_id="4.9E+11"), within=0.02)
    is_right(export(visits(), trip_id="1.23457E+11"))


def test_rows_that_lack_a_route_a_time_or_a_stop_are_warned_of():
    for column, reason in (("route", "name no route"), ("trip_start", "have no time"), ("stop_id", "name no stop")):
        table = export(visits())
        table.loc[table.index % 9 == 4, column] = ""
        assert f"in rows that {reason}" in warnings(read_counts(table, corridor()))


def test_every_row_is_used_or_set_aside_for_a_named_reason():
    table = export(on_dates(visits(True), WEEK[4:6]), PLAIN | {"date": "date"})
    table = pd.concat([table, pd.DataFrame({"route": ["Total"], "ons": 1, "offs": 1})])
    first = (visits()["route"] == "1").sum()
    second = len(visits()) - first
    assert (
        f"Of the {len(table):,} rows of the table, {first:,} were used. Set aside: rows that are totals of other rows "
        f"(1); rows that are of other routes ({6 * second:,}); rows that are not of a weekday ({3 * first:,}); rows "
        f"that are outside the period ({2 * first:,})."
    ) in read_counts(table, corridor("1")).notes


def test_a_saturday_is_designed_from_saturdays():
    calendar = sample_table("calendar.txt").assign(saturday="1")
    saturday = corridor_of(date=str(datetime.date(2026, 3, 7)), calendar=calendar)
    is_right(export(scaled(on_dates(by_stop()), 1 / 0.3), TOTALS | {"date": "date"}), saturday, hours=2)
    table = export(
        pd.concat([by_stop().assign(day="Saturday"), by_stop().assign(day="Weekday")]), TOTALS | {"day": "day"}
    )
    refusal(table, '"day": "Saturday"', saturday, hours=2)


def test_a_ride_check_with_times_from_a_database():
    rows = visits(True)
    names = {"SERIAL_NUMBER": "number", "ROUTE_NUMBER": "route", "UNIQUE_STOP_NO": "stop"}
    more = {"PASSENGERS_IN": 4, "TRIP_START_TIME": "12/30/1899 " + rows["start"]}
    is_right(export(rows, names, ("PASSENGERS_ON", "PASSENGERS_OFF"), **more))


def test_stop_events_in_seconds_whose_trips_are_known_by_their_ends():
    rows = visits(True)
    more = {"service_date": "03MAR2026:00:00:00", "trip_end": rows.groupby("trip")["seconds"].transform("max")}
    is_right(export(rows, TOTALS | {"stop_time": "seconds"}, **more, vehicle=rows["number"] % 9))


def test_times_in_seconds_since_1970():
    rows = visits(True)
    midnight = int(pd.Timestamp("2026-03-03", tz="America/New_York").timestamp())
    is_right(export(rows, TOTALS | {"trip": "number"}, timestamp=midnight + rows["seconds"]), all_day())


@pytest.mark.parametrize("column", ["rider_category", "door"])
def test_rows_that_share_a_buses_riders_add_up(column):
    parts = [export(scaled(visits(), share), **{column: part}) for part, share in (("A", 0.7), ("B", 0.3))]
    is_right(pd.concat(parts))


def test_sums_over_several_days_are_brought_to_one():
    rows, sums = visits(), ("total_ons", "total_offs")
    is_right(export(scaled(rows, 2), PLAIN, sums, samples=2))
    is_right(export(scaled(rows, 2), PLAIN, sums, avg_ons=rows["ons"], avg_offs=rows["offs"]))
    is_right(export(scaled(by_stop(), 21), TOTALS, sums, weekdays=21), hours=2)


def test_daily_totals_are_known_by_their_name_or_their_label():
    rows, names = scaled(by_stop(), 3), ("AVERAGE_DAILY_BOARDINGS", "AVERAGE_DAILY_ALIGHTINGS")
    is_right(export(rows, TOTALS, names, SERVICE_PERIOD="2025-08-01"), all_day(), warning="an estimate")
    is_right(export(rows, TOTALS, period="All Day"), all_day(), warning="an estimate")


def test_stop_ids_with_an_agencys_prefix():
    is_right(export(visits()).assign(stop_id="MTA:" + visits()["stop"]))


def test_routes_that_begin_alike_are_told_apart_by_their_stops():
    table = export(visits()).assign(route="1_" + visits()["route"])
    is_right(table, warning='"1_2" was taken as it')


def test_of_days_by_number_a_weekday_is_offered():
    rows = on_dates(by_stop())
    table = export(rows, TOTALS, day_of_week=[date.isoweekday() for date in rows["date"]])
    is_right(table, **remedy_of(refusal(table, "day_of_week", hours=2), hours=2))


def test_a_count_that_no_bus_could_hold_is_warned_of():
    table = export(visits())
    table.loc[50, "ons"] = 999
    assert "for one bus at one stop, in row 51" in warnings(read_counts(table, corridor()))


def test_nobody_boards_or_alights_at_a_closed_stop():
    times = sample_table("stop_times.txt")
    shut = np.where(times["stop_id"] == "1102", "1", "0")
    closed = corridor_of(stop_times=times.assign(pickup_type=shut, drop_off_type=shut))
    [place] = closed.find("1102")
    table = pd.DataFrame({"origin": ["1101", "1102"], "destination": "1324", "riders_per_hour": [10, 5]})
    counted, listed = read_counts(export(visits()), closed), read_od(table, closed)
    for demand in (counted, listed):
        assert not demand.riders[0, place].any() and not demand.riders[0, :, place].any()
        assert any("1102" in note for note in demand.notes)
    assert listed.assigned_per_hour == 10


def test_a_route_under_a_number_of_its_own_is_known_by_its_stops():
    table = export(visits()).replace({"route": {"1": "675"}})
    is_right(table, warning='"675" was taken as it')
    is_right(table, corridor("1"), routes="1", warning='"675" was taken as it')
    refusal(table[table["route"] == "2"].assign(route="676"), "no rows for Route 1", corridor("1"))


@pytest.mark.parametrize(("column", "value"), [("trip", "mangled"), ("date", WEEK[3])])
def test_one_mislabelled_row_is_no_trip(column, value):
    rows = visits().assign(date=WEEK[1])
    rows.loc[5, column] = value
    demand = is_right(export(rows, TOTALS | {"trip_id": "trip", "time": "time", "date": "date"}), within=0.003)
    assert [row.trips_counted for row in demand.coverage] == [24, 24, 16, 16]


def test_a_few_totals_under_a_direction_of_their_own_are_warned_of():
    rows = by_stop()
    rows.loc[[1, 2], "direction"] = "other"
    assert "belong with no other stops" in warnings(read_counts(export(rows, TOTALS), corridor(), hours=2))


def test_dead_counters_are_found_in_the_light_direction_too():
    rows = on_dates(visits(), WEEK[:2])
    rows.loc[(rows["date"] == WEEK[0]) & (rows["number"] % 4 == 0), ["ons", "offs"]] = 0
    is_right(export(rows, PLAIN | {"date": "date"}), within=0.02)


def test_a_holiday_that_is_one_date_of_two_is_warned_of():
    rows = pd.concat([scaled(visits(), 0.3).assign(date="2026-09-07"), visits().assign(date="2026-09-08")])
    table = export(rows, PLAIN | {"date": "date"})
    is_right(table, **remedy_of(caution(read_counts(table, corridor()), "2026-09-07")))


@pytest.mark.parametrize(("column", "form"), [("Betriebstag", "{:%d.%m.%y}"), ("date", "day {:%j}")])
def test_the_date_that_is_offered_is_a_weekday(column, form):
    rows = on_dates(by_stop(), [WEEK[6] - datetime.timedelta(7), *WEEK])
    table = export(rows, TOTALS, **{column: rows["date"].map(form.format)})
    is_right(table, **remedy_of(refusal(table, column, hours=2), hours=2))


def test_of_columns_for_each_kind_of_day_the_weekdays_is_offered():
    rows = by_stop()
    table = export(scaled(rows, 0.3), TOTALS, ("SAT_ON", "SAT_OFF"), WKDY_ON=rows["ons"], WKDY_OFF=rows["offs"])
    is_right(table, **remedy_of(refusal(table, "2 columns", hours=2), hours=2))
    assert 'for "SAT_ON", but' in warnings(read_counts(table, corridor(), columns={"ons": "SAT_ON"}, hours=2))


def test_a_column_named_as_codes_holds_codes_where_ids_fit_as_well():
    stops = sample_table("stops.txt")
    codes = dict(zip(stops["stop_id"], np.roll(stops["stop_id"], 7), strict=True))
    rows = visits().assign(stop=visits()["stop"].map(codes))
    coded = corridor_of(stops=stops.assign(stop_code=stops["stop_id"].map(codes)))
    is_right(export(rows).rename(columns={"stop_id": "stop_code"}), coded)


@pytest.mark.parametrize(("hours", "words"), [(10, "spread evenly over 10 hours"), (12, "taken as 1 day")])
def test_totals_of_many_hours_say_how_they_were_shared_out(hours, words):
    assert words in warnings(read_counts(export(by_stop(), TOTALS), corridor(), hours=hours))


def test_an_added_trip_may_bear_the_id_of_the_one_that_it_follows():
    rows = visits().assign(relationship=0)
    shared = rows["trip"] == "1-in-5"
    half = scaled(rows[shared], 0.5)
    rows = pd.concat([rows[~shared], half, half.assign(relationship=5, time=clock(half["seconds"] + 150))])
    names = {"trip_id": "trip", "stop_id": "stop", "schedule_relationship": "relationship"}
    is_right(export(rows, names | {"service_departure_time": "time"}, record_use=0))


@pytest.mark.parametrize("empty", [("route_id",), ("ridership_start_time", "ridership_end_time")])
def test_wider_totals_of_a_ridership_file_are_set_aside(empty):
    when = {"start_date": 20260303, "end_date": 20260303, "start_time": "07:00:00", "end_time": "09:00:00"}
    table = export(by_stop(), {"route_id": "route", "stop_id": "stop"}, ("total_boardings", "total_alightings"))
    table = table.assign(**{f"ridership_{name}": value for name, value in when.items()})
    is_right(pd.concat([table, table.assign(**dict.fromkeys(empty, ""))]))


def test_a_row_of_stop_times_with_a_garbled_trip_and_no_time_is_noted():
    times = sample_table("stop_times.txt")
    times.loc[10, ["trip_id", "arrival_time", "departure_time"]] = "1-i#-1", "", ""
    assert any("1-i#-1" in note for note in corridor_of(stop_times=times).notes)


def test_means_of_fewer_trips_than_are_scheduled_are_warned_of():
    rows = by_stop()
    table = export(scaled(rows, 1 / rows["trips"]), TOTALS, ("avg_ons", "avg_offs"), observed_trips=rows["trips"] // 2)
    is_right(table, **remedy_of(caution(read_counts(table, corridor(), hours=2), "12 against 24")))
    is_right(table.assign(observed_trips=rows["trips"]), hours=2)


def test_a_stops_name_may_begin_with_total():
    stops, rows = sample_table("stops.txt"), by_stop()
    renamed = corridor_of(stops=stops.replace("Watertown Square", "Total Wine"))
    table = export(rows, {"route": "route", "direction": "direction", "stop_name": "name"})
    is_right(table.replace("Watertown Square", "Total Wine"), renamed, hours=2)
    sums = table.groupby("route", as_index=False)[["ons", "offs"]].sum().assign(stop_name="Total for route")
    is_right(pd.concat([table, sums]), hours=2)


def test_rows_that_the_file_marks_as_faulty_are_warned_of():
    rows = pd.concat([visits().assign(date=WEEK[0], valid="Y"), scaled(visits(), 0.7).assign(date=WEEK[1], valid="N")])
    table = export(rows, PLAIN | {"date": "date", "APC_VALID": "valid"})
    is_right(table, **remedy_of(caution(read_counts(table, corridor()), "APC_VALID")))
