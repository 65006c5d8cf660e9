"""Finding downtown, its stretch, and the networks that are no corridor."""

import math
from dataclasses import replace

import pytest

from zonal_gis.errors import InputError
from zonal_gis.model.places import DOWNTOWN, Direction

from .invariants import built, tree_minutes
from .networks import PLANE, both_ways, feed_schedule, pattern, stop, street
from .test_networks import LINE, assert_scheduled_times, counted_at, says, shape

IN, OUT = Direction


def hub(x, y):
    """A busiest place, with another route's stops across it."""
    return {"busiest": (x, y), "others": street((x, y - 800), (x, y + 800), side="b")}


def refusal(network, **options):
    with pytest.raises(InputError) as raised:
        built(network, **options)
    return str(raised.value), raised.value.option


@pytest.mark.parametrize(("busiest", "downtown"), [((-900, 300), "0/0"), ((7000, 3000), "8000/0o")])
def test_downtown_is_the_end_nearer_the_busiest_place(busiest, downtown):
    corridor = built(feed_schedule(*both_ways(*LINE), busiest=busiest))
    assert corridor.places[DOWNTOWN].id == downtown
    assert says(corridor, "the end nearer the feed's busiest place")


@pytest.mark.parametrize("busiest", [(8000, 0), (3600, 0)])
def test_the_shared_end_comes_before_the_busiest_place(busiest):
    branch = both_ways((0, 0), (4000, 0), (4000, 3200), route="2")
    corridor = built(feed_schedule(*both_ways(*LINE), *branch, **hub(*busiest)))
    assert corridor.places[DOWNTOWN].id == "0/0"
    assert says(corridor, "the end that the routes share")


def test_a_route_through_the_busiest_place_is_two_arcs():
    patterns = both_ways(*LINE)
    corridor = built(feed_schedule(*patterns, **hub(3200, 100)))
    assert corridor.places[DOWNTOWN].name == "3200/0"
    assert (len(corridor.beyond[DOWNTOWN]), corridor.junctions) == (2, ())
    assert says(corridor, "run through downtown")
    for each, source in zip(corridor.schedule.patterns, patterns, strict=True):
        arriving, leaving = each.legs
        assert (arriving.direction, leaving.direction) == (IN, OUT)
        minutes = tree_minutes(corridor, arriving.calls[0].place, IN)
        assert minutes + tree_minutes(corridor, leaving.calls[-1].place, OUT) == pytest.approx(source.minutes[-1])


def test_the_middle_of_a_feeds_only_line_is_no_downtown():
    assert shape(built(feed_schedule(*both_ways(*LINE), busiest=(3200, 0)))) == (["8000/0"], [])


def test_a_route_that_ends_soon_after_the_busiest_place_is_not_split():
    assert shape(built(feed_schedule(*both_ways(*LINE), **hub(1600, 0)))) == (["8000/0"], [])


@pytest.mark.parametrize("text", ["8000/0", " central square ", "Central", "hub", "C1", "{1:.6f}, {0:.6f}"])
def test_downtown_may_be_named(text):
    terminal = replace(stop(8000, 0, code="C1", station="hub"), name="Central Square")
    network = feed_schedule(pattern([*street((0, 0), (7600, 0)), terminal]))
    corridor = built(network, downtown=text.format(*PLANE.to_degrees((8000, 100))))
    assert corridor.places[DOWNTOWN].name == "Central Square"
    assert not says(corridor, "taken to be")


def test_downtown_may_be_a_stop_of_another_route():
    corridor = built(feed_schedule(*both_ways(*LINE), others=[stop(8000, -300)]), downtown="8000/-300")
    assert corridor.places[DOWNTOWN].id == "8000/0"


def test_a_downtown_named_mid_route_makes_two_arcs():
    assert shape(built(feed_schedule(*both_ways(*LINE)), downtown="2000/0")) == (["0/0o", "8000/0"], [])


