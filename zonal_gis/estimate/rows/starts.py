"""When each row's trip starts, and whether that is one of the feed's trips.

It fills in the rows' ``start``, and adds three columns: ``scheduled``, where that is the start of a trip of the feed;
``doubled``, where the feed starts several buses then; and ``same_schedule``, for all the rows of a heading whose
counted trips are nearly all the feed's.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...model.period import Period
from ...model.places import Flags, Floats, Ints
from ...read.counts import Counts
from ...read.tables import name_key
from ..stops.matching import CountedStop
from .headings import Heading, around, within

_PLANNED_MINUTES = 0.999
_LATE_SHARE, _MOST_LATE_MINUTES = 0.35, 5.0
"""An observed start is a scheduled one within this share of the headway, and within so many minutes."""
_FIRST_ROWS = 3
_NEARLY_ALL = 0.8
_FEWEST_JUDGED = 8
"""Fewer observed starts may match the period's by chance, so the rest of the day is judged too."""


def with_starts(counts: Counts, headings: Sequence[Heading], stops: Sequence[CountedStop], period: Period) -> Counts:
    """A trip starts as the feed says of its id, else as the file says, else when its first stops' times imply."""
    trips, of_heading = counts.numbers("trip_number").astype(int), counts.numbers("heading")
    listed, given, times = (around(counts.numbers(name), period) for name in ("listed", "start", "time"))
    offsets = np.full(len(counts), np.nan)
    for number, heading in enumerate(headings if not np.isnan(times).all() else ()):
        rows = of_heading == number
        offsets[rows] = heading.minutes_to(stops)[counts.numbers("stop_number").astype(int)[rows]]
    seen, implied = _first_times(trips, times, offsets)
    implied = _first_known(listed, given, implied, seen)
    starts = np.where(trips < 0, implied, _first_known(listed, given, seen))
    scheduled, doubled, same_schedule = np.zeros((3, len(counts)), bool)
    is_observed = np.isnan(listed) & ((trips >= 0) | counts.has("trip")) & _are_observed(counts)
    for number, heading in enumerate(headings):
        rows = (of_heading == number) & ~np.isnan(implied)
        all_day = np.unique([*heading.starts, *heading.other_starts])
        nearest, allowance = _nearest(implied[rows], all_day)
        off = np.abs(implied[rows] - nearest)
        added = counts.numbers("added").astype(bool)[rows]
        matches = (off < np.where(is_observed[rows], allowance, _PLANNED_MINUTES)) & ~added
        judged = (within(implied[rows], period) | (matches & within(nearest, period))) & ~added
        if len(heading.starts) < _FEWEST_JUDGED and is_observed[rows].any():
            judged |= (implied[rows] >= all_day[0]) & (implied[rows] <= all_day[-1]) & ~added
        by_id = matches & ~np.isnan(listed[rows])
        if judged.any() and (matches[judged].mean() >= _NEARLY_ALL or by_id[judged].mean() >= 0.5):
            same_schedule[of_heading == number], scheduled[rows] = True, matches
            starts[rows] = np.where(matches, nearest, implied[rows])
        else:
            starts[rows] = np.where(matches & (trips[rows] < 0), nearest, starts[rows])
        different, buses = np.unique(heading.starts, return_counts=True)
        doubled[rows] = np.isin(starts[rows], different[buses > 1])
    counts = counts.changed(start=starts, scheduled=scheduled, doubled=doubled, same_schedule=same_schedule)
    return _with_untimed_trips(counts, headings, period)


def _are_observed(counts: Counts) -> bool:
    """Whether the file's times are those that buses kept, rather than those of a schedule."""
    if "trip_start" in counts.roles:
        return bool(re.search("act|observ|real", name_key(counts.roles["trip_start"])))
    return not re.search("sch|plan", name_key(counts.roles.get("stop_time", "")))


def _first_known(found: Floats, *others: Floats) -> Floats:
    for choice in others:
        found = np.where(np.isnan(found), choice, found)
    return found


def _first_times(trips: Ints, times: Floats, offsets: Floats) -> tuple[Floats, Floats]:
    """For each row: its trip's first time, and the start that the trip's first few stops imply."""
    if np.isnan(times).all():
        return times, times
    rows = pd.DataFrame({"trip": np.where(trips < 0, -1 - np.arange(len(trips)), trips), "time": times})
    rows["start"] = times - offsets
    firsts = rows.dropna().sort_values("time", kind="stable").groupby("trip").head(_FIRST_ROWS)
    implied = firsts.groupby("trip")["start"].quantile(0.5, interpolation="lower").reindex(rows["trip"]).to_numpy()
    if not np.nansum(times % 1):
        implied = np.round(implied + 0.25)  # Times to the minute are cut short more often than rounded.
    return rows.groupby("trip")["time"].transform("min").to_numpy(), implied


def _nearest(minutes: Floats, starts: Floats) -> tuple[Floats, Floats]:
    """For each time: the nearest of these starts, which are in order, and how far from it a bus may be."""
    at = np.searchsorted((starts[1:] + starts[:-1]) / 2, minutes)
    gaps = np.diff([-np.inf, *starts, np.inf])
    return starts[at], np.clip(_LATE_SHARE * np.minimum(gaps[:-1], gaps[1:]), 1, _MOST_LATE_MINUTES)[at]


def _with_untimed_trips(counts: Counts, headings: Sequence[Heading], period: Period) -> Counts:
    """Trips with unknown ids and no times are the scheduled ones with no counts, if those are all in the period."""
    starts, scheduled = counts.numbers("start").copy(), counts.numbers("scheduled").astype(bool)
    untimed: Flags = np.isnan(starts) & counts.has("trip") & counts.numbers("same_schedule").astype(bool)
    if not untimed.any():
        return counts
    counted = Period(min(np.nanmin(starts), period.start), max(np.nanmax(starts), period.end))
    for number, heading in enumerate(headings):
        own = counts.numbers("heading") == number
        missing = np.setdiff1d([*heading.starts, *heading.other_starts], starts[own])
        missing = missing[within(missing, counted)]
        trips = pd.factorize(counts.groups("trip")[own & untimed])[0]
        if len(trips) and trips.max() < len(missing) and within(missing, period).all():
            starts[own & untimed], scheduled[own & untimed] = missing[trips], True
    return counts.changed(start=starts, scheduled=scheduled)
