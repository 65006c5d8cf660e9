"""A feed's faults: each is mended or named, and stops no route but its own."""

import pytest

from zonal_gis import list_routes, read_gtfs
from zonal_gis.errors import InputError
from zonal_gis.messages import Caution
from zonal_gis.read.gtfs import read_schedule

STARTS = list(range(420, 540, 10))


def trips(feed_schedule):
    """Each pattern's stops, and its starts."""
    return {"".join(stop.id for stop in pattern.stops): list(pattern.starts) for pattern in feed_schedule.patterns}


def warnings(feed_schedule):
    return " ".join(note for note in feed_schedule.notes if isinstance(note, Caution))


def every_ten_minutes(feed, stops="ABCDEF", **more):
    return [feed.trip(stops, start, **more) for start in STARTS]


def repeated(feed, key, start="07:00:00", end="09:00:00", seconds=600):
    return feed.add("frequencies", trip_id=key, start_time=start, end_time=end, headway_secs=seconds)


@pytest.mark.parametrize(
    ("first", "again"),
    [
        ({}, {}),
        ({}, {"service": "again"}),
        ({}, {"service": "again", "minutes": [0, 3, 5, 7, 9, 12]}),
        ({"block_id": "x"}, {"block_id": "x"}),
        ({"block_id": "x"}, {"block_id": "y", "service": "again"}),
        ({}, {"route": "old"}),
    ],
)
def test_a_trip_that_is_listed_twice_counts_once(feed, read, first, again):
    feed.service("again", "1111100")
    feed.route("r", "1")
    feed.route("old", "1")
    every_ten_minutes(feed, route="r", **first)
    every_ten_minutes(feed, **{"route": "r"} | again)
    feed_schedule = read(routes="1")
    assert trips(feed_schedule) == {"ABCDEF": STARTS}
    assert "repeats 12 trips" in warnings(feed_schedule)
    kept = {trip.id for trip in feed_schedule.patterns[0].trips}
    assert {trip.id for trip in feed_schedule.route_trips if trip.runs} == kept
    assert {trip.same_as for trip in feed_schedule.route_trips if not trip.runs} == kept


def test_frequencies_that_repeat_listed_trips_count_once(feed, read, tmp_path):
    every_ten_minutes(feed)
    feed.trip(trip_id="often")
    repeated(feed, "often", end="08:00:00")
    assert trips(read()) == {"ABCDEF": STARTS}
    assert list_routes(tmp_path / "feed.zip").trips[0] == 12


def test_two_buses_may_leave_together(feed, read):
    every_ten_minutes(feed, block_id="x")
    every_ten_minutes(feed, block_id="y")
    assert trips(read()) == {"ABCDEF": sorted(STARTS * 2)}
    assert not warnings(read())


def test_a_few_like_trips_with_no_blocks_are_kept_and_said(feed, read):
    every_ten_minutes(feed)
    feed.trip(start=450)
    feed.trip(start=450)
    assert trips(read()) == {"ABCDEF": sorted([*STARTS, 450, 450])}
    assert "taken to be one more bus" in warnings(read())


@pytest.mark.parametrize(
    ("pickups", "drop_offs", "is_service"),
    [("111", "111", False), ("111", "000", False), ("110", "011", False), ("011", "110", True), ("232", "323", True)],
)
def test_a_trip_is_service_only_if_someone_can_ride_it(feed, read, pickups, drop_offs, is_service):
    feed.trip()
    for row, pickup, drop_off in zip(feed.trip("FDA"), pickups, drop_offs, strict=True):
        row.update(pickup_type=pickup, drop_off_type=drop_off)
    assert ("FDA" in trips(read())) is is_service
    assert any("empty running" in note for note in read().notes) is not is_service


def test_a_route_whose_trips_are_all_closed_is_told_so(feed, read):
    for row in feed.trip():
        row["pickup_type"] = 1
    with pytest.raises(InputError, match="pickup_type and drop_off_type let nobody ride"):
        read()


