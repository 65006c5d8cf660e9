"""A time for every call of a trip, from the times that its feed gives."""

import numpy as np

from ...model.period import DAY_MINUTES
from ...model.places import Flags, Floats
from .trips import Calls

_CLOCK_JUMP_MINUTES = 18 * 60


def given_minutes(calls: Calls) -> Floats:
    """When a trip leaves each call, and reaches its last, counted from its first time; NaN where none is given.

    A clock that starts again at midnight is carried on.
    """
    minutes = np.append(calls["departs"][:-1], calls["arrives"][-1]).astype(float)
    known = np.flatnonzero(np.isfinite(minutes))
    given = (minutes[known] - minutes[known[:1]]) / 60
    steps = np.diff(given)
    given[1:] -= DAY_MINUTES * np.cumsum(np.sign(steps) * (abs(steps) > _CLOCK_JUMP_MINUTES))
    minutes[known] = given
    return minutes


def run_minutes(calls: Calls) -> float:
    """From a trip's first time to its last."""
    minutes = float(calls["arrives"][-1] - calls["departs"][0]) / 60
    return minutes if 0 <= minutes < _CLOCK_JUMP_MINUTES else float(np.fmax.reduce(given_minutes(calls), initial=0))


def out_of_order(minutes: Floats) -> Flags:
    """The times that are earlier than one before them, or later than the trip's last."""
    known = minutes[np.isfinite(minutes)]
    late = minutes > known[-1]
    return late | (minutes < np.fmax.accumulate(np.where(late, np.nan, minutes)))


def spread(minutes: Floats, timepoints: Flags, metres: Floats) -> Floats:
    """Minutes since the first call, with blank and repeated times spread by distance.

    Where calls in a row share a time, as rounding to the minute makes them do, one keeps it: an end of the trip, else
    a timepoint, else the first. Calls beyond the first or the last time go at the trip's mean speed.
    """
    known = np.flatnonzero(np.isfinite(minutes))
    rank = np.where(timepoints[known], 1, 2)
    rank[[0, -1]] = 0
    by_time = np.lexsort((rank, minutes[known]))
    anchors = known[by_time[np.append(True, np.diff(minutes[known][by_time]) > 0)]]
    along = metres + 1e-6 * np.arange(len(metres))
    first, last = along[anchors[0]], along[anchors[-1]]
    pace = (minutes[anchors[-1]] - minutes[anchors[0]]) / (last - first) if last - first > 1 else 0.0
    filled = np.interp(along, along[anchors], minutes[anchors]) + pace * (along - along.clip(first, last))
    return filled - filled[0]


def own_times(calls: Calls, minutes: Floats, estimates: Floats) -> tuple[Floats, Floats]:
    """A trip's arrivals and departures after its start: its given `minutes`, with `estimates` for their blanks."""
    known = np.isfinite(minutes)
    departures = minutes + estimates[known.argmax()]
    if not known.all():
        earliest, latest = np.fmax.accumulate(departures), np.fmin.accumulate(departures[::-1])[::-1]
        departures = np.fmin(np.fmax(estimates, earliest), latest)
    stands = np.where(known, (calls["departs"] - calls["arrives"]).astype(float) / 60, 0).clip(0)
    stands[[0, -1]] = 0
    return np.maximum(departures - stands, np.append(0, departures[:-1])), departures
