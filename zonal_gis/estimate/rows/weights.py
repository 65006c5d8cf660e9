"""From the rows' riders to those of a mean hour: averaging dates, filling in missing trips, and sharing out a day."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ...messages import Remedy
from ...model.period import Period
from ...model.places import Flags, Floats, Ints
from ...read.counts import Counts
from ...read.counts.labels import SHARES, VISITS, columns_with, different_in, numbered
from .headings import Heading
from .hours import Cover

FEWEST_TRIPS = 0.9
"""Counts of another schedule are a sample where they hold less than this share of the feed's trips."""

_MOST_TRIPS = 1.1
_ODD_TRIPS = 0.03
_BUSY_TRIP = 20.0
"""Where the usual trip has this many ons and offs, one with none had no working counter."""
_WHOLE_PASS, _SCRAP = 0.75, 0.25
"""Shares of the stops of the shortest pattern."""


@dataclass
class Trips:
    """What the counts hold of one heading's trips in a mean day's period."""

    counted: float
    same_schedule: bool = False
    filled: int = 0
    """The scheduled trips that have no counts, and carry what their neighbours do."""
    surplus: float = 0.0
    """The trips beyond the schedule's, other than those that the file marks as added."""


@dataclass
class Hourly:
    """Rows whose ``ons`` and ``offs`` are riders an hour. Those of a trip that is filled in are marked ``filled``."""

    counts: Counts
    hours: float
    """What the rows were taken to cover."""
    trips: dict[int, Trips] = field(default_factory=dict)
    """By the heading's position, where the rows tell trips apart."""


def hourly(counts: Counts, headings: Sequence[Heading], cover: Cover, period: Period, shares: Floats | None) -> Hourly:
    """Weigh the rows. `shares` is each row's part of a day that falls in the period, for daily totals."""
    if cover.hours is None:
        raise counts.table.error(
            "does not say how many hours its counts cover. Give them, for example: "
            + (Remedy("count_hours", round(period.hours, 2)) + ", or " + Remedy("count_hours", 24))
            + " for a whole day's totals. If its rows are by trip, name the trips' start instead, with "
            + Remedy("columns", {"trip_start": ...}),
            "count_hours",
        )
    hours, dates = cover.hours, len(counts.labels("date")[0])
    counts = counts.noting(f"The counts are averaged over their {dates:,} dates.") if dates > 1 else counts
    counts = counts.changed(filled=False)
    trips: dict[int, Trips] = {}
    if counts.by_trip or counts.has("trip").all():
        counts, trips = _by_trip(counts, headings, cover, period)
        hours, notes = _hours_of_trips(counts, headings, trips, period) if cover.by_trip else (hours, [])
        counts = counts.noting(*notes)
    else:
        counts = counts.changed(weight=_by_stop(counts) if dates > 1 else 1.0)
        trips = _stated_trips(counts) if "trips" in counts.roles and hours == period.hours else {}
    weights = counts.numbers("weight") / hours
    if shares is not None:
        weights, trips = counts.numbers("weight") * shares / cover.days(period) / period.hours, {}
    counts = counts.changed(ons=counts.numbers("ons") * weights, offs=counts.numbers("offs") * weights)
    return Hourly(counts, hours, trips)


def without_dead_counters(counts: Counts) -> Counts:
    """Leave out trips on which nobody at all was counted, if busy ones are among them. The odd one may be true."""
    trips, riders = counts.numbers("trip_number").astype(int), counts.numbers("ons") + counts.numbers("offs")
    if trips.min() < 0:
        return counts
    totals = np.bincount(trips, riders)[trips]
    usual = pd.Series(totals).groupby(counts.numbers("heading")).transform("median").to_numpy()
    empty = (totals == 0) & (usual >= _BUSY_TRIP)
    if len(np.unique(trips[empty])) <= max(1, _ODD_TRIPS * len(np.unique(trips))):
        return counts.noting("A trip on which nobody was counted was taken to run empty.") if empty.any() else counts
    return counts.without((totals == 0) & (usual > 0), "are of trips on which nobody was counted")


