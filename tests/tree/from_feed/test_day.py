"""One tree for a whole day, and each period's corridor on it."""

import numpy as np
import pytest
from pytest import approx

from tests.feeds import MadeFeed
from zonal_gis import read_gtfs
from zonal_gis.messages import Caution
from zonal_gis.model.period import Period
from zonal_gis.model.places import Direction
from zonal_gis.tree.from_feed import read_day

MORNING, MIDDAY, NIGHT = map(Period.parse, ("07:00-09:00", "09:00-14:00", "21:00-27:00"))


def hours(feed, period, stops, link_minutes, headway=10):
    for start in range(int(period.start), int(period.end), headway):
        for way in (stops, stops[::-1]):
            feed.trip(way, start, [link_minutes * call for call in range(len(stops))])


def day_of(feed, tmp_path):
    return read_day(feed.write(tmp_path / "feed"), downtown="A", downtown_radius=100)


def warnings(corridor):
    return " ".join(note for note in corridor.notes if isinstance(note, Caution))


@pytest.fixture(scope="module")
def day(tmp_path_factory):
    """Slow in the morning, short at midday, and twice at night to a garage."""
    feed = MadeFeed("ABCDEFGHIJ")
    hours(feed, MORNING, "ABCDEF", 3)
    hours(feed, MIDDAY, "ABCD", 2, headway=30)
    hours(feed, Period(1500, 1560), "ABCDEFGHIJ", 1, headway=30)
    return day_of(feed, tmp_path_factory.mktemp("day"))


def test_every_period_has_the_days_places(day):
    for corridor in (day.whole, *map(day.during, (MORNING, MIDDAY, NIGHT))):
        assert [(place.id, place.next) for place in corridor.places] == list(zip("ABCDEF", range(-1, 5), strict=True))


def test_a_link_has_its_periods_time_or_else_the_days(day):
    def links(corridor):
        return [place.link[Direction.IN].minutes for place in corridor.places[1:]]

    assert links(day.during(MORNING)) == approx([3] * 5)
    assert links(day.during(NIGHT)) == approx([1] * 5)
    assert links(day.during(MIDDAY)) == approx([2] * 3 + [(12 * 3 + 2 * 1) / 14] * 2)


def test_each_trip_is_in_one_period_at_its_own_time(day):
    assert str(day.whole.schedule.period) == "07:00-26:00"
    night = day.during(NIGHT)
    assert [pattern.starts for pattern in night.schedule.patterns] == [(1500, 1530)] * 2
    assert (night.schedule.period, night.inputs["period"]) == (NIGHT, "21:00-27:00")
    assert day.during(Period.parse("00:00-07:00")) is day.during(Period.parse("14:00-21:00")) is None
    assert sum(len(pattern.starts) for pattern in day.whole.schedule.patterns) == 2 * (12 + 10 + 2)


def test_a_period_whose_trips_do_not_fit_the_tree_is_warned_of(day):
    assert not warnings(day.during(MORNING))
    assert "No trip that starts in 09:00-14:00 reaches Stop F" in warnings(day.during(MIDDAY))
    assert "44% of their time beyond the main line" in warnings(day.during(NIGHT))


def test_trips_keep_their_own_times(tmp_path):
    feed = MadeFeed()
    feed.trip(minutes=[0, 1, 1, None, 5, 6])[4]["arrival_time"] = "07:04:30"
    feed.trip(start=450, minutes=[0, 2, 4, 6, 8, 10])
    (pattern,) = day_of(feed, tmp_path).whole.schedule.patterns
    assert pattern.departures == approx(np.array([[0, 1, 1, 11 / 3, 5, 6], [0, 2, 4, 6, 8, 10]]), abs=1e-3)
    assert pattern.arrivals[0] == approx([0, 1, 1, 11 / 3, 4.5, 6], abs=1e-3)
    assert [call.stop.id for call in pattern.calls] == list("ABCDEF")


@pytest.mark.parametrize("routes", ["71,73", "116,117"])
def test_bostons_morning_is_the_same_on_the_days_tree(real_data, routes):
    feed = real_data / "boston/gtfs.zip"
    alone, of_day = read_gtfs(feed, routes), read_day(feed, routes).during(MORNING)
    assert (len(alone), alone.places[0].id) == (len(of_day), of_day.places[0].id)
    assert sum(len(p.starts) for p in alone.schedule.patterns) == sum(len(p.starts) for p in of_day.schedule.patterns)
    assert np.sort(of_day.minutes.sum(axis=0))[-1] == approx(np.sort(alone.minutes.sum(axis=0))[-1], rel=0.03)
