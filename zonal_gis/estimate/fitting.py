"""The trip estimate: from one direction's ons and offs to trips, by balancing and iterative proportional fitting.

`fit_trips` is the estimate, and `Tally.add` balances the counts for it and adds up what it gives.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..model.places import Direction, Flags, Floats, Ints
from .stops.sequences import StopSequence

RUN_ON_RATIO = 0.85
"""Where the lesser of ons and offs is below this share of the greater, buses may be running on through downtown."""

_FEWEST_RIDERS = 1e-9
_ROUNDS = 100
_STEPS = 10
_TOLERANCE = 1e-11
_NEGLIGIBLE = 1e-25


@dataclass(frozen=True, eq=False)
class Flow:
    """The counts of one route in one direction. The last ons and offs stand for the start and the end of its trips."""

    direction: Direction | None
    """None unless its trips all start, or all end, downtown."""
    ons: Floats
    offs: Floats
    origins: Ints
    """For each pair of ons and offs: the place where such a rider boards, or -1 where no bus makes that trip."""
    destinations: Ints
    sequences: tuple[StopSequence, ...]
    """The stops that its buses make."""


@dataclass
class Tally:
    """``trips[origin, destination]`` between places, and what was done to get them."""

    trips: Floats
    stay_aboard: float = 0.0
    """Surplus ons, who were taken to alight downtown."""
    come_aboard: float = 0.0
    """Surplus offs, who were taken to board downtown."""
    imbalance: float = 0.0
    """How far the offs had to be changed, in all, to match the ons."""
    flows: list[tuple[Flow, Floats]] = field(default_factory=list)
    """Each flow, with its own part of `trips`."""
    run_on: list[Flow] = field(default_factory=list)
    """The flows whose buses were taken to run on through downtown."""

    def add(self, flows: Sequence[Flow]) -> None:
        """Add the trips of one route."""
        for flow in flows:
            ons, offs = (np.where(riders > _FEWEST_RIDERS, riders, 0.0) for riders in (flow.ons, flow.offs))
            if _runs_on(flow, flows):
                offs[-1], ons[-1] = max(ons.sum() - offs.sum(), 0.0), max(offs.sum() - ons.sum(), 0.0)
                self.stay_aboard += offs[-1]
                self.come_aboard += ons[-1]
                self.run_on.append(flow)
            possible = flow.origins >= 0
            trips = fit_trips(possible, ons, offs)
            no_offs_ahead = possible[:, -1] & ~trips.any(axis=1)
            trips[no_offs_ahead, -1] = ons[no_offs_ahead]
            self.imbalance += np.abs(trips.sum(axis=0) - offs).sum()
            pairs = np.ravel_multi_index((flow.origins[possible], flow.destinations[possible]), self.trips.shape)
            between = np.bincount(pairs, trips[possible], self.trips.size).reshape(self.trips.shape).astype(float)
            self.trips += between
            self.flows.append((flow, between))


def _runs_on(flow: Flow, flows: Sequence[Flow]) -> bool:
    """Whether far more riders use the outer stops than downtown's counts account for.

    A counter that misses offs misses them both ways, so the other direction shows how much is mere error.
    """
    if flow.direction is None:
        return False
    back = [other for other in flows if other.direction is flow.direction.opposite]
    sums = np.array(
        [[sum(part.offs.sum() for part in side), sum(part.ons.sum() for part in side)] for side in ([flow], back)]
    )
    (lesser, greater), (usual, of) = sums if flow.direction is Direction.IN else sums[:, ::-1]
    return bool(lesser < RUN_ON_RATIO * greater * (usual / of if 0 < usual < of else 1.0))


def fit_trips(possible: Flags, ons: Floats, offs: Floats) -> Floats:
    """``trips[i, j]`` between the possible pairs of stops, such that every rider aboard is equally likely to alight.

    Each stop's ons are kept exactly, if it has any trip to a stop with offs. Offs are scaled to them: all alike, or
    stretch by stretch where a load would otherwise fall below zero.
    """
    trips = possible * np.outer(ons > 0, offs > 0).astype(float)
    for _ in range(_ROUNDS):
        before = trips.sum(axis=0)
        rows = np.ones(len(ons))
        for _ in range(_STEPS):
            columns = _ratio(offs, rows @ trips)
            rows = _ratio(ons, trips @ columns)
        trips *= rows[:, None]
        trips *= columns
        trips[trips < _NEGLIGIBLE] = 0.0
        if np.abs(trips.sum(axis=0) - before).sum() <= _TOLERANCE * ons.sum():
            break
    return trips


def _ratio(wanted: Floats, found: Floats) -> Floats:
    return np.divide(wanted, found, out=np.zeros(len(wanted)), where=found > 0)
