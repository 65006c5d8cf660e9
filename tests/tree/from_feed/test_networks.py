"""Each kind of network gives the tree that a planner would draw."""

from dataclasses import replace

import pytest

from zonal_gis.model.places import DOWNTOWN, Direction
from zonal_gis.model.schedule import FeedRoute

from .invariants import built, tree_minutes
from .networks import both_ways, feed_schedule, pattern, stop, street

IN, OUT = Direction
LINE = ((0, 0), (8000, 0))


def ids(corridor, numbers):
    return sorted(corridor.places[number].id for number in numbers)


def shape(corridor):
    return ids(corridor, corridor.extremes), ids(corridor, corridor.junctions)


def counted_at(corridor, stop_id):
    calls = [call for each in corridor.schedule.patterns for leg in each.legs for call in leg.calls]
    return ids(corridor, {call.place for call in calls if call.stop.id == stop_id})


def says(corridor, words):
    return any(words in note for note in corridor.notes)


def assert_scheduled_times(corridor, inbound, outbound):
    (extreme,) = corridor.extremes
    assert tree_minutes(corridor, extreme, IN) == pytest.approx(inbound.minutes[-1])
    assert tree_minutes(corridor, extreme, OUT) == pytest.approx(outbound.minutes[-1])


def test_a_line_pairs_opposite_stops():
    patterns = both_ways(*LINE)
    corridor = built(feed_schedule(*patterns, notes=("From the feed.",)))
    assert [[one.id for one in place.stops] for place in corridor.places[1:]] == [
        [f"{x}/0", f"{x}/0o"] for x in range(800, 8001, 400)
    ]
    assert_scheduled_times(corridor, *patterns)
    assert (corridor.name, corridor.credits, corridor.holds_dwell) == ("Route 1", ("Made-up Transit",), True)
    assert corridor.notes[0] == "From the feed."
    assert len(corridor.notes) == 2


def test_an_outbound_stop_with_no_partner_is_a_place_but_no_terminus():
    inbound = pattern([stop(x, 0) for x in (4000, 2000, 1000, 0)])
    outbound = pattern([stop(x, 0, "o") for x in (0, 1000, 2000, 2500, 4000)])
    corridor = built(feed_schedule(inbound, outbound))
    lone = corridor.places[corridor.find("2500/0o")[0]]
    assert (lone.stops[IN], lone.terminus) == (None, False)
    assert lone.link[IN].minutes == pytest.approx(1.25, abs=0.03)
    assert lone.link[IN].metres == pytest.approx(500, abs=15)
    assert_scheduled_times(corridor, inbound, outbound)


@pytest.mark.parametrize("width", [200, 700])
def test_a_one_way_pair_is_one_line(width):
    inbound = pattern(street(*LINE)[::-1])
    outbound = pattern(street((0, 0), (1200, 0), (1200, width), (6800, width), (6800, 0), (8000, 0), side="o"))
    corridor = built(feed_schedule(inbound, outbound))
    assert shape(corridor) == (["8000/0"], [])
    assert not says(corridor, "off the main line")
    assert_scheduled_times(corridor, inbound, outbound)


@pytest.mark.parametrize(
    ("inbound_end", "outbound_end"),
    [
        ([(8000, 0)], [(8800, 0)]),
        ([(8800, 0)], [(8000, 0)]),
        ([(8000, 0), (8000, 800), (8800, 800)], [(8800, 0), (8800, 700)]),
        ([(8000, 0), (8000, 800), (8800, 800), (8800, 0), (8100, 0)], [(8000, 0)]),
    ],
    ids=["outbound tail", "inbound tail", "split loop", "inbound loop"],
)
def test_tails_and_terminal_loops_keep_their_stops_and_times(inbound_end, outbound_end):
    inbound = pattern(street((0, 0), *inbound_end)[::-1])
    outbound = pattern(street((0, 0), *outbound_end, side="o"))
    corridor = built(feed_schedule(inbound, outbound))
    assert corridor.places[corridor.extremes[0]].stops == (inbound.stops[0], outbound.stops[-1])
    assert len(corridor.notes) == 1
    assert_scheduled_times(corridor, inbound, outbound)


