"""Which rows count a corridor's routes. A value of the route column is matched by its wording, and by its stops."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from ...messages import Caution, Remedy
from ...model.corridor import Corridor
from ...model.schedule import FeedRoute, Schedule
from ...phrases import listing
from ...read.counts import Counts
from ...read.counts.labels import different_in
from ...read.counts.names import name_words
from ...read.tables import name_key
from ...read.tables.names import id_key
from ...read.tables.stops import StopIndex
from ..stops.matching import CountedStop, counted_stops, on_corridor

Routes = dict[str, frozenset[FeedRoute]]
"""The feed's routes that each value of the route column stands for. A value that is missing stands for all."""

OTHER_ROUTES = "are of other routes"
_MOST_STOPS = 0.5
_NEARLY_ALL_STOPS = 0.8
_SAME_STOPS = 0.85
_CLEARLY_BETTER = 0.05
_LEADING = re.compile(r"(?:(?:route|rte|rt|line|linea|linha|ligne|linie|bus)\W*)?([^\W_]+)", re.IGNORECASE)


class _Evidence:
    """How well the stops of some values of the route column suit a route. Stops are matched only if it is asked."""

    def __init__(self, counts: Counts, values: Iterable[str], schedule: Schedule, index: StopIndex) -> None:
        self._counts, self._values, self._schedule, self._index = counts, list(values), schedule, index

    @cached_property
    def _stops(self) -> dict[str, list[set[str]]]:
        rows = self._counts.rows
        firsts = ~rows.duplicated(["route", "stop", "name"]).to_numpy() & rows["route"].isin(self._values).to_numpy()
        counts = self._counts.without(~firsts, "")
        stops, numbers = counted_stops(counts, self._index)
        found: dict[str, list[set[str]]] = {value: [] for value in self._values}
        for value, number in zip(counts.rows["route"], numbers, strict=True):
            found[value].append(set(stops[number].found))
        return found

    @cached_property
    def _called(self) -> dict[FeedRoute, set[str]]:
        called: dict[FeedRoute, set[str]] = {}
        for pattern in self._schedule.patterns:
            called.setdefault(pattern.route, set()).update(call.stop.id for call in pattern.calls)
        return called

    def share(self, value: str, route: FeedRoute) -> float:
        """The share of a value's stops at which the route calls."""
        called = self._called[route]
        return sum(not called.isdisjoint(found) for found in self._stops[value]) / len(self._stops[value])

    def likeness(self, value: str, route: FeedRoute) -> float:
        """That share, times the share of the route's stops that the value has."""
        called = self._called[route]
        return self.share(value, route) * len(called & set().union(*self._stops[value])) / len(called)


