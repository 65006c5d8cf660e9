"""Today's timetable, from a feed."""

import random
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from zonal_gis.timetable import deadhead_minutes, timetable_of

from ..feeds import MadeFeed
from . import studies


def blocks_of(timetable):
    names = dict.fromkeys(trip.block for trip in timetable.trips)
    return [[trip for trip in timetable.trips if trip.block == name] for name in names]


def test_it_has_the_feeds_departures_and_blocks(tmp_path):
    feed, rows = MadeFeed(), []
    for number, start in enumerate([420, 423, 450, 457, 480, 490]):
        for stops, later in (("ABCDEF", 0), ("FEDCBA", 13)):
            feed.trip(stops, start + later, block_id=f"b{number % 2}")
            rows.append((start + later, f"b{number % 2}"))
    findings = studies.of_feed(feed, tmp_path)
    assert [(trip.start, trip.block) for trip in timetable_of(findings, findings.today).trips] == sorted(rows)


@pytest.mark.parametrize("seed", range(8))
def test_with_no_blocks_it_has_the_fewest_that_keep_the_layover(seed, tmp_path):
    feed, draw = MadeFeed(), random.Random(seed)
    feed.both_ways(headway=30)
    for _ in range(25):
        feed.trip(draw.choice(["ABCDEF", "CDEF", "FEDCBA", "FEDC"]), draw.randrange(420, 540))
    findings = studies.of_feed(feed, tmp_path)
    timetable = timetable_of(findings, findings.today)

    def follows(before, trip):
        empty = deadhead_minutes(findings.corridor, before.destination, trip.origin)
        return before.end + 0.1 * before.pass_.minutes + 1 + empty <= trip.start + 1e-9

    assert all(follows(*pair) for trips in blocks_of(timetable) for pair in pairwise(trips))
    joinable = np.array([[follows(before, trip) for trip in timetable.trips] for before in timetable.trips])
    assert len(blocks_of(timetable)) == len(joinable) - joinable[linear_sum_assignment(joinable, maximize=True)].sum()


def test_a_trip_through_downtown_is_two_trips_of_one_bus(tmp_path):
    feed = MadeFeed()
    feed.both_ways(headway=60)
    findings = studies.of_feed(feed, tmp_path, downtown="D")
    trips = timetable_of(findings, findings.today).trips
    first = next(trip for trip in trips if findings.corridor.places[trip.origin].id == "A")
    second = next(trip for trip in trips if trip.block == first.block and trip is not first)
    assert (first.start, second.start, findings.corridor.places[second.destination].id) == (420, 426, "F")


def test_a_one_way_routes_buses_come_back_empty(tmp_path):
    feed = MadeFeed()
    for start in range(420, 540, 10):
        feed.trip(start=start)
    findings = studies.of_feed(feed, tmp_path)
    blocks = blocks_of(timetable_of(findings, findings.today))
    assert len(blocks) == 3
    assert all([trip.pass_.deadheads for trip in trips] == [False, True] * 4 for trips in blocks)
