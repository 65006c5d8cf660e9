from dataclasses import replace

import numpy as np
import pytest

from zonal_gis.errors import InputError
from zonal_gis.model.places import Direction, Stop, Way
from zonal_gis.model.policy import Policy
from zonal_gis.tree.streets.nonstop import with_streets

from .towns import CORRIDOR, FAR, MAIN, PLANE, STOPS, far_minutes, frame, line_corridor, osm_file, street

MOTORWAY = street(FAR, (0, 0), highway="motorway", oneway="no")


def test_a_short_cut_is_slowed_as_the_corridor_is():
    assert far_minutes([MAIN, street(FAR, (0, 0))]) == [15, 15]


def test_a_motorway_runs_at_the_policys_speed_or_its_own_limit():
    assert far_minutes([MAIN, MOTORWAY]) == [5, 5]
    assert far_minutes([MAIN, MOTORWAY], motorway_kmh=30) == [10, 10]
    assert far_minutes([MAIN, street(FAR, (0, 0), highway="motorway", maxspeed="50")]) == [6, 21]


@pytest.mark.parametrize("highway", ["primary", "residential"])
@pytest.mark.parametrize("minutes", [[3] * 7, [9, 6, 0, 2, 0, 3, 1], [1, 0, 1, 2, 4, 6, 7]])
def test_the_corridors_own_street_and_a_parallel_one_gain_nothing(minutes, highway):
    own = street(*STOPS, highway=highway)
    parallel = street(*((x + 100, y - 100) for x, y in STOPS), highway=highway)
    rungs = [street((x, y), (x + 100, y - 100), highway=highway) for x, y in STOPS]
    corridor = line_corridor(STOPS, minutes)
    found = with_streets(corridor, frame([own, parallel, *rungs]), Policy())
    assert found.nonstop_minutes == pytest.approx(corridor.minutes)
    assert all(all(place.nonstop) for place in found.places[1:])
    assert [place.link for place in found.places] == [place.link for place in corridor.places]


def test_a_motorway_that_the_corridor_runs_on_keeps_the_corridors_time():
    streets = [
        street((0, 0), (50, 0)),
        street((50, 0), (5950, 0), highway="motorway", oneway="no"),
        street((5950, 0), (6000, 0)),
    ]
    assert far_minutes(streets, line_corridor([(0, 0), (6000, 0)], [18])) == [18, 18]


def test_a_way_runs_from_the_stop_along_its_streets():
    found = with_streets(CORRIDOR, frame([MAIN, street(FAR, (0, 4000), (0, 0), highway="motorway")]), Policy())
    (way,) = found.nonstop_ways(7, Direction.IN)
    assert np.unique(PLANE.to_metres(way.line).round(), axis=0).tolist() == [[0, 0], [0, 4000], [3000, 4000]]
    assert PLANE.to_metres(way.line[[0, -1]]).round().tolist() == [[3000, 4000], [0, 0]]
    assert way.metres == pytest.approx(7000, abs=5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        ({"oneway": "yes"}, [15, 21]),
        ({"oneway": "-1"}, [21, 15]),
        ({"oneway": "yes", "oneway__bus": "no"}, [15, 15]),
        ({"access": "private"}, [21, 21]),
        ({"maxspeed": "25 mph"}, [18.6, 18.6]),
    ],
)
def test_openstreetmaps_tags_are_obeyed(tags, minutes, tmp_path):
    assert far_minutes(osm_file([MAIN, street(FAR, (0, 0), **tags)], tmp_path / "town.osm")) == minutes


def test_a_small_gain_does_not_tempt_a_bus_down_back_streets():
    assert far_minutes([MAIN, street(FAR, (0, 0), highway="residential", maxspeed="50")]) == [21, 21]


@pytest.mark.parametrize(
    ("over", "minutes"),
    [
        (street((1500, 4000), (1500, 2000), (1500, 1900)), 18),
        (street((1500, 4000), (1500, 1900)), 21),
        (street((1500, 4000), (1500, 2000), (1500, 1900), bridge="yes"), 21),
        (street((1500, 4000), (1500, 2000), (1500, 1900), tunnel="yes"), 21),
    ],
)
def test_lines_join_only_where_they_share_a_point_on_one_level(over, minutes):
    under = street((1800, 2400), (1500, 2000), (0, 0))
    assert far_minutes([MAIN, street(FAR, (1500, 4000)), over, under]) == [minutes] * 2


def test_a_bridge_stays_apart_in_a_layer_that_is_split_at_every_crossing():
    over = [street((1500, 4000), (1500, 2000), bridge="yes"), street((1500, 2000), (1500, 1900), bridge="yes")]
    under = [street((1800, 2400), (1500, 2000)), street((1500, 2000), (0, 0))]
    assert far_minutes([MAIN, street(FAR, (1500, 4000)), *over, *under]) == [21, 21]
    assert far_minutes([MAIN, street(FAR, (1500, 4000)), over[0], *under]) == [18, 18]


@pytest.mark.parametrize(("gap", "minutes"), [(0.3, 15), (5, 21)])
def test_ends_that_nearly_meet_are_joined(gap, minutes):
    assert far_minutes([MAIN, street(FAR, (1500, 2000 + gap)), street((1500, 2000), (0, 0))]) == [minutes] * 2