def test_two_branches_share_a_trunk():
    north, south = (((0, 0), (4000, 0), (4000, y)) for y in (3200, -3200))
    corridor = built(feed_schedule(*both_ways(*north, route="71"), *both_ways(*south, route="73", trips=2)))
    assert shape(corridor) == (["4000/-3200", "4000/3200"], ["4000/0"])
    assert corridor.name == "Routes 71 and 73"


@pytest.mark.parametrize(("second_route", "reach"), [("2", 400), ("1", 700)])
def test_a_short_branch_that_is_served_both_ways_is_kept(second_route, reach):
    north, south = (((0, 0), (4000, 0), (4000, y)) for y in (reach, -reach))
    corridor = built(feed_schedule(*both_ways(*north), *both_ways(*south, route=second_route), busiest=(3200, 0)))
    assert shape(corridor) == ([f"4000/-{reach}", f"4000/{reach}"], ["4000/0"])


def test_an_outbound_stop_that_both_branches_use_is_on_the_trunk():
    patterns = []
    for route, y in (("1", 3000), ("2", -3000)):
        patterns.append(pattern([stop(3000, y), stop(3000, y / 2), stop(2000, 0), stop(0, 0)], route))
        patterns.append(pattern([stop(*at, "o") for at in ((0, 0), (2000, 0), (2500, 0), (3000, y))], route))
    assert shape(built(feed_schedule(*patterns)))[1] == ["2500/0o"]


@pytest.mark.parametrize("offset", [0, 200])
def test_routes_with_their_own_stops_on_one_street_share_it(offset):
    trunk = [stop(x, 0, "b") for x in (0, *range(400 + offset, 4000, 400), 4000)]
    other = pattern((trunk + street((4000, 400), (4000, 3200)))[::-1], "2", trips=6)
    corridor = built(feed_schedule(*both_ways(*LINE), other))
    assert shape(corridor) == (["4000/3200", "8000/0"], ["4000/0"])


@pytest.mark.parametrize("short_trips", [4, 40])
def test_a_short_turn_and_its_loop_are_no_branch(short_trips):
    short = both_ways((0, 0), (4000, 0), (4000, 400), trips=short_trips)
    corridor = built(feed_schedule(*both_ways(*LINE), *short))
    assert shape(corridor) == (["8000/0"], [])
    assert counted_at(corridor, "4000/400") == counted_at(corridor, "4000/400o") == ["4000/0"]
    assert says(corridor, "2 stops off the main line (4000/400)")


@pytest.mark.parametrize(
    ("trips", "corner", "expected"),
    [
        (1, (4000, 0), (["8000/0"], [])),
        (6, (4000, 0), (["4000/2400", "8000/0"], ["4000/0"])),
        (1, (8000, 0), (["8000/0"], [])),
        (6, (8000, 0), (["8000/2400"], [])),
    ],
)
def test_a_variant_shapes_the_tree_only_with_regular_service(trips, corner, expected):
    end = (corner[0], 2400)
    corridor = built(feed_schedule(*both_ways(*LINE), *both_ways((0, 0), corner, end, trips=trips)))
    assert shape(corridor) == expected
    assert counted_at(corridor, stop(*end).id) == [stop(*(corner if trips == 1 else end)).id]


def test_rare_patterns_together_make_a_branch():
    branch = street((0, 0), (4000, 0), (4000, 2400))[::-1]
    variants = [pattern(branch[:skip] + branch[skip + 1 :], trips=1) for skip in range(8, 13)]
    assert shape(built(feed_schedule(*both_ways(*LINE), *variants)))[1] == ["4000/0"]


