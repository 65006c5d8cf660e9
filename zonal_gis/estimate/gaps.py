"""Faults at single stops: no rows at all, no row on some of the counted trips, or more riders than a bus holds."""

from collections.abc import Sequence

import numpy as np

from ..messages import Caution
from ..model.places import DOWNTOWN, Flags, Floats
from ..phrases import count, listing
from ..read.counts import Counts
from ..read.counts.labels import numbered
from .rows.headings import Heading
from .rows.weights import Hourly
from .stops.matching import CountedStop

_MOST_STOPS_UNCOUNTED = 0.02
_MOST_AT_A_STOP = 250
_MOST_RIDERS_LOST = 0.02
_MOST_TRIPS_WITHOUT = 0.6
"""A stop with no row on more of the trips than this is one that they seldom make."""


def gaps(headings: Sequence[Heading], hourly: Hourly, stops: Sequence[CountedStop]) -> list[str]:
    """A note on each kind, which is a warning where it may concern many riders.

    Raw counts by trip, in whole numbers, have no row where nobody came. So there only a busy stop's absence tells.
    """
    counts = hourly.counts
    counted = ~counts.numbers("filled").astype(bool)
    riders = (counts.numbers("ons") + counts.numbers("offs")) * hourly.hours / counts.numbers("weight")
    are_whole = bool(np.allclose(riders[counted], riders[counted].round()))
    listed = {key for number in np.unique(counts.numbers("stop_number").astype(int)) for key in stops[number].found}
    served: dict[str, str] = {}
    lost = 0.0
    for number, heading in enumerate(headings):
        own = (counts.numbers("heading") == number) & counted
        if own.any():
            usual = max(heading.patterns, key=lambda pattern: len(pattern.starts))
            calls = (call for call in usual.calls if call.place != DOWNTOWN and (call.boards or call.alights))
            served |= {call.stop.id: f"{call.stop.name} ({call.stop.id})" for call in calls}
            scheduled = own & counts.numbers("scheduled").astype(bool)
            lost += _lost(counts, scheduled, riders - 2 * are_whole, heading, stops)
    absent = [label for key, label in served.items() if key not in listed]
    notes: list[str] = []
    if absent and not (are_whole and counts.by_trip):
        note = f"The counts have no row for {count(len(absent), 'stop')} of today's buses: {listing(absent, 5)}."
        notes.append(Caution(note) if len(absent) > max(1, _MOST_STOPS_UNCOUNTED * len(served)) else note)
    if lost > _MOST_RIDERS_LOST * riders[counted].sum():
        notes.append(
            Caution(
                "Some counted trips have no row for stops that are busy on the others. If those rows were lost, about "
                f"{lost / (lost + riders[counted].sum()):.0%} of the riders are missing."
            )
        )
    if counts.by_trip and (riders > _MOST_AT_A_STOP).any() and (riders > _MOST_AT_A_STOP).mean() < 0.01:
        row = int(riders.argmax())
        fault = f"has {riders[row]:,.0f} ons and offs for one bus at one stop, in {counts.table.row_name(row)}"
        notes.append(Caution(f"{counts.table.subject} {fault}. They were used; correct the row if it is a fault."))
    return notes


def _lost(counts: Counts, rows: Flags, riders: Floats, heading: Heading, stops: Sequence[CountedStop]) -> float:
    """The riders that the missing rows of these trips would hold, at each stop's lower quartile on the other trips."""
    starts, dates, at = counts.numbers("start"), counts.groups("date"), counts.numbers("stop_number").astype(int)
    lost = 0.0
    for pattern in heading.patterns:
        own = rows & np.isin(starts, pattern.starts)
        if own.any():
            trips = numbered(starts[own], dates[own])
            table = np.full((trips.max() + 1, len(stops)), np.nan)
            table[trips, at[own]] = riders[own]
            called = {call.stop.id for call in pattern.calls}
            usual = np.array([not called.isdisjoint(stop.found) for stop in stops])
            table = np.sort(table[:, usual & (np.isnan(table).mean(axis=0) < _MOST_TRIPS_WITHOUT)], axis=0)
            missing = np.isnan(table).sum(axis=0)
            lost += float(missing @ table[(len(table) - missing) // 4, np.arange(len(missing))].clip(0))
    return lost