@pytest.mark.parametrize("pause", [0, 2])
def test_the_parts_of_a_split_trip_are_joined_before_the_period_is_cut(feed, read, pause):
    for start in (418, 480, 538):
        feed.trip("AB", start, block_id=start, trip_id=f"{start}a")[-1]["pickup_type"] = 1
        feed.trip("BCD", start + 2 + pause, block_id=start, trip_id=f"{start}b")[0]["drop_off_type"] = 1
        feed.trip("DEF", start + 6 + pause, block_id=start, trip_id=f"{start}c")
    feed_schedule = read()
    (pattern,) = feed_schedule.patterns
    assert trips(feed_schedule) == {"ABCDEF": [480, 538]}
    assert pattern.minutes[-1] == 10 + pause
    assert pattern.boards[1] and pattern.alights[1]
    assert pattern.trips[0].arrivals[1] + pause == pattern.trips[0].departures[1] == 2 + pause
    listed = {trip.id: trip for trip in feed_schedule.route_trips}
    assert (listed["480a"].last_stop, listed["480b"].same_as, listed["418c"].same_as) == ("F", "480a", "418a")


def test_a_joined_trip_follows_both_its_shapes_from_bay_to_bay(feed, read):
    feed.stop("c", 1020)
    feed.shape("west", [(0, 0), (250, 200), (500, 0), (1000, 0)])
    feed.shape("east", [(1020, 0), (1250, 200), (1500, 0)])
    feed.trip("ABC", block_id="x", shape_id="west")
    feed.trip("cD", 424, block_id="x", shape_id="east")
    assert trips(read()) == {"ABCcD": [420]}
    assert [max(line[:, 1]) > 40.001 for line in read().patterns[0].lines] == [True, False, False, True]


@pytest.mark.parametrize(
    ("first", "second", "start", "more"),
    [
        ("ABC", "CBA", 424, {}),
        ("ABC", "cba", 424, {}),
        ("ABC", "CDE", 440, {}),
        ("ABC", "DEF", 424, {}),
        ("ABC", "CDE", 424, {"block_id": "other"}),
        ("ABC", "CDE", 424, {"direction_id": 1}),
        ("CBC", "CDE", 424, {}),
    ],
    ids=["turns", "turns to other stops", "lays over", "starts elsewhere", "another bus", "other direction", "loop"],
)
def test_trips_that_only_follow_one_another_stay_apart(feed, read, first, second, start, more):
    for number, key in enumerate("abc"):
        feed.stop(key, 500 * number, 30)
    feed.trip(first, block_id="x")
    feed.trip(second, start, **{"block_id": "x"} | more)
    assert trips(read()) == {first: [420], second: [start]}


@pytest.mark.parametrize(("block", "kind", "patterns"), [("", 4, 1), ("x", 5, 2), ("", 4.0, 1), ("", 1, 2)])
def test_linked_trips_overrule_blocks(feed, read, block, kind, patterns):
    feed.trip("ABC", block_id=block, trip_id="first")
    feed.trip("CDE", 424, block_id=block, trip_id="second")
    feed.add("transfers", from_trip_id="first", to_trip_id="second", transfer_type=kind)
    assert len(read().patterns) == patterns


@pytest.mark.parametrize("route_id", ["1B", "01", ""])
def test_an_unlisted_routes_trips_go_to_the_route_whose_calls_they_make(feed, read, tmp_path, route_id):
    every_ten_minutes(feed)
    for row in feed.tables["trips"][::4]:
        row["route_id"] = route_id
    for routes in ("1", ""):
        assert trips(read(routes=routes)) == {"ABCDEF": STARTS}
        assert "gives 3 trips" in warnings(read(routes=routes))
    assert list(list_routes(tmp_path / "feed.zip").trips) == [12]


@pytest.mark.parametrize("route_id", ["01", "1.0"])
def test_a_route_id_that_a_spreadsheet_has_respelt_is_still_its_routes(feed, read, route_id):
    every_ten_minutes(feed)
    for row in feed.tables["trips"]:
        row["route_id"] = route_id
    assert trips(read(routes="1")) == {"ABCDEF": STARTS}
    assert f'"{route_id}"' in warnings(read(routes="1"))


def test_trips_that_trips_txt_lacks_are_warned_of_where_they_may_be_the_routes(feed, read):
    feed.stop("X", 30_000)
    feed.stop("Y", 31_000)
    every_ten_minutes(feed)
    feed.trip("XY")
    feed.trip(start=900)
    del feed.tables["trips"][9:]
    assert "has 3 trips at the stops of route 1 that trips.txt lacks" in warnings(read())


def test_an_unlisted_route_along_the_corridor_is_offered(feed, read):
    feed.stop("X", 30_000)
    feed.stop("Y", 31_000)
    every_ten_minutes(feed)
    feed.trip("ACF", route="1X")
    feed.trip("XY", route="far")
    del feed.tables["routes"][1:]
    (warning,) = (note for note in read(routes="1").notes if isinstance(note, Caution))
    assert '"1X"' in warning
    with_it = read(routes=warning.remedies[0].value)
    assert trips(with_it) == {"ABCDEF": STARTS, "ACF": [420]}
    assert "taken to be a bus route" in warnings(with_it)