def test_a_rare_trip_that_shares_only_downtown_keeps_its_riders():
    corridor = built(feed_schedule(*both_ways(*LINE), pattern(street((0, 3200), (0, 0)), trips=1)))
    assert shape(corridor) == (["8000/0"], [])
    assert counted_at(corridor, "0/3200") == ["800/0"]


def test_a_trip_that_never_reaches_downtown_takes_its_direction_from_the_line():
    hook = ((0, 0), (6000, 0), (6000, 1600), (2000, 1600))
    school = pattern(street((2000, 1600), (5200, 1600)), trips=1)
    (leg,) = built(feed_schedule(*both_ways(*hook), school)).schedule.patterns[-1].legs
    assert leg.direction is IN
    assert len({call.place for call in leg.calls}) == len(school.stops)


def test_a_deviation_is_counted_on_the_line_and_its_time_is_shared():
    main = both_ways(*LINE)
    deviating = pattern(street((8000, 0), (4400, 0), (4400, 800), (4000, 800), (4000, 0), (0, 0)), trips=6)
    corridor = built(feed_schedule(*main, deviating))
    assert shape(corridor) == (["8000/0"], [])
    assert counted_at(corridor, "4400/800") == ["4400/0"]
    assert tree_minutes(corridor, corridor.extremes[0], IN) == pytest.approx((12 * 20 + 6 * 24) / 18)


def test_a_shared_link_takes_the_mean_of_its_trips():
    slow = pattern(street((4000, 0), (0, 0)), trips=4, pace=2)
    corridor = built(feed_schedule(*both_ways(*LINE), slow))
    minutes = {place.id: place.link[IN].minutes for place in corridor.places}
    assert (minutes["2000/0"], minutes["6000/0"]) == pytest.approx((1.25, 1))
    assert corridor.stretch(1, IN).way.minutes == pytest.approx(1.25)


@pytest.mark.parametrize("express_trips", [2, 40])
def test_an_express_does_not_speed_up_the_local_links(express_trips):
    local = both_ways(*LINE)
    express = pattern([*street((8000, 0), (6000, 0)), *street((400, 0), (0, 0))], trips=express_trips)
    express = replace(express, trips=tuple(t._replace(minutes=(0, 1, 2, 3, 4, 5, 9, 10)) for t in express.trips))
    corridor = built(feed_schedule(*local, express))
    assert len(corridor) == 20
    assert_scheduled_times(corridor, *local)


def test_branches_that_meet_again_stay_apart():
    north = both_ways((0, 0), (4000, 0), (4000, 1200), (7200, 1200), (7200, 0), (8000, 0), route="2", trips=10)
    corridor = built(feed_schedule(*both_ways(*LINE), *north))
    assert shape(corridor) == (["8000/0", "8000/0~2"], ["4000/0"])
    assert says(corridor, "cross or meet again")
    for each in corridor.schedule.patterns:
        outer = max(call.place for call in each.legs[0].calls)
        assert tree_minutes(corridor, outer, each.legs[0].direction) == pytest.approx(each.legs[0].calls[-1].minutes)


def test_routes_that_cross_stay_apart():
    crossing = both_ways((0, 0), (2000, 0), (2000, 1600), (5200, 1600), (5200, -2400), route="2")
    corridor = built(feed_schedule(*both_ways(*LINE), *crossing))
    assert shape(corridor) == (["5200/-2400", "8000/0"], ["2000/0"])
    assert counted_at(corridor, "5200/0") == ["5200/0", "5200/0~2"]


@pytest.mark.parametrize("direction", Direction)
def test_a_one_way_route_takes_the_other_directions_times(direction):
    only = both_ways(*LINE)[direction]
    corridor = built(feed_schedule(only))
    assert_scheduled_times(corridor, only, only)
    assert all(place.terminus and not place.stops[direction.opposite] for place in corridor.places[1:])
    assert says(corridor, f"No trip runs {direction.opposite.word} in this period")


