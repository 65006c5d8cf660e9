"""What jobs hand back: plain data, which any thread may hold."""

import json
from dataclasses import asdict, dataclass
from enum import Enum

Point = tuple[float, float]
"""Longitude and latitude."""

RESULT_FORMAT = 1


@dataclass(frozen=True)
class OfferedRoute:
    id: str
    short_name: str
    long_name: str
    headway_minutes: float | None
    """None where it does not run in the period."""


class Role(Enum):
    STOP = "stop"
    EXTREME = "extreme"
    JUNCTION = "junction"
    DOWNTOWN = "downtown"


@dataclass(frozen=True)
class Node:
    id: str
    name: str
    role: Role
    point: Point


@dataclass(frozen=True)
class Preview:
    """A corridor before it is designed. With no coordinates it has only its words."""

    words: str
    nodes: tuple[Node, ...] = ()
    lines: tuple[tuple[Point, ...], ...] = ()


@dataclass(frozen=True)
class CountsTable:
    columns: tuple[str, ...]
    guesses: dict[str, str]
    """The column that the library takes for each role."""
    filters: dict[str, tuple[str, ...]]
    """The values of the columns that are worth choosing rows by."""


@dataclass(frozen=True)
class Ranked:
    """A screening, in words."""

    headline: str
    notes: tuple[str, ...]
    has_groups: bool


@dataclass(frozen=True)
class RouteRow:
    key: str
    colour: str
    terminus: str
    words: str
    headway_minutes: float
    buses: int
    peak_load: float


@dataclass(frozen=True)
class DesignRow:
    strategy: str
    words: str
    buses: int
    wait_minutes: float
    ride_minutes: float
    caveat: str
    """Why its buses cannot be set beside the others', where they cannot."""
    title: str
    caption: str
    """What a printed map of it says under the title."""
    gains_style: str | None
    """The name of the stops' style that shows who gains and who loses by it."""
    routes: tuple[RouteRow, ...]


@dataclass(frozen=True)
class FrontierRow:
    buses: int
    trip_minutes: float
    strategy: str


@dataclass(frozen=True)
class Result:
    """A study, as the dock and the layout show it. Projects store it, so a change to it raises `RESULT_FORMAT`."""

    corridor: str
    headline: str
    overloads: tuple[str, ...]
    verdict: tuple[str, ...]
    """It begins with the overloads."""
    notes: tuple[str, ...]
    credits: tuple[str, ...]
    recommended: str | None
    buses_saved: int | None
    shown: str
    designs: tuple[DesignRow, ...]
    frontier: tuple[FrontierRow, ...]
    mapped: bool
    distance_unit: str

    def stored(self) -> str:
        return json.dumps({"format": RESULT_FORMAT, **asdict(self)})

    @classmethod
    def of_stored(cls, text: str) -> "Result | None":
        """None where the text is damaged, or comes from a later release."""
        try:
            data = json.loads(text)
            if data.pop("format") != RESULT_FORMAT:
                return None
            data["designs"] = [
                DesignRow(**{**design, "routes": tuple(RouteRow(**route) for route in design["routes"])})
                for design in data["designs"]
            ]
            data["frontier"] = [FrontierRow(**row) for row in data["frontier"]]
            data.update({name: tuple(value) for name, value in data.items() if isinstance(value, list)})
            return cls(**data)
        except (ValueError, KeyError, TypeError, AttributeError):
            return None
