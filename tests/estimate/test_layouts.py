"""The ways in which files lay their counts out."""

import pickle
from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx

from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.model.schedule import FeedRoute
from zonal_gis.read.corridor_table import read_corridor
from zonal_gis.read.counts import describe_counts, load_counts

from ..read.corridors import feed_corridor, frame, pattern, table_corridor, trips

BASE = frame("stop_id ons offs\na1 20 0\nb1 10 0\nD1 0 30")
RIDES = {"aD": 10, "bD": 5}


def read(table, corridor=None, **options):
    return read_counts(table, corridor or feed_corridor(), **{"hours": 2} | options)


def each(column, values, table=BASE):
    return pd.concat([table.assign(**{column: value}) for value in values])


@pytest.mark.parametrize(
    "names",
    [
        ("Stop ID", "Boardings", "Alightings"),
        ("STOP_NO", "PASSENGERS_ON", "PASSENGERS_OFF"),
        ("stopId", "AvgOns", "AvgOffs"),
        ("Stop", "pax_in", "pax_out"),
        ("Arrêt", "Montées", "Descentes"),
    ],
)
def test_columns_are_found_by_their_usual_names_and_that_is_said(names):
    demand = read(BASE.set_axis(names, axis=1).assign(on_street="Main", wheelchair_ons=1, load=7))
    assert trips(demand) == approx(RIDES)
    assert any(f'"{names[1]}" as ons' in note for note in demand.notes)


def test_a_column_may_be_named_and_then_its_partner_is_found():
    table = frame("stop am_ons am_offs pm_ons pm_offs\na1 1 0 8 0\nD1 0 1 0 8")
    with pytest.raises(InputError, match=r'columns={"ons": "am_ons"}'):
        read(table)
    demand = read(table, columns={"ons": "PM ONS"})
    assert trips(demand) == approx({"aD": 4})
    assert demand.inputs == {"counts": "(a table)", "columns": {"ons": "PM ONS"}, "count_hours": 2}


def test_directions_and_doors_may_stand_side_by_side():
    directions = frame("stop inbound_ons inbound_offs outbound_ons outbound_offs\na 8 0 0 2\nD 0 8 2 0")
    assert trips(read(directions, table_corridor())) == approx({"aD": 4, "Da": 1})
    doors = frame("stop front_ons front_offs rear_ons rear_offs\na1 6 0 2 0\nD1 0 1 0 7")
    assert trips(read(doors)) == approx({"aD": 4})


def test_stops_match_by_id_then_code_then_name():
    assert trips(read(BASE.assign(stop_id="code-" + BASE["stop_id"]))) == approx(RIDES)
    assert trips(read(BASE.assign(stop_id=["a1", "lost", "D1"], stop_name=["", "B STREET", ""]))) == approx(RIDES)
    assert trips(read(BASE.assign(stop_id=["7.0", "8", "9"]), table_corridor(["09", "008", "007"]))) == approx(
        {"00709": 10, "00809": 5}
    )


def test_a_name_that_two_stops_share_is_not_guessed():
    stops = frame("stop_id next_stop_id stop_name\nD _ D\nc D Mill\nb c b\na b Mill\nz a z")
    corridor = read_corridor(stops.assign(minutes_in=1, minutes_out=1))
    demand = read(frame("stop_name ons offs\nz 20 0\nMill 2 0\nD 0 20"), corridor)
    assert trips(demand) == approx({"zD": 10})
    assert any("left out: Mill" in note for note in demand.notes)


def test_a_cell_may_hold_both_id_and_name():
    assert trips(read(BASE.assign(stop_id=["a1 - Mill Rd", "High St (b1)", "D1: Centre"]))) == approx(RIDES)


def test_a_column_of_codes_is_not_mistaken_for_ids_that_look_alike():
    line = pattern("a1 b1 D1")
    codes = {"a1": "b1", "b1": "77", "D1": "78"}
    calls = tuple(replace(call, stop=replace(call.stop, code=codes[call.stop.id])) for call in line.legs[0].calls)
    corridor = feed_corridor(replace(line, legs=(replace(line.legs[0], calls=calls),)))
    corridor = replace(
        corridor,
        places=tuple(replace(place, stops=(None, None)) for place in corridor.places),
        schedule=replace(corridor.schedule, feed_stops={call.stop.id: call.stop for call in calls}),
    )
    assert trips(read(BASE.assign(stop_id=list(codes.values())), corridor)) == approx(RIDES)


