"""Small studies for the tests of wording."""

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

import zonal_gis as zg

from ...feeds import MadeFeed

ZONING = ("zonal-local",)
TIMED = ["service", "terminus", "headway_minutes", "offset_in_minutes", "offset_out_minutes"]
FEW_HEADWAYS = zg.Policy(headways=(12, 15))
RISING = (("F", "A", 100), ("C", "A", 300))
"""Few riders on the outer three links, and many from C in."""


def trip_table(trips, corridor):
    return zg.read_od(pd.DataFrame(trips, columns=["origin", "destination", "riders_per_hour"]), corridor)


@cache
def line(trips=RISING, minutes=10, strategies=ZONING, policy=None, **options):
    """Stops A (downtown) to F, and no feed."""
    rows = [("A", "", "", ""), *((stop, inner, minutes, minutes) for inner, stop in zip("ABCDE", "BCDEF", strict=True))]
    corridor = zg.read_corridor(pd.DataFrame(rows, columns=["stop_id", "next_stop_id", "minutes_in", "minutes_out"]))
    return zg.design(corridor, trip_table(trips, corridor), policy, strategies=strategies, **options)._findings


@cache
def feed_corridor(*services):
    """Each service is some stops, and the headway of their trips both ways. A link takes 10 minutes."""
    feed = MadeFeed()
    for stops, headway in services:
        feed.both_ways(stops, headway, minutes=range(0, 10 * len(stops), 10))
    with tempfile.TemporaryDirectory() as folder:
        return zg.read_gtfs(feed.write(Path(folder, "feed.zip")), "1", downtown="A", downtown_radius=0)


@cache
def on_feed(headway, trips=RISING, strategies=ZONING, policy=None, extra=(), **options):
    """The same line, with today's buses at a headway."""
    corridor = feed_corridor(("ABCDEF", headway), *extra)
    return zg.design(corridor, trip_table(trips, corridor), policy, strategies=strategies, **options)._findings


def planned(rows, columns, corridor=None, trips=RISING, busiest=None, **options):
    """A planner's plan on the line with a bus every 5 minutes today. `busiest` is that hour's factor on the riders."""
    corridor = corridor or feed_corridor(("ABCDEF", 5))
    demand = trip_table(trips, corridor)
    if busiest:
        demand = replace(demand, busiest_hour=("07:30-08:30", replace(demand, riders=busiest * demand.riders)))
    plan = pd.DataFrame(rows, columns=columns)
    return zg.evaluate(corridor, demand, plan, strategies=ZONING, **options)._findings