def of_routes(counts: Counts, corridor: Corridor, index: StopIndex) -> tuple[Counts, Routes]:
    """The rows of the corridor's routes, and which routes each value of the route column means."""
    schedule, column = corridor.schedule, counts.roles.get("route")
    if column is None:
        return counts, {}
    if schedule is None:
        return _at_stops(counts, index, column), {}
    values = [value for value in counts.labels("route")[0] if value]
    feed_routes = {*schedule.feed_routes, *schedule.routes}
    names = {key for route in feed_routes for key in _keys(route)}
    if column not in counts.chosen and (listed := _of_lists(counts, values, schedule, names)) is not None:
        return listed, {}
    namings = {route: _namings(route, values, column) for route in schedule.routes}
    others = {key for route in feed_routes.difference(schedule.routes) for key in _keys(route)}

    def is_strange(value: str) -> bool:
        return column in counts.chosen or others.isdisjoint([id_key(value), name_key(value), _leading(value)])

    named = {value for found in namings.values() for naming in found for value in naming}
    strangers = [value for value in values if value not in named and is_strange(value)]
    evidence = _Evidence(counts, [*named, *strangers], schedule, index)
    routes: Routes = {}
    for route, found in namings.items():
        rivals = {key for other in feed_routes if other.name != route.name for key in _keys(other)} if found else set()
        for value in _values_of(route, found, rivals, evidence):
            routes[value] = routes.get(value, frozenset()) | {route}
    homes = {
        value: max(schedule.routes, key=lambda route: evidence.share(value, route))
        for value in {*named, *strangers} - {*routes}
    }
    fitting = sorted(
        value for value in homes if is_strange(value) and evidence.share(value, homes[value]) >= _NEARLY_ALL_STOPS
    )
    if column in counts.chosen:
        whole = [value for value in fitting if routes or len(fitting) > 1]
        return counts, routes | {value: frozenset([homes[value]]) for value in whole}
    variants = [value for value in fitting if _is_variant(value, homes[value])]
    for value in variants:
        counts = counts.noting(
            Caution(
                f'The riders of "{value}" were added to route {homes[value].name}: the feed lacks it, and they '
                "use its stops. To leave them out, add " + Remedy("where", {column: sorted(routes)})
            )
            if routes
            else f'"{value}" was taken as route {homes[value].name}, whose stops it has.'
        )
    routes |= {value: frozenset([homes[value]]) for value in variants}
    for route in [route for route in schedule.routes if not any(route in own for own in routes.values())]:
        twins = [value for value in fitting if value not in routes and evidence.likeness(value, route) >= _SAME_STOPS]
        if len(twins) == 1:
            routes[twins[0]] = frozenset([route])
            counts = counts.noting(
                Caution(
                    f'The counts have no route {route.name}, so "{twins[0]}" was taken as it: the feed lacks that '
                    "name, and the stops are the same. Check that it is the same route."
                )
            )
    if not routes:
        best = max(homes, key=lambda value: (evidence.likeness(value, homes[value]), value), default=None)
        remedy = (
            f"The stops of {best} fit best. If that is the route, add " + Remedy("where", {column: best})
            if best and evidence.share(best, homes[best]) >= _MOST_STOPS
            else "Give counts of that route, or choose its rows with " + Remedy("where", {column: ...})
        )
        raise counts.no_counts(
            f'has no rows for {corridor.name}: "{column}" holds {listing(sorted(values), 12)}. ' + remedy, "where"
        )
    unknown = [value for value in fitting if value not in routes]
    counts = counts.without(~counts.rows["route"].isin([*routes, *unknown, ""]).to_numpy(), OTHER_ROUTES)
    counts = counts.without(_blank_elsewhere(counts, index), OTHER_ROUTES)
    counts = counts.without(~counts.has("route"), "name no route", f'Fill in their "{column}".')
    reason = f"are at the stops of {corridor.name} under a route that the feed lacks ({listing(unknown, 4)})"
    remedy = "If they are its riders, add " + Remedy("where", {column: [*sorted(routes), *unknown]})
    return counts.without(counts.rows["route"].isin(unknown).to_numpy(), reason, remedy), routes


def at_own_stops(counts: Counts, corridor: Corridor, index: StopIndex, stops: list[CountedStop]) -> Counts:
    """Of totals that cover a whole network and name no routes or trips: the rows at the corridor's stops."""
    if counts.has("route").any() or (corridor.schedule and (counts.has("trip").all() or "trip_start" in counts.roles)):
        return counts
    ours = on_corridor(stops, index)
    reached = {place for stop in stops for place in index.places_of(stop.found)}
    in_feed = np.array([bool(stop.found) for stop in stops])
    if len(reached) < _MOST_STOPS * len(corridor) or (ours.mean() >= _MOST_STOPS and (in_feed & ~ours).mean() < 0.1):
        return counts
    return counts.without(~ours[counts.numbers("stop_number").astype(int)], "are at other stops").noting(
        Caution(
            f"{counts.table.subject} names no routes, and {(~ours).sum():,} of its {len(stops):,} stops are not on the "
            "corridor. Where other routes share a stop with it, their riders are counted too."
        )
    )


def _keys(route: FeedRoute) -> set[str]:
    return {id_key(route.id), id_key(route.short_name), name_key(route.long_name)} - {""}


def _leading(text: str) -> str:
    """The 57 of "Route 57" and of "57-Watertown"."""
    found = _LEADING.match(text)
    return id_key(found[1]) if found else "\0"


