"""From what happened on the simulated days to a `Simulation`."""

import numpy as np

from ..model.places import Flags, Floats, Ints
from ..model.simulation import LATE_MINUTES, Measures, SimulatedTrip, Simulation
from .riders import Window
from .rides import Rides
from .roster import Roster
from .running import Calls, Days

_BINS = 2000
"""Percentiles are read from a histogram with this many, up to the longest wait."""


def measure(roster: Roster, calls: Calls, rides: Rides, window: Window, days: Days) -> Simulation:
    """Measure the riders who came in the window. One whom no bus ever took waits until the stop's last bus."""
    count, stops = len(days.starts), window.opens.size
    measured = np.flatnonzero(rides.weight > 0)
    day, stop, boarded = rides.day[measured], rides.stop[measured], days.boarded[measured]
    weight = rides.weight[measured]
    rode, left = boarded >= 0, days.passed[measured] | (boarded < 0)
    taken = days.arrivals.ravel()[boarded]
    if not rode.all():
        last_bus = np.zeros((count, stops))
        np.maximum.at(last_bus, (np.arange(count)[:, None], calls.stop), days.arrivals)
        taken = np.where(rode, taken, last_bus[day, stop])
    wait = np.maximum(taken - window.opens.ravel()[stop] - rides.minutes[measured], 0)
    ride = days.arrivals.ravel()[days.alighted[measured]] - days.departures.ravel()[boarded]
    queue = day * stops + stop

    def totals(values: Floats | Flags | float) -> Floats:
        """``[day, stop]``: the sum of a figure over the riders."""
        return np.bincount(queue, weight * values, count * stops).astype(float).reshape(count, stops)

    riders, waited, left_behind = totals(1.0), totals(wait), totals(left)
    each_day = riders.sum(axis=1)
    waits = _Histogram(wait, weight, stop, stops)
    wait_90 = waits.percentile(0.9)
    # A percentile's margin follows from that of the share of riders who wait longer than it (Woodruff's method).
    _, share_margin = _ratio(totals(wait > wait_90).sum(axis=1), each_day)
    late = _late_starts(roster, calls, days)
    values, margins = zip(
        _ratio(waited.sum(axis=1), each_day),
        (wait_90, (waits.percentile(0.9 + share_margin) - waits.percentile(0.9 - share_margin)) / 2),
        _ratio(totals(np.where(rode, ride, 0)).sum(axis=1), totals(rode).sum(axis=1)),
        _ratio(left_behind.sum(axis=1), each_day),
        _ratio(late.sum(axis=1), np.full(count, late.shape[1])),
        strict=True,
    )
    at_stop = riders.sum(axis=0).reshape(2, -1)
    some = np.where(at_stop > 0, at_stop, np.nan)
    median_day = int(np.argsort(waited.sum(axis=1) / np.maximum(each_day, 1e-9), kind="stable")[count // 2])
    return Simulation(
        **vars(Measures(*values)),
        margins=Measures(*margins),
        days=count,
        stop_riders_per_hour=at_stop / count / (window.minutes / 60),
        stop_wait_minutes=waited.sum(axis=0).reshape(2, -1) / some,
        stop_wait_90_minutes=np.where(at_stop > 0, waits.stop_percentiles(0.9).reshape(2, -1), np.nan),
        stop_left_behind_share=left_behind.sum(axis=0).reshape(2, -1) / some,
        day=_one_day(roster, calls, days, median_day),
    )


def _ratio(sums: Floats, counts: Floats) -> tuple[float, float]:
    """A mean over all the days, and half of its 95% interval. Days are independent, but one day's riders are not."""
    if not counts.sum():
        return 0.0, 0.0
    mean, days = sums.sum() / counts.sum(), len(sums)
    students_t = 1.96 + 2.4 / (days - 1.9)
    return float(mean), float(students_t * np.std(sums - mean * counts, ddof=1) / np.sqrt(days) / counts.mean())


class _Histogram:
    """The riders' waits at each stop."""

    def __init__(self, waits: Floats, weights: Floats, stop: Ints, stops: int) -> None:
        self._edges = np.linspace(0, waits.max(initial=0) + 1e-9, _BINS + 1)
        bins = stop * (_BINS + 1) + (waits / self._edges[1]).astype(np.intp) + 1
        self._below = np.bincount(bins, weights, stops * (_BINS + 1)).reshape(stops, -1).cumsum(axis=1)

    def percentile(self, share: float) -> float:
        below = self._below.sum(axis=0)
        return float(np.interp(share * below[-1], below, self._edges))

    def stop_percentiles(self, share: float) -> Floats:
        return np.array([np.interp(share * below[-1], below, self._edges) for below in self._below])


def _late_starts(roster: Roster, calls: Calls, days: Days) -> Flags:
    """``[day, trip]``: whether it started late, for those of the period's trips that riders can take.

    A bus's first trip is left out where there are others, since nothing is known of what the bus did before. So is the
    later leg of a trip that runs through downtown.
    """
    own = set(roster.own)
    trips = {
        number: before
        for number, (before, trip) in enumerate(zip(calls.before, calls.trips, strict=True))
        if trip in own
        and not trip.pass_.deadheads
        and not (before and before.pass_.pattern is trip.pass_.pattern and before.pass_.leg < trip.pass_.leg)
    }
    counted = [number for number, before in trips.items() if before] or list(trips)
    return days.starts[:, counted] - [calls.trips[number].start for number in counted] > LATE_MINUTES


def _one_day(roster: Roster, calls: Calls, days: Days, day: int) -> tuple[SimulatedTrip, ...]:
    arrays = [array[day].astype(float) for array in (days.arrivals, days.departures, days.loads, days.left_behind)]
    firsts = dict(zip(calls.trips, calls.firsts.tolist(), strict=True))
    return tuple(
        SimulatedTrip(trip, *(array[firsts[trip] : firsts[trip] + len(trip.pass_.visits)] for array in arrays))
        for trip in roster.own
    )
