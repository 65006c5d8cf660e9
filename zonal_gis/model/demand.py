"""Who travels where along a corridor."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .corridor import Corridor
from .places import Direction, Floats


@dataclass(frozen=True)
class Coverage:
    """One route and direction of the counts, set against today's schedule."""

    route_id: str
    direction: Direction
    trips_scheduled: int
    trips_counted: int | None
    """None where the counts do not say."""
    riders_per_hour: float
    """Its boardings at the corridor's stops."""
    imbalance: float | None = None
    """The offs less the ons, as a share of the ons."""
    peak_load: float | None = None
    """What these riders put on one of today's buses at its fullest."""


@dataclass(frozen=True, eq=False, repr=False)
class Demand:
    """Riders an hour between stops. Readers make one; its attributes are not part of the public interface."""

    riders: Floats
    """``riders[direction, outer, inner]``, where `inner` lies between `outer` and downtown, or is downtown."""
    place_ids: tuple[str, ...]
    """The corridor that it belongs to."""
    counted_per_hour: float
    """The boardings in the rows that were used, with those filled in for trips that have no counts."""
    transfers_per_hour: float = 0.0
    """Riders from one branch to another. Each stands twice in `riders`, once in each direction."""
    assumed: bool = False
    from_daily_totals: bool = False
    """Whether a whole day's totals were shared out to the period, which makes these riders an estimate."""
    of_any_period: bool = False
    """Whether they come from totals that nothing ties to the clock, so that every period would be given the same."""
    coverage: tuple[Coverage, ...] = ()
    """For each route and direction of the feed, where the riders come from counts."""
    busiest_hour: "tuple[str, Demand] | None" = None
    """Where counts are by trip: that hour, as "07:15-08:15", and its riders."""
    notes: tuple[str, ...] = ()
    inputs: Mapping[str, object] = field(default_factory=dict)
    """What made it, as plain data under the names of `Request`'s fields."""

    @classmethod
    def of_trips(cls, corridor: Corridor, trips: Iterable[tuple[int, int, float]], **facts: Any) -> "Demand":
        """From rows of origin place, destination place and riders an hour.

        A trip between branches is split at their junction. One that begins and ends at the same place is not carried.
        """
        riders = np.zeros((2, len(corridor), len(corridor)))
        transfers = 0.0
        for origin, destination, rate in trips:
            junction = corridor.junction_of(origin, destination)
            if origin != junction:
                riders[Direction.IN, origin, junction] += rate
            if destination != junction:
                riders[Direction.OUT, destination, junction] += rate
            if junction not in (origin, destination):
                transfers += rate
        return cls(riders, tuple(place.id for place in corridor.places), transfers_per_hour=transfers, **facts)

    @property
    def assigned_per_hour(self) -> float:
        """The riders that the model carries, each once."""
        return float(self.riders.sum()) - self.transfers_per_hour

    def loads(self, corridor: Corridor) -> Floats:
        """``loads[direction, place]``: riders an hour on the link between a place and the next one."""
        return (self.riders.sum(axis=2) - self.riders.sum(axis=1)) @ corridor.on_path

    def heavier(self, corridor: Corridor) -> Direction:
        """The direction with the fuller link, and of two alike the one with more riders."""
        loads = self.loads(corridor)
        inbound, outbound = ((round(loads[d].max(), 9), round(self.riders[d].sum(), 9)) for d in Direction)
        return Direction.OUT if outbound > inbound else Direction.IN

    def __repr__(self) -> str:
        return f"<Demand: {self.assigned_per_hour:,.1f} riders an hour>"
