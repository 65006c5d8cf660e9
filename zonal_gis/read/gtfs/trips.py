"""A feed's trips, with their calls in order and their start times."""

import math
from collections.abc import Collection, Container, Mapping, Sized
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...progress import Progress
from .files import FeedFiles
from .frequencies import Frequencies
from .routes import Routes
from .scan import scan
from .table import FeedTable, grouped
from .values import CLOCK_FORM, clock_seconds, number

CALL = np.dtype(
    [
        ("stop", np.int32),
        ("arrives", np.float32),
        ("departs", np.float32),
        ("timepoint", bool),
        ("boards", bool),
        ("alights", bool),
    ]
)
"""A row of stop_times.txt. Times are whole seconds, or NaN, and `stop` is an index into `Trips.stop_ids`."""

Calls = NDArray[np.void]
"""Rows of `CALL`."""

_TIMES = ("arrival_time", "departure_time")
_FLEXIBLE = ("location_id", "location_group_id", "start_pickup_drop_off_window", "start_pickup_dropoff_window")


class Trip(NamedTuple):
    """A row of trips.txt with its calls, or several rows that one bus runs as one trip."""

    id: str
    service_id: str
    direction_id: str
    shape_ids: tuple[str, ...]
    """One for each row."""
    block_id: str
    """Empty on a trip of frequencies.txt, which many buses run."""
    calls: Calls
    starts: tuple[float, ...]
    """Minutes after its service day's midnight: one, or many from frequencies.txt, or none if it has no times."""
    flexible: bool
    """Whether rows of flexible service were left out of its calls."""
    later_parts: tuple["Trip", ...] = ()
    """The rows that were joined to its first."""


@dataclass(frozen=True, eq=False)
class Trips:
    """The trips of some routes, and what the whole feed's trips add up to."""

    by_route: Mapping[str, list[Trip]]
    """The routes that were asked for, and those that routes.txt lacks."""
    by_block: Mapping[str, list[Trip]]
    """Every trip in those routes' blocks, whatever its own route."""
    routeless: list[Trip]
    """The trips of stop_times.txt that trips.txt lacks, which have no route and no days."""
    faults: Mapping[str, InputError]
    """By route: the first of its rows that cannot be read."""
    frequencies: Frequencies
    stop_ids: list[str]
    service_trips: Mapping[str, float]
    """Of the whole feed: how many trips with stop times each service has."""
    departures: Mapping[str, float]
    """Of the whole feed, by stop id."""


def read_trips(files: FeedFiles, routes: Routes, route_ids: Collection[str], progress: Progress) -> Trips:
    """One pass over stop_times.txt, which keeps no rows of other routes but those in these routes' blocks."""
    table, frequencies = routes.trips, Frequencies.read(files)
    by_route: dict[str, list[Trip]] = {key: [] for key in (*route_ids, *sorted(routes.unlisted))}
    chosen, blocks = table["route_id"].map(by_route.__contains__, bool), table["block_id"]
    in_blocks = np.isin(blocks.codes, blocks.codes[chosen]) & blocks.map(bool, bool)
    rows = {table["trip_id"][row]: row for flags in (in_blocks, chosen) for row in np.flatnonzero(flags)[::-1].tolist()}
    others = set(table["trip_id"].values)
    others.difference_update(rows, frequencies.starts)
    times = scan(
        files,
        "stop_times.txt",
        ("trip_id", "stop_id", "stop_sequence"),
        (*_TIMES, "timepoint", "pickup_type", "drop_off_type", *_FLEXIBLE),
        skip=others,
        keep_overlong=True,
        tally=("trip_id", "stop_id"),
        progress=progress,
    )
    calls, flexible, trip_faults = _calls_by_trip(times)
    trip_faults |= frequencies.faults
    for source in (table, times):
        trip_faults |= {source["trip_id"][row]: fault for row, fault in reversed(source.overlong.items())}
    by_block: dict[str, list[Trip]] = {}
    faults: dict[str, InputError] = {}
    route_of, services, directions, shapes = (
        table[f"{name}_id"] for name in ("route", "service", "direction", "shape")
    )
    for key, row in sorted(rows.items()):
        own = calls.get(key, np.zeros(0, CALL))
        starts = (start := _start(own)) and frequencies.starts.get(key, start)
        block = "" if key in frequencies.starts else blocks[row]
        trip = Trip(key, services[row], directions[row], (shapes[row],), block, own, starts, key in flexible)
        if block and starts:
            by_block.setdefault(block, []).append(trip)
        if chosen[row]:
            by_route[route_of[row]].append(trip)
            if key in trip_faults:
                faults.setdefault(route_of[row], trip_faults[key])
    routeless = [
        Trip(key, "", "", (), "", own, _start(own), False)
        for key, own in calls.items()
        if key not in rows and key not in frequencies.starts
    ]
    stop_ids, departures = list(times["stop_id"].values), times.tallies["stop_id"].counts()
    for key in frequencies.starts.keys() & calls.keys():
        for stop in calls[key]["stop"].tolist():
            departures[stop_ids[stop]] += len(frequencies.starts[key]) - 1
    service_trips = _service_trips(table, times.tallies["trip_id"].values, frequencies.starts)
    return Trips(by_route, by_block, routeless, faults, frequencies, stop_ids, service_trips, departures)


