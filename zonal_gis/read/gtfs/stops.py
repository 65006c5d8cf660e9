"""A feed's stops, and its busiest place."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from ...errors import InputError
from ...geo import METRES_PER_DEGREE, metres_between
from ...model.places import Flags, Floats, Stop
from .files import FeedFiles
from .scan import scan
from .values import number

BUSY_RADIUS_METRES = 1000.0


def are_positions(lons: Floats, lats: Floats) -> Flags:
    """Which points are on the globe. 0,0 stands for a blank, except in a made-up feed that is drawn around it."""
    zero = (lons == 0) & (lats == 0)
    drawn_there = (~zero & (abs(lons) < 1) & (abs(lats) < 1)).any()
    return (abs(lons) <= 180) & (abs(lats) <= 90) & (~zero | drawn_there)


def read_feed_stops(files: FeedFiles) -> tuple[dict[str, Stop], dict[str, InputError]]:
    """Every stop and station, and the fault of each whose row cannot be read; both by id.

    A stop with no position takes its station's, or else has none.
    """
    names = ("stop_name", "stop_code", "parent_station")
    table = scan(files, "stops.txt", ("stop_id", "stop_lon", "stop_lat"), names, keep_overlong=True)
    lons, lats = table["stop_lon"].map(number), table["stop_lat"].map(number)
    placed = are_positions(lons, lats)
    placed[list(table.overlong)] = False
    if not placed.any():
        raise next(iter(table.overlong.values()), None) or InputError(
            f"{table.label} gives no stop a position. stop_lat and stop_lon must be in degrees, such as 42.3601.",
            "source",
        )
    stops: dict[str, Stop] = {}
    rows = zip(table.rows("stop_id", *names), lons.tolist(), lats.tolist(), placed.tolist(), strict=True)
    for (key, name, code, station), lon, lat, known in rows:
        name = " ".join(name.split())
        stops.setdefault(key, Stop(key, name, lon if known else None, lat if known else None, code, station))
    for key, stop in stops.items():
        if stop.lon is None or not stop.name:
            parent = stops.get(stop.station, stop)
            at = parent if stop.lon is None else stop
            stops[key] = replace(stop, name=stop.name or parent.name or key, lon=at.lon, lat=at.lat)
    return stops, {table["stop_id"][row]: fault for row, fault in table.overlong.items()}


def busiest_stop(stops: Mapping[str, Stop], departures: Mapping[str, float]) -> Stop:
    """The stop with the most departures within `BUSY_RADIUS_METRES`; of equals, the one with most of its own.

    Stops are put in cells as wide as the radius. No stop can beat the sum of the nine cells around it, so cells are
    searched from the largest such sum, until none can win.
    """
    placed = sorted((stop for stop in stops.values() if stop.lon is not None), key=lambda stop: stop.id)
    served = [stop for stop in placed if departures.get(stop.id)] or placed[:1]
    lons, lats, own = np.array([(stop.lon, stop.lat, departures.get(stop.id, 0)) for stop in served], float).T
    height = 1.01 * BUSY_RADIUS_METRES / METRES_PER_DEGREE
    width = height / max(np.cos(np.radians(abs(lats).max())), 1e-6)
    cells: dict[tuple[float, float], list[int]] = {}
    for stop, cell in enumerate(zip((lons // width).tolist(), (lats // height).tolist(), strict=True)):
        cells.setdefault(cell, []).append(stop)
    around = {
        (x, y): [stop for dx, dy in product((-1, 0, 1), repeat=2) for stop in cells.get((x + dx, y + dy), ())]
        for x, y in cells
    }
    best = (-1.0, 0.0, 0)
    for most, cell in sorted(((own[near].sum(), cell) for cell, near in around.items()), reverse=True):
        if most < best[0]:
            break
        near = np.array(around[cell])
        for stop in cells[cell]:
            within = metres_between(lons[stop], lats[stop], lons[near], lats[near]) <= BUSY_RADIUS_METRES
            best = max(best, (own[near[within]].sum(), own[stop], -stop))
    return served[-best[2]]
