"""Route 700, beside which the A3 and A4 run."""

import numpy as np
import pandas as pd
import pytest

from zonal_gis import design, read_gtfs
from zonal_gis.model.demand import Demand
from zonal_gis.model.places import DOWNTOWN, Direction
from zonal_gis.model.policy import Policy
from zonal_gis.read.streets import read_streets
from zonal_gis.read.streets.roads import Rank
from zonal_gis.tree.from_stops import read_stops
from zonal_gis.tree.streets.nonstop import with_streets


@pytest.fixture(scope="module")
def corridor(real_data):
    return read_gtfs(real_data / "porto" / "gtfs.zip", ["700"])


@pytest.fixture(scope="module")
def streets(real_data, corridor):
    return read_streets(real_data / "porto" / "streets.osm.pbf", near=corridor)


def test_the_nonstop_path_from_the_outer_end_is_mostly_motorway(corridor, streets):
    lines = streets.lines
    motorways = set(map(tuple, lines.points[lines.ranks[lines.line] == Rank.MOTORWAY].round(7)))
    found = with_streets(corridor, streets, Policy())
    for way in found.places[corridor.extremes[0]].nonstop:
        assert np.mean([tuple(point) in motorways for point in way.line.round(7)]) > 0.6


def test_streets_improve_the_express_design_and_leave_the_conventional_one(corridor, streets):
    trips = [(number, DOWNTOWN, 15) for number, place in enumerate(corridor.places) if place.stops[Direction.IN]]
    demand = Demand.of_trips(corridor, trips[1:], counted_per_hour=15 * len(trips[1:]))
    before, after = (
        design(corridor, demand, streets=given, strategies=["zonal-express"]).to_dict()["designs"]
        for given in (None, streets)
    )
    assert after["zonal-express"]["buses"] < before["zonal-express"]["buses"]
    assert after["conventional"] == before["conventional"]


def test_its_stops_and_streets_alone_give_one_line(corridor, streets):
    legs = [leg for pattern in corridor.schedule.patterns for leg in pattern.legs]
    stops = {call.stop.id: call.stop for leg in legs for call in leg.calls}
    drawn = read_stops(pd.DataFrame(stops.values()), streets, downtown=corridor.places[DOWNTOWN].id)
    assert (len(drawn.extremes), len(drawn.junctions)) == (1, 0)
    true = {(call.stop.id, leg.direction) for leg in legs for call in leg.calls}
    sides = [(place.stops[d].id, d) in true for place in drawn.places[1:] for d in Direction if place.stops[d]]
    assert np.mean(sides) > 0.9
