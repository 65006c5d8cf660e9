"""Choosing and listing routes."""

import math

import pytest

from zonal_gis import list_routes, read_gtfs
from zonal_gis.errors import InputError


@pytest.fixture
def feed(feed):
    for key, name, kind in [("r1", "E Line", 3), ("r2", "10", 704), ("r3", "10", 11), ("9", "2", 200), ("r5", "9", 3)]:
        feed.route(key, name, kind, route_long_name=f"Harbour {key}")
        feed.both_ways("ABCDE" if key == "r3" else "ABCDEF", route=key, headway=30)
    feed.route("t", "Green", 900)
    feed.trip(route="t")
    feed.route("idle", "100")
    return feed


@pytest.mark.parametrize(
    ("given", "ids", "note"),
    [
        (["r1"], {"r1"}, ""),
        ([" e line "], {"r1"}, ""),
        (["Harbour r1"], {"r1"}, ""),
        ("r1, 2", {"r1", "9"}, ""),
        ([10], {"r2", "r3"}, '"10" is the name of 2 routes'),
        (["9"], {"9"}, "The route named 9 has the id r5"),
        ([], {"r1", "r2", "r3", "9", "r5"}, ""),
    ],
)
def test_by_id_or_name(read, given, ids, note):
    feed_schedule = read(routes=given)
    assert {pattern.route.id for pattern in feed_schedule.patterns} == ids
    assert note in feed_schedule.notes[0]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("E", r"Did you mean E Line\?"),
        ("010", "Did you mean 10"),
        ("zzz", "Its bus routes are 2, 9, 10, 100 and E Line"),
        ("Green", "lists route Green as tram"),
        ("100", "trips.txt has no trips of route 100"),
    ],
)
def test_a_route_that_cannot_be_had(read, given, message):
    with pytest.raises(InputError, match=message) as error:
        read(routes=[given])
    assert error.value.option == "routes"


def test_routes_may_be_left_out_only_where_there_is_one(feed, tmp_path):
    with pytest.raises(InputError, match="The feed has 6 bus routes"):
        read_gtfs(feed.write(tmp_path / "many"))
    del feed.tables["routes"][1:]
    corridor = read_gtfs(feed.write(tmp_path / "one"), downtown="A", downtown_radius=100)
    assert len(corridor) == 6
    assert (corridor.inputs["date"], corridor.inputs["downtown"]) == ("2025-03-04", "A")


def test_the_list_of_routes(feed, tmp_path):
    table = list_routes(feed.write(tmp_path / "feed")).set_index("route_id")
    assert list(table.short_name) == ["2", "9", "10", "10", "100", "E Line", "Green"]
    assert list(table["mode"]) == ["bus"] * 6 + ["tram"]
    assert list(table.loc["r1", ["trips", "headway_minutes", "patterns"]]) == [8, 30, 2]
    assert {*table.loc["r1", ["from_stop", "to_stop"]]} == {"Stop A", "Stop F"}
    assert table.trips["idle"] == 0
    assert math.isnan(table.headway_minutes["idle"])


def test_the_headway_needs_no_direction_id(feed, tmp_path):
    for row in feed.tables["trips"]:
        row.pop("direction_id", None)
    assert list_routes(feed.write(tmp_path / "feed")).headway_minutes[0] == 30
