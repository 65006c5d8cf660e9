"""A feed's trips, with their calls in order and their start times."""

from collections.abc import Collection, Container, Mapping, Sized
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.period import DAY_MINUTES
from ...progress import Progress, part
from .files import FeedFiles
from .scan import scan
from .table import Table, grouped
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
"""A row of stop_times.txt. Times are whole seconds, or NaN, and `stop` is a place in `Trips.stop_ids`."""

_TIMES = ("arrival_time", "departure_time")
_FLEXIBLE = ("location_id", "location_group_id", "start_pickup_drop_off_window", "start_pickup_dropoff_window")
_MOST_STARTS = 20_000
"""Of one row of frequencies.txt."""


class Trip(NamedTuple):
    id: str
    service_id: str
    direction_id: str
    shape_id: str
    calls: NDArray[Any]
    """Rows of `CALL`."""
    starts: tuple[float, ...]
    """Minutes after its service day's midnight: one, or many from frequencies.txt, or none if it has no times."""
    flexible: bool
    """Whether rows of flexible service were left out of its calls."""


@dataclass(frozen=True, eq=False)
class Trips:
    """The trips of some routes, and what the whole feed's trips add up to."""

    by_route: Mapping[str, list[Trip]]
    faults: Mapping[str, InputError]
    """By route: the first of its rows that cannot be read."""
    stop_ids: list[str]
    service_trips: Mapping[str, float]
    """Of the whole feed: how many trips with stop times each service has."""
    departures: Mapping[str, float]
    """Of the whole feed, by stop id."""


def read_trips(files: FeedFiles, route_ids: Collection[str], progress: Progress) -> Trips:
    """One pass over stop_times.txt, which keeps only these routes' rows."""
    names = ("trip_id", "route_id", "service_id")
    table = scan(files, "trips.txt", names, ("direction_id", "shape_id"), progress=part(progress, 0, 0.05))
    repeats = _read_frequencies(files)
    routes, services, directions, shapes = (table[name] for name in (*names[1:], "direction_id", "shape_id"))
    chosen = np.flatnonzero(routes.map(set(route_ids).__contains__, bool))
    rows = {table["trip_id"][row]: row for row in chosen[::-1].tolist()}
    times = scan(
        files,
        "stop_times.txt",
        ("trip_id", "stop_id", "stop_sequence"),
        (*_TIMES, "timepoint", "pickup_type", "drop_off_type", *_FLEXIBLE),
        only=rows.keys() | repeats.keys(),
        tally=("trip_id", "stop_id"),
        progress=part(progress, 0.05, 1),
    )
    calls, flexible, faults = _calls_by_trip(times)
    by_route: dict[str, list[Trip]] = {key: [] for key in route_ids}
    for key, row in sorted(rows.items()):
        own = calls.get(key, np.zeros(0, CALL))
        starts = (start := _start(own)) and repeats.get(key, start)
        by_route[routes[row]].append(
            Trip(key, services[row], directions[row], shapes[row], own, starts, key in flexible)
        )
    stop_ids, departures = list(times["stop_id"].values), times.tallies["stop_id"].counts()
    for key in repeats.keys() & calls.keys():
        for stop in calls[key]["stop"].tolist():
            departures[stop_ids[stop]] += len(repeats[key]) - 1
    route_faults: dict[str, InputError] = {}
    for key in filter(rows.__contains__, faults):
        route_faults.setdefault(routes[rows[key]], faults[key])
    return Trips(
        by_route, route_faults, stop_ids, _service_trips(table, times.tallies["trip_id"].values, repeats), departures
    )


def _service_trips(trips: Table, timed: Container[str], repeats: Mapping[str, Sized]) -> dict[str, float]:
    weights = trips["trip_id"].map(timed.__contains__)
    if repeats:
        weights *= trips["trip_id"].map(lambda key: len(repeats.get(key, [key])))
    return dict(zip(trips["service_id"].values, np.bincount(trips["service_id"].codes, weights).tolist(), strict=True))


def _start(calls: NDArray[Any]) -> tuple[float, ...]:
    return next(((float(seconds) / 60,) for seconds in calls["departs"] if seconds >= 0), ())


def _calls_by_trip(times: Table) -> tuple[dict[str, NDArray[Any]], set[str], dict[str, InputError]]:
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


def _read_frequencies(files: FeedFiles) -> dict[str, tuple[float, ...]]:
    """The start times of each trip that stands for many."""
    table = scan(files, "frequencies.txt", ("trip_id", "start_time", "end_time", "headway_secs"))
    firsts, ends = (table.parsed(name, clock_seconds, CLOCK_FORM) for name in ("start_time", "end_time"))
    ends[ends < firsts] += 60 * DAY_MINUTES
    headways = table.parsed("headway_secs", number, "the seconds between trips")
    starts: dict[str, set[float]] = {}
    for row, (key, first, end, headway) in enumerate(zip(table["trip_id"], firsts, ends, headways, strict=True)):
        if end != first and (headway < 1 or (end - first) / headway > _MOST_STARTS):
            raise table.fault(row, "headway_secs", "the seconds between trips")
        seconds = np.arange(first, end, headway) if end > first else np.array([first])
        starts.setdefault(key, set()).update((seconds / 60).tolist())
    return {key: tuple(sorted(minutes)) for key, minutes in starts.items()}
