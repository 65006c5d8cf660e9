"""From ons and offs to trips."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.model.places import Stop
from zonal_gis.read.corridor_table import read_corridor

from ..read.corridors import feed_corridor, frame, pattern, table_corridor, trips

INBOUND = "a1 10 0\nb1 10 5\nc1 0 3\nD1 0 12"
RIDES = {"ab": 5, "ac": 1, "aD": 4, "bc": 2, "bD": 8}


def demand_of(rows, corridor=None, header="stop_id ons offs"):
    return read_counts(frame(f"{header}\n{rows}"), corridor or feed_corridor(), hours=1)


def said(demand, words):
    return any(words in note for note in demand.notes)


def test_every_rider_aboard_is_equally_likely_to_alight():
    """Against the rule itself, applied stop by stop, on seeded lines."""
    random = np.random.default_rng(3)
    for size in (3, 8, 40):
        ons, leaving = np.append(random.uniform(1, 30, size - 1), 0), np.append(random.uniform(0, 0.6, size - 1), 1)
        aboard, expected = np.zeros(size), np.zeros((size, size))
        for stop in range(size):
            expected[:, stop] = aboard * leaving[stop]
            aboard -= expected[:, stop]
            aboard[stop] = ons[stop]
        ids = [f"s{number}" for number in range(size)]
        counts = pd.DataFrame({"stop": ids, "ons": ons, "offs": expected.sum(axis=0)})
        demand = read_counts(counts, table_corridor(ids[::-1]), hours=1)
        assert demand.riders[0, ::-1, ::-1] == approx(expected, abs=1e-6)


def test_direction_comes_from_where_stops_lie_and_each_is_balanced_alone():
    demand = demand_of(f"{INBOUND}\nD2 9 0\nb2 0 2\na2 0 4")
    assert trips(demand) == approx(RIDES | {"Db": 3, "Da": 6})
    assert said(demand, "offs were scaled to ons")


def test_a_load_never_falls_below_zero():
    corridor = feed_corridor()
    demand = demand_of("a1 2 0\nb1 10 6\nc1 0 0\nD1 0 6", corridor)
    assert trips(demand) == approx({"ab": 2, "bD": 10}, abs=1e-5)
    assert demand.loads(corridor).min() >= -1e-9


@pytest.mark.parametrize("names", [("Inbound", "Outbound"), ("Outbound", "Inbound"), ("0", "1")])
def test_where_stops_serve_both_ways_the_riders_show_the_direction(names):
    rows = "{0} a 10 0\n{0} b 10 5\n{0} c 0 3\n{0} D 0 12\n{1} D 6 0\n{1} b 0 2\n{1} a 0 4".format(*names)
    for corridor in (table_corridor(), feed_corridor(pattern("a b c D"), pattern("D c b a"))):
        assert trips(demand_of(rows, corridor, "dir stop_id ons offs")) == approx(RIDES | {"Db": 2, "Da": 4})


def test_with_no_direction_column_one_way_counts_stay_one_way():
    assert trips(demand_of("a 10 0\nb 10 5\nc 0 3\nD 0 12", table_corridor())) == approx(RIDES)


def test_counts_of_both_directions_together_are_shared_and_that_is_said():
    demand = demand_of("a 10 10\nb 6 6\nc 6 6\nD 10 10", table_corridor())
    assert demand.riders[0] == approx(demand.riders[1])
    assert demand.assigned_per_hour == approx(32)
    assert said(demand, "do not tell the two directions apart")


def test_a_terminus_may_serve_both_directions():
    corridor = feed_corridor(pattern("a1 b1 D1"), pattern("D1 b2 a1"))
    assert trips(demand_of("a1 8 3\nD1 3 8", corridor)) == approx({"aD": 8, "Da": 3})


def test_routes_are_fitted_apart():
    corridor = feed_corridor(pattern("a1 b1 c1 D1"), pattern("x1 c1 D1", route="2"))
    rows = "1 a1 10 0\n1 c1 0 10\n2 x1 6 0\n2 D1 0 6\n9 c1 50 50"
    demand = demand_of(rows, corridor, "route stop_id ons offs")
    assert trips(demand) == approx({"ac": 10, "xD": 6})
    assert demand.counted_per_hour == 16


def test_one_routes_branches_share_its_trunk():
    corridor = feed_corridor(pattern("D2 c2 b2 a2"), pattern("D2 c2 x2"))
    demand = demand_of("D2 12 0\nc2 0 2\nb2 4 0\na2 0 8\nx2 0 6", corridor)
    assert trips(demand) == approx({"Dc": 2, "Da": 4, "Dx": 6, "ba": 4})


def test_through_riders_are_split_downtown_and_counted_once():
    corridor = feed_corridor(pattern("a1 c1 D1", "D1 e2 f2"), pattern("f1 e1 D2", "D2 c2 a2"))
    demand = demand_of("a1 10 0\nD1 2 6\nf2 0 6", corridor)
    assert trips(demand) == approx({"aD": 10, "Df": 6})
    assert (demand.transfers_per_hour, demand.assigned_per_hour) == approx((4, 12))


def test_with_no_feed_two_arcs_may_be_one_line_through_downtown():
    corridor = read_corridor(frame("stop_id next_stop_id minutes_in minutes_out\nD _ _ _\nn D 2 2\ns D 2 2"))
    header = "dir stop_id ons offs"
    through = demand_of("SB n 10 0\nSB D 2 6\nSB s 0 6\nNB s 3 0\nNB n 0 3", corridor, header)
    assert trips(through) == approx({"nD": 10, "Ds": 6, "sD": 3, "Dn": 3})
    assert through.assigned_per_hour == approx(through.counted_per_hour)
    radial = demand_of("in n 10 0\nin s 4 0\nin D 0 14\nout D 3 0\nout n 0 3", corridor, header)
    assert (trips(radial), radial.transfers_per_hour) == (approx({"nD": 10, "sD": 4, "Dn": 3}), 0)


def test_a_pattern_that_turns_back_is_two_directions():
    corridor = feed_corridor(pattern("D2 c2 a1", "a1 c1 D1"))
    assert trips(demand_of("D2 3 0\na1 9 3\nD1 0 9", corridor)) == approx({"Da": 3, "aD": 9})


def test_one_direction_value_may_cover_a_short_run_back():
    corridor = feed_corridor(pattern("a5 a1 b1 c1 D1", "D1 x2"), pattern("D2 c2 b2 a2"))
    rows = "1 a5 0 0\n1 a1 9 0\n1 b1 0 0\n1 c1 0 0\n1 D1 2 9\n1 x2 0 2\n0 D2 3 0\n0 a2 0 3"
    assert trips(demand_of(rows, corridor, "dir stop_id ons offs")) == approx({"aD": 9, "Dx": 2, "Da": 3})


def test_buses_that_run_on_as_another_route_leave_their_surplus_downtown():
    demand = demand_of("a1 20 0\nc1 0 5\nD1 0 1\nD2 2 0\nc2 3 0\na2 0 9")
    assert trips(demand) == approx({"ac": 5, "aD": 15, "Da": 6, "ca": 3})
    assert said(demand, "4.0 more riders are already aboard")


def test_offs_that_are_missed_both_ways_are_only_scaled():
    demand = demand_of("a1 20 0\nc1 0 5\nD1 0 5\nD2 8 0\na2 0 4")
    assert trips(demand) == approx({"ac": 10, "aD": 10, "Da": 8})


def test_every_boarding_is_accounted_for():
    corridor = feed_corridor(pattern("a1 b1 c1 D5 D1", barred=["b1"]))
    demand = demand_of("a1 30 0\nb1 1 0\nzz 2 0\nD5 4 0\nD1 0 34", corridor)
    assert demand.notes[0] == (
        "The counts hold 37.0 boardings an hour over 1 hour. The model carries 30.0. Of the rest, 4.0 ride only within "
        "downtown, 1.0 board where no bus takes riders on, such as a last stop and 2.0 board at stops that are not on "
        "the corridor."
    )
    assert said(demand, "left out: zz.")


def test_a_stop_of_the_feed_that_is_not_served_gives_its_riders_to_a_neighbour():
    corridor = feed_corridor(more_stops=[Stop("near", "Near", 0.019, 0), Stop("far", "Far", 1, 1)])
    demand = demand_of("a1 20 0\nnear 5 0\nfar 1 0\nD1 0 25", corridor)
    assert trips(demand) == approx({"aD": 20, "bD": 5})
    assert said(demand, "Near (near)") and said(demand, "left out: Far (far)")


def test_service_with_no_counts_is_said():
    corridor = feed_corridor(pattern("a1 b1 c1 D1"), pattern("D2 c2 b2 a2"), pattern("x1 c1 D1", route="2"))
    demand = demand_of("1 a1 30 0\n1 D1 0 30", corridor, "route stop ons offs")
    assert said(demand, "no counts for route 1 outbound and route 2")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("p 5 0\nq 0 5\na1 1 0", "only 9% of its riders at stops of Route 1"),
        ("a1 0 0\nD1 0 0", "has no ons"),
        ("a1 5 0\nD1 0 0", "has no offs"),
        ("a1 1 9\nb1 2 1\nD1 9 2", "75% of its boardings at stops from which no bus"),
        ("D1 5 5", "no rider who travels"),
    ],
)
def test_counts_that_do_not_fit_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        demand_of(rows)
