"""Made-up schedules, drawn in metres east and north of a downtown at (0, 0)."""

import datetime
from itertools import pairwise

import numpy as np

from zonal_gis.geo import Plane
from zonal_gis.model.feed import FeedPattern, FeedSchedule, FeedTrip
from zonal_gis.model.period import Period
from zonal_gis.model.places import Stop
from zonal_gis.model.schedule import Agency, FeedRoute

PLANE = Plane(10.0, 50.0)
SPACING = 400
METRES_PER_MINUTE = 400


def stop(x, y, side="", **facts):
    """The stop at a point. Side "o" is across the street, and any other is a stop of its own at the same point."""
    name = f"{x:.0f}/{y:.0f}"
    lon, lat = PLANE.to_degrees((x + 10, y + 15) if side == "o" else (x, y)).tolist()
    return Stop(name + side, name, lon, lat, **facts)


def street(*corners, side=""):
    """Stops at the corners, and evenly between them."""
    points = [corners[0]]
    for start, end in pairwise(corners):
        steps = max(1, round(np.hypot(*np.subtract(end, start)) / SPACING))
        points += np.linspace(start, end, steps + 1)[1:].tolist()
    return [stop(x, y, side) for x, y in points]


def pattern(stops, route="1", trips=12, pace=1.0, direction_id=""):
    degrees = np.array([(one.lon, one.lat) for one in stops])
    metres = np.hypot(*np.diff(PLANE.to_metres(degrees), axis=0).T)
    minutes = np.append(0, np.cumsum(metres) * pace / METRES_PER_MINUTE)
    return FeedPattern(
        route=route if isinstance(route, FeedRoute) else FeedRoute(route, route),
        stops=tuple(stops),
        boards=(True,) * len(stops),
        alights=(True,) * len(stops),
        lines=tuple(degrees[call : call + 2] for call in range(len(stops) - 1)),
        trips=tuple(FeedTrip("", 420 + 120 * trip / trips, minutes, minutes, minutes) for trip in range(trips)),
        direction_id=direction_id,
    )


def both_ways(*corners, **facts):
    """An inbound and an outbound pattern. The corners are listed outward."""
    return [pattern(street(*corners)[::-1], **facts), pattern(street(*corners, side="o"), **facts)]


def feed_schedule(*patterns, busiest=(0, 0), others=(), notes=()):
    stops = [*others, *(one for each in patterns for one in each.stops)]
    return FeedSchedule(
        patterns=patterns,
        period=Period(420, 540),
        date=datetime.date(2024, 3, 6),
        agency=Agency("Made-up Transit"),
        stops={one.id: one for one in stops},
        busiest=stop(*busiest),
        notes=notes,
    )
