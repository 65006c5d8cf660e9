"""The frontier: the least mean trip time that each number of buses can give, with the picks marked on it."""

from dataclasses import dataclass, field

import numpy as np
from matplotlib.axes import Axes

from ...model.findings import Findings
from ...model.places import Floats
from ...model.solution import Solution
from ...phrases import count
from .. import palette, words
from . import lettering
from .captions import heading
from .chart import Chart, number_axis
from .labels import Box, Room
from .sheet import BODY, SMALL, Key, Sheet

HEIGHT = 190.0
LINE, PICK = palette.ROUTE_COLOURS[:2]
LINE_PITCH = 9.5


@dataclass
class _Spot:
    """A point of the chart, with all that stands there."""

    solution: Solution
    picks: list[str] = field(default_factory=list)
    designs: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Of today's service, all-stop service and the planner's own: each one's name, with its marker and colour."""

    def lines(self) -> list[tuple[str, bool]]:
        """The lines of its label, each with whether it is bold."""
        names = list(self.designs) or [words.label(self.solution.strategy)]
        figures = f"{count(self.solution.buses, 'bus')}, {self.solution.trip_minutes:.1f} min"
        return [*((pick, True) for pick in self.picks), *((name, not self.picks) for name in names), (figures, False)]


def draw_frontier(sheet: Sheet, findings: Findings) -> Axes:
    """The curve, with the picks, today's service, all-stop service and the planner's plan labelled."""
    spots = _spots(findings)
    curve = np.array([(point.buses, point.trip_minutes) for point in findings.frontier]).reshape(-1, 2)
    values = np.array([(spot.solution.buses, spot.solution.trip_minutes) for spot in spots]).reshape(-1, 2)
    y = heading(sheet, findings, "buses against riders' time", _sentence(findings))
    if not len(curve) + len(values):
        return sheet.finish(y)
    sheet.text(sheet.left, y + 4, "Mean trip, wait and ride (minutes)", SMALL, palette.MUTED)
    frame = Box(sheet.left + 26, y + 16, sheet.right - 8, y + 16 + HEIGHT)
    chart, room, keys = _chart(sheet, frame, np.concatenate([curve, values])), Room(frame), []
    y = chart.draw()
    sheet.text((frame.left + frame.right) / 2, y + 6, "Buses", SMALL, palette.MUTED, align="center")
    if len(curve):
        sheet.line(chart.on_sheet(curve), LINE, 1.2)
        sheet.marks(chart.on_sheet(curve), 3.6, face=LINE, edge=LINE)
        room.take_line(chart.on_sheet(curve[[0, *range(len(curve))]]), 3.0, 4 * Room.LINE)
        keys.append(Key(sheet.stroke(LINE, linewidth=1.2), "The best design for each number of buses"))
    if any(spot.picks for spot in spots):
        keys.append(Key(sheet.symbol(7, face=PICK), "A design to choose from"))
    points = chart.on_sheet(values)
    for spot, point in zip(spots, points, strict=True):
        if spot.picks:
            sheet.marks(point, 12 if spot.designs else 8, face=PICK)
        room.take_point(point, 5.5)
    for spot, point in zip(spots, points, strict=True):
        for marker, face in spot.designs.values():
            edge = palette.PAPER if face == palette.INK else palette.INK
            sheet.marks(point, 5.5 if spot.picks else 6.5, marker, face, edge)
        _label(sheet, room, point, spot)
    return sheet.finish(sheet.legend(y + 14, keys) if keys else y + 14)


def _chart(sheet: Sheet, frame: Box, values: Floats) -> Chart:
    """Buses across and minutes up, with room around every point."""
    low, high = values.min(axis=0), values.max(axis=0)
    spare = np.maximum((0.07, 0.2) * (high - low), (0.6, 0.4))
    low, high = np.maximum(low - spare, 0), high + spare * (1, 1.5)
    return Chart(sheet, frame, number_axis(low[0], high[0], 12, whole=True), number_axis(low[1], high[1]))


def _sentence(findings: Findings) -> str:
    if not findings.frontier:
        return "There is no frontier within the limits on buses and routes."
    said, today = "Lower is better for riders, and further left is cheaper to run.", findings.today
    if today and not today.overloaded:
        within = [point.trip_minutes for point in findings.frontier if point.buses <= today.buses]
        if today.trip_minutes < min(within, default=np.inf) - 0.1:
            said += " Today's service may beat the line, as it is not held to the strategies or the permitted headways."
    return said


def _spots(findings: Findings) -> list[_Spot]:
    """The picks, the objective's own design, today's, all-stop service and the plan. Some may share a spot."""
    spots: dict[tuple[int, float], _Spot] = {}

    def at(solution: Solution) -> _Spot:
        return spots.setdefault((solution.buses, round(solution.trip_minutes, 2)), _Spot(solution))

    for pick in findings.picks:
        at(pick.solution).picks.append(words.pick_label(pick))
    if findings.recommended and not at(findings.recommended).picks:
        standing = words.standing(findings, findings.recommended)
        at(findings.recommended).picks.append(standing.capitalize() or "The best new design")
    for solution, marker, face in (
        (findings.conventional, "s", palette.PAPER),
        (findings.plan, "^", palette.PAPER),
        (findings.today, "D", palette.INK),
    ):
        if solution and (solution.carries_all or solution is findings.today):
            name = words.label(solution.strategy) + (" (overloaded)" if solution.overloaded else "")
            at(solution).designs[name] = marker, face
    return list(spots.values())


def _label(sheet: Sheet, room: Room, point: Floats, spot: _Spot) -> None:
    lines = spot.lines()
    if box := room.place(
        point, max(lettering.width(line, BODY, bold) for line, bold in lines), LINE_PITCH * len(lines)
    ):
        sheet.callout(point, box, 6.0)
        for number, (line, bold) in enumerate(lines):
            sheet.text(box.left, box.top + LINE_PITCH * (number + 0.5), line, bold=bold)