@pytest.mark.parametrize(("radius", "stops"), [(0, 1), (600, 2), (1300, 4)])
def test_the_stretch_is_the_stops_within_the_radius(radius, stops):
    patterns = both_ways(*LINE)
    corridor = built(feed_schedule(*patterns), downtown_radius=radius)
    assert corridor.stretch(1, IN).stops == patterns[IN].stops[-stops:]
    assert corridor.stretch(1, OUT).stops == patterns[OUT].stops[:stops]
    assert corridor.stretch(1, IN).way.minutes == pytest.approx(stops - 1)
    assert_scheduled_times(corridor, *patterns)


def test_a_layover_stop_beyond_downtown_is_part_of_the_stretch():
    inbound, outbound = pattern(street((8000, 0), (-800, 0))), both_ways(*LINE)[OUT]
    corridor = built(feed_schedule(inbound, outbound), downtown="0/0")
    assert counted_at(corridor, "-800/0") == ["0/0"]
    assert_scheduled_times(corridor, inbound, outbound)


def test_a_route_that_passes_downtown_before_it_arrives_is_one_leg():
    patterns = both_ways((0, 0), (0, 1600), (400, 1600), (400, 0), (8000, 0))
    corridor = built(feed_schedule(*patterns))
    assert [len(each.legs) for each in corridor.schedule.patterns] == [1, 1]
    assert_scheduled_times(corridor, *patterns)


def test_a_route_along_the_outer_part_of_another_joins_it():
    outer = both_ways((4000, 0), (8000, 0), route="2")
    assert shape(built(feed_schedule(*both_ways(*LINE), *outer), downtown="0/0")) == (["8000/0"], [])


@pytest.mark.parametrize(
    ("options", "words", "option"),
    [
        ({"downtown": "Nowhere"}, 'no stop "Nowhere"', "downtown"),
        ({"downtown": "95,10"}, 'no stop "95,10"', "downtown"),
        ({"downtown": "50.09,10"}, "10.0 km from the nearest stop", "downtown"),
        ({"downtown_radius": 9000}, "all downtown, within 8,010 m", "downtown_radius"),
        ({"downtown_radius": -1}, "0 or more metres", "downtown_radius"),
        ({"downtown_radius": float("nan")}, "0 or more metres", "downtown_radius"),
        ({"downtown_radius": "wide"}, "0 or more metres", "downtown_radius"),
    ],
)
def test_a_bad_downtown_is_refused(options, words, option):
    message, blamed = refusal(feed_schedule(*both_ways(*LINE)), **options)
    assert words in message
    assert blamed == option


def test_a_name_that_fits_distant_stops_is_refused():
    stops = [replace(one, name="High Street") for one in street(*LINE)]
    assert "far apart" in refusal(feed_schedule(pattern(stops)), downtown="High Street")[0]


@pytest.mark.parametrize(
    "corners",
    [
        [(1200, 0), (1200, 1200), (0, 1200)],
        [(4000, 0), (4000, 4000), (0, 4000)],
        [(2000, 0), (2000, 2800), (2000, 0), (4000, 0), (4000, 4000), (0, 4000)],
    ],
    ids=["small", "large", "with a spur"],
)
def test_a_circle_is_refused(corners):
    ring = street((0, 0), *corners, (0, 0))
    message, option = refusal(feed_schedule(pattern(ring), pattern(ring[::-1])))
    assert message.startswith("Route 1 is a circle")
    assert option == "routes"


@pytest.mark.parametrize("other", [((0, 5000), (8000, 5000)), ((4000, -4000), (4000, 4000))], ids=["apart", "crossing"])
def test_routes_that_share_no_downtown_are_refused(other):
    message, option = refusal(feed_schedule(*both_ways(*LINE), *both_ways(*other, route="2")))
    assert message.startswith("Routes 1 and 2 share no downtown")
    assert option == "routes"


