"""The riders who wait at each stop on each day, and who of them board a bus."""

import numpy as np

from ..model.places import Floats, Ints
from .riders import Window
from .rides import Rides

_TICKS = 100
"""The day's riders are indexed at this many times, so that a bus need only look through those who may have come."""


class Queues:
    """A queue for each day and stop, in the order in which riders come.

    Attributes
    ----------
    boarded
        For each ride, the call at which it began, or -1.
    passed
        For each ride, whether a bus had no room for it.
    """

    def __init__(self, rides: Rides, window: Window, days: int) -> None:
        self._rides, self._window, self._opens = rides, window, window.opens.ravel()
        queues = days * len(self._opens)
        cells = (rides.day * len(self._opens) + rides.stop) * _TICKS + self._tick(rides.minutes)
        self._tails = np.bincount(cells, minlength=queues * _TICKS).cumsum()
        """For each queue and tick, the ride after the last that has come by the tick's end."""
        self._heads = np.append(0, self._tails[_TICKS - 1 : -1 : _TICKS])
        """For each queue, its first ride that has not begun."""
        self._soonest, self._first = np.zeros(queues), np.zeros(queues, np.intp)
        self.boarded, self.passed = np.full(len(cells), -1), np.zeros(len(cells), bool)

    def _tick(self, minutes: Floats) -> Ints:
        first, last = self._window.first_rider, self._window.last_rider
        return np.minimum(np.maximum((minutes - first) * (_TICKS / (last - first)), 0), _TICKS - 1).astype(np.intp)

    def first_to_come(self, day: Ints, stop: Ints, time: Floats, next_stop: Ints, next_time: Floats) -> Ints:
        """Of some buses, the numbers of those that no other precedes at their stop, or could from the call before.

        `next_time` is the soonest that each could reach `next_stop`.
        """
        queue = day * len(self._opens) + stop
        self._soonest[queue] = time
        _lower(self._soonest, queue, time)
        _lower(self._soonest, queue - stop + next_stop, next_time)
        (soonest,) = (self._soonest[queue] == time).nonzero()
        queue = queue[soonest]
        self._first[queue] = soonest
        return soonest[self._first[queue] == soonest]

    def board(
        self, call: Ints, day: Ints, stop: Ints, time: Floats, series: Ints, room: Ints
    ) -> tuple[Ints, Ints, Ints, Ints]:
        """Let some buses, each at a queue of its own, take the riders who have waited longest for them.

        Returns
        -------
        tuple
            The rides that begin, the bus that takes each, the visit at which each ends, and for each rider who is
            refused, the bus that had no room. Buses are numbers among those given.
        """
        queue, minutes = day * len(self._opens) + stop, time - self._opens[stop]
        heads, tails = self._heads[queue], self._tails[queue * _TICKS + self._tick(minutes)]
        (calling,) = (heads < tails).nonzero()
        heads, tails = heads[calling], tails[calling]
        counts = tails - heads
        firsts = counts.cumsum() - counts
        bus = calling.repeat(counts)
        ride = np.arange(len(bus)) + (heads - firsts).repeat(counts)
        visit = self._rides.alighting[series[bus], self._rides.flow[ride]]
        waits = self.boarded[ride] < 0
        takes = wants = waits & (visit >= 0) & (self._rides.minutes[ride] <= minutes[bus])
        if (counts > room[calling]).any():
            ahead = wants.cumsum() - wants
            takes = wants & (ahead < (ahead[firsts] + room[calling]).repeat(counts))
        (taken,), (refused,), (stays,) = takes.nonzero(), (wants ^ takes).nonzero(), (waits ^ takes).nonzero()
        self.passed[ride[refused]] = True
        self._heads[queue[calling]] = tails
        stays = stays[::-1]  # Of the values given to one element, numpy keeps the last.
        self._heads[queue[bus[stays]]] = ride[stays]
        ride, taken_by = ride[taken], bus[taken]
        self.boarded[ride] = call[taken_by]
        return ride, taken_by, visit[taken], bus[refused]


def _lower(table: Floats, index: Ints, values: Floats) -> None:
    """``np.minimum.at``, which is slow before numpy 1.25."""
    while len(less := (values < table[index]).nonzero()[0]):
        index, values = index[less], values[less]
        table[index] = values
