"""Which rows count a corridor's routes."""

import re
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from ..model.corridor import Corridor
from ..model.schedule import FeedRoute, Pattern, Schedule
from ..phrases import count, listing
from ..read.counts.counts import Counts
from ..read.counts.remedies import option
from ..read.tables import name_key
from ..read.tables.names import id_key
from ..read.tables.stops import StopIndex

Routes = Mapping[str, frozenset[FeedRoute]]
"""The feed's routes that each value of the route column stands for. A value that is missing stands for all."""

_NAMINGS: tuple[Callable[[str, FeedRoute], bool], ...] = (
    lambda text, route: id_key(text) == id_key(route.short_name),
    lambda text, route: id_key(text) == id_key(route.id),
    lambda text, route: name_key(text) in map(name_key, (route.long_name, route.name, route.name + route.long_name)),
    lambda text, route: _number(text) == id_key(route.short_name),
)
_SHARE_OF_STOPS = 0.5


def of_routes(counts: Counts, corridor: Corridor, index: StopIndex) -> tuple[Counts, Routes]:
    """The rows of the corridor's routes, and which routes each route value means."""
    schedule, column = corridor.schedule, counts.roles.get("route")
    if schedule and (found := _by_trip_id(counts, schedule)):
        return found
    if column is None:
        return counts, {}
    values = counts.table.values(column)
    if schedule is None:
        return _at_stops(counts, index, column), {}
    routes: dict[str, frozenset[FeedRoute]] = {}
    for route in schedule.routes:
        for value in _values_of(route, values, counts, index):
            routes[value] = routes.get(value, frozenset()) | {route}
    if column in counts.chosen:
        return counts, routes
    if not routes:
        shares = _shares_on_corridor(counts, index, values)
        best = max(shares, key=shares.__getitem__)
        remedy = (
            f"The stops of {best} fit best. If that is the route, add {option('--where', column, best)}"
            if shares[best] >= _SHARE_OF_STOPS
            else f"Give counts of that route, or choose its rows with {option('--where', column, 'VALUE')}"
        )
        raise counts.table.error(
            f'has no rows for {corridor.name}: "{column}" holds {listing(sorted(filter(None, values)), 12)}. {remedy}',
            "where",
        )
    if unnamed := (~counts.table.filled(column)).sum():
        counts = counts.noting(f"{counts.table.subject} names no route in {count(unnamed, 'row')}, which went unused.")
    return counts.take(counts.table.map(column, routes.__contains__, bool)), routes


def _number(text: str) -> str | None:
    """The 57 of "Route 57" and of "57 - Watertown"."""
    found = re.fullmatch(r"(?:(?:route|rte|rt|line)\W*)?(\w+)(?:(?:\s+[-–]|:)\s.*)?", text, re.IGNORECASE)
    return id_key(found[1]) if found else None


def _values_of(route: FeedRoute, values: list[str], counts: Counts, index: StopIndex) -> list[str]:
    """The values that name a route. One route's id may be another's short name, and then the stops decide."""
    namings = [found for names in _NAMINGS if (found := [text for text in values if text and names(text, route)])]
    named = list({text for found in namings for text in found})
    if len(named) < 2:
        return named
    shares = _shares_on_corridor(counts, index, named)
    return max(namings, key=lambda found: max(shares[text] for text in found))


def _shares_on_corridor(counts: Counts, index: StopIndex, values: list[str]) -> dict[str, float]:
    """For each route value, the share of its stops that the corridor has."""
    label = "stop" if "stop_id" in counts.roles else "name"
    pairs = counts.rows.loc[counts.rows["route"].isin(values), ["route", label]].drop_duplicates().astype(object)
    found = index.match(pairs[label].unique().tolist())
    ours = pairs[label].map(lambda text: bool(index.places_of(found[text])))
    return ours.groupby(pairs["route"]).mean().to_dict()


def _at_stops(counts: Counts, index: StopIndex, column: str) -> Counts:
    """With no feed to name the routes: those that lie mostly on the corridor, unless the user has chosen."""
    shares = _shares_on_corridor(counts, index, counts.table.values(column))
    ours = sorted(value for value, share in shares.items() if share >= _SHARE_OF_STOPS)
    if column in counts.chosen or len(shares) == 1 or not ours:
        return counts
    return counts.take(counts.table.map(column, set(ours).__contains__, bool)).noting(
        f"The counts of route {listing(ours)} were used, as most of their stops are on the corridor; "
        f"{option('--where', column, ours[0])} chooses one."
    )


def _by_trip_id(counts: Counts, schedule: Schedule) -> tuple[Counts, Routes] | None:
    """Rows that name the feed's own trips, as GTFS-ride's do, take their route, direction and start from it."""
    if "trip_id" not in counts.roles or "trip_start" in counts.roles or ("route" in counts.roles and counts.by_trip):
        return None
    trips: dict[str, tuple[Pattern, float]] = {
        id_key(trip): (pattern, start)
        for pattern in schedule.patterns
        for trip, start in zip(pattern.trip_ids, pattern.starts, strict=False)
    }
    column = counts.roles["trip_id"]
    known = counts.table.map(column, lambda text: id_key(text) in trips, bool)
    if not known.any():
        return None
    counts = counts.take(known)

    def each(fact: Callable[[Pattern, float], object]) -> np.ndarray:
        return counts.table.map(column, lambda text: fact(*trips[id_key(text)]))

    counts = counts.changed(
        start=each(lambda _, start: start).astype(float),
        route=pd.Categorical(each(lambda pattern, _: pattern.route.id)),
        direction=pd.Categorical(each(lambda pattern, _: pattern.direction_id or pattern.legs[0].direction.word)),
    )
    return counts, {route.id: frozenset([route]) for route in schedule.routes}
