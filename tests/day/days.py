"""Made-up days, small enough to design in a moment."""

from functools import cache
from pathlib import Path

import pandas as pd

from zonal_gis.day import run_day
from zonal_gis.request import Request

from ..feeds import MadeFeed, clock

SAMPLE = Path(__file__).resolve().parents[2] / "sample_gtfs"
STOPS = "ABCDEFGH"
"""From the outer end to downtown."""


def line(folder, bands):
    """A request for a line whose stops are 1 km apart.

    Each band is its first and end hour, its headway, its minutes between stops, and its riders an hour from each stop
    to downtown: one number, or one a stop. A fifth of them come back.
    """
    feed, rows = MadeFeed(stops=""), []
    for number, stop in enumerate(STOPS):
        feed.stop(stop, 1000 * number)
    for first, end, headway, pace, riders in bands:
        riders = riders if isinstance(riders, tuple) else (riders,) * (len(STOPS) - 1)
        ons = [rate * headway / 60 for rate in riders]
        for start in range(round(60 * first), round(60 * end), headway):
            times = [pace * number for number in range(len(STOPS))]
            feed.trip(STOPS, start, times, direction_id=1)
            feed.trip(STOPS[::-1], start + 3, times, direction_id=0)
            inbound = [*((on, 0) for on in ons), (0, sum(ons))]
            for stop, (on, off) in zip(STOPS, inbound, strict=True):
                rows += [
                    ("inbound", clock(start), stop, on, off),
                    ("outbound", clock(start + 3), stop, off / 5, on / 5),
                ]
    counts = pd.DataFrame(rows, columns=["direction", "trip_start", "stop_id", "ons", "offs"])
    return Request(str(feed.write(folder / "feed.zip")), counts=counts, downtown="H", objective="cost")


@cache
def sample():
    """The sample's day with zones, whose inner routes begin and end in the middle of the line."""
    request = Request(str(SAMPLE), ("1", "2"), counts=str(SAMPLE / "counts.csv"), strategies=("zonal-deadhead",))
    return run_day(request)
