"""Trips as parallel arrays, so that they can be shared among services and cut at transfers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model.demand import Demand
from ...model.places import Floats, Ints


@dataclass(frozen=True, eq=False)
class Rides:
    """Rides on one vehicle. Indexing picks from every array at once."""

    direction: Ints
    outer: Ints
    inner: Ints
    riders: Floats
    """An hour's, on the period's mean."""
    busiest: Floats
    """The busiest hour's; all 0 where counts are not by trip."""
    home: Ints
    """The outer end of the whole trip, of which this may be a later part."""

    @classmethod
    def of(cls, demand: Demand) -> "Rides":
        busiest = demand.busiest_hour[1].riders if demand.busiest_hour else np.zeros_like(demand.riders)
        direction, outer, inner = found = np.nonzero(demand.riders + busiest)
        return cls(direction, outer, inner, demand.riders[found], busiest[found], outer)

    def __getitem__(self, index: Any) -> "Rides":
        return Rides(*(array[index] for array in vars(self).values()))

    def __add__(self, other: "Rides") -> "Rides":
        return Rides(*(np.concatenate(pair) for pair in zip(vars(self).values(), vars(other).values(), strict=True)))

    def table(self, places: int) -> Floats:
        """``[hour, direction, outer, inner]``, where hour 0 is the mean and hour 1 the busiest."""
        index = self.direction, self.outer, self.inner
        return np.stack([totals((2, places, places), index, riders) for riders in (self.riders, self.busiest)])

    def by_home(self, places: int, each: Floats | float = 1.0) -> Floats:
        """``[direction, place]``: the sum of a figure over the riders whose trip has that outer end."""
        return totals((2, places), (self.direction, self.home), self.riders * each)


def totals(shape: tuple[int, ...], index: tuple[Ints, ...], values: Floats) -> Floats:
    """An array of that shape, with each value added at its index."""
    flat = np.ravel_multi_index(index, shape)
    return np.bincount(flat, values, int(np.prod(shape))).astype(float, copy=False).reshape(shape)