def test_a_route_that_stays_downtown_is_refused_beside_others():
    shuttle = pattern(street((0, 0), (0, 400)), "S")
    assert refusal(feed_schedule(*both_ways(*LINE), shuttle), downtown="0/0")[0].startswith(
        "Route S would be all downtown"
    )


def test_too_many_stops_are_refused_before_drawing(monkeypatch):
    monkeypatch.setattr("zonal_gis.limits.STOPS", 20)
    assert "call at 42 stops" in refusal(feed_schedule(*both_ways(*LINE)))[0]


def test_downtown_is_not_named_after_a_layover_stop():
    on_to_layover = pattern(street((8000, 0), (-400, 0)))
    corridor = built(feed_schedule(on_to_layover, pattern(street((8000, 0), (0, 0)), trips=2)))
    assert corridor.places[DOWNTOWN].id == "0/0"


@pytest.mark.parametrize("shorter", Direction)
def test_the_two_directions_may_have_their_downtown_ends_apart(shorter):
    patterns = both_ways(*LINE)
    patterns[shorter] = both_ways((2400, 0), (8000, 0))[shorter]
    corridor = built(feed_schedule(*patterns))
    assert says(corridor, f"{shorter.word.capitalize()} trips of Route 1")
    assert_scheduled_times(corridor, *patterns)


@pytest.mark.parametrize("longer", Direction)
def test_one_direction_that_runs_on_beyond_downtown_makes_no_arc(longer):
    patterns = both_ways(*LINE)
    patterns[longer] = both_ways((-2400, 0), (8000, 0))[longer]
    corridor = built(feed_schedule(*patterns), downtown="0/0")
    assert shape(corridor) == (["8000/0"], [])
    assert says(corridor, "beyond downtown, at -2400/0")
    assert_scheduled_times(corridor, *patterns)


def test_routes_that_cross_at_the_busiest_place_run_through_it():
    crossing = both_ways((4000, -4000), (4000, 4000), route="2")
    corridor = built(feed_schedule(*both_ways(*LINE), *crossing, busiest=(4000, 0)))
    assert (corridor.places[DOWNTOWN].name, len(corridor.beyond[DOWNTOWN])) == ("4000/0", 4)


def test_a_circle_that_ends_a_stop_short_of_its_start_is_refused():
    ring = [stop(2000 * math.cos(hour * math.pi / 6), 2000 * math.sin(hour * math.pi / 6)) for hour in range(12)]
    assert refusal(feed_schedule(pattern(ring)))[0].startswith("Route 1 is a circle")


def test_a_short_turn_just_outside_downtown_stays_outside():
    corridor = built(feed_schedule(*both_ways(*LINE), pattern(street((8000, 0), (800, 0)), trips=2)))
    assert counted_at(corridor, "800/0") == ["800/0"]


def test_short_turns_do_not_hide_a_through_route():
    corridor = built(feed_schedule(*both_ways(*LINE, trips=5), *both_ways((0, 0), (5200, 0), trips=9), **hub(3600, 0)))
    assert corridor.places[DOWNTOWN].name == "3600/0"


def test_a_route_that_skirts_downtown_on_a_shared_street_is_two_arcs():
    skirting = both_ways((800, 4000), (800, 0), (8000, 0), route="2")
    corridor = built(feed_schedule(*both_ways(*LINE), *skirting), downtown="0/0")
    assert len(corridor.extremes) == 2
    assert not says(corridor, "off the main line")


def test_a_named_bay_keeps_its_name_beside_another_at_the_same_point():
    network = feed_schedule(pattern(street(*LINE)), pattern([*street((8000, 0), (400, 0)), stop(0, 0, "b")]))
    assert built(network, downtown="0/0b").places[DOWNTOWN].id == "0/0b"


def test_a_wide_radius_does_not_move_downtown():
    branch = both_ways((0, 0), (6400, 0), (6400, 1600), route="2")
    corridor = built(feed_schedule(*both_ways(*LINE), *branch, busiest=(8000, 0)), downtown_radius=2500)
    assert corridor.places[DOWNTOWN].id == "0/0"
