"""Trips and their blocks, with no geometry. The exported feed, the string line and the simulation start from them."""

from dataclasses import dataclass

from .period import Period
from .schedule import Pattern
from .solution import Pass, Route


@dataclass(frozen=True, eq=False)
class Trip:
    """One bus making one pass."""

    route: Route
    pass_: Pass
    """Its visits' minutes count from `start`. It may be a deadhead."""
    start: float
    """In minutes of the service day."""
    block: str
    """The bus that runs it."""

    @property
    def end(self) -> float:
        return self.start + self.pass_.minutes

    @property
    def origin(self) -> int:
        """The number of the place where it starts."""
        return self.pass_.visits[0].place

    @property
    def destination(self) -> int:
        return self.pass_.visits[-1].place


@dataclass(frozen=True, eq=False)
class KeptTrip:
    """A trip of the agency's schedule, kept whole, with its own time at each call."""

    pattern: Pattern
    number: int
    """Its position among the pattern's `starts`."""
    block: str

    @property
    def start(self) -> float:
        return self.pattern.starts[self.number]

    @property
    def end(self) -> float:
        return self.start + float(self.pattern.arrivals[self.number, -1])

    @property
    def origin(self) -> int:
        """The number of the place where it starts."""
        return self.pattern.calls[0].place

    @property
    def destination(self) -> int:
        return self.pattern.calls[-1].place


@dataclass(frozen=True, eq=False)
class Timetable:
    """The trips that serve a period. Those of one block follow one another in the order of their starts."""

    period: Period
    trips: tuple[Trip, ...]
    """In the order of their starts."""
    kept: tuple[KeptTrip, ...] = ()
    """In a whole day's timetable: the agency's trips that no design replaces."""
