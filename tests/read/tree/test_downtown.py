"""Finding downtown, its stretch, and the networks that are no corridor."""

from dataclasses import replace

import pytest

from zonal_gis.errors import InputError
from zonal_gis.model.places import DOWNTOWN, Direction

from .invariants import built, tree_minutes
from .networks import PLANE, both_ways, pattern, stop, street, timetable
from .test_networks import LINE, assert_scheduled_times, counted_at, says, shape

IN, OUT = Direction


def refusal(network, **options):
    with pytest.raises(InputError) as raised:
        built(network, **options)
    return str(raised.value), raised.value.option


@pytest.mark.parametrize(("busiest", "downtown"), [((-900, 300), "0/0"), ((7000, 3000), "8000/0o")])
def test_downtown_is_the_end_nearer_the_busiest_place(busiest, downtown):
    corridor = built(timetable(*both_ways(*LINE), busiest=busiest))
    assert corridor.places[DOWNTOWN].id == downtown
    assert says(corridor, "the end nearer the feed's busiest place")


def test_the_shared_end_comes_before_the_busiest_place():
    branch = both_ways((0, 0), (4000, 0), (4000, 3200), route="2")
    corridor = built(timetable(*both_ways(*LINE), *branch, busiest=(8000, 0)))
    assert corridor.places[DOWNTOWN].id == "0/0"
    assert says(corridor, "the end that the routes share")


def test_a_route_through_the_busiest_place_is_two_arcs():
    patterns = both_ways(*LINE)
    corridor = built(timetable(*patterns, busiest=(3200, 100)))
    assert corridor.places[DOWNTOWN].name == "3200/0"
    assert (len(corridor.beyond[DOWNTOWN]), corridor.junctions) == (2, ())
    assert says(corridor, "run through downtown")
    for each, source in zip(corridor.schedule.patterns, patterns, strict=True):
        arriving, leaving = each.legs
        assert (arriving.direction, leaving.direction) == (IN, OUT)
        minutes = tree_minutes(corridor, arriving.calls[0].place, IN)
        assert minutes + tree_minutes(corridor, leaving.calls[-1].place, OUT) == pytest.approx(source.minutes[-1])


def test_a_route_that_ends_soon_after_the_busiest_place_is_not_split():
    assert shape(built(timetable(*both_ways(*LINE), busiest=(1600, 0)))) == (["8000/0"], [])


@pytest.mark.parametrize("text", ["8000/0", " central square ", "Central", "hub", "C1", "{1:.6f}, {0:.6f}"])
def test_downtown_may_be_named(text):
    terminal = replace(stop(8000, 0, code="C1", station="hub"), name="Central Square")
    network = timetable(pattern([*street((0, 0), (7600, 0)), terminal]))
    corridor = built(network, downtown=text.format(*PLANE.to_degrees((8000, 100))))
    assert corridor.places[DOWNTOWN].name == "Central Square"
    assert not says(corridor, "taken to be")


def test_downtown_may_be_a_stop_of_another_route():
    corridor = built(timetable(*both_ways(*LINE), others=[stop(8000, -300)]), downtown="8000/-300")
    assert corridor.places[DOWNTOWN].id == "8000/0"


def test_a_downtown_named_mid_route_makes_two_arcs():
    assert shape(built(timetable(*both_ways(*LINE)), downtown="2000/0")) == (["0/0o", "8000/0"], [])


@pytest.mark.parametrize(("radius", "stops"), [(0, 1), (600, 2), (1300, 4)])
def test_the_stretch_is_the_stops_within_the_radius(radius, stops):
    patterns = both_ways(*LINE)
    corridor = built(timetable(*patterns), downtown_radius=radius)
    assert corridor.stretch(1, IN).stops == patterns[IN].stops[-stops:]
    assert corridor.stretch(1, OUT).stops == patterns[OUT].stops[:stops]
    assert corridor.stretch(1, IN).way.minutes == pytest.approx(stops - 1)
    assert_scheduled_times(corridor, *patterns)


def test_a_layover_stop_beyond_downtown_is_part_of_the_stretch():
    inbound, outbound = pattern(street((8000, 0), (-800, 0))), both_ways(*LINE)[OUT]
    corridor = built(timetable(inbound, outbound), downtown="0/0")
    assert counted_at(corridor, "-800/0") == ["0/0"]
    assert_scheduled_times(corridor, inbound, outbound)


def test_a_route_that_passes_downtown_before_it_arrives_is_one_leg():
    patterns = both_ways((0, 0), (0, 1600), (400, 1600), (400, 0), (8000, 0))
    corridor = built(timetable(*patterns))
    assert [len(each.legs) for each in corridor.schedule.patterns] == [1, 1]
    assert_scheduled_times(corridor, *patterns)


def test_a_route_along_the_outer_part_of_another_joins_it():
    outer = both_ways((4000, 0), (8000, 0), route="2")
    assert shape(built(timetable(*both_ways(*LINE), *outer), downtown="0/0")) == (["8000/0"], [])


@pytest.mark.parametrize(
    ("options", "words", "option"),
    [
        ({"downtown": "Nowhere"}, 'no stop "Nowhere"', "downtown"),
        ({"downtown": "95,10"}, 'no stop "95,10"', "downtown"),
        ({"downtown": "50.09,10"}, "10.0 km from the nearest stop", "downtown"),
        ({"downtown_radius": 9000}, "within 8,010 m of downtown", "downtown_radius"),
        ({"downtown_radius": -1}, "0 or more metres", "downtown_radius"),
        ({"downtown_radius": float("nan")}, "0 or more metres", "downtown_radius"),
        ({"downtown_radius": "wide"}, "0 or more metres", "downtown_radius"),
    ],
)
def test_a_bad_downtown_is_refused(options, words, option):
    message, blamed = refusal(timetable(*both_ways(*LINE)), **options)
    assert words in message
    assert blamed == option


def test_a_name_that_fits_distant_stops_is_refused():
    stops = [replace(one, name="High Street") for one in street(*LINE)]
    assert "far apart" in refusal(timetable(pattern(stops)), downtown="High Street")[0]


@pytest.mark.parametrize("side", [1200, 4000])
def test_a_circle_is_refused(side):
    ring = street((0, 0), (side, 0), (side, side), (0, side), (0, 0))
    message, option = refusal(timetable(pattern(ring), pattern(ring[::-1])))
    assert message.startswith("Route 1 is a circle")
    assert option == "routes"


@pytest.mark.parametrize("other", [((0, 5000), (8000, 5000)), ((4000, -4000), (4000, 4000))], ids=["apart", "crossing"])
def test_routes_that_share_no_downtown_are_refused(other):
    message, option = refusal(timetable(*both_ways(*LINE), *both_ways(*other, route="2")))
    assert message.startswith("Routes 1 and 2 share no downtown")
    assert option == "routes"
