"""Small studies for the tests of timetables and simulations."""

import random
from dataclasses import replace

import zonal_gis as zg
from zonal_gis.model.places import Direction
from zonal_gis.model.plan import PlannedRoute, Service
from zonal_gis.request import Request
from zonal_gis.solve.evaluate.pricing import price
from zonal_gis.solve.findings.compare import Detail
from zonal_gis.solve.problem import Problem
from zonal_gis.strategies import CONVENTIONAL, PLAN, TODAY
from zonal_gis.study import study

from ..solve import brute

STILL = {
    "run_time_variation": 0,
    "dispatch_variation_minutes": 0,
    "boarding_seconds": 0,
    "alighting_seconds": 0,
    "door_seconds": 0,
    "cruise_kmh": 0,
    "crush_factor": 1000,
    "wait_factor": 0.5,
}
"""A policy with no variation, no dwell and room for all."""


def of_case(case, *strategies):
    corridor, demand, policy = case.library()
    return study(corridor, demand, Request(policy=policy, strategies=strategies), Detail.FINDING)


def line(stops=4, minutes=10, riders=120, **policy):
    """So many riders an hour each way between each stop and downtown."""
    trips = {(direction, stop, 0): riders for stop in range(1, stops) for direction in Direction}
    links, none = [(0, 0)] + [(minutes, minutes)] * (stops - 1), [(None, None)] * stops
    case = brute.Case(list(range(-1, stops - 1)), links, none, [True] * stops, trips, zg.Policy(**policy), brute.IN)
    return of_case(case, CONVENTIONAL)


def with_plan(findings, *rows):
    """Price rows of terminus, headway and, for a timed route, two offsets. They are all-stop routes otherwise."""
    corridor, plan = findings.corridor, []
    for terminus, headway, *offsets in rows:
        end, offsets = corridor.paths[terminus][-2], tuple(offsets) or (None, None)
        service = Service.ALL_STOP if offsets == (None, None) else Service.TIMED
        light_end = None if service is Service.TIMED and offsets[findings.peak.opposite] is None else end
        plan.append(PlannedRoute(service, terminus, end, light_end, headway, offsets=offsets))
    solution = price(Problem(corridor, findings.demand, findings.policy, findings.peak), PLAN, tuple(plan))
    return replace(findings, solutions={**findings.solutions, PLAN: solution})


def random_timed(seed, **policy):
    """A route from each extreme and two more, of which one deadheads, at offsets drawn at random."""
    findings, draw = of_case(brute.random_case(seed, **policy), CONVENTIONAL), random.Random(seed)
    termini = [*findings.corridor.extremes, *draw.choices(range(1, len(findings.corridor)), k=2)]
    headway = draw.choice([7.5, 9.5, 12, 18])
    offsets = [[minute + 0.25 for minute in draw.sample(range(int(headway)), len(termini))] for _ in Direction]
    offsets[findings.peak.opposite][-1] = None
    return with_plan(findings, *((terminus, headway, *pair) for terminus, *pair in zip(termini, *offsets, strict=True)))


def of_feed(feed, folder, trips=(("A", "F", 60),), downtown="F", **policy):
    """A study of a `MadeFeed`, with rows of origin, destination and riders an hour."""
    import pandas as pd

    routes = [row["route_id"] for row in feed.tables["routes"]]
    corridor = zg.read_gtfs(feed.write(folder / "feed.zip"), routes, downtown=downtown, downtown_radius=0)
    demand = zg.read_od(pd.DataFrame(trips, columns=["origin", "destination", "riders_per_hour"]), corridor)
    request = Request(policy=zg.Policy(**policy), strategies=(TODAY, CONVENTIONAL))
    return study(corridor, demand, request, Detail.FINDING)