def _namings(route: FeedRoute, values: list[str], column: str) -> list[list[str]]:
    """The values that name a route in each way that any does, the way that the column's name suggests first."""
    long_names = {name_key(name) for name in (route.long_name, route.name, route.name + route.long_name)} - {""}
    tests: list[Callable[[str], bool]] = [
        lambda text: id_key(text) == id_key(route.short_name),
        lambda text: id_key(text) == id_key(route.id),
    ][:: -1 if "id" in name_words(column) else 1]
    tests += [lambda text: name_key(text) in long_names, lambda text: _leading(text) == id_key(route.short_name)]
    namings = [found for test in tests if (found := list(filter(test, values)))]
    return namings[:1] + [found for found in namings[1:] if not set(found) >= set(namings[0])]


def _values_of(route: FeedRoute, namings: list[list[str]], rivals: set[str], evidence: _Evidence) -> list[str]:
    """The values that count a route. One route's id may be another's name, and then the stops decide."""
    if sum(map(len, namings)) < 2 and not any(id_key(value) in rivals for naming in namings for value in naming):
        return namings[0] if namings else []
    fits = [max(evidence.likeness(value, route) for value in naming) for naming in namings]
    best = next(naming for naming, fit in zip(namings, fits, strict=True) if fit >= max(fits) - _CLEARLY_BETTER)
    is_sure = len({id_key(value) for value in best}) == 1 and id_key(best[0]) not in rivals
    least = _MOST_STOPS if len(best) == 1 and id_key(route.id) == id_key(route.short_name) else _NEARLY_ALL_STOPS
    return [value for value in best if is_sure or evidence.share(value, route) >= least]


def _is_variant(value: str, route: FeedRoute) -> bool:
    """Whether a value is a route's name with more to it: 1A, X1 or "1 short", but not 11."""
    name = re.escape(id_key(route.short_name or route.id))
    return bool(re.fullmatch(rf"(\D*0*){name}(\D.*)?", id_key(value)))


def _of_lists(counts: Counts, values: list[str], schedule: Schedule, names: set[str]) -> Counts | None:
    """Where the column lists all the routes at a stop, as "1, 2" does: the rows that list any of these routes."""
    lists = {value: {id_key(part.strip()) for part in re.split(r"[,;/&+|]", value)} for value in values}
    ours = {key for route in schedule.routes for key in _keys(route)}
    if not any(
        len(keys) > 1 and keys <= names and keys & ours and id_key(value) not in names for value, keys in lists.items()
    ):
        return None
    kept = [value for value, keys in lists.items() if keys & ours]
    counts = counts.without(~counts.rows["route"].isin(kept).to_numpy(), OTHER_ROUTES)
    if others := sorted(set().union(*(lists[value] for value in kept)) - ours):
        counts = counts.noting(Caution(f"At stops that route {listing(others)} shares, its riders are counted too."))
    return counts.changed(route=counts.rows["route"].array.set_categories([""]).fillna(""))


def _blank_elsewhere(counts: Counts, index: StopIndex) -> np.ndarray:
    """The rows that name no route, and are not at the corridor's stops."""
    blank = ~counts.has("route")
    if not blank.any():
        return blank
    stops, numbers = counted_stops(counts, index)
    return blank & ~on_corridor(stops, index)[numbers]


def _at_stops(counts: Counts, index: StopIndex, column: str) -> Counts:
    """With no feed to name the routes: those that lie mostly on the corridor, unless the user has chosen."""
    values, routes = counts.labels("route")
    if column in counts.chosen or len(values) == 1:
        return counts
    stops, numbers = counted_stops(counts, index)
    on = on_corridor(stops, index)[numbers]
    shares = different_in(routes[on], numbers[on], len(values)) / different_in(routes, numbers)
    ours = sorted(value for value, share in zip(values, shares, strict=True) if share >= _MOST_STOPS)
    if not ours:
        return counts
    return counts.without(shares[routes] < _MOST_STOPS, OTHER_ROUTES).noting(
        f"The counts of route {listing(ours)} were used, as most of their stops are on the corridor; "
        + Remedy("where", {column: ours[0]})
        + " chooses one."
    )
