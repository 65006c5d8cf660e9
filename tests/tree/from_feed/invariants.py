"""What holds of every corridor that is built from a schedule."""

from itertools import pairwise

import numpy as np

from zonal_gis.geo import line_metres
from zonal_gis.model.places import DOWNTOWN, Direction
from zonal_gis.tree.from_feed import build_corridor


def built(feed_schedule, **options):
    corridor = build_corridor(feed_schedule, **options)
    check(corridor, feed_schedule)
    return corridor


def check(corridor, feed_schedule):
    _check_places(corridor)
    for direction in Direction:
        _check_lines(corridor, direction)
    for pattern, source in zip(corridor.schedule.patterns, feed_schedule.patterns, strict=True):
        _check_calls(pattern, source)
        for leg in pattern.legs:
            _check_order(corridor, leg)
    _check_stops_are_served(corridor)


def tree_minutes(corridor, place, direction):
    return corridor.minutes[direction, place] + corridor.stretch(place, direction).way.minutes


def _check_places(corridor):
    assert len(corridor) > 1
    assert len({place.id for place in corridor.places}) == len(corridor)
    assert corridor.places[DOWNTOWN].next == -1
    assert corridor.mapped
    for number, place in enumerate(corridor.places[1:], 1):
        assert 0 <= place.next < number
        assert any(place.stops)
        assert place.id.startswith(place.stop(Direction.IN).id)
        assert place.terminus or not place.stops[Direction.IN]
        assert any(stretch.stops for stretch in place.stretch) == (place.next == DOWNTOWN)


def _check_lines(corridor, direction):
    for extreme in corridor.extremes:
        ways = [corridor.places[number].link[direction] for number in corridor.paths[extreme][:-1]]
        ways.append(corridor.stretch(extreme, direction).way)
        for way in ways:
            assert 0 <= way.minutes < np.inf
            assert len(way.line) >= 2
            assert abs(way.metres - line_metres(way.line)) < 1e-6
        for before, after in pairwise(ways if direction is Direction.IN else ways[::-1]):
            assert (before.line[-1] == after.line[0]).all()


def _check_calls(pattern, source):
    """No call is lost, and none is made up."""
    calls = list(pattern.legs[0].calls)
    for before, leg in pairwise(pattern.legs):
        assert leg.calls[0].stop == before.calls[-1].stop
        calls += leg.calls[1:]
    assert [(call.stop, call.minutes) for call in calls] == list(zip(source.stops, source.minutes, strict=True))
    assert (pattern.route, pattern.starts) == (source.route, source.starts)


def _check_order(corridor, leg):
    inward = [call.place for call in (leg.calls if leg.direction is Direction.IN else leg.calls[::-1])]
    assert all(corridor.on_path[outer, inner] for outer, inner in pairwise(inward))


def _check_stops_are_served(corridor):
    legs = [leg for pattern in corridor.schedule.patterns for leg in pattern.legs]
    made = {(leg.direction, call.place, call.stop) for leg in legs for call in leg.calls}
    for number, place in enumerate(corridor.places[1:], 1):
        assert all((d, number, place.stops[d]) in made for d in Direction if place.stops[d])
