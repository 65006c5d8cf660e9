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
from ...model.solution import Route, Solution
from ...phrases import count
from .. import palette
from ..layers.hops import pass_line
from . import lettering
from .captions import design_sentence, heading, headway_words, operation_keys
from .labels import Box, Room
from .sheet import BADGE, BODY, SMALL, Key, Sheet, badge_width, box
from .strands import Strand, side_by_side, strands

LEAST_HEIGHT, MOST_HEIGHT = 220.0, 300.0
SIDE_ROOM, END_ROOM = 40.0, 24.0
"""Between the routes and the frame, across and up."""
STREET = palette.pale(palette.FAINT, 0.35)
FULL_LABELS = 9
"""With more routes than this, a terminus is labelled on one line, without its figures."""
NAME_PITCH, ROUTE_PITCH = 9.5, BADGE + 1


def check_mapped(corridor: Corridor) -> None:
    if not corridor.mapped:
        raise InputError(
            f"{corridor.name} has no coordinates, so there is no map. "
            "Add lon and lat columns to the corridor table, or draw the strip diagram.",
            "source",
        )


def draw_map(sheet: Sheet, findings: Findings, solution: Solution) -> Axes:
    y = heading(sheet, findings, "routes and zones", design_sentence(findings, solution))
    chart = _Map(sheet, findings, solution, y)
    chart.draw_streets()
    zones = chart.draw_zones()
    keys = chart.draw_routes() + zones + chart.draw_places()
    y, credits = sheet.legend(chart.frame.bottom + 6, keys), "; ".join(findings.corridor.credits)
    return sheet.finish(sheet.paragraph(y + 3, f"Data: {credits}", SMALL) if credits else y)


