"""A design's trips and blocks. It has no geometry. The exported feed and the simulation both start from it."""

from dataclasses import dataclass

from .period import Period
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


@dataclass(frozen=True, eq=False)
class Timetable:
    """The trips that serve a period, in the order of their starts."""

    period: Period
    trips: tuple[Trip, ...]
