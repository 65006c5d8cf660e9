"""What jobs hand back: plain data, which any thread may hold. `storing` keeps a `Result` or a `Ranked` in a project."""

from dataclasses import dataclass, field
from enum import Enum
from typing import Any

Point = tuple[float, float]
"""Longitude and latitude."""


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
class Sheet:
    """A small table of text, whose first column names its rows, with what is to be said about it."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    words: str = ""
    warnings: tuple[str, ...] = ()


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
class PlanRow:
    """A route of the planner's own plan. Its stops are the ids of the corridor's places."""

    terminus: str
    name: str
    service: str
    deadheads: bool = False
    headway_minutes: float | None = None
    details: dict[str, Any] | None = None
    """From a design: its zones' ends, terminal, vehicle and offsets. None leaves them to follow from the termini."""


@dataclass(frozen=True)
class DesignRow:
    """One strategy's design; or, in a whole day, the service of one period."""

    strategy: str
    """It also names the design's style in each layer."""
    label: str
    words: str
    buses: int
    wait_minutes: float
    ride_minutes: float
    caveat: str
    """Why its buses cannot be set beside the others', where they cannot."""
    title: str
    caption: str
    """What a printed map of it says under the title."""
    routes: tuple[RouteRow, ...]
    stop_styles: dict[str, str]
    """For each further style of the stops, such as who gains and who loses: its label, and its name."""
    cost_per_hour: float | None = None
    """The operator's, and the value of the riders' time."""
    plan: tuple[PlanRow, ...] = ()
    repeats: bool = False
    """Whether it is another row's design over again."""
    today_buses: int | None = None
    """In a period of a whole day."""

    @property
    def trip_minutes(self) -> float:
        return self.wait_minutes + self.ride_minutes

    @property
    def peak_load(self) -> float:
        return max((route.peak_load for route in self.routes), default=0.0)


@dataclass(frozen=True)
class PickRow:
    """A design that is worth a click: one of the three picks, or a point of the frontier."""

    label: str
    strategy: str
    buses: int
    trip_minutes: float
    options: dict[str, Any]
    """What to set in the run's inputs to get it."""
    words: str = ""
    doubts: tuple[str, ...] = ()
    """The few words that count against it, such as that it is not worth it."""

    def is_(self, design: DesignRow) -> bool:
        return design.buses == self.buses and abs(design.trip_minutes - self.trip_minutes) < 1e-6


@dataclass(frozen=True)
class Result:
    """A study or a whole day, as the dock and the layout show it."""

    corridor: str
    finding: tuple[str, ...]
    """A few sentences, of which the first can stand alone."""
    warnings: tuple[str, ...]
    verdict: tuple[str, ...]
    notes: tuple[str, ...]
    credits: tuple[str, ...]
    recommended: str | None
    buses_saved: int | None
    shown: str
    """The design that the finding is about, which is the first on the map."""
    designs: tuple[DesignRow, ...]
    mapped: bool
    distance_unit: str
    frontier: tuple[PickRow, ...] = ()
    picks: tuple[PickRow, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    figures: dict[str, str] = field(default_factory=dict)
    """What stands in its column when runs are compared, by the row's label."""
    whole_day: bool = False

    @property
    def headline(self) -> str:
        return " ".join(self.finding)

    @property
    def design(self) -> DesignRow:
        return next(design for design in self.designs if design.strategy == self.shown)


@dataclass(frozen=True)
class RankedRow:
    """A route, or a group of routes that share a trunk."""

    route_ids: tuple[str, ...]
    name: str
    long_name: str
    today_buses: int | None
    buses_saved: int | None
    rider_hours_per_bus: float | None
    worth_it: bool
    words: str


@dataclass(frozen=True)
class Ranked:
    """A screening, with the greatest saving first."""

    finding: tuple[str, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    credits: tuple[str, ...]
    routes: tuple[RankedRow, ...]
    groups: tuple[RankedRow, ...]
    distance_unit: str


@dataclass(frozen=True)
class Inputs:
    """What the form held when a run was made."""

    state: dict[str, Any]
    words: dict[str, str]
    """Each input that played a part, by its label."""
