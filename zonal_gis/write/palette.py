"""Colours, line styles and legend words, once, for QGIS and for matplotlib. Sizes are millimetres on paper."""

from dataclasses import dataclass
from itertools import count
from typing import Any

from ..model.corridor import Corridor
from ..model.plan import Service
from ..model.solution import Operation, Solution

POINTS_PER_MM = 72 / 25.4

ROUTE_COLOURS = (
    "#0064a8",
    "#e69f00",
    "#882255",
    "#009e73",
    "#332288",
    "#56b4e9",
    "#d55e00",
    "#222222",
    "#cc79a7",
    "#005a3c",
    "#999933",
    "#661100",
)
"""After Okabe and Ito's and Paul Tol's colour-blind-safe sets. Neighbours differ in lightness, for greyscale."""

INK = "#222222"
MUTED = "#6b6b6b"
FAINT = "#c8c8c8"
PAPER = "#ffffff"

GAIN = "#2166ac"
"""A trip that gets shorter, or buses saved."""
LOSS = "#d6604d"
"""A trip that gets longer."""
NO_CHANGE_MINUTES = 0.5
"""A trip that changes by less than this is shown as unchanged."""

SHARED = "#f1ebd8"
"""Behind the words that give the joint frequency of routes that overlap."""

ZONE_PALENESS = 0.78
"""The share of white in a zone's band."""

LANE_MM = 1.5
"""From one route's line to the next."""


@dataclass(frozen=True)
class LineStyle:
    """How one kind of operation is drawn. Width and dashes alone tell the five apart, so they read in greyscale."""

    name: str
    meaning: str
    width_mm: float
    dashes_mm: tuple[float, ...] = ()
    """Ink and gap in turn, with square-cut ends; empty for a solid line."""

    @property
    def legend(self) -> str:
        return f"{self.name}: {self.meaning}"

    def for_matplotlib(self, scale: float = 1.0) -> dict[str, Any]:
        """The keywords of a ``Line2D``, all but its colour."""
        dashes = tuple(length / self.width_mm for length in self.dashes_mm)
        return {
            "linewidth": self.width_mm * POINTS_PER_MM * scale,
            "linestyle": (0, dashes) if dashes else "-",
            "solid_capstyle": "butt",
            "dash_capstyle": "butt",
            "solid_joinstyle": "round",
            "dash_joinstyle": "round",
        }


LINE_STYLES = {
    Operation.LOCAL: LineStyle("Local", "riders get on and off", 1.1),
    Operation.RESTRICTED: LineStyle("Restricted", "off only inbound, on only outbound", 0.45),
    Operation.COLLECTION: LineStyle("Collection", "on only inbound, off only outbound", 1.2, (0.45, 0.4)),
    Operation.EXPRESS: LineStyle("Express", "no stops", 0.8, (3.0, 1.0)),
    Operation.DEADHEAD: LineStyle("Deadhead", "empty, no stops", 0.45, (1.0, 1.0)),
}


def route_colours(solution: Solution, corridor: Corridor) -> dict[str, str]:
    """Each route's colour, by its key. Beyond a dozen routes the colours come round again.

    Each branch has a colour of its own, the same in every design. It goes to the route that starts at its end, and
    of several to the first that is no express. Other routes take the colours that follow.
    """
    ends = sorted(corridor.extremes, key=lambda place: -len(corridor.paths[place]))
    numbers: dict[str, int] = {}
    for route in sorted(solution.routes, key=lambda route: route.service is Service.EXPRESS):
        reached = {route.terminus: None} | {visit.place: None for pass_ in route.passes for visit in pass_.visits}
        free = [ends.index(place) for place in reached if place in ends and ends.index(place) not in numbers.values()]
        if free:
            numbers[route.key] = free[0]
    further = count(len(ends))
    return {
        route.key: ROUTE_COLOURS[(numbers[route.key] if route.key in numbers else next(further)) % len(ROUTE_COLOURS)]
        for route in solution.routes
    }


def every(headway_minutes: float) -> str:
    """``every 7.25 min``: quarter minutes in full, and any other headway to a tenth."""
    quarters = abs(4 * headway_minutes - round(4 * headway_minutes)) < 1e-6
    return f"every {round(headway_minutes, 2 if quarters else 1):g} min"


def pale(colour: str, share: float = ZONE_PALENESS) -> str:
    """The colour with this share of white mixed in."""
    return "#" + "".join(f"{round(part + (255 - part) * share):02x}" for part in channels(colour))


def ink_on(colour: str) -> str:
    """Black or white, whichever reads better on this colour."""
    red, green, blue = channels(colour)
    return "#000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 130 else PAPER


def channels(colour: str) -> tuple[int, ...]:
    """Red, green and blue, from 0 to 255."""
    return tuple(bytes.fromhex(colour[1:]))


def line_scale(lanes: int) -> float:
    """What to multiply widths, dashes and offsets by, so that many lanes side by side do not swamp the map."""
    return max(0.5, min(1.0, 4 / max(lanes, 1)))


def offset_mm(lane: int, scale: float = 1.0) -> float:
    """How far to the right of its direction of travel a line is drawn. `lane` is the segments layer's column."""
    return (lane + 0.5) * LANE_MM * scale
