"""Cutting shapes at stops. Stops A to F lie 500 m apart, going east."""

import pytest
from pytest import approx

from zonal_gis.geo import line_metres

OUT_AND_BACK = [(0, 5), (2500, 5), (2500, -5), (0, -5)]
BLOCK = [(0, 0), (1000, 0), (1000, 400), (500, 400), (500, 0), (1500, 0)]
BEND = [(0, 0), (500, 0), (500, 300), (1000, 300), (1000, 0)]


@pytest.mark.parametrize(
    ("shape", "stops", "metres"),
    [
        (BEND, "ABC", [500, 1100]),
        (BEND[::-1], "ABC", [500, 1100]),
        (OUT_AND_BACK, "ACFDB", [1000, 1500, 1010, 1000]),
        (OUT_AND_BACK, "ECA", [1000, 1000]),
        (OUT_AND_BACK, "AB", [500]),
        ([(0, 0), (2500, 0), (0, 0)], "ADFDA", [1500, 1000, 1000, 1500]),
        (BLOCK, "ABCBD", [500, 500, 1300, 1000]),
        ([(0, 0), (1000, 0), (1000, 400), (0, 400), (0, 0)], "ABCA", [500, 500, 1800]),
        ([(-3000, 0), (9000, 0)], "BCE", [500, 1000]),
    ],
    ids=["bend", "reversed", "doubles back", "way back", "way out", "same line", "stop twice", "loop", "longer"],
)
def test_links_follow_the_shape_in_order(feed, read, shape, stops, metres):
    feed.shape("s", shape)
    feed.trip(stops, shape_id="s")
    feed_schedule = read()
    assert [line_metres(line) for line in feed_schedule.patterns[0].lines] == approx(metres, abs=12)
    assert not any("straight" in note for note in feed_schedule.notes)


@pytest.mark.parametrize(
    ("shape", "note"),
    [
        ([], "no shape for these trips"),
        ([(0, 0)], "no shape for these trips"),
        ([(0, 0), (0, 0)], "does not follow the stops"),
        ([(0, 0), (0, 5000)], "does not follow the stops"),
        ([(0, 0), (1500, 0)], "does not come within 150 m of Stop E and Stop F"),
    ],
    ids=["missing", "one point", "no length", "another path", "too short"],
)
def test_straight_lines_stand_in_and_are_said(feed, read, shape, note):
    if shape:
        feed.shape("s", shape)
    feed.trip(shape_id="s")
    feed_schedule = read()
    assert [line_metres(line) for line in feed_schedule.patterns[0].lines] == approx([500] * 5, abs=1)
    assert note in feed_schedule.notes[-1]


def test_a_pattern_takes_the_shape_of_most_of_its_trips(feed, read):
    feed.shape("rare", [(0, 0), (1000, 0)])
    feed.shape("usual", BEND)
    for start, shape in ((420, "rare"), (430, "usual"), (440, "usual")):
        feed.trip("ABC", start, shape_id=shape)
    (pattern,) = read().patterns
    assert line_metres(pattern.lines[1]) == approx(1100, abs=1)