def _service_trips(trips: FeedTable, timed: Container[str], repeats: Mapping[str, Sized]) -> dict[str, float]:
    weights = trips["trip_id"].map(timed.__contains__)
    if repeats:
        weights *= trips["trip_id"].map(lambda key: len(repeats.get(key) or [key]))
    return dict(zip(trips["service_id"].values, np.bincount(trips["service_id"].codes, weights).tolist(), strict=True))


def _start(calls: Calls) -> tuple[float, ...]:
    return next(((float(seconds) / 60,) for seconds in calls["departs"] if math.isfinite(seconds)), ())


def _calls_by_trip(times: FeedTable) -> tuple[dict[str, Calls], set[str], dict[str, InputError]]:
    """Each trip's calls, the trips that had rows of flexible service, and each trip's first fault."""
    trips = times["trip_id"]
    calls = np.zeros(len(times), CALL)
    calls["stop"] = times["stop_id"].codes
    seconds = cache(clock_seconds)
    arrives, departs = (np.rint(times[name].map(seconds, np.float32)) for name in _TIMES)
    calls["arrives"] = np.where(np.isnan(arrives), departs, arrives)
    calls["departs"] = np.where(np.isnan(departs), arrives, departs)
    calls["timepoint"] = times["timepoint"].map(lambda text: number(text) == 1, bool)
    calls["boards"] = times["pickup_type"].map(lambda text: number(text) != 1, bool)
    calls["alights"] = times["drop_off_type"].map(lambda text: number(text) != 1, bool)
    sequence = times["stop_sequence"].map(number)
    flexible = np.any([times[name].map(bool, bool) for name in _FLEXIBLE], axis=0)
    faults: dict[str, InputError] = {}
    for name, bad, wanted in (
        ("arrival_time", np.isinf(arrives), CLOCK_FORM),
        ("departure_time", np.isinf(departs), CLOCK_FORM),
        ("stop_sequence", ~np.isfinite(sequence), "a whole number"),
    ):
        rows = np.flatnonzero(bad & ~flexible)
        for row in rows[np.unique(trips.codes[rows], return_index=True)[1]]:
            faults.setdefault(trips[row], times.fault(row, name, wanted))
    fixed = ~flexible if flexible.any() else slice(None)
    order, bounds = grouped(trips.codes[fixed], sequence[fixed])
    calls = calls[fixed][order]
    by_trip = {key: calls[start:end] for key, start, end in zip(trips.values, bounds, bounds[1:], strict=False)}
    return by_trip, {trips.values[code] for code in np.unique(trips.codes[flexible])}, faults
