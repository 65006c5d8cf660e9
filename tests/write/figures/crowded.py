"""Studies that are hard to draw."""

from functools import cache

import numpy as np
import pandas as pd

import zonal_gis as zg

from ...feeds import PLANE

LONG = "Commonwealth Avenue opposite the Memorial Library of St {}"


def study_of(arms, name=LONG.format, every=8, outbound=False, mapped=True, **options):
    """A planner's own zones, one for `every` stops. An arm is (where it joins, stops, heading in degrees)."""
    points, onward, plan = [np.zeros(2)], [""], []
    for start, stops, heading in arms:
        first = len(points)
        for step in range(stops):
            inward = len(points) - 1 if step else start
            turn = np.radians(heading + 25 * np.sin(step / 4))
            points.append(points[inward] + 250 * np.array([np.cos(turn), np.sin(turn)]))
            onward.append(str(inward))
        plan += [("local", min(at + every, len(points)) - 1, at, at, 10) for at in range(first, len(points), every)]
    ids = [str(number) for number in range(len(points))]
    table = {"stop_id": ids, "next_stop_id": onward, "stop_name": [name(number) for number in range(len(ids))]}
    table |= dict.fromkeys(["minutes_in", "minutes_out"], [None] + [0.7] * (len(ids) - 1))
    if mapped:
        table["lon"], table["lat"] = PLANE.to_degrees(points).T
    corridor = zg.read_corridor(pd.DataFrame(table))
    heavy, light = (("destination", "origin"), ("origin", "destination"))[:: 1 if outbound else -1]
    trips = [{a: stop, b: "0", "riders_per_hour": n} for stop in ids[1:] for (a, b), n in ((heavy, 25), (light, 6))]
    columns = ["service", "terminus", "peak_zone_end", "light_zone_end", "headway_minutes"]
    demand, zones = zg.read_od(pd.DataFrame(trips), corridor), pd.DataFrame(plan, columns=columns)
    termini = [str(row[1]) for row in plan]
    return zg.evaluate(corridor, demand, zones, termini=termini, strategies=["zonal-local"], **options)._findings


@cache
def long_line():
    """100 stops with long names, and 13 routes."""
    return study_of([(0, 99, 160)])


@cache
def two_arcs():
    """An evening peak on two arcs into downtown, one of which branches, with Japanese names."""
    return study_of([(0, 24, 170), (8, 12, 240), (0, 16, 20)], "室蘭市立みたら・水族館前{}丁目".format, outbound=True)
