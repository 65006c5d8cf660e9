"""A pattern's stops and times."""

import random

import numpy as np
import pytest
from pytest import approx

from zonal_gis.errors import InputError
from zonal_gis.geo import metres_between
from zonal_gis.model.places import Stop
from zonal_gis.read.gtfs.stops import busiest_stop


def said(feed_schedule, words):
    return any(words in note for note in feed_schedule.notes)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([0, 0.25, 3, 3.5, 9, 10], [0, 0.25, 3, 3.5, 9, 10]),
        ([0, None, None, 6, None, 7], [0, 2, 4, 6, 6.5, 7]),
        ([0, 0, 1, 1, 2, 2], [0, 0.5, 1, 4 / 3, 5 / 3, 2]),
        ([None, 0, 2, 4, 6, None], [0, 2, 4, 6, 8, 10]),
        ([0, 2, 1, 6, 8, 10], [0, 2, 4, 6, 8, 10]),
        ([0, 2, 64, 6, 8, 10], [0, 2, 4, 6, 8, 10]),
        ([0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0]),
    ],
    ids=["precise", "blank", "rounded", "blank ends", "too early", "too late", "no time at all"],
)
def test_every_call_gets_a_time(feed, read, given, expected):
    feed.trip(minutes=given)
    assert read().patterns[0].minutes == approx(expected, abs=1e-3)


def test_blanks_are_spread_by_distance_along_the_shape(feed, read):
    feed.shape("s", [(0, 0), (500, 0), (500, 500), (1000, 500), (1000, 0)])
    feed.trip("ABC", minutes=[0, None, 8], shape_id="s")
    assert read().patterns[0].minutes == approx([0, 2, 8], abs=1e-3)
    assert said(read(), "estimated by distance")


def test_a_timepoint_keeps_a_time_that_its_neighbour_shares(feed, read):
    feed.trip("ABCD", minutes=[0, 2, 2, 3])[2]["timepoint"] = 1
    assert read().patterns[0].minutes == approx([0, 1, 2, 3], abs=1e-3)


def test_times_are_the_mean_of_the_periods_trips(feed, read):
    for start, minutes in ((420, 4), (450, 8), (600, 30)):
        feed.trip("AB", start, [0, minutes])
    assert read().patterns[0].minutes == (0, 6)


def test_waiting_at_either_end_is_not_run_time(feed, read):
    first, _, last = feed.trip("ABC")
    first["arrival_time"], last["departure_time"] = "06:50:00", "07:20:00"
    (pattern,) = read().patterns
    assert (pattern.starts, pattern.minutes) == ((420,), (0, 2, 4))


def test_other_ways_to_write_a_time(feed, read):
    for row, time in zip(feed.trip("ABCD"), ["23:56", "11:58:30 PM", "0:01:00", "24:03:00"], strict=True):
        row.update(arrival_time=time, departure_time="")
    assert read(period="23:00-24:00").patterns[0].minutes == approx([0, 2.5, 5, 7])


def test_sequences_are_numbers(feed, read):
    for row, sequence in zip(feed.trip("ABC"), (9, 10, 100), strict=True):
        row["stop_sequence"] = sequence
    feed.tables["stop_times"].reverse()
    assert [stop.id for stop in read().patterns[0].stops] == list("ABC")


def test_two_rows_at_one_stop_are_one_call(feed, read):
    rows = feed.trip("ABBC", minutes=[0, 2, 3, 5])
    rows[1]["pickup_type"] = rows[2]["drop_off_type"] = 1
    (pattern,) = read().patterns
    assert (pattern.minutes, pattern.boards, pattern.alights) == ((0, 3, 5), (True,) * 3, (True,) * 3)


def test_limits_on_boarding_make_a_pattern_of_their_own(feed, read):
    feed.trip("ABC")
    rows = feed.trip("ABC", 430)
    rows[0]["drop_off_type"], rows[1]["pickup_type"], rows[2]["pickup_type"] = 1, 1, 3
    limited = read().patterns[1]
    assert (limited.boards, limited.alights) == ((True, False, True), (False, True, True))


def test_flexible_service_is_set_aside(feed, read):
    window = {"arrival_time": "", "departure_time": "", "start_pickup_drop_off_window": "07:00:00"}
    feed.trip("ABC")[1].update(window, stop_id="", location_id="area")
    for row in feed.trip("AB", route="2"):
        row.update(window)
    feed_schedule = read(routes=["1"])
    assert [stop.id for stop in feed_schedule.patterns[0].stops] == ["A", "C"]
    assert said(feed_schedule, "Flexible service")
    with pytest.raises(InputError, match="only flexible service"):
        read(routes=["2"])


def test_trips_that_cannot_be_used_are_said(feed, read):
    feed.trip()
    feed.trip("A")
    feed.add("trips", route_id="1", service_id="weekday", trip_id="empty")
    feed.trip(service="misspelt")
    feed.trip("AB", minutes=[0, None], route="2")
    feed_schedule = read(routes=["1"])
    assert len(feed_schedule.patterns) == 1
    assert said(feed_schedule, "no stop times for 1 trip")
    assert said(feed_schedule, "lacks the service_id of 1 trip")
    assert said(feed_schedule, "two stops with times in order: 1 trip")
    with pytest.raises(InputError, match="No trip of route 2 in 07:00-09:00 can be used"):
        read(routes=["2"])


def test_a_stop_with_no_position_takes_its_stations_or_is_left_out(feed, read):
    feed.stop("bay", 0, stop_name="", stop_lat="", stop_lon="", parent_station="A")
    feed.stop("nowhere", 0, stop_lat=0, stop_lon=0)
    feed.trip(["bay", "nowhere", "unlisted", "D"])
    feed_schedule = read()
    bay, last = feed_schedule.patterns[0].stops
    assert (bay.name, bay.lon, bay.station, last.id) == ("Stop A", feed_schedule.stops["A"].lon, "A", "D")
    assert said(feed_schedule, "nowhere and unlisted")


def test_the_busiest_place_is_the_whole_feeds(feed, read):
    feed.stop("X", 20_000)
    feed.stop("Y", 20_300)
    feed.stop("Z", 30_000)
    feed.trip()
    feed.trip("XYZY", route="2", trip_id="often")
    feed.add("frequencies", trip_id="often", start_time="06:00:00", end_time="07:00:00", headway_secs=600)
    assert read(routes=["1"]).busiest.id == read().busiest.id == "Y"


@pytest.mark.parametrize("seed", range(5))
def test_the_busiest_place_is_that_of_brute_force(seed):
    chance = random.Random(seed)
    stops = [Stop(str(n), "", chance.gauss(10, 0.05), chance.gauss(60, 0.03)) for n in range(300)]
    own = np.array([chance.randrange(1, 500) for _ in stops])
    lons, lats = np.array([(stop.lon, stop.lat) for stop in stops]).T
    near = (metres_between(lons[:, None], lats[:, None], lons, lats) <= 1000) @ own
    found = busiest_stop({stop.id: stop for stop in stops}, {stop.id: n for stop, n in zip(stops, own, strict=True)})
    assert near[int(found.id)] == near.max()


@pytest.mark.parametrize(("others_at", "calls"), [(0, 3), (40, 2)])
def test_zero_zero_is_a_position_only_among_stops_near_it(feed, read, others_at, calls):
    feed.tables["stops"].clear()
    for key, lat in (("A", 0), ("B", others_at + 0.01), ("C", others_at + 0.02)):
        feed.stop(key, 0, stop_lat=lat, stop_lon=0)
    feed.trip("ABC")
    assert len(read().patterns[0].stops) == calls