@pytest.mark.parametrize("name", ["1", "01", "id1", "line 1", "Route 1", "1 - Mill Road"])
def test_a_route_matches_by_id_or_either_name(name):
    assert trips(read(each("route", [name, "11"]))) == approx(RIDES)


def test_where_one_routes_id_is_anothers_name_the_stops_decide():
    corridor = feed_corridor(replace(pattern("a1 b1 c1 D1"), route=FeedRoute("5", "1")))
    other = frame("stop_id ons offs route\np 9 0 1\nq 0 9 1")
    assert trips(read(pd.concat([BASE.assign(route="5"), other]), corridor)) == approx(RIDES)


def test_of_two_unmatched_routes_one_is_offered_and_can_be_chosen():
    table = pd.concat([BASE.assign(RTE="674"), BASE.assign(RTE="675")])
    with pytest.raises(InputError, match=r'where={"RTE": "675"}'):
        read(table)
    assert trips(read(table, where={"route": 675})) == approx(RIDES)


def test_a_whole_networks_stops_are_cut_to_the_corridor():
    others = pd.DataFrame({"stop_id": range(50), "ons": 9, "offs": 9})
    demand = read(pd.concat([BASE.assign(stop_id=list("abD")), others]), table_corridor())
    assert demand.counted_per_hour == 15


