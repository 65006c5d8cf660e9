"""Sums over the stops and riders of many zones at once, from which `zones` prices them.

A zone's riders are the difference of two running totals along the path, one at its terminus and one at its end. So the
sums over its stops are running sums and matrix products.
"""

from collections.abc import Iterator

import numpy as np

from ...model.places import Floats, Ints
from ..evaluate.route_model import chance_of_passing

MOST_RIDERS = 500.0
"""On one bus, between the first start and the last. Far beyond it `exp` would overflow."""

VALUES_AT_ONCE = 40_000
"""Few enough that their arrays stay in the processor's cache."""


class ZoneSums:
    """An hour's riders in one direction along a path, for the zones from some starts to some ends.

    `by_hour` is ``[hour, outer, inner]``, where hour 0 is the mean and hour 1 the busiest. Positions count inward along
    the path, whichever way the bus runs. Results are ``[..., start, end]``, and mean nothing where an end comes first.
    """

    def __init__(self, by_hour: Floats, starts: Ints, ends: Ints) -> None:
        (self.trips, self._busiest), self.starts, self.ends = by_hour, starts, ends
        at = np.arange(len(self.trips))
        self._reached, self._past_end = 1.0 * (at >= starts[:, None]), 1.0 * (at > ends[:, None])
        self._inner, self._aboard = _running_totals(self.trips)
        self._outer = self.trips.sum(axis=1)
        # A stop within a zone is as busy however much further the zone runs, so these are ``[start, stop]``.
        self._inner_within = (self._inner.diagonal() - self._inner[starts]) * self._reached
        self._staying_within = (self._aboard.diagonal() - self._aboard[starts]) * self._reached
        # Past a zone's end only inner ends matter. These are the totals there, at the starts (i) and the ends (j).
        used = np.flatnonzero(self._inner[-1])
        self._past = self._past_end[:, used]
        self._inner_i, self._aboard_i = self._inner[starts][:, used], self._aboard[starts][:, used]
        self._inner_j, self._aboard_j = (
            totals[ends + 1][:, used] * self._past for totals in (self._inner, self._aboard)
        )

    def total(self, by_outer_end: Floats) -> Floats:
        running = np.append(0, np.cumsum(by_outer_end))
        return running[self.ends + 1] - running[self.starts, None]

    def riders(self) -> Floats:
        return self.total(self._outer)

    def peak_loads(self) -> tuple[Floats, Floats | float]:
        """With the mean riders, and with the busiest hour's."""
        busiest = self._peak_load(_running_totals(self._busiest)[1]) if self._busiest.any() else 0.0
        return self._peak_load(self._aboard), busiest

    def _peak_load(self, aboard: Floats) -> Floats:
        """The load only falls beyond a zone, so its peak is within it."""
        loads = (aboard.diagonal(-1) - aboard[self.starts]) * self._reached
        return np.maximum.accumulate(loads, axis=1)[:, self.ends]

    def sat_through(self) -> tuple[Floats, Floats]:
        """Over all stops, the riders who stay aboard times those whose outer end is there; and whose inner end is."""
        outer, inner = (self._within(riders * self._staying_within) for riders in (self._outer, self._inner_within))
        inner += (self._inner_j * self._aboard_j).sum(axis=1) + (self._inner_i * self._aboard_i) @ self._past.T
        return outer, inner - self._inner_i @ self._aboard_j.T - self._aboard_i @ self._inner_j.T

    def stops_made(self, headways: Floats) -> Floats:
        """Equation 7 summed over a pass, for each headway."""
        return np.concatenate([self._made(*chances) for chances in self._chances(headways)])

    def stops_made_and_sat_through(self, headways: Floats) -> tuple[Floats, Floats]:
        """The same, and the same with each stop weighted by the riders who stay aboard there."""
        made, sat, every_stop = [], [], self._aboard_j.sum(axis=1) - self._aboard_i @ self._past.T
        for stopping, by_start, by_end in self._chances(headways):
            made.append(self._made(stopping, by_start, by_end))
            sat.append(self._within(stopping * self._staying_within) + every_stop)
            sat[-1] += (by_start * self._aboard_i) @ by_end - by_start @ (by_end * self._aboard_j.T)
        return np.concatenate(made), np.concatenate(sat)

    def _made(self, stopping: Floats, by_start: Floats, by_end: Floats) -> Floats:
        return self._within(stopping) + self._past.sum(axis=1) - by_start @ by_end

    def _chances(self, headways: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
        """For a few headways at a time: the chance of stopping within a zone, by ``[headway, start, stop]``; and that
        of passing a stop past its end, as one factor by ``[headway, start, stop]`` and one by ``[headway, stop, end]``.
        """
        activity, step = self._outer * self._reached + self._inner_within, max(1, VALUES_AT_ONCE // self._past_end.size)
        for first in range(0, len(headways), step):
            hours = headways[first : first + step, None, None] / 60
            by_end = chance_of_passing(np.minimum(hours * self._inner_j.T, MOST_RIDERS + 100))
            by_end *= self._past.T
            yield 1 - chance_of_passing(hours * activity), chance_of_passing(-hours * self._inner_i), by_end

    def _within(self, by_stop: Floats) -> Floats:
        """``[..., start, stop]`` summed over each zone's own stops."""
        return np.cumsum(by_stop, axis=-1).take(self.ends, axis=-1)


def _running_totals(trips: Floats) -> tuple[Floats, Floats]:
    """``[a, s]``: of the riders whose outer end is before position a, those whose inner end is s, and is after s."""
    inner = np.concatenate([np.zeros((1, len(trips))), np.cumsum(trips, axis=0)])
    return inner, np.cumsum(inner[:, ::-1], axis=1)[:, ::-1] - inner
