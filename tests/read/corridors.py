"""Small corridors, and a way to look at a demand, for the tests of the readers of tables."""

import datetime

import numpy as np
import pandas as pd

from zonal_gis.model.corridor import Corridor
from zonal_gis.model.period import Period
from zonal_gis.model.places import Direction, Place, Stop, Way
from zonal_gis.model.schedule import Call, FeedRoute, Leg, ListedTrip, Pattern, Schedule
from zonal_gis.read.corridor_table import read_corridor

PLACES = {"D": None, "c": "D", "b": "c", "a": "b", "x": "c", "e": "D", "f": "e"}
"""Each place's next one: a-b-c-D, with a branch x at c, and a second arc f-e-D."""

TEN_MINUTELY = tuple(range(420, 540, 10))


def stop(key):
    """``a1`` is the inbound stop of place a and ``a2`` the outbound one, across the street. Places are 1 km apart."""
    lon = 0.009 * list(PLACES).index(key[0])
    return Stop(key, f"{key[0].upper()} Street", lon, 0.0002 * int(key[1:] or 0), code=f"code-{key}")


def pattern(*legs, route="1", starts=TEN_MINUTELY, barred=()):
    """From legs such as ``"a1 b1 c1 D1"``. Nobody may board at the `barred` stops."""
    made = []
    for leg in legs:
        calls = [Call(stop(key), list(PLACES).index(key[0]), n, key not in barred) for n, key in enumerate(leg.split())]
        made.append(Leg(Direction.IN if calls[0].place > calls[-1].place else Direction.OUT, tuple(calls)))
    trips = tuple(f"{route}-{legs[0][:2]}-{start}" for start in starts)
    return Pattern(FeedRoute(f"id{route}", route, f"Line {route}"), tuple(made), starts, trip_ids=trips)


def feed_corridor(*patterns, period="07:00-09:00", more_stops=(), more_trips=None):
    """The tree of `PLACES` with these patterns; by default, route 1 between a and D.

    `more_trips` gives route 1 so many trips at noon between each pair of ends, such as ``"a1 D1"``.
    """
    patterns = patterns or (pattern("a1 b1 c1 D1"), pattern("D2 c2 b2 a2"))
    places = tuple(
        Place(
            key,
            stop(key).name,
            list(PLACES).index(inner) if inner else -1,
            (stop(key + "1"), stop(key + "2")),
            (Way(3),) * 2,
        )
        for key, inner in PLACES.items()
    )
    stops = {one.id: one for one in (*(one for place in places for one in place.stops), *more_stops)}
    listed = tuple(
        ListedTrip(f"{ends} {number}", "id1", "", *ends.split(), (720 + number,), True)
        for ends, trips in (more_trips or {}).items()
        for number in range(trips)
    )
    date = datetime.date(2025, 3, 4)
    return Corridor(
        places, "Route 1", Schedule(patterns, Period.parse(period), date, feed_stops=stops, route_trips=listed)
    )


def table_corridor(ids="Dcba"):
    """A line with no feed, from downtown outward."""
    nexts = ["", *ids[:-1]]
    return read_corridor(pd.DataFrame({"stop_id": list(ids), "next_stop_id": nexts, "minutes_in": 3, "minutes_out": 3}))


def trips(demand):
    """Riders an hour by origin and destination, as in ``{"aD": 10}``."""
    found = {}
    for direction, outer, inner in zip(*np.nonzero(demand.riders > 1e-6), strict=True):
        ends = demand.place_ids[outer], demand.place_ids[inner]
        found["".join(ends[::-1] if direction else ends)] = demand.riders[direction, outer, inner]
    return found


def frame(text):
    """A DataFrame from lines of words, in which ``_`` is an empty cell."""
    header, *rows = (["" if word == "_" else word for word in line.split()] for line in text.strip().splitlines())
    return pd.DataFrame(rows, columns=header)
