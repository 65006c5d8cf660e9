"""Which route and direction each row is of: by its stops, and by the feed's trip ids where those agree with the stops.

It adds three columns to the rows: ``trip_number``, equal for the rows of one bus's trip on one date, or -1;
``heading``, a position among the corridor's headings, or -1; and ``listed``, the trip's start in the feed, or NaN.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...model.corridor import Corridor
from ...model.places import Flags, Floats, Ints
from ...model.schedule import ListedTrip, Schedule
from ...read.counts import Counts
from ...read.counts.labels import different_in, first_rows
from ...read.tables.names import id_key
from ...read.tables.table import categories
from ..stops.matching import CountedStop
from .headings import Heading, around
from .routes import OTHER_ROUTES, Routes

_LEAST_FIT = 0.5
_OWN_FIT = 0.8
_AGREEING = 0.8
_CLOSE_SCORE = 0.15
_LATE_MINUTES = 45.0
_ONE_VISIT_MINUTES = 1.9


def heading_scores(
    counts: Counts, headings: Sequence[Heading], stops: Sequence[CountedStop], routes: Routes, units: Ints
) -> tuple[Floats, Floats]:
    """``scores[heading, unit]`` and ``fits[heading, unit]`` for groups of rows, such as trips.

    A fit is the share of the unit's rows, among those at the feed's stops, at which the heading's buses call. A score
    adds whether riders board before they alight that way, and what all the rows with the same label of direction do.
    """
    at, (values, route) = counts.numbers("stop_number").astype(int), counts.labels("route")
    known = np.array([bool(stop.found) for stop in stops])[at]
    labels, labelled = counts.groups("route", "direction"), counts.has("direction")
    firsts = first_rows(units)
    scores, fits = np.zeros((2, len(headings), len(firsts)))
    for number, heading in enumerate(headings):
        minutes = heading.minutes_to(stops)
        allowed = np.array([value not in routes or heading.route in routes[value] for value in values])[route[firsts]]
        fits[number], onward = _fit(counts, units, minutes[at], known)
        by_label = np.add(*_fit(counts, labels, minutes[at], known))[labels[firsts]] * labelled[firsts]
        reach = np.bincount(units, ~np.isnan(minutes[at])) / max(len(pattern.calls) for pattern in heading.patterns)
        score = fits[number] + 0.25 * onward + 0.1 * by_label + 0.01 * np.minimum(reach, 1 / np.maximum(reach, 1))
        scores[number] = np.where(allowed, score, -np.inf)
    return scores, fits


def _fit(counts: Counts, groups: Ints, minutes: Floats, known: Flags) -> tuple[Floats, Floats]:
    """For each group: the share of its rows that have minutes, and 1 or -1 as its offs come after its ons or before."""
    called = ~np.isnan(minutes)
    ons, offs = (counts.numbers(name) * called for name in ("ons", "offs"))
    surplus = offs * np.bincount(groups, ons)[groups] - ons * np.bincount(groups, offs)[groups]
    onward = np.sign(np.bincount(groups, surplus * np.nan_to_num(minutes)).round(6))
    return np.bincount(groups, called) / np.maximum(np.bincount(groups, known), 1), onward


def with_trips(
    counts: Counts, corridor: Corridor, headings: Sequence[Heading], stops: Sequence[CountedStop], routes: Routes
) -> tuple[Counts, Routes]:
    """The rows with their trips and headings, less any trips of other routes, and the routes that they now name."""
    schedule = corridor.schedule
    counts = _with_feeds_ids(counts, headings)
    in_trip = counts.has("trip") | ~np.isnan(counts.numbers("start"))
    stop = np.where(in_trip, -1, counts.numbers("stop_number"))
    units = counts.groups("route", "direction", "date", "trip", "start", "added", stop)
    counts = counts.changed(trip_number=np.where(in_trip & ~_reused(counts, units, headings), units, -1))
    if schedule is None:
        return counts.changed(heading=-1, listed=np.nan), routes
    scores, fits = heading_scores(counts, headings, stops, routes, units)
    best = scores.argmax(axis=0)
    firsts = first_rows(units)
    listed, of_others, trusted = _listed(counts, schedule, headings, scores, units)
    best = np.where(listed >= 0, listed, best)
    fit = np.where(listed >= 0, 1.0, fits[best, np.arange(len(best))])
    unrouted = in_trip[firsts] & ~counts.has("route")[firsts]
    of_others |= unrouted & _strays(fit, np.bincount(units), unrouted & (listed < 0) & ~of_others)
    trips = [trusted.get(unit) for unit in range(len(best))]
    starts = np.array([trip.starts[0] if trip and len(trip.starts) == 1 else np.nan for trip in trips])
    starts[counts.rows["added"].to_numpy()[firsts] & ~np.isnan(counts.numbers("time")[firsts])] = np.nan
    counts = counts.changed(heading=np.where(fit >= _LEAST_FIT, best, -1)[units], listed=starts[units])
    if trusted:
        ids = np.array([trip.id if trip else "" for trip in trips], object)[units]
        counts = counts.changed(trip=categories(np.where(ids == "", counts.rows["trip"].astype(object), ids)))
    counts, routes = _named(counts, headings, routes, (in_trip[firsts] & (fit >= _OWN_FIT))[units])
    if of_others.all():
        if not fits.any():
            return counts, routes  # Its stops are not the corridor's at all, which a later step reports.
        raise counts.no_counts(f"has no trip that keeps to the stops of {corridor.name}. Give its counts.", "counts")
    idle = np.array([bool(trip and not trip.runs) for trip in trips])
    running = np.isin(best, best[(listed >= 0) & ~idle])
    idle = (idle & running)[units] & (counts.numbers("weekdays") <= 0)
    kept = counts.without(of_others[units], OTHER_ROUTES)
    return kept.without(idle[~of_others[units]], f"are of trips that do not run on {schedule.date}"), routes


def _with_feeds_ids(counts: Counts, headings: Sequence[Heading]) -> Counts:
    """Where nothing else tells trips apart: a column of any name that holds most of the ids of the period's trips."""
    if counts.by_trip or "trip_id" in counts.roles or counts.is_given("trip_id"):
        return counts
    ids = {trip for heading in headings for pattern in heading.patterns for trip in pattern.trip_ids}
    for column in (name for name in counts.table.columns if name not in counts.roles.values()):
        holds_ids = len(ids.intersection(counts.table.values(column))) > max(2, len(ids) / 2)
        if holds_ids and different_in(counts.groups("stop_number"), counts.table.codes(column)).mean() > 2:
            return counts.with_ids("trip", column, "the ids of the feed's trips")
    return counts