@pytest.mark.parametrize("seconds", [0, -600, 10, 59, 600_000, "", "often"])
def test_an_impossible_headway_is_refused(feed, read, seconds):
    feed.trip(trip_id="often")
    repeated(feed, "often", seconds=seconds)
    with pytest.raises(InputError, match=r"row 2: headway_secs is .* 600 for 10 minutes"):
        read()


def test_doubtful_frequencies_are_warned_of(feed, read):
    feed.trip(trip_id="often")
    row = repeated(feed, "often")
    repeated(feed, "often")
    assert (trips(read()), warnings(read())) == ({"ABCDEF": STARTS}, "")
    row["headway_secs"] = 60
    assert "a bus every minute" in warnings(read())
    row.update(headway_secs=600, start_time="07:35:00")
    assert "hours overlap" in warnings(read())


def break_headway(feed):
    repeated(feed, "other", seconds=0)


def break_frequency_time(feed):
    repeated(feed, "other", start="morning")


def break_route_type(feed):
    feed.tables["routes"][-1]["route_type"] = "ferry"


def break_calendar(feed):
    feed.tables["calendar"][-1]["end_date"] = "27/06/2025"


def break_exception(feed):
    feed.exception("own", "soon", added=True)


def break_time(feed):
    feed.tables["stop_times"][-1]["arrival_time"] = "late"


@pytest.mark.parametrize(
    "harm", [break_headway, break_frequency_time, break_route_type, break_calendar, break_exception, break_time]
)
def test_a_bad_row_stops_only_its_own_route(feed, read, harm):
    every_ten_minutes(feed, block_id="shared")
    feed.service("own", "1111100")
    feed.trip("FED", 600, route="2", service="own", trip_id="other", block_id="shared")
    harm(feed)
    assert trips(read(routes="1")) == {"ABCDEF": STARTS}
    with pytest.raises(InputError, match=r"row \d+: \w+ is"):
        read(routes="2")


@pytest.mark.parametrize("table", ["routes", "trips", "stop_times", "stops"])
def test_a_stray_comma_stops_only_its_own_route(feed, tmp_path, table):
    every_ten_minutes(feed)
    feed.stop("X", 9000)
    feed.trip("AX", route="2")
    feed.tables[table][-1]["remark"] = "North~ by the mill"
    path = feed.write(tmp_path / "feed", lambda text: text.replace("~", ",").encode())
    assert trips(read_schedule(path, routes="1")) == {"ABCDEF": STARTS}
    with pytest.raises(InputError, match=rf"{table}.txt in feed, row \d+: there are \d cells"):
        read_schedule(path, routes="2")


def test_two_agencies_routes_of_one_name_are_told_apart_by_id(feed, tmp_path):
    for number, key in enumerate("XYZ"):
        feed.stop(key, 30_000 + 1000 * number)
    feed.route("near", "1")
    feed.route("far", "1")["agency_id"] = "other"
    feed.both_ways(route="near")
    feed.both_ways("ABCD", route="2")
    feed.both_ways("XYZ", route="far")
    path = feed.write(tmp_path / "feed.zip")
    with pytest.raises(InputError, match='"1" is the name of routes that are not one corridor') as error:
        read_gtfs(path, "1,2")
    assert [set(remedy.value) for remedy in error.value.message.remedies] == [{"near", "2"}, {"far"}]
    assert len(read_gtfs(path, error.value.message.remedies[0].value).schedule.routes) == 2


@pytest.mark.parametrize(("of_feed", "of_agency", "language"), [("fr", "de", "fr"), ("", "de", "de"), ("", "", "")])
def test_the_language_is_the_feeds_or_else_the_agencys(feed, read, of_feed, of_agency, language):
    feed.trip()
    feed.tables["agency"][0]["agency_lang"] = of_agency
    feed.add("feed_info", feed_publisher_name="Made", **({"feed_lang": of_feed} if of_feed else {}))
    assert read().agency.language == language


@pytest.mark.parametrize("link_minutes", [0, 12])
def test_an_impossible_speed_is_warned_of(feed, read, link_minutes):
    feed.trip(minutes=[link_minutes * call for call in range(6)])
    assert "a mean speed under 3 or over 130 km/h" in warnings(read())
