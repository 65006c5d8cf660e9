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
    home: Ints
    """The outer end of the whole trip, of which this may be a later part."""

    @classmethod
    def of(cls, demand: Demand) -> "Rides":
        direction, outer, inner = np.nonzero(demand.riders)
        return cls(direction, outer, inner, demand.riders[direction, outer, inner], outer)

    def __getitem__(self, index: Any) -> "Rides":
        return Rides(*(array[index] for array in vars(self).values()))

    def __add__(self, other: "Rides") -> "Rides":
        return Rides(*(np.concatenate(pair) for pair in zip(vars(self).values(), vars(other).values(), strict=True)))

    def table(self, places: int) -> Floats:
        """``[direction, outer, inner]``, as in a `Demand`."""
        return totals((2, places, places), (self.direction, self.outer, self.inner), self.riders)

    def by_home(self, places: int, each: Floats | float = 1.0) -> Floats:
        """``[direction, place]``: the sum of a figure over the riders whose trip has that outer end."""
        return totals((2, places), (self.direction, self.home), self.riders * each)


def totals(shape: tuple[int, ...], index: tuple[Ints, ...], values: Floats) -> Floats:
    """An array of that shape, with each value added at its index."""
    flat = np.ravel_multi_index(index, shape)
    return np.bincount(flat, values, int(np.prod(shape))).astype(float, copy=False).reshape(shape)
