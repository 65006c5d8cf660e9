"""The best of some trials, found exactly by branch and bound.

A row's riders in one direction do not depend on its timing in the other, so each direction is priced by itself. The two
meet only in the count of buses. Bounds discard rows, then single timings, then pairs of timings.
"""

from collections.abc import Callable

import numpy as np

from ....model.places import Direction, Floats, Ints
from ...evaluate.boarding import turn_minutes
from ...evaluate.route_model import cycle_minutes, whole_buses
from .records import Designs, Records
from .timings import around
from .trials import Passes, Trials, matches

TIMINGS_AT_ONCE = 40_000
PAIRS_AT_ONCE = 20_000


def search(trials: Trials, records: Records, tick: Callable[[], object], rows: Ints | None = None) -> None:
    """Add to the records every design of the trials, or of some rows, that could matter. `tick` may raise to cancel."""
    buses, rider_minutes = trials.least
    rows = np.arange(len(trials.headways)) if rows is None else rows
    sizes = np.broadcast_to(trials.timings_a_row, len(trials.headways))
    while len(rows := rows[records.hopeful(buses.take(rows, axis=2), rider_minutes[rows])] if len(rows) else rows):
        tick()
        count = max(1, int(np.searchsorted(sizes[rows].cumsum(), TIMINGS_AT_ONCE)))
        _Batch(trials, records, tick).search(rows[:count])
        rows = rows[count:]


class _Batch:
    def __init__(self, trials: Trials, records: Records, tick: Callable[[], object]) -> None:
        self.trials, self.records, self.tick = trials, records, tick
        self.problem, what_if = trials.layouts.arc.problem, trials.what_if
        self.moving = trials.layouts.arc.moving_rider_minutes * what_if.demand * what_if.moving_time

    def search(self, rows: Ints) -> None:
        """Price the rows' peak direction, which most often overloads, then the other, and pair their timings."""
        trials, (buses, rider_minutes) = self.trials, self.trials.least
        peak = trials.passes(self.problem.peak, rows)
        light = trials.passes(self.problem.peak.opposite, np.unique(peak.row)) if len(peak.row) else peak
        rider_minutes[np.setdiff1d(rows, light.row)] = np.inf
        if not len(light.row):
            return
        peak = peak[np.flatnonzero(np.isfinite(rider_minutes[peak.row]))]
        rows, starts = _groups(peak.row)
        least_buses, least_minutes = self._bounds(peak, light)
        buses[..., rows] = np.minimum.reduceat(least_buses, starts, axis=2)
        rider_minutes[rows] = np.minimum.reduceat(least_minutes, starts)
        peak = peak[self.records.hopeful(least_buses, least_minutes)]
        if len(peak.row) * len(light.row) > PAIRS_AT_ONCE / 20 * len(rows):
            light = self._hopeful(light, peak)
            # Each timing with the other direction's quickest makes good designs, which then rule out most pairs.
            self._pair(peak, _quickest(light))
            self._pair(_quickest(peak), light)
            for _ in range(2):
                peak = self._hopeful(peak, light)
                light = self._hopeful(light, peak)
        self._pair(peak, light)

    def _hopeful(self, own: Passes, other: Passes) -> Passes:
        own = own[np.flatnonzero(np.isin(own.row, other.row))]
        return own[self.records.hopeful(*self._bounds(own, other))] if len(own.row) else own

    def _bounds(self, own: Passes, other: Passes) -> tuple[Floats, Floats]:
        """The least buses and rider-minutes of each timing, with any of its row's in the other direction."""
        rows, starts = _groups(other.row)
        at = np.searchsorted(rows, own.row)
        run_minutes = own.minutes + np.minimum.reduceat(other.minutes, starts, axis=2).take(at, axis=2)
        rider_minutes = _least(own.rider_minutes) + np.minimum.reduceat(_least(other.rider_minutes), starts)[at]
        return self._buses(own.row, run_minutes), rider_minutes + self.moving

    def _buses(self, rows: Ints, run_minutes: Floats, stand_minutes: Floats | float = 0.0) -> Floats:
        round_trip = np.maximum(cycle_minutes(self.problem.policy, run_minutes), run_minutes + stand_minutes)
        return whole_buses(round_trip / self.trials.headways[rows])

    def _pair(self, peak: Passes, light: Passes) -> None:
        """Try each timing in the peak direction with each of its row's in the other."""
        pairs = (np.searchsorted(light.row, peak.row, "right") - np.searchsorted(light.row, peak.row)).cumsum()
        for part in np.split(np.arange(len(pairs)), np.flatnonzero(np.diff(pairs // PAIRS_AT_ONCE)) + 1):
            self.tick()
            own, other = matches(peak.row[part], light.row)
            own = part[own]
            run_minutes = peak.minutes.take(own, axis=2) + light.minutes.take(other, axis=2)
            rider_minutes = peak.rider_minutes.take(own, axis=2) + light.rider_minutes.take(other, axis=2)
            buses, least_minutes = self._buses(peak.row[own], run_minutes), _least(rider_minutes) + self.moving
            kept, count = self.records.hopeful(buses, least_minutes), PAIRS_AT_ONCE // 100
            kept = kept[np.argsort(least_minutes[kept])]
            while len(kept):
                self._finish(peak[own[kept[:count]]], light[other[kept[:count]]])
                kept, count = kept[count:], 4 * count
                kept = kept[self.records.hopeful(buses.take(kept, axis=2), least_minutes[kept])] if len(kept) else kept

    def _finish(self, peak: Passes, light: Passes) -> None:
        """Set the outbound clock against the inbound one, and record the designs.

        Moving every departure earlier shortens every stand until one of them is 0. So the only settings to try are
        those in which some route leaves as it arrives.
        """
        trials, pair = self.trials, np.arange(len(peak.row))
        termini, deadheads = (array.T for array in trials.routes(peak.row))
        offsets = np.array([peak.offsets, np.where(deadheads, np.nan, light.offsets)])
        offsets = offsets if self.problem.peak is Direction.IN else offsets[::-1]
        headways = trials.headways[peak.row]
        if not trials.offsets_given:
            route, pair = np.nonzero(~deadheads)
            earlier = (offsets[Direction.OUT] - offsets[Direction.IN])[route, pair]
            offsets, headways = offsets.take(pair, axis=2), headways[pair]
            offsets[Direction.OUT] = around(offsets[Direction.OUT] - earlier, headways)
        stands = turn_minutes(headways, *offsets)
        self.records.add(
            Designs(termini.take(pair, axis=1), headways, offsets, stands.sum(axis=0).round(6)),
            self._buses(peak.row[pair], (peak.minutes + light.minutes).take(pair, axis=2), stands[:, None]),
            (peak.rider_minutes + light.rider_minutes).take(pair, axis=2),
            self.moving,
        )


def _least(rider_minutes: Floats) -> Floats:
    """Of all the routes together, each with its quickest vehicle."""
    return rider_minutes.min(axis=1).sum(axis=0)


def _groups(rising: Ints) -> tuple[Ints, Ints]:
    """The different numbers, and where each begins."""
    starts = np.flatnonzero(np.append(True, rising[1:] != rising[:-1]))
    return rising[starts], starts


def _quickest(passes: Passes) -> Passes:
    """Each row's timing with the fewest rider-minutes."""
    if not len(passes.row):
        return passes
    return passes[np.lexsort((_least(passes.rider_minutes), passes.row))[_groups(passes.row)[1]]]
