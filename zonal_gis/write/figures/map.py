"""The map: zones and kinds of operation on the ground, in a flat projection around the corridor."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...errors import InputError
from ...geo import Plane
from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction, Floats
from ...model.plan import Service
from ...model.policy import Policy
from ...model.solution import Operation, Route, Solution
from ...phrases import count
from .. import palette
from ..layers.routes import zone_rows
from ..layers.rows import SegmentRow
from ..layers.segments import segment_rows
from . import lettering
from .captions import design_sentence, heading, headway_words, operation_keys
from .labels import Box, Room, evenly
from .sheet import BADGE, BODY, SMALL, Key, Sheet, badge_width, box

LEAST_HEIGHT, MOST_HEIGHT = 210.0, 330.0
SIDE_ROOM, END_ROOM = 46.0, 30.0
"""Between the routes and the frame, across and up."""
STREET = palette.pale(palette.FAINT, 0.35)


def check_mapped(corridor: Corridor) -> None:
    if not corridor.mapped:
        raise InputError(
            f"{corridor.name} has no coordinates, so there is no map. "
            "Add lon and lat columns to the corridor table, or draw the strip diagram.",
            "source",
        )


def draw_map(sheet: Sheet, findings: Findings, solution: Solution) -> Axes:
    corridor = findings.corridor
    y = heading(sheet, findings, "routes and zones", design_sentence(findings, solution))
    segments = [row for row in segment_rows(findings, solution) if row.geometry is not None]
    chart = _Map(sheet, findings, solution, segments, y)
    chart.draw_streets()
    keys = chart.draw_zones()
    chart.draw_segments()
    keys = operation_keys(sheet, (Operation(row.operation) for row in segments)) + keys + chart.draw_places()
    y = sheet.legend(chart.frame.bottom + 6, keys)
    return sheet.finish(sheet.paragraph(y + 2, "; ".join(corridor.credits), SMALL) if corridor.credits else y)


class _Map:
    def __init__(
        self, sheet: Sheet, findings: Findings, solution: Solution, segments: list[SegmentRow], top: float
    ) -> None:
        self.sheet, self.findings, self.solution, self.segments = sheet, findings, solution, segments
        stops = [place.stop(Direction.IN) for place in findings.corridor.places]
        places = np.array([(stop.lon, stop.lat) for stop in stops], float)
        self.plane = Plane.around(places)
        metres = self.plane.to_metres(np.concatenate([places, *(row.geometry for row in segments)]))
        size = np.maximum(np.ptp(metres, axis=0), 50.0)
        most_height = MOST_HEIGHT + 25 * max(len(solution.routes) - 5, 0) ** 0.8
        self.points_a_metre = min(
            (sheet.right - sheet.left - 2 * SIDE_ROOM) / size[0], (most_height - 2 * END_ROOM) / size[1]
        )
        height = max(size[1] * self.points_a_metre + 2 * END_ROOM, most_height - MOST_HEIGHT + LEAST_HEIGHT)
        self.frame = Box(sheet.left, top, sheet.right, top + height)
        self.middle = (metres.min(axis=0) + metres.max(axis=0)) / 2
        self.room = Room(self.frame)
        self.places = self.on_sheet(places)
        self.lanes = 1 + max((row.lane for row in segments), default=0)
        self.scale = 0.8 * palette.line_scale(self.lanes)

    def on_sheet(self, degrees: ArrayLike) -> Floats:
        centre = (self.frame.left + self.frame.right) / 2, (self.frame.top + self.frame.bottom) / 2
        return centre + (self.plane.to_metres(degrees) - self.middle) * (self.points_a_metre, -self.points_a_metre)

    def offset(self, lane: float) -> float:
        return palette.offset_mm(0, self.scale) * (2 * lane + 1) * palette.POINTS_PER_MM

    def draw_streets(self) -> None:
        frame = self.frame
        low, high = (frame.left, frame.top), (frame.right, frame.bottom)
        lines = [self.on_sheet(line) for line in self.findings.corridor.backdrop]
        seen = [line for line in lines if (line.max(axis=0) > low).all() and (line.min(axis=0) < high).all()]
        self.sheet.lines(seen, STREET, 0.55, within=frame)
        self.sheet.line([*box(*low, *high), low], palette.FAINT)

    def draw_zones(self) -> list[Key]:
        """A pale band along each zone in the peak direction. All-stop routes have none."""
        zones = [
            zone
            for zone in zone_rows(self.findings, self.solution)
            if zone.direction == self.findings.peak.key
            and zone.service != Service.ALL_STOP
            and zone.geometry is not None
        ]
        for zone in sorted(zones, key=lambda zone: zone.service == Service.EXPRESS):
            line = _beside(self.on_sheet(zone.geometry), 0.0)
            narrower = zone.service == Service.EXPRESS and any(other.service != zone.service for other in zones)
            width = 2 * self.offset(self.lanes - 0.5) + (3 if narrower else 9)
            self.sheet.line(line, palette.pale(zone.colour), width, solid_joinstyle="round")
            self.room.take_line(line, width / 2, Room.LINE / 3)
        words = f"Zone: the stops that a route serves {self.findings.peak.word}"
        return [Key(self.sheet.swatch(palette.pale(palette.MUTED)), words)] if zones else []

    def draw_segments(self) -> None:
        arrows = []
        for row in self.segments:
            line = _beside(self.on_sheet(row.geometry), self.offset(row.lane))
            self.sheet.line(
                line, row.colour, **palette.LINE_STYLES[Operation(row.operation)].for_matplotlib(self.scale)
            )
            self.room.take_line(line)
            if len(line) > 45:
                at = len(line) // 2 + 9 * (row.lane % 3 - 1)
                arrows.append((line[at], line[at + 2] - line[at - 2], row.colour))
        for point, way, colour in arrows:
            ahead = way / (np.hypot(*way) or 1) * 4.2 * self.scale
            aside = ahead[::-1] * (-0.85, 0.85)
            self.sheet.fill([point + 1.2 * ahead, point - ahead + aside, point - ahead - aside], colour)

    def draw_places(self) -> list[Key]:
        """Downtown and the termini with their labels, the scale bar and north arrow, and junctions where there is room."""
        sheet, corridor = self.sheet, self.findings.corridor
        starts: dict[int, list[Route]] = {}
        for route in self.solution.routes:
            starts.setdefault(route.terminus, []).append(route)
        others = ({*corridor.junctions, *corridor.extremes} | {row.terminal for row in self.solution.plan}) - {
            DOWNTOWN,
            *starts,
        }
        for place in (DOWNTOWN, *starts, *others):
            self.room.take_point(self.places[place], 3 if place in others else 5)
        self._draw_scale_and_north()
        for place, routes in {DOWNTOWN: [], **starts}.items():
            self._label(place, routes, bold=True)
        for place in sorted(others):
            self._label(place, [], bold=False)
        sheet.marks(self.places[sorted(others)], 4)
        sheet.marks(self.places[list(starts)], 7)
        sheet.marks(self.places[DOWNTOWN], 8, "s", palette.INK, palette.PAPER)
        return [
            Key(sheet.symbol(7), "Terminus"),
            Key(sheet.symbol(8, "s", face=palette.INK, edge=palette.PAPER), "Downtown"),
        ]

    def _label(self, place: int, routes: list[Route], bold: bool) -> None:
        """A place's name, over the routes that begin there. Where space is short, only their keys."""
        sheet, size, colours = self.sheet, BODY if bold else SMALL, palette.route_colours(self.solution)
        name = lettering.wrap(self.findings.corridor.places[place].name, 112, size, bold)
        for lines, words in (
            (name, [f"{count(r.buses, 'bus')}, {headway_words(r)}" for r in routes]),
            ([], [""] * len(routes)),
        ):
            widths = [lettering.width(line, size, bold) for line in lines]
            widths += [
                badge_width(r.key) + 3 + lettering.width(text, SMALL) for r, text in zip(routes, words, strict=True)
            ]
            high = 9.5 * len(lines) + (BADGE + 1) * len(routes)
            if widths and (found := self.room.place(self.places[place], max(widths), high)):
                break
        else:
            return
        sheet.callout(self.places[place], found, 3.5)
        for number, line in enumerate(lines):
            sheet.text(
                found.left,
                found.top + 9.5 * (number + 0.5),
                line,
                size,
                palette.INK if bold else palette.MUTED,
                bold=bold,
            )
        for number, (route, text) in enumerate(zip(routes, words, strict=True)):
            y = found.top + 9.5 * len(lines) + (BADGE + 1) * (number + 0.5) + 0.5
            sheet.badge(found.left, y, route.key, colours[route.key])
            sheet.text(found.left + badge_width(route.key) + 3, y, text, SMALL)

    def _draw_scale_and_north(self) -> None:
        """Together, in whichever corner is emptiest."""
        sheet, frame = self.sheet, self.frame
        length, words = _scale_bar(self.findings.policy, self.points_a_metre)
        wide, high = length + 32, 24.0
        corners = [
            Box(x, y, x + wide, y + high)
            for y in (frame.bottom - high - 5, frame.top + 5)
            for x in (frame.left + 5, frame.right - wide - 5)
        ]
        spot = min(corners, key=lambda corner: self.room.cost(corner, margin=14))
        self.room.take_box(spot)
        sheet.ground(spot)
        x, y = spot.left + 6, spot.bottom - 2
        sheet.text(x, spot.top + 4, "N", SMALL, bold=True, align="center")
        sheet.fill([(x, y - 13), (x + 4, y), (x, y - 3), (x - 4, y)], palette.INK)
        sheet.line([(x + 20, y - 4), (x + 20, y), (x + 20 + length, y), (x + 20 + length, y - 4)], linewidth=0.9)
        sheet.text(x + 20 + length / 2, y - 7, words, SMALL, align="center")


def _scale_bar(policy: Policy, points_a_metre: float) -> tuple[float, str]:
    """The longest round distance within 85 points: its length on the sheet, and its words."""
    most = policy.distance(85 / points_a_metre)
    power = 10 ** np.floor(np.log10(most))
    distance = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)
    return 85 * distance / most, f"{distance:,.6g} {policy.distance_unit}"


def _beside(line: Floats, offset: float) -> Floats:
    """A line about a point apart, to the right of this one. Bends are eased, or tight ones would throw loops."""
    points = evenly(line, 1.0)
    ahead = np.gradient(_eased(points, 1.5 + 0.8 * offset), axis=0)
    right = ahead[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*ahead.T), 0.3)[:, None]
    return _eased(points, 1.0 + 0.5 * offset) + offset * right


def _eased(points: Floats, reach: float) -> Floats:
    """A moving mean that leaves the two ends where they are."""
    half = int(3 * reach)
    weights = np.exp(-0.5 * (np.arange(-half, half + 1) / reach) ** 2)
    padded = np.pad(points, ((half, half), (0, 0)), "reflect", reflect_type="odd")
    return np.column_stack([np.convolve(column, weights / weights.sum(), "valid") for column in padded.T])
