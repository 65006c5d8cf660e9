"""The parts of a corridor."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

DOWNTOWN = 0
"""The number of the tree's root among a corridor's places."""


class Direction(IntEnum):
    """Toward downtown or away from it. Whatever comes in pairs is indexed by this."""

    IN = 0
    OUT = 1

    @property
    def opposite(self) -> "Direction":
        return Direction(1 - self)

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def word(self) -> str:
        return f"{self.key}bound"


@dataclass(frozen=True)
class Stop:
    """A stop as the user's own files have it."""

    id: str
    name: str
    lon: float | None = None
    lat: float | None = None
    code: str = ""
    station: str = ""
    """The id of its parent station."""


@dataclass(frozen=True, eq=False)
class Way:
    """How a bus gets from one point to another: its time, and where it is mapped, its length and its line."""

    minutes: float = 0.0
    metres: float | None = None
    line: Floats | None = None
    """Rows of longitude and latitude, two or more, in the order of travel."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """One arc's way within downtown, in one direction, and the stops on it.

    An inbound link or nonstop way ends at the first stop, and an outbound one starts at the last.
    """

    stops: tuple[Stop, ...] = ()
    way: Way = Way()


@dataclass(frozen=True, eq=False)
class Place:
    """A node of the tree: a stop, or a pair of opposite stops."""

    id: str
    """Unique in the corridor: the inbound stop's id, else the outbound stop's, with a suffix if it is used twice."""
    name: str
    next: int
    """The number of the next place toward downtown, which is lower than this one's. Downtown has -1."""
    stops: tuple[Stop | None, Stop | None]
    """None where buses pass in that direction with no stop. A corridor table has the same stop both ways."""
    link: tuple[Way, Way] = (Way(), Way())
    """Between here and the next place."""
    terminus: bool = True
    """Whether a route may begin here. It always may at an extreme, whatever this says."""
    nonstop: tuple[Way | None, Way | None] = (None, None)
    """A way of its own between here and downtown."""
    stretch: tuple[Stretch, Stretch] = (Stretch(), Stretch())
    """Only where the next place is downtown."""

    def stop(self, direction: Direction) -> Stop:
        """That direction's stop, else the other's."""
        return self.stops[direction] or self.stops[direction.opposite] or Stop(self.id, self.name)
