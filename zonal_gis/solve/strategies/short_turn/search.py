"""The best of some trials, found exactly by branch and bound.

A row's riders in one direction do not depend on its timing in the other, so each direction is priced by itself. The two
meet only in the count of buses. Bounds discard rows, then single timings, then pairs of timings.
"""

from collections.abc import Callable

import numpy as np

from ....model.places import Direction, Flags, Floats, Ints
from ...evaluate.boarding import turn_minutes
from .records import Designs, Records
from .timings import around
from .trials import Passes, Trials, matches

FIRST_TIMINGS, MOST_TIMINGS = 3000, 48_000
"""In one batch of rows. The first is small, so that its designs can prune the rest."""

PAIRS_AT_ONCE = 20_000
FEW = 600
"""So few timings are quicker to price than to prune."""


def search(trials: Trials, records: Records, tick: Callable[[], object]) -> None:
    """Add to the records every design of the trials that could matter. `tick` is called often, and may raise."""
    (buses, rider_minutes), rows = trials.least, np.arange(len(trials.headways))
    sizes, timings = np.broadcast_to(trials.timings_a_row, len(rows)), FIRST_TIMINGS
    while len(rows := rows[records.hopeful(buses.take(rows, axis=2), rider_minutes[rows])] if len(rows) else rows):
        tick()
        count = max(1, int(np.searchsorted(sizes[rows].cumsum(), timings)))
        _Batch(trials, records, tick).search(rows[:count])
        rows, timings = rows[count:], min(4 * timings, MOST_TIMINGS)


