"""Measurements of a day's feed that share no code with what made it."""

import csv
import io
import zipfile
from collections import defaultdict
from itertools import pairwise


def minutes(clock):
    hours, mins, *seconds = map(int, clock.split(":"))
    return 60 * hours + mins + sum(seconds) / 60


def read_trips(path):
    """Each trip's row, with its calls, start and end."""
    with zipfile.ZipFile(path) as archive:
        rows = {
            name: list(csv.DictReader(io.TextIOWrapper(archive.open(f"{name}.txt"), "utf-8")))
            for name in ("trips", "stop_times")
        }
    trips = {row["trip_id"]: {**row, "calls": []} for row in rows["trips"]}
    for call in rows["stop_times"]:
        trips[call["trip_id"]]["calls"].append(call)
    for trip in trips.values():
        trip["start"] = minutes(trip["calls"][0]["departure_time"])
        trip["end"] = minutes(trip["calls"][-1]["arrival_time"])
    return sorted(trips.values(), key=lambda trip: trip["start"])


def buses_at_stops(trips):
    """For each direction, stop, and boarding or alighting: when each bus comes, with its trip."""
    found = defaultdict(list)
    for trip in trips:
        for number, call in enumerate(trip["calls"]):
            if call["pickup_type"] != "1" and number < len(trip["calls"]) - 1:
                found[trip["direction_id"], call["stop_id"], "on"].append((minutes(call["departure_time"]), trip))
            if call["drop_off_type"] != "1" and number > 0:
                found[trip["direction_id"], call["stop_id"], "off"].append((minutes(call["arrival_time"]), trip))
    return {key: sorted(buses, key=lambda bus: bus[0]) for key, buses in found.items()}


def long_waits(trips, period_of):
    """The gaps between two periods' buses that are longer than any within either period, and how many were measured.

    `period_of` gives a trip's period, and whether that is designed. Between today's own trips nothing is promised.
    """
    long, measured = [], 0
    for key, buses in buses_at_stops(trips).items():
        own = defaultdict(list)
        for time, trip in buses:
            own[period_of(trip)].append(time)
        # A period's first and last gaps are left out, so that a hole at its edge cannot pass for its headway.
        gaps = {period: [later - time for time, later in pairwise(times)] for period, times in own.items()}
        headways = {period: max(found[1:-1] or found, default=None) for period, found in gaps.items()}
        edges = {(period, time) for period, times in own.items() for time in (*times[:2], *times[-2:])}
        for (time, trip), (later, following) in pairwise(buses):
            sides = period_of(trip), period_of(following)
            near = (sides[0], time) in edges and (sides[1], later) in edges
            if sides[0] != sides[1] or near:
                neighbours = [p for p, times in own.items() if times[0] - 30 <= later and time <= times[-1] + 30]
                limits = [headways[period] for period in {*sides, *neighbours}]
                if any(designed for _, designed in sides) and None not in limits:
                    measured += 1
                    if later - time > max(limits) + 0.05:
                        long.append((key, round(time), round(later - time, 2), round(max(limits), 2)))
    return long, measured


def blocks_of(trips):
    blocks = defaultdict(list)
    for trip in trips:
        blocks[trip["block_id"]].append(trip)
    return blocks


def period_finder(day, trips):
    """A function for `long_waits`, which matches the feed's trips with those of the day's timetable."""
    made = sorted((*day.design.timetable.trips, *day.design.timetable.kept), key=lambda trip: trip.start)
    by_block, found = defaultdict(list), {}
    for trip in made:
        by_block[trip.block].append(trip)
    routes = {id(route): str(period.period) for period, _, runs in day.studied for route in runs.routes}
    for name, written in blocks_of(trips).items():
        for row, trip in zip(written, by_block[name], strict=True):
            if hasattr(trip, "route"):
                found[row["trip_id"]] = routes[id(trip.route)], True
            else:
                own = (str(p.period) for p in day.periods if p.period.start <= trip.start < p.period.end)
                found[row["trip_id"]] = (
                    next(own, f"outside {sum(p.period.end <= trip.start for p in day.periods)}"),
                    False,
                )
    return lambda trip: found[trip["trip_id"]]