def without_scraps(counts: Counts, headings: Sequence[Heading]) -> Counts:
    """Where passes have a row for every stop, a few rows with labels of their own that do not balance are no pass."""
    are_trips = counts.numbers("trip_number").min() >= 0
    if not headings or (counts.by_trip and not are_trips):
        return counts
    passes = counts.groups("route", "direction", *(("date", "trip", "start") if are_trips else ()))
    stops = different_in(passes, counts.numbers("stop_number"))[passes]
    part = stops / min(len(pattern.calls) for heading in headings for pattern in heading.patterns)
    if np.mean(part >= _WHOLE_PASS) <= 0.5:
        return counts
    ons, offs = (np.bincount(passes, counts.numbers(name))[passes] for name in ("ons", "offs"))
    scraps = (part < _SCRAP) & ((stops == 1) | (np.abs(ons - offs) >= 0.1 * (ons + offs)))
    return counts.without(scraps, "belong with no other stops' rows", "Check their route, direction, trip and date.")


def _mean_of_dates(date: Ints, keys: Ints) -> Floats:
    """The weights that average each key's rows over the dates on which it has any."""
    return 1 / different_in(keys, date)[keys]


def _by_stop(counts: Counts) -> Floats:
    """The weights that average totals by stop over their dates."""
    date, ons, offs = counts.groups("date"), counts.numbers("ons"), counts.numbers("offs")
    own = _mean_of_dates(date, counts.groups("route", "direction", "stop_number", "begins"))
    # Where zeros are written, or counts are means, or each stop has a date of its own, a missing row was not counted.
    if (own == 1).all() or ((ons == 0) & (offs == 0)).any() or (ons % 1).any():
        return own
    return _mean_of_dates(date, counts.groups("route", "direction"))


def _stated_trips(counts: Counts) -> dict[int, Trips]:
    """The trips that totals by stop say that they are of, at the stop of each heading that has the most."""
    trips = pd.Series(np.nan_to_num(counts.table.numbers(counts.roles["trips"])) * counts.numbers("weight"))
    calls = counts.groups("direction", "stop_number", *columns_with(counts.table, SHARES | VISITS))
    most = trips.groupby([counts.numbers("heading"), calls]).sum().groupby(level=0).max()
    return {int(number): Trips(found) for number, found in most.items() if number >= 0}


def _by_trip(
    counts: Counts, headings: Sequence[Heading], cover: Cover, period: Period
) -> tuple[Counts, dict[int, Trips]]:
    """The rows with a ``weight`` that makes one day of them, and copies of some for the trips that are missing."""
    of_heading = counts.numbers("heading").astype(int)
    lines = counts.groups(of_heading, np.where(of_heading < 0, counts.groups("route", "direction"), 0))
    calls = counts.groups("stop_number", *columns_with(counts.table, SHARES))
    rows = counts.rows[["start", "trip_number", "scheduled", "added"]].assign(
        date=counts.groups("date"), trip=counts.groups("trip"), call=calls, row=np.arange(len(counts))
    )
    weights, found, copies = np.ones(len(counts)), {}, []
    for line in range(lines.max() + 1):
        own = lines == line
        number = int(of_heading[own][0])
        if cover.by_trip and counts.numbers("same_schedule")[own][0] and rows["scheduled"][own].any():
            weights[own], found[number], filled = _of_the_schedule(rows[own], headings[number])
            copies += filled
        else:
            scale = period.hours / (cover.hours or 1)
            expected = len(headings[number].starts) / scale if number >= 0 else None
            weights[own], trips = _of_another_schedule(rows[own], expected, counts.has("trip")[own])
            found[number] = Trips(trips * scale)
    found.pop(-1, None)
    counts = counts.changed(weight=weights)
    if not copies:
        return counts, found
    filled_rows = pd.concat(copies)
    positions = np.concatenate([np.arange(len(counts)), filled_rows["row"]])
    longer = replace(counts, table=counts.table.take(positions), rows=counts.rows.iloc[positions])
    columns = {name: np.concatenate([counts.numbers(name), filled_rows[name]]) for name in ("start", "weight")}
    return longer.changed(**columns, filled=np.arange(len(positions)) >= len(counts)), found