class _Batch:
    """The search of a few rows at once."""

    def __init__(self, trials: Trials, records: Records, tick: Callable[[], object]) -> None:
        self.trials, self.records, self.tick = trials, records, tick
        self.peak, self.moving = trials.layouts.arc.problem.peak, trials.moving_rider_minutes

    def search(self, rows: Ints) -> None:
        """Price the rows' peak direction, which holds most riders; then the other, for the rows that are left."""
        trials = self.trials
        peak = every_peak = trials.passes(self.peak, rows)
        if len(peak.row) > FEW:
            peak = self._raising_bounds(rows, peak, trials.least_passes(self.peak.opposite, rows))
            rows = np.unique(peak.row)
        light = trials.passes(self.peak.opposite, rows) if len(peak.row) else peak
        peak = self._raising_bounds(rows, every_peak, light)
        if len(peak.row) * len(light.row) > 5 * FEW * len(rows):
            light = self._hopeful(light, peak)
            # Each timing with the other direction's quickest makes good designs, which then rule out most pairs.
            self._pair(peak, _quickest(light))
            self._pair(_quickest(peak), light)
            for _ in range(2):
                peak = self._hopeful(peak, light)
                light = self._hopeful(light, peak)
        self._pair(peak, light)

    def _raising_bounds(self, rows: Ints, peak: Passes, light: Passes) -> Passes:
        """Raise some rows' bounds to what all their passes show, and return those of the peak that are hopeful."""
        (buses, rider_minutes), peak = self.trials.least, _in_rows_of(peak, light)
        rider_minutes[rows[~_among(rows, peak.row)]] = np.inf
        if not len(peak.row):
            return peak
        (rows, starts), (least_buses, least_minutes) = _groups(peak.row), self._bounds(peak, light)
        buses[..., rows] = np.maximum(buses[..., rows], np.minimum.reduceat(least_buses, starts, axis=2))
        rider_minutes[rows] = np.maximum(rider_minutes[rows], np.minimum.reduceat(least_minutes, starts))
        return peak[self.records.hopeful(least_buses, least_minutes)]

    def _hopeful(self, own: Passes, other: Passes) -> Passes:
        """The timings that could matter with some timing of the other direction."""
        own = _in_rows_of(own, other)
        return own[self.records.hopeful(*self._bounds(own, other))] if len(own.row) else own

    def _bounds(self, own: Passes, other: Passes) -> tuple[Floats, Floats]:
        """The least buses and rider-minutes of each timing, with any of its row's in the other direction."""
        rows, starts = _groups(other.row)
        at = np.searchsorted(rows, own.row)
        run_minutes = own.minutes + np.minimum.reduceat(other.minutes, starts, axis=2).take(at, axis=2)
        rider_minutes = _least(own.rider_minutes) + np.minimum.reduceat(_least(other.rider_minutes), starts)[at]
        return self.trials.buses(own.row, run_minutes), rider_minutes + self.moving

    def _pair(self, peak: Passes, light: Passes) -> None:
        """Try each timing in the peak direction with each of its row's in the other."""
        if not len(peak.row):
            return
        pairs = (np.searchsorted(light.row, peak.row, "right") - np.searchsorted(light.row, peak.row)).cumsum()
        for part in np.split(np.arange(len(pairs)), np.flatnonzero(np.diff(pairs // PAIRS_AT_ONCE)) + 1):
            self.tick()
            own, other = matches(peak.row[part], light.row)
            own = part[own]
            run_minutes = peak.minutes.take(own, axis=2) + light.minutes.take(other, axis=2)
            rider_minutes = peak.rider_minutes.take(own, axis=2) + light.rider_minutes.take(other, axis=2)
            buses, least_minutes = self.trials.buses(peak.row[own], run_minutes), _least(rider_minutes) + self.moving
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
        termini, deadheads = trials.routes(peak.row)
        termini, deadheads = termini.T, deadheads.T
        offsets = np.array([peak.offsets, np.where(deadheads, np.nan, light.offsets)])
        offsets = offsets if self.peak is Direction.IN else offsets[::-1]
        headways = trials.headways[peak.row]
        if not trials.offsets_given:
            route, pair = np.nonzero(~deadheads)
            earlier = (offsets[Direction.OUT] - offsets[Direction.IN])[route, pair]
            offsets, headways = offsets.take(pair, axis=2), headways[pair]
            offsets[Direction.OUT] = around(offsets[Direction.OUT] - earlier, headways)
        stands, run_minutes = turn_minutes(headways, *offsets), (peak.minutes + light.minutes).take(pair, axis=2)
        buses = trials.buses(peak.row[pair], run_minutes, stands[:, None])
        if not trials.offsets_given:
            later = _recovery_minutes(headways, buses, run_minutes, np.where(deadheads[:, pair], np.nan, stands))
            offsets[Direction.OUT] = around(offsets[Direction.OUT] + later, headways)
        designs = Designs(termini.take(pair, axis=1), headways, offsets, stands.sum(axis=0).round(6))
        self.records.add(designs, buses, (peak.rider_minutes + light.rider_minutes).take(pair, axis=2), self.moving)


def _recovery_minutes(headways: Floats, buses: Floats, run_minutes: Floats, stands: Floats) -> Floats:
    """The whole minutes by which to put off every departure, so that a late bus can recover at both ends of the line.

    It costs no bus and no rider any time. The shortest stand downtown, which was 0, is made as long as the shortest at
    a terminus, as far as the headway allows. A deadhead's stand is NaN.
    """
    spare = (buses * headways - np.where(np.isfinite(run_minutes), run_minutes, 0)).min(axis=1)
    at_terminus, to_headway = (np.fmin.reduce(minutes - stands) for minutes in (spare, headways))
    return np.maximum(0, np.minimum(np.floor(at_terminus / 2 + 1e-6), np.ceil(to_headway - 1e-6) - 1))


def _least(rider_minutes: Floats) -> Floats:
    """Of all the routes together, each with its quickest vehicle."""
    return rider_minutes.min(axis=1).sum(axis=0)


def _groups(rising: Ints) -> tuple[Ints, Ints]:
    """The different numbers, and where each begins."""
    starts = np.flatnonzero(np.append(True, rising[1:] != rising[:-1]))
    return rising[starts], starts


def _among(rows: Ints, rising: Ints) -> Flags:
    return np.searchsorted(rising, rows, "right") > np.searchsorted(rising, rows)


def _in_rows_of(own: Passes, other: Passes) -> Passes:
    """The timings whose row has one in the other direction too."""
    shared = _among(own.row, other.row)
    return own if shared.all() else own[np.flatnonzero(shared)]


def _quickest(passes: Passes) -> Passes:
    """Each row's timing with the fewest rider-minutes."""
    if not len(passes.row):
        return passes
    return passes[np.lexsort((_least(passes.rider_minutes), passes.row))[_groups(passes.row)[1]]]
