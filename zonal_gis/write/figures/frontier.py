"""The frontier: the least mean trip time that each number of buses can give."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...model.findings import Findings
from ...model.places import Floats
from ...model.solution import Solution
from ...phrases import count
from .. import palette
from . import lettering
from .captions import heading
from .labels import Box, Room, round_numbers
from .sheet import BODY, SMALL, Key, Sheet

HEIGHT = 180.0
LINE = palette.ROUTE_COLOURS[0]


@dataclass(frozen=True)
class Marked:
    """Designs that share a point of the chart."""

    names: str
    solution: Solution
    marker: str
    face: str


def draw_frontier(sheet: Sheet, findings: Findings) -> Axes:
    marked = _marked(findings)
    curve = np.array([(point.buses, point.trip_minutes) for point in findings.frontier]).reshape(-1, 2)
    spots = np.array([(one.solution.buses, one.solution.trip_minutes) for one in marked]).reshape(-1, 2)
    y = heading(sheet, findings, "buses against riders' time", _sentence(findings))
    if not len(curve) + len(spots):
        return sheet.finish(y)
    sheet.text(sheet.left, y + 4, "Mean trip, wait and ride (minutes)", SMALL, palette.MUTED)
    scales = _Scales(Box(sheet.left + 26, y + 16, sheet.right - 8, y + 16 + HEIGHT), np.concatenate([curve, spots]))
    scales.draw(sheet)
    room = Room(scales.frame)
    if len(curve):
        sheet.line(scales.on_sheet(curve), LINE, 1.2)
        sheet.marks(scales.on_sheet(curve), 3.6, face=LINE, edge=LINE)
        room.take_line(scales.on_sheet(curve[[0, *range(len(curve))]]), 3.0, 4 * Room.LINE)
    for one, spot in zip(marked, scales.on_sheet(spots), strict=True):
        sheet.marks(spot, 7, one.marker, one.face)
        room.take_point(spot, 4.5)
    for one, spot in zip(marked, scales.on_sheet(spots), strict=True):
        _label(sheet, room, spot, one)
    y = scales.frame.bottom + 28
    if len(curve):
        line = sheet.stroke(LINE, linewidth=1.2)
        y = sheet.legend(y, [Key(line, "The best design for each number of buses, of all the strategies tried")])
    return sheet.finish(y)


def _sentence(findings: Findings) -> str:
    if not findings.frontier:
        return "There is no frontier within the limits on buses and routes."
    words, today = "Lower is better for riders, and further left is cheaper to run.", findings.solutions.get("today")
    if today and not today.overloaded:
        within = [point.trip_minutes for point in findings.frontier if point.buses <= today.buses]
        if today.trip_minutes < min(within, default=np.inf) - 0.1:
            words += (
                " Today's service may beat the line, as it is not held to the strategies or the permitted headways."
            )
    return words


def _marked(findings: Findings) -> list[Marked]:
    """Today, the baseline, the recommended design and the planner's own, with one label where they coincide."""
    designs = [
        ("recommended", findings.recommended, "o", palette.ROUTE_COLOURS[1]),
        ("conventional", findings.baseline, "s", palette.PAPER),
        ("the plan", findings.solutions.get("plan"), "^", palette.PAPER),
        ("today", findings.solutions.get("today"), "D", palette.INK),
    ]
    groups: dict[tuple[int, float], list[Marked]] = {}
    for name, solution, marker, face in designs:
        if solution and (solution.carries_all or name == "today"):
            words = f"{name} (overloaded)" if solution.overloaded else name
            spot = (solution.buses, round(solution.trip_minutes, 2))
            groups.setdefault(spot, []).append(Marked(words, solution, marker, face))
    return [
        Marked(", ".join(one.names for one in group).capitalize(), group[0].solution, group[0].marker, group[0].face)
        for group in groups.values()
    ]


def _label(sheet: Sheet, room: Room, spot: Floats, one: Marked) -> None:
    figures = f"{count(one.solution.buses, 'bus')}, {one.solution.trip_minutes:.1f} min"
    box = room.place(spot, max(lettering.width(one.names, BODY, True), lettering.width(figures, BODY)), 19)
    if box:
        sheet.callout(spot, box, 5.5)
        sheet.text(box.left, box.top + 4.5, one.names, bold=True)
        sheet.text(box.left, box.top + 14.5, figures)


class _Scales:
    """Buses across and minutes up, with room around every point."""

    def __init__(self, frame: Box, points: Floats) -> None:
        self.frame = frame
        low, high = points.min(axis=0), points.max(axis=0)
        spare = np.maximum((0.07, 0.16) * (high - low), (0.6, 0.4))
        self.low, self.high = np.maximum(low - spare, 0), high + spare * (1, 1.7)
        self.buses, self.minutes = (
            round_numbers(self.low[axis], self.high[axis], most, whole)
            for axis, most, whole in ((0, 12, True), (1, 7, False))
        )

    def on_sheet(self, points: ArrayLike) -> Floats:
        frame, shares = self.frame, (np.reshape(points, (-1, 2)) - self.low) / (self.high - self.low)
        return (frame.left, frame.bottom) + shares * (frame.right - frame.left, frame.top - frame.bottom)

    def draw(self, sheet: Sheet) -> None:
        frame = self.frame
        for minutes in self.minutes:
            y = self.on_sheet((0, minutes))[0, 1]
            sheet.line([(frame.left, y), (frame.right, y)], palette.pale(palette.FAINT, 0.4), 0.5)
            sheet.text(frame.left - 4, y, f"{minutes:,.6g}", SMALL, palette.MUTED, align="right")
        sheet.line([(frame.left, frame.bottom), (frame.right, frame.bottom)], palette.MUTED)
        for buses in self.buses:
            x = self.on_sheet((buses, 0))[0, 0]
            sheet.line([(x, frame.bottom), (x, frame.bottom + 3)], palette.MUTED)
            sheet.text(x, frame.bottom + 9, f"{buses:,.0f}", SMALL, palette.MUTED, align="center")
        sheet.text((frame.left + frame.right) / 2, frame.bottom + 20, "Buses", SMALL, palette.MUTED, align="center")
