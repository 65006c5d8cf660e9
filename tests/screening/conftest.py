import pandas as pd
import pytest

from tests.feeds import MadeFeed
from zonal_gis import screen

QUICK = {"strategies": ["zonal-local"]}
TRUNK = ["t4", "t3", "t2", "t1", "centre"]
LINES = {
    "north": ["n3", "n2", "n1", *TRUNK],
    "south": ["s3", "s2", "s1", *TRUNK],
    "west": ["w4", "w3", "w2", "w1", "centre"],
}


@pytest.fixture(scope="package")
def network(tmp_path_factory):
    """Two routes on one trunk, one on its own, a circle, one of evenings, one with a bad row, and a tram."""
    feed = MadeFeed(stops="")
    feed.stop("centre", 0)
    for step in range(1, 5):
        for name, east, north in (("t", step, 0), ("w", -step, 0), ("n", 4 + step, step), ("s", 4 + step, -step)):
            feed.stop(f"{name}{step}", 1500 * east, 1500 * north)
    for route, stops in LINES.items():
        feed.both_ways(stops, route=route, minutes=[7 * step for step in range(len(stops))])
    ring = {"c1": (0, 1500), "c2": (1000, 3000), "c3": (0, 4500), "c4": (-2000, 4500), "c5": (-3000, 2500)}
    for key, point in ring.items():
        feed.stop(key, *point)
    feed.trip(["centre", *ring, "centre"], route="ring")
    feed.trip(TRUNK, 20 * 60, route="evening")
    feed.trip(TRUNK, route="broken")[1]["departure_time"] = "soon"
    feed.route("tram", route_type=0)
    feed.trip(TRUNK, route="tram")
    feed.tables["routes"][0]["route_long_name"] = "=1+1 <b>'north'</b>"
    return feed.write(tmp_path_factory.mktemp("network") / "feed.zip")


@pytest.fixture(scope="package")
def counts():
    """Two hours of riders who all go to the centre: many on north, and few on the others."""
    rows = []
    for route, (*stops, last) in LINES.items():
        each = 300 if route == "north" else 20
        rows += [(route, "in", stop, each, 0) for stop in stops] + [(route, "in", last, 0, each * len(stops))]
    return pd.DataFrame(rows, columns=["route", "direction", "stop_id", "ons", "offs"])


@pytest.fixture(scope="package")
def screening(network, counts):
    return screen(network, counts=counts, count_hours=2, **QUICK)