def test_an_end_that_nearly_touches_a_line_is_joined():
    longer = street((-500, 0), (3000, 0), (3000, 4500))
    assert far_minutes([longer, street((2999.7, 4000), (0, 0.2))]) == [15, 15]


def test_a_stop_is_on_its_own_street_not_the_motorway_overhead_or_a_scrap():
    beside = street((0, 0), (3020, 0), (3020, 4500))
    overhead = street((3300, 4400), FAR, (0, 0), highway="motorway", oneway="no")
    scrap = street((3000, 3900), (3000, 4100))
    found = with_streets(CORRIDOR, frame([beside, overhead, scrap]), Policy())
    assert found.nonstop_minutes[:, -1] == pytest.approx([21, 21])
    assert all(found.places[-1].nonstop)


def test_a_stop_is_on_the_carriageway_that_goes_its_way():
    """Each stop is nearer the outbound side, from which the way to downtown is out to the end and back."""
    stops = [(0, 0), (1000, -4), (2000, -4), (3000, 0)]
    sides = [
        street((0, 0), (100, -8), (2900, -8), (3000, 0), oneway="yes"),
        street((3000, 0), (2900, 8), (100, 8), (0, 0), oneway="yes"),
    ]
    found = with_streets(line_corridor(stops, [3] * 3), frame(sides), Policy())
    assert [way.metres for way in found.places[1].nonstop] == pytest.approx([1000, 1000], abs=20)


def test_a_bus_goes_round_a_loop_rather_than_make_a_u_turn():
    loop = street((3000, 2900), (3060, 2900), (3060, 3100), (3000, 3100))
    with_loop = with_streets(CORRIDOR, frame([MAIN, MOTORWAY, loop]), Policy())
    assert PLANE.to_metres(with_loop.places[6].nonstop[Direction.IN].line)[:, 0].max() == pytest.approx(3060, abs=1)
    without = with_streets(CORRIDOR, frame([MAIN, MOTORWAY]), Policy())
    assert without.nonstop_minutes[Direction.IN, 6] == pytest.approx(1 + 3 + 5, abs=0.05)
    assert "Stop 6" in next(note for note in without.notes if "U-turn" in note)


def test_a_street_that_is_drawn_once_each_way_serves_both():
    both = [street(*MAIN[0], oneway="yes"), street(*MAIN[0][::-1], oneway="yes")]
    found = with_streets(CORRIDOR, frame(both), Policy())
    assert [way.metres for way in found.places[1].nonstop] == pytest.approx([1000, 1000], abs=2)


def test_stops_off_the_streets_keep_the_corridors_path_and_are_named():
    found = with_streets(CORRIDOR, frame([street((0, 0), (3000, 0), (3000, 2200))]), Policy())
    assert found.nonstop_minutes == pytest.approx(CORRIDOR.minutes)
    assert "2 stops" in found.notes[-1]
    assert "Stop 6 (6) and Stop 7 (7)" in found.notes[-1]


def test_where_downtown_is_off_the_streets_a_path_ends_along_the_corridor():
    streets = [street((1000, 0), (3000, 0), FAR), street(FAR, (1000, 1000), (1000, 0), highway="motorway")]
    found = with_streets(CORRIDOR, frame(streets), Policy())
    assert found.nonstop_minutes[Direction.IN, -1] == pytest.approx(3.606 + 1 + 3, abs=0.01)
    assert PLANE.to_metres(found.places[-1].nonstop[Direction.IN].line[-1]) == pytest.approx([0, 0], abs=0.1)


def test_a_corridors_own_nonstop_time_stays_if_it_is_smaller():
    far = replace(CORRIDOR.places[-1], nonstop=(Way(4), Way(9)))
    assert far_minutes([MAIN, MOTORWAY], replace(CORRIDOR, places=(*CORRIDOR.places[:-1], far))) == [4, 5]


@pytest.mark.parametrize("north", [600, 900_000])
def test_streets_that_do_not_cover_the_corridor_are_refused(north, tmp_path):
    elsewhere = [street((0, north), (1000, north))]
    for source in (frame(elsewhere), osm_file(elsewhere, tmp_path / "town.osm")):
        with pytest.raises(InputError, match="does not cover the corridor") as error:
            with_streets(CORRIDOR, source, Policy())
        assert error.value.option == "streets"


def test_a_corridor_without_coordinates_is_refused():
    places = tuple(replace(place, stops=(Stop(place.id, place.name),) * 2) for place in CORRIDOR.places)
    with pytest.raises(InputError, match="no coordinates"):
        with_streets(replace(CORRIDOR, places=places), frame([MAIN]), Policy())


def test_far_streets_are_left_out_of_the_backdrop_and_the_note_says_what_is_not_modelled():
    found = with_streets(CORRIDOR, frame([MAIN, street((50_000, 0), (51_000, 0))]), Policy())
    assert len(found.backdrop) == 1
    assert any("40% of their free-flow speed" in note and "Turn bans" in note for note in found.notes)
