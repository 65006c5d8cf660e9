"""The trees of agencies' own feeds."""

from dataclasses import replace

import pytest

from zonal_gis.errors import InputError
from zonal_gis.model.places import DOWNTOWN
from zonal_gis.read.gtfs import read_schedule

from .invariants import built, tree_minutes


@pytest.fixture(scope="module")
def boston(real_data):
    return read_schedule(real_data / "boston/gtfs.zip")


def only(feed_schedule, wanted):
    return replace(
        feed_schedule, patterns=tuple(pattern for pattern in feed_schedule.patterns if pattern.route.id in wanted)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("routes", "downtown", "extremes", "junctions"),
    [
        ("57", "Kenmore", 1, 0),
        ("32", "Forest Hills", 1, 0),
        ("111", "Haymarket", 1, 0),
        ("71,73", "Harvard", 2, 1),
        ("116,117", "Maverick", 2, 1),
        ("15,23,28", "Ruggles", 3, 2),
        ("15,22,23,28", "Ruggles", 4, 3),
    ],
)
def test_boston_corridors_match_the_map(boston, routes, downtown, extremes, junctions):
    corridor = built(only(boston, routes.split(",")))
    assert downtown in corridor.places[DOWNTOWN].name
    assert (len(corridor.beyond[DOWNTOWN]), len(corridor.extremes), len(corridor.junctions)) == (1, extremes, junctions)


@pytest.mark.parametrize(
    "feed",
    ["boston/gtfs", "seattle/gtfs", "porto/gtfs"]
    + [f"feeds/{name}" for name in ("chattanooga", "samtrans", "sao_paulo", "porto_alegre", "muroran")],
)
def test_every_route_is_a_sound_corridor_or_a_circle(real_data, feed):
    feed_schedule = read_schedule(
        real_data / f"{feed}.zip", period="15:00-17:00" if "alegre" in feed else "07:00-09:00"
    )
    compared = 0
    for route in dict.fromkeys(pattern.route.id for pattern in feed_schedule.patterns):
        try:
            compared += check_times(built(only(feed_schedule, [route])))
        except InputError as error:
            assert "is a circle" in str(error)
    assert compared > len(feed_schedule.patterns) / 3


def check_times(corridor):
    """The tree takes the main leg's time from end to end: exactly, unless other legs share its links."""
    mains = {}
    legs = [leg for each in sorted(corridor.schedule.patterns, key=lambda each: len(each.starts)) for leg in each.legs]
    for leg in legs:
        places = [call.place for call in leg.calls]
        if min(places) == DOWNTOWN and max(places) in corridor.extremes:
            mains[max(places), leg.direction] = leg.calls[-1].minutes - leg.calls[0].minutes
    for (extreme, direction), minutes in mains.items():
        shared = sum(leg.direction is direction for leg in legs) > 1
        assert tree_minutes(corridor, extreme, direction) == pytest.approx(minutes, rel=0.25 if shared else 1e-9)
    return len(mains)