def test_totals_subheadings_and_merged_cells(tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text(
        "Autumn survey\n\nRoute;Stop;Ons;Offs\nMorning\n1;a1;20,0;\n;b1;10;-\n;D1;;30\n;Total;30;30\n"
        "9;a1;7;0\n;D1;0;7\n;;7;7\nGrand total;;37;37\n"
    )
    demand = read(path)
    assert trips(demand) == approx(RIDES)
    assert any("totals of other rows (3)" in note for note in demand.notes)


def test_rows_for_both_directions_together_are_totals():
    assert trips(read(each("direction", ["In", "Both"]))) == approx(RIDES)


def test_averages_a_trip_are_multiplied_and_totals_are_not():
    averages = frame("stop avg_ons avg_offs num_trips\na1 2 0 10\nb1 1 0 10\nD1 0 3 10")
    assert trips(read(averages)) == approx(RIDES)
    assert trips(read(averages.assign(total_ons=BASE["ons"], total_offs=BASE["offs"]))) == approx(RIDES)


def test_where_it_is_unclear_whether_counts_are_averages_the_user_says():
    table = BASE.assign(trips=3)
    with pytest.raises(InputError, match=r'columns={"trips": "trips"}'):
        read(table)
    assert read(table, columns={"trips": "trips"}).counted_per_hour == 45
    assert read(table, columns={"trips": ""}).counted_per_hour == 15
    with pytest.raises(InputError, match="not the number of trips"):
        read(BASE.rename(columns={"ons": "ons_per_trip", "offs": "offs_per_trip"}))


def test_hours_must_be_known():
    with pytest.raises(InputError, match="hours=2") as caught:
        read(BASE, hours=None)
    assert caught.value.option == "count_hours"
    assert read(BASE.assign(period="AM (6:00-8:59)"), hours=None).counted_per_hour == 10
    hourly = BASE.rename(columns={"ons": "ons_per_hour", "offs": "offs_per_hour"})
    assert read(hourly, hours=None).counted_per_hour == 30
    assert any("seem to cover 1 hour" in note for note in read(hourly, hours=2).notes)


@pytest.mark.parametrize(
    ("column", "values", "offered"),
    [
        ("season", ["Fall 2019", "Spring 2018"], "Fall 2019"),
        ("kind", ["Saturday", "Weekday"], "Weekday"),
        ("time_period", ["AM_PEAK", "EARLY_AM", "PM_PEAK"], "AM_PEAK"),
        ("start_time", ["06:00", "09:00"], "09:00"),
        ("vague", ["1", "2"], "2"),
    ],
)
def test_rows_that_would_count_riders_twice_are_refused_with_the_option_that_settles_it(column, values, offered):
    table = each(column, values)
    with pytest.raises(InputError, match=f'where={{"{column}": "{offered}"}}'):
        read(table)
    assert trips(read(table, where={column.upper(): values[0].lower()})) == approx(RIDES)


def test_chosen_periods_and_variants_add_up_but_seasons_never_do():
    assert read(each("hour", [6, 7, 8]), where={"hour": [7, 8]}).counted_per_hour == 30
    assert read(each("route_variant", "AB")).counted_per_hour == 30
    with pytest.raises(InputError, match="season"):
        read(each("season", "AB"), where={"season": ["A", "B"]})


def test_a_file_that_holds_everything_twice_is_refused():
    with pytest.raises(InputError, match="row 4: it counts the same stop as row 1"):
        read(pd.concat([BASE, BASE]).assign(row=range(6)))


def test_daily_totals_are_averaged():
    assert trips(read(each("date", ["2025-03-04", "2025-03-05"]))) == approx(RIDES)


def test_a_rare_count_below_zero_is_said_and_a_common_one_refused():
    many = each("variant", range(400)).reset_index(drop=True)
    many.loc[0, "offs"] = "-3"
    assert any("below zero in 1 row" in note for note in read(many).notes)
    with pytest.raises(InputError, match='row 1: offs cannot be "-3"'):
        read(many[:3])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"on": "ons"}}, "not a role"),
        ({"columns": {"ons": "up"}}, 'no column "up"'),
        ({"columns": {"ons": "offs"}}, 'columns={"offs": '),
        ({"where": {"day": "x"}}, 'no column "day"'),
        ({"where": {"stop_id": "x"}}, 'no row whose stop_id is "x"'),
        ({"where": "a=b"}, "names and values"),
        ({"hours": 0}, "cannot cover"),
        ({"hours": float("nan")}, "cannot cover"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        read(BASE, **options)


def test_counts_are_read_once_and_travel_between_processes():
    counts = pickle.loads(pickle.dumps(load_counts(BASE, hours=2)))
    assert trips(read_counts(counts, feed_corridor())) == approx(RIDES)


def test_a_form_is_told_the_roles_and_what_to_choose_by():
    table = each("season", ["B", "A"], BASE.assign(street=["Mill", "Mill", "High"]))
    layout = describe_counts(table.rename(columns={"ons": "Boardings"}))
    assert layout.roles == {"stop_id": "stop_id", "ons": "Boardings", "offs": "offs"}
    assert layout.values == {"season": ("A", "B")}


@pytest.mark.parametrize("trips_column", ["Trips in period", "weekday_trips"])
def test_a_number_of_trips_is_known_by_its_words(trips_column):
    table = frame("stop_id AVGONS AVGOFFS\na1 4 0\nb1 2 0\nD1 0 6").assign(**{trips_column: 5})
    assert trips(read(table)) == approx(RIDES)


@pytest.mark.parametrize("name", ["OPERATING_DAY", "day", "observation_date"])
def test_dates_are_known_by_their_values_and_averaged_across_months(name):
    table = each(name, ["2025-03-04", "2025-04-01"]).assign(month=["March"] * 3 + ["April"] * 3)
    assert trips(read(table)) == approx(RIDES)


def test_the_periods_hours_are_taken_and_their_hourly_rates_are_averaged():
    table = each("hour", [6, 7, 8, 9]).rename(columns={"ons": "ons_per_hour", "offs": "offs_per_hour"})
    assert trips(read(table, hours=None)) == approx({"aD": 20, "bD": 10})
    assert trips(read(table, hours=None, where={"hour": [7, 8]})) == approx({"aD": 20, "bD": 10})


def test_one_start_time_is_a_periods():
    assert trips(read(BASE.assign(start_time="06:45"))) == approx(RIDES)


@pytest.mark.parametrize("starts", [{}, {"trip_start": "07:10"}, {"trip_start": ["07:10"] * 3 + ["07:20"] * 3}])
def test_with_no_direction_column_each_pass_runs_from_its_ons_to_its_offs(starts):
    table = frame("stop_id ons offs\na 20 0\nb 10 4\nD 0 26\nD 8 0\nb 2 6\na 0 4").assign(**starts)
    assert trips(read(table, table_corridor())) == approx({"ab": 2, "aD": 8, "bD": 5, "Db": 3, "Da": 1, "ba": 1})
    with pytest.raises(InputError, match="count riders twice"):
        read(pd.concat([table, table]), table_corridor())


def test_a_direction_that_is_spelt_in_two_ways_is_one():
    table = each("date", ["2025-03-04", "2025-03-05"]).assign(direction=["Inbound"] * 3 + ["INBOUND."] * 3)
    assert trips(read(table)) == approx(RIDES)


@pytest.mark.parametrize(
    ("label", "said"), [("16:00-18:00", True), ("Saturday", True), ("06:00-08:00", False), ("Weekday", False)]
)
def test_counts_of_another_period_or_day_are_said_to_be(label, said):
    notes = read(BASE.assign(when=label)).notes
    assert any(f'The counts are for "{label}"' in note for note in notes) == said