class _Map:
    def __init__(self, sheet: Sheet, findings: Findings, solution: Solution, top: float) -> None:
        self.sheet, self.findings, self.solution = sheet, findings, solution
        self.colours = palette.route_colours(solution, findings.corridor)
        stops = [place.stop(Direction.IN) for place in findings.corridor.places]
        places = np.array([(stop.lon, stop.lat) for stop in stops], float)
        lines = [pass_line(findings.corridor, pass_) for route in solution.routes for pass_ in route.passes]
        self.plane = Plane.around(places)
        metres = self.plane.to_metres(np.concatenate([places, *(line for line in lines if line is not None)]))
        self.middle, size = (metres.min(axis=0) + metres.max(axis=0)) / 2, np.maximum(np.ptp(metres, axis=0), 50.0)
        for_labels = 18 * min(max(len(solution.routes) - 4, 0), 12)
        room = sheet.right - sheet.left - 2 * SIDE_ROOM, MOST_HEIGHT + for_labels - 2 * END_ROOM
        self.points_a_metre = min(room / size)
        height = max(size[1] * self.points_a_metre + 2 * END_ROOM, LEAST_HEIGHT + for_labels)
        self.frame = Box(sheet.left, top, sheet.right, top + height)
        self.room = Room(self.frame)
        self.places = self.on_sheet(places)
        found = strands(findings, solution, self.on_sheet)
        self.scale = 0.9 * palette.line_scale(len(found) // 2 + 1)
        self.strands = side_by_side(found, self.frame, palette.LANE_MM * palette.POINTS_PER_MM * self.scale)

    def on_sheet(self, degrees: ArrayLike) -> Floats:
        centre = (self.frame.left + self.frame.right) / 2, (self.frame.top + self.frame.bottom) / 2
        return centre + (self.plane.to_metres(degrees) - self.middle) * (self.points_a_metre, -self.points_a_metre)

    def draw_streets(self) -> None:
        frame = self.frame
        low, high = (frame.left, frame.top), (frame.right, frame.bottom)
        lines = [self.on_sheet(line) for line in self.findings.corridor.backdrop]
        seen = [line for line in lines if (line.max(axis=0) > low).all() and (line.min(axis=0) < high).all()]
        self.sheet.lines(seen, STREET, 0.55, within=frame)
        self.sheet.line([*box(*low, *high), low], palette.FAINT)

    def draw_zones(self) -> list[Key]:
        """A pale band along each zone in the peak direction. An all-stop route has none."""
        peak = self.findings.peak
        zoned = [
            strand
            for strand in self.strands
            if strand.direction is not peak.opposite and strand.route.service is not Service.ALL_STOP
            if strand.in_zone.any()
        ]
        for strand in sorted(zoned, key=lambda strand: -strand.in_zone.sum()):
            line, colour = strand.points[strand.in_zone], palette.pale(self.colours[strand.route.key])
            self.sheet.line(line, colour, 17 * self.scale, solid_joinstyle="round")
            self.room.take_line(line, 7 * self.scale, Room.LINE / 3)
        words = f"Zone: the stops that a route serves {peak.word}"
        return [Key(self.sheet.swatch(palette.pale(palette.MUTED)), words)] if zoned else []

    def draw_routes(self) -> list[Key]:
        for strand in self.strands:
            for operation, line in strand.runs():
                style = palette.LINE_STYLES[operation].for_matplotlib(self.scale)
                self.sheet.line(line, self.colours[strand.route.key], **style)
            self.room.take_line(strand.points)
        one_way = [strand for strand in self.strands if strand.direction is not None]
        for number, strand in enumerate(one_way):
            self._draw_arrows(strand, number)
        used = (operation for strand in self.strands for operation, _ in strand.runs())
        keys = operation_keys(self.sheet, used, self.scale)
        return keys + [Key(self._arrow_sample, "One way; with no arrow, both ways")] * bool(one_way)

    def _draw_arrows(self, strand: Strand, number: int) -> None:
        """At a third and two thirds of the way, or near there, so that neighbours' arrows do not meet."""
        points = strand.points if strand.direction is Direction.IN else strand.points[::-1]
        if len(points) > 40:
            for share in (0.3, 0.7) if len(points) > 150 else (0.5,):
                at = int(share * len(points)) + 11 * (number % 3 - 1)
                way = points[at + 3] - points[at - 3]
                self.sheet.arrowhead(points[at], way, self.colours[strand.route.key], self.scale)

    def _arrow_sample(self, left: float, right: float, y: float) -> None:
        self.sheet.arrowhead(((left + right) / 2, y), (1, 0), palette.INK)

    def draw_places(self) -> list[Key]:
        """The scale bar and north arrow, then downtown, the termini and the junctions, with their labels."""
        sheet, corridor = self.sheet, self.findings.corridor
        starts: dict[int, list[Route]] = {}
        for route in self.solution.routes:
            starts.setdefault(route.terminus, []).append(route)
        ends = {route.key: self._terminus(route) for route in self.solution.routes}
        nodes = {*corridor.junctions, *corridor.extremes, *(row.terminal for row in self.solution.plan)}
        others = sorted(nodes - {DOWNTOWN, *starts})
        for point in (self.places[DOWNTOWN], *ends.values(), *self.places[others]):
            self.room.take_point(point, 4.5)
        self._draw_scale_and_north()
        self._label(DOWNTOWN, self.places[DOWNTOWN], [])
        for place, routes in starts.items():
            self._label(place, ends[routes[0].key], routes)
        for place in others:
            self._label(place, self.places[place], [])
        sheet.marks(self.places[others], 4)
        for key, point in ends.items():
            sheet.marks(point, 7, edge=self.colours[key])
        sheet.marks(self.places[DOWNTOWN], 10, "s", palette.INK, palette.PAPER)
        downtown = sheet.symbol(8, "s", face=palette.INK, edge=palette.PAPER)
        return [Key(sheet.symbol(7), "Terminus"), Key(downtown, "Downtown")]

    def _terminus(self, route: Route) -> Floats:
        """Where the route's own line begins, which may be a little to one side of the stop."""
        ends = [strand.points[0] for strand in self.strands if strand.route is route]
        return min(ends, key=lambda end: np.hypot(*(end - self.places[route.terminus])))

    def _label(self, place: int, point: Floats, routes: list[Route]) -> None:
        """A place's name, over the routes that begin there. Where room is short, their keys and what else fits."""
        sheet, bold = self.sheet, bool(routes) or place == DOWNTOWN
        size, colour = (BODY, palette.INK) if bold else (SMALL, palette.MUTED)
        name = lettering.wrap_evenly(self.findings.corridor.places[place].name, 118, size, bold)
        figures = [f"{count(route.buses, 'bus')}, {headway_words(route)}" for route in routes]
        brief = [lettering.shorten(self.findings.corridor.places[place].name, 100, SMALL)] * len(routes)
        forms = [(name, figures), ([], brief), ([], [""] * len(routes))]
        for lines, words in forms[bool(routes) and len(self.solution.routes) > FULL_LABELS :]:
            widths = [lettering.width(line, size, bold) for line in lines]
            widths += [badge_width(r.key) + 3 + lettering.width(w, SMALL) for r, w in zip(routes, words, strict=True)]
            high = NAME_PITCH * len(lines) + ROUTE_PITCH * len(routes)
            if widths and (found := self.room.place(point, max(widths), high)):
                break
        else:
            return
        sheet.callout(point, found, 3.5)
        for number, line in enumerate(lines):
            sheet.text(found.left, found.top + NAME_PITCH * (number + 0.5), line, size, colour, bold=bold)
        for number, (route, text) in enumerate(zip(routes, words, strict=True)):
            y = found.top + NAME_PITCH * len(lines) + ROUTE_PITCH * (number + 0.5) + 0.5
            sheet.badge(found.left, y, route.key, self.colours[route.key])
            sheet.text(found.left + badge_width(route.key) + 3, y, text, SMALL)

    def _draw_scale_and_north(self) -> None:
        """Together, in whichever corner is emptiest."""
        sheet, frame = self.sheet, self.frame
        length, words = scale_bar(self.findings.policy, self.points_a_metre)
        wide, high = length + 32, 24.0
        corners = [
            Box(x, y, x + wide, y + high)
            for y in (frame.bottom - high - 5, frame.top + 5)
            for x in (frame.left + 5, frame.right - wide - 5)
        ]
        spot = min(corners, key=lambda corner: self.room.cost(corner, margin=30))
        self.room.take_box(spot)
        sheet.ground(spot)
        x, y = spot.left + 6, spot.bottom - 2
        sheet.text(x, spot.top + 4, "N", SMALL, bold=True, align="center")
        sheet.fill([(x, y - 13), (x + 4, y), (x, y - 3), (x - 4, y)], palette.INK)
        sheet.line([(x + 20, y - 4), (x + 20, y), (x + 20 + length, y), (x + 20 + length, y - 4)], linewidth=0.9)
        sheet.text(x + 20 + length / 2, y - 7, words, SMALL, align="center")


def scale_bar(policy: Policy, points_a_metre: float) -> tuple[float, str]:
    """The longest round distance within 85 points: its length on the sheet, and its words."""
    most = policy.distance(85 / points_a_metre)
    power = 10 ** np.floor(np.log10(most))
    distance = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)
    return 85 * distance / most, f"{distance:,.6g} {policy.distance_unit}"