def _reused(counts: Counts, units: Ints, headings: Sequence[Heading]) -> Flags:
    """The rows whose id is not one trip's, since most of its stops are called at at several times."""
    goes_back = any(len({call.stop.id for call in p.calls}) < 0.75 * len(p.calls) for h in headings for p in h.patterns)
    if goes_back or np.isnan(counts.numbers("time")).all():
        return np.zeros(len(counts), bool)
    times = pd.Series(counts.numbers("time")).groupby(counts.groups(units, "stop_number"))
    again = (times.transform("max") - times.transform("min")).to_numpy() > _ONE_VISIT_MINUTES
    return (np.bincount(units, again) > 0.75 * np.bincount(units))[units]


def _listed(
    counts: Counts, schedule: Schedule, headings: Sequence[Heading], scores: Floats, units: Ints
) -> tuple[Ints, Flags, dict[int, ListedTrip]]:
    """What the feed says of each unit's trip id: its heading or -1, whether it is another route's, and its trip.

    The ids are the feed's only if nearly all that it knows agree with their rows' route, stops and times.
    """
    trips = {trip.id: (number, trip) for number, heading in enumerate(headings) for trip in heading.listed}
    trips |= {key: trips[trip.same_as] for key, (_, trip) in trips.items() if trip.same_as in trips}
    loosely = {id_key(key): found for key, found in trips.items()}
    firsts = first_rows(units)
    times = np.fmin(counts.numbers("start"), counts.numbers("time"))
    seen = pd.Series(around(times, schedule.period)).groupby(units).min().to_numpy()
    ours = {route.id for route in schedule.routes}
    listed, of_others, agreeing, hits = np.full(len(firsts), -1), np.zeros(len(firsts), bool), {}, 0
    has_route, best = counts.has("route")[firsts], scores.max(axis=0)
    for unit, text in enumerate(counts.rows["trip"].array[firsts] if "trip_id" in counts.roles else ()):
        route = schedule.trip_routes.get(text) or schedule.trip_routes.get(id_key(text))
        number, trip = trips.get(text) or (None if route else loosely.get(id_key(text))) or (-1, None)
        of_others[unit] = route is not None and route not in ours and not has_route[unit]
        hits += bool(trip or (route and route not in ours and has_route[unit]))
        if trip and scores[number, unit] >= max(best[unit] - _CLOSE_SCORE, 0.1):
            late = seen[unit] - around(np.array(trip.starts[:1]), schedule.period)[0]
            longest = max(pattern.calls[-1].minutes for pattern in headings[number].patterns)
            if len(trip.starts) > 1 or not (late < -_LATE_MINUTES or late > _LATE_MINUTES + longest):
                listed[unit], agreeing[unit] = number, trip
    if not agreeing or len(agreeing) < _AGREEING * hits:
        return np.full(len(firsts), -1), np.zeros(len(firsts), bool), {}
    return listed, of_others, agreeing


def _strays(fit: Floats, rows: Ints, unknown: Flags) -> Flags:
    """The trips that leave these routes' stops. Where many keep to them exactly, a few stops off is another route."""
    near, exact = fit >= _OWN_FIT, (1 - fit) * rows < 1.5
    return ~near | (~exact & (np.sum(unknown & near & exact) >= 0.25 * np.sum(unknown & near)))


def _named(counts: Counts, headings: Sequence[Heading], routes: Routes, is_sure: Flags) -> tuple[Counts, Routes]:
    """The same rows, of which the sure ones have their heading's direction, and its route if they named none."""
    if not is_sure.any():
        return counts, routes
    at = counts.numbers("heading").astype(int)
    # No cell holds a tab, so these labels are none of the file's.
    names = np.array([f"\t{heading.route.id}" for heading in headings], object)
    directions = np.array([f"\t{heading.direction.key}" for heading in headings], object)
    counts = counts.changed(
        route=categories(np.where(is_sure & ~counts.has("route"), names[at], counts.rows["route"].astype(object))),
        direction=categories(np.where(is_sure, directions[at], counts.rows["direction"].astype(object))),
    )
    return counts, routes | {name: frozenset([heading.route]) for name, heading in zip(names, headings, strict=True)}
