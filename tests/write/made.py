"""Small studies for the tests of layers, tables and feeds, each made once."""

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

import zonal_gis as zg
from zonal_gis.run import run, sample_request
from zonal_gis.simulate import with_simulations

from ..feeds import PLANE, MadeFeed

CASES = Path(__file__).resolve().parents[1] / "cases"
AWKWARD = ('=HYPERLINK("x")', "O'Neil \\ <b>&amp;</b>", "[% 6 * 7 %]'); DROP TABLE stops; --", "-東町\x0b\nend")


@cache
def sample():
    """Two branches, a turnpike and every strategy."""
    return run(sample_request())


def showing(findings, strategy):
    return replace(findings, recommended=findings.solutions[strategy])


@cache
def unmapped():
    corridor = zg.read_corridor(CASES / "fork" / "corridor.csv")
    demand = zg.read_od(CASES / "fork" / "od.csv", corridor)
    return zg.design(corridor, demand, CASES / "fork" / "policy.toml", strategies=["zonal-deadhead"])._findings


def line(ids=("0", "1", "2", "3"), names=None, minutes=10):
    """A corridor table with stops 1 km apart, downtown first, and 120 riders an hour from each to downtown."""
    lon, lat = PLANE.to_degrees([(1000 * n, 0) for n in range(len(ids))]).T
    links = [None] + [minutes] * (len(ids) - 1)
    table = {"stop_id": ids, "next_stop_id": ["", *ids[:-1]], "minutes_in": links, "minutes_out": links}
    corridor = zg.read_corridor(pd.DataFrame({**table, "stop_name": names or ids, "lon": lon, "lat": lat}))
    trips = pd.DataFrame({"origin": ids[1:], "destination": ids[0], "riders_per_hour": 120})
    return corridor, zg.read_od(trips, corridor)


@cache
def two_zones(ids=("0", "1", "2", "3"), names=None, minutes=10, **rules):
    """A planner's own design: A serves the outermost stop and all outbound riders, and B deadheads."""
    plan = pd.DataFrame(
        [("local", ids[3], ids[3], ids[1], 20), ("local", ids[2], ids[1], "", 10)],
        columns=["service", "terminus", "peak_zone_end", "light_zone_end", "headway_minutes"],
    )
    return zg.evaluate(*line(ids, names, minutes), plan, zg.Policy(**rules), strategies=["zonal-local"])._findings


@cache
def timed():
    """A planner's short turn at stop 2, every 8 min. It leads the through bus by 2 min inbound, and returns empty."""
    plan = pd.DataFrame(
        [("timed", "3", 8, 2, 4), ("timed", "2", 8, 0, None)],
        columns=["service", "terminus", "headway_minutes", "offset_in_minutes", "offset_out_minutes"],
    )
    return with_simulations(zg.evaluate(*line(), plan, zg.Policy(capacity=25), strategies=["conventional"])._findings)


def awkward():
    """Ids and names that a spreadsheet, a page, an expression or a query might take for code."""
    return two_zones(("@0", "-1", "007", "=3"), AWKWARD)


@cache
def deviation():
    """Inbound buses go up a side street and back, and then round a block, across their own way."""
    findings = two_zones()
    places = list(findings.corridor.places)
    side_street = [(2000, 0), (1800, 0), (1800, 600), (1800, 0)]
    block = [(1300, 0), (1300, -400), (1600, -400), (1600, 300), (1000, 300), (1000, 0)]
    inbound, outbound = places[2].link
    places[2] = replace(places[2], link=(replace(inbound, line=PLANE.to_degrees(side_street + block)), outbound))
    return replace(findings, corridor=replace(findings.corridor, places=tuple(places)))


def of_feed(feed, **options):
    """A study of a `MadeFeed` whose downtown is stop F, with assumed riders."""
    with tempfile.TemporaryDirectory() as folder:
        routes = [row["route_id"] for row in feed.tables["routes"]]
        corridor = zg.read_gtfs(feed.write(Path(folder, "feed.zip")), routes, downtown="F", **options)
    return zg.design(corridor, zg.assume_demand(corridor), strategies=["zonal-deadhead"])._findings


@cache
def short_turn():
    """Today, half the trips start at C. The route's name needs quoting, and downtown is stops E and F."""
    feed = MadeFeed()
    feed.both_ways("ABCDEF", 20, route="O'Hare \\ [% 1 %]")
    feed.both_ways("CDEF", 20, route="O'Hare \\ [% 1 %]")
    return of_feed(feed)


@cache
def one_way():
    feed = MadeFeed()
    for start in range(7 * 60, 9 * 60, 10):
        feed.trip("ABCDEF", start)
    return of_feed(feed)