def test_one_route_id_for_each_pattern_makes_one_corridor():
    patterns = [*both_ways(*LINE), pattern(street((4000, 0), (0, 0)), trips=1)]
    corridor = built(feed_schedule(*(replace(p, route=FeedRoute(f"p{n}")) for n, p in enumerate(patterns))))
    assert shape(corridor) == (["8000/0"], [])
    assert all(all(place.stops) for place in corridor.places)


def test_direction_id_is_not_trusted():
    patterns = [replace(each, direction_id="0") for each in both_ways(*LINE)]
    placed = built(feed_schedule(*patterns)).schedule.patterns
    assert [(each.legs[0].direction, each.direction_id) for each in placed] == [(IN, "0"), (OUT, "0")]


def test_bays_of_one_station_are_one_place():
    def via(bay, route):
        return pattern([*street((8000, 0), (4400, 0)), bay, *street((3600, 0), (0, 0))], route)

    bays = [replace(stop(4000, y), station="hub") for y in (0, 200)]
    corridor = built(feed_schedule(via(bays[0], "1"), via(bays[1], "2")))
    assert counted_at(corridor, bays[1].id) == [bays[0].id]
    assert not says(corridor, "off the main line")


@pytest.mark.parametrize(
    ("way_out", "way_back", "extreme"),
    [
        (LINE, LINE, "8000/0"),
        (((0, 0), (4000, 0), (5600, 0), (5600, 1600)), ((0, 0), (4000, 0), (4000, 1600), (5600, 1600)), "5600/1600"),
        (((0, 0), (6000, 0), (6000, 1600), (2800, 1600)),) * 2 + ("2800/1600",),
    ],
    ids=["out and back", "lollipop", "hook"],
)
@pytest.mark.parametrize("first", Direction)
def test_a_trip_that_comes_back_is_two_legs(way_out, way_back, extreme, first):
    out, back = street(*way_out, side="o"), street(*way_back)[::-1]
    trip = pattern(out[:-1] + back if first is OUT else back + out[1:])
    corridor = built(feed_schedule(trip))
    assert [leg.direction for leg in corridor.schedule.patterns[0].legs] == [first, first.opposite]
    assert [name.rstrip("o") for name in shape(corridor)[0]] == [extreme]
    assert sum(tree_minutes(corridor, corridor.extremes[0], d) for d in Direction) == pytest.approx(trip.minutes[-1])


def test_a_trip_may_start_and_end_part_of_the_way_along():
    trip = pattern(
        street((4000, 0), (7600, 0), side="o") + street((8000, 0), (0, 0)) + street((400, 0), (4000, 0), side="o")
    )
    corridor = built(feed_schedule(trip))
    assert [leg.direction for leg in corridor.schedule.patterns[0].legs] == [OUT, IN, OUT]
    assert shape(corridor) == (["8000/0"], [])
    assert sum(tree_minutes(corridor, corridor.extremes[0], d) for d in Direction) == pytest.approx(40, abs=0.1)


def test_a_stop_visited_twice_is_two_places():
    spur = ((0, 0), (4000, 0), (4000, 800), (4000, 0), (8000, 0))
    patterns = both_ways(*spur)
    corridor = built(feed_schedule(*patterns))
    assert counted_at(corridor, "4000/0") == ["4000/0", "4000/0~2"]
    assert corridor.places[DOWNTOWN].id == "0/0"
    assert_scheduled_times(corridor, *patterns)


def test_a_run_to_the_garage_is_no_branch():
    inbound, outbound = both_ways(*LINE)
    to_garage = pattern([*inbound.stops, stop(0, 5000)])
    corridor = built(feed_schedule(to_garage, outbound), downtown="0/0")
    assert shape(corridor) == (["8000/0"], [])
    assert says(corridor, "1 stop off the main line (0/5000)")