def _of_the_schedule(rows: pd.DataFrame, heading: Heading) -> tuple[Floats, Trips, list[pd.DataFrame]]:
    """Each scheduled trip is the mean of the dates on which it was counted, or else lies between its neighbours.

    A trip that is not in the schedule adds its share of the dates, and stands in for a missing one.
    """
    starts, firsts, due = np.unique(heading.starts, return_index=True, return_counts=True)
    date, trip, call, start = (rows[name].to_numpy() for name in ("date", "trip", "call", "start"))
    scheduled, dates = rows["scheduled"].to_numpy(), len(np.unique(date))
    slot = np.searchsorted(starts, start).clip(0, len(starts) - 1)
    trips = numbered(date, trip, start)
    sizes = np.bincount(trips)
    repeats = (sizes / different_in(trips, call))[trips]
    buses = np.where(scheduled, np.minimum(np.floor(repeats + 0.7), due[slot]), 1) / sizes[trips]
    buses = np.where(~scheduled & (rows["trip_number"] < 0), 1 / len(np.unique(call)), buses)
    observed = np.bincount(slot, buses * scheduled, len(starts))
    days = different_in(slot[scheduled], date[scheduled], len(starts))
    whole = np.where(days > 0, np.maximum(1 / np.maximum(days, 1), due / np.maximum(observed, 1e-9)), 0)
    lacking = np.maximum(due - observed / dates, 0).sum()
    spare = (buses[~scheduled & ~rows["added"].to_numpy()].sum() + np.maximum(observed - due * days, 0).sum()) / dates
    made_up = max(lacking - spare, 0) / lacking if lacking > 1e-9 else 0.0
    whole = np.where(days > 0, 1 / dates + made_up * (whole - 1 / dates), 0)
    patterns = np.array([n for n, pattern in enumerate(heading.patterns) for _ in pattern.starts])[firsts]
    copies = []
    for missing in np.flatnonzero(days == 0).tolist() if made_up > 1e-9 else ():
        alike = np.flatnonzero((days > 0) & (patterns == patterns[missing]))
        for source, share in _neighbours(starts, alike if len(alike) else np.flatnonzero(days), missing):
            weight = made_up * share * due[missing] / observed[source]
            copies.append(rows.loc[scheduled & (slot == source), ["row"]].assign(start=starts[missing], weight=weight))
    unseen = np.maximum(due - observed / np.maximum(days, 1), 0).sum()
    filled = round(unseen * made_up)
    found = Trips(due.sum() - filled + max(spare - lacking, 0), True, filled, max(spare - lacking, 0))
    return np.where(scheduled, whole[slot], 1 / dates), found, copies


def _neighbours(starts: Floats, counted: Ints, missing: int) -> list[tuple[int, float]]:
    """The counted trips on either side of a missing one, and the share of each: more for the nearer."""
    position = float(np.interp(starts[missing], starts[counted], np.arange(len(counted))))
    before, part = int(position), position % 1
    return [(counted[before], 1 - part), *([(counted[before + 1], part)] if part else [])]


def _of_another_schedule(rows: pd.DataFrame, expected: float | None, has_id: Flags) -> tuple[Floats, float]:
    """The weights that make a mean day of rows whose trips are not the feed's, and the trips of that day.

    Each trip is averaged over its own dates, so that dates may sample different trips. It is known by its id or its
    start, whichever varies less from day to day. Where that makes too many trips, the dates are averaged whole.
    """
    date, numbers = rows["date"].to_numpy(), rows["trip_number"].to_numpy()
    dates = len(np.unique(date))
    if numbers.min() < 0:
        return np.full(len(rows), 1 / dates), np.bincount(rows["call"]).max() / dates
    trips = numbered(numbers)
    buses = 1 / np.bincount(trips)[trips]
    keys = [
        rows[name].to_numpy() for name, known in (("start", rows["start"].notna()), ("trip", has_id)) if known.all()
    ]
    by_trip = min((_mean_of_dates(date, numbered(key)) for key in keys or [trips]), key=lambda weights: weights @ buses)
    fullest = np.bincount(date, buses).max()
    if expected is None:
        is_credible = by_trip @ buses <= buses.sum() / 1.5 or fullest < 4
    else:
        is_credible = by_trip @ buses <= _MOST_TRIPS * max(expected, fullest)
    weights = by_trip if is_credible else np.full(len(rows), 1 / dates)
    return weights, float(weights @ buses)


def _hours_of_trips(
    counts: Counts, headings: Sequence[Heading], trips: dict[int, Trips], period: Period
) -> tuple[float, list[str]]:
    """Rows by trip cover the period, unless they are a sample of another schedule and the user says what they cover."""
    if counts.hours is None or counts.hours == period.hours:
        return period.hours, []
    counted, scheduled = sum(found.counted for found in trips.values()), sum(len(headings[n].starts) for n in trips)
    is_sample = counted < FEWEST_TRIPS * scheduled and not any(found.same_schedule for found in trips.values())
    if is_sample and counts.hours < period.hours:
        return counts.hours, []
    return period.hours, [f"The counts are by trip, so they cover the period, and not {counts.hours:g} hours."]
