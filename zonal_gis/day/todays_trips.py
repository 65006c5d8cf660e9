"""Today's trips beside the designed periods: which stay, and what a design must meet at its edges."""

from dataclasses import dataclass

import numpy as np

from ..model.period import Period
from ..model.places import Direction, Flags, Floats
from ..model.schedule import Schedule
from ..model.timetable import KeptTrip
from .periods import BREAK_MINUTES
from .repeating import EARLIER, SECOND, Repeating, Use, gaps_of, offered


def kept_trips(schedule: Schedule) -> list[KeptTrip]:
    """All of a schedule's trips, in the order of their starts, with no blocks."""
    trips = (KeptTrip(pattern, number, "") for pattern in schedule.patterns for number in range(len(pattern.starts)))
    return sorted(trips, key=lambda trip: trip.start)


@dataclass(frozen=True, eq=False)
class Edge:
    """What a design must meet where no other design adjoins it. For each `Use`: a bus, and the longest wait for it."""

    bus: Floats
    headways: Floats

    def times(self) -> Floats:
        return self.bus[None]


class Today:
    """Today's trips, and which of them stay."""

    def __init__(self, schedule: Schedule, designed: list[Period], uses: dict[Use, int]) -> None:
        self.uses = uses
        self.trips = kept_trips(schedule)
        self.starts = np.array([trip.start for trip in self.trips])
        self.stays = ~np.any([self._in(period.start, period.end) for period in designed] or [self.starts < 0], axis=0)
        self._times = np.full((len(self.trips), len(uses)), np.nan)
        for row, trip in enumerate(self.trips if uses else ()):
            pattern, at = trip.pattern, 0
            clocks = pattern.arrivals[trip.number].tolist(), pattern.departures[trip.number].tolist()
            for leg in pattern.legs:
                for step, call in enumerate(leg.calls):
                    boards, alights = call.boards and step < len(leg.calls) - 1, call.alights and step > 0
                    for use in offered(leg.direction, call.stop.id, boards, alights):
                        if use in uses:
                            self._times[row, uses[use]] = trip.start + clocks[use[2]][at + step]
                at += len(leg.calls) - 1

    def stops(self, period: Period, side: int) -> bool:
        """Whether the service begins or ends on one side of a period."""
        edge = period.start if side == EARLIER else period.end
        before, after = self.starts[self.starts < edge], self.starts[self.starts >= edge]
        return bool(after.min(initial=np.inf) - before.max(initial=-np.inf) > BREAK_MINUTES)

    def windows(self, period: Period) -> dict[Direction, tuple[float, float]]:
        """The minutes in which each direction's trips start: the period, but not before or after today's service."""
        windows = {}
        for direction in Direction:
            columns = [column for use, column in self.uses.items() if use[0] is direction and use[2]]
            times = np.fmin.reduce(self._times[:, columns], axis=1, initial=np.nan)
            near = times[(times >= period.start - BREAK_MINUTES) & (times < period.end + BREAK_MINUTES)]
            start = np.clip(near.min(initial=period.end), period.start, period.end)
            windows[direction] = float(start), float(np.clip(near.max(initial=start) + SECOND, start, period.end))
        return windows

    def edge(self, service: Repeating, side: int) -> Edge:
        """The nearest of the trips that stay on one side of a design. A stop with none keeps its first or last bus."""
        period = service.period
        edge = period.start if side == EARLIER else period.end
        # Times are turned about the edge, so that both sides are alike, and grow with the distance from the design.
        distances, times = side * (self.starts - edge), side * self._times
        beyond = ~self._in(edge, np.inf) if side == EARLIER else self._in(edge, np.inf)
        reach = min(distances[beyond & ~self.stays].min(initial=np.inf), BREAK_MINUTES)
        near = beyond & self.stays & (distances <= reach) & (not self.stops(period, side))
        served = ~np.isnan(times[near])
        nearest = np.fmin.reduce(times[near], axis=0, initial=np.nan)
        wait = np.where(served, distances[near, None], np.inf).min(axis=0, initial=np.inf)
        own = np.fmax.reduce(times[self._in(period.start, period.end)], axis=0, initial=np.nan)
        headways = np.where(served.any(axis=0), np.fmax(wait, _typical_gaps(times[near])), np.nan)
        return Edge(side * np.where(served.any(axis=0), nearest, own + service.headways), headways)

    def _in(self, start: float, end: float) -> Flags:
        return (self.starts >= start) & (self.starts < end)


def _typical_gaps(times: Floats) -> Floats:
    """The mean gap in each column of times, or 0 where there is none."""
    gaps = gaps_of(times)[1]
    return np.nansum(gaps, axis=0) / np.maximum((~np.isnan(gaps)).sum(axis=0), 1)
