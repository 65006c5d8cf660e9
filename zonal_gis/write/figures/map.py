"""The map: zones and kinds of operation on the ground, in a flat projection around the corridor."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from ...errors import InputError
from ...geo import Plane
from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction, Floats
from ...model.policy import Policy
from ...model.solution import Route, Solution
from ...phrases import count, listing
from .. import palette
from ..layers.hops import pass_line
from ..layers.sharing import CLEARLY_LONGER, JointService, is_shared, joint_services, stretches
from . import lettering
from .captions import design_sentence, gap_words, heading, operation_keys
from .labels import Box, Room, evenly
from .sheet import BADGE, BODY, SMALL, Key, Sheet, badge_width, box
from .strands import Strand, side_by_side, spans, strands

LEAST_HEIGHT, MOST_HEIGHT = 220.0, 300.0
SIDE_ROOM, END_ROOM = 40.0, 24.0
"""Between the routes and the frame, across and up."""
STREET = palette.pale(palette.FAINT, 0.35)
FULL_LABELS = 9
"""With more routes than this, a terminus is labelled on one line, without its figures."""
NAME_PITCH, ROUTE_PITCH = 9.5, BADGE + 1
LEAST_FOR_ARROW = 20
"""The shortest one-way line that has an arrow, in points."""
CRS_WORDS = "Coordinates: WGS 84 longitude and latitude (EPSG:4326)."
LEAST_STRETCH, MOST_STRETCHES = 14.0, 4
"""A shared stretch is labelled with its joint frequency if it is this long on paper, and one of so many longest."""


def check_mapped(corridor: Corridor) -> None:
    """Refuse a corridor that has no coordinates."""
    if not corridor.mapped:
        raise InputError(
            f"{corridor.name} has no coordinates, so there is no map. "
            "Add lon and lat columns to the corridor table, or draw the strip diagram.",
            "source",
        )


def draw_map(sheet: Sheet, findings: Findings, solution: Solution) -> Axes:
    """The design's routes on the ground, in an Axes whose data coordinates are longitude and latitude."""
    zoned = any(route.service.zoned for route in solution.routes)
    y = heading(sheet, findings, "routes and zones" if zoned else "routes", design_sentence(findings, solution))
    chart = _Map(sheet, findings, solution, y)
    frame = chart.frame
    with sheet.mapping(frame, chart.to_degrees()):
        chart.draw_streets()
        zones = chart.draw_zones()
        keys = chart.draw_routes() + zones + chart.draw_places()
    sheet.line([*box(frame.left, frame.top, frame.right, frame.bottom), (frame.left, frame.top)], palette.FAINT)
    credits = f" Data: {'; '.join(findings.corridor.credits)}" if findings.corridor.credits else ""
    return sheet.finish(sheet.paragraph(sheet.legend(frame.bottom + 6, keys) + 3, CRS_WORDS + credits, SMALL))


class _Map:
    """The frame that fits a design, and what is drawn in it."""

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

    def to_degrees(self) -> Affine2D:
        """The inverse of `on_sheet`."""
        centre, metres = self.on_sheet(self.plane.to_degrees(self.middle)), 1 / self.points_a_metre
        degrees = np.abs(self.plane.to_degrees((1.0, 1.0)) - self.plane.to_degrees((0.0, 0.0))) * metres
        return Affine2D().translate(*-centre).scale(*degrees * (1, -1)).translate(*self.plane.to_degrees(self.middle))

    def draw_streets(self) -> None:
        frame = self.frame
        low, high = (frame.left, frame.top), (frame.right, frame.bottom)
        lines = [self.on_sheet(line) for line in self.findings.corridor.backdrop]
        seen = [line for line in lines if (line.max(axis=0) > low).all() and (line.min(axis=0) < high).all()]
        self.sheet.lines(seen, STREET, 0.55)

    def draw_zones(self) -> list[Key]:
        """A pale band along each zone in the peak direction. Routes that overlap have none."""
        peak = self.findings.peak
        zoned = [
            strand
            for strand in self.strands
            if strand.direction is peak and strand.route.service.zoned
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
            for operation, line in strand.parts():
                style = palette.LINE_STYLES[operation].for_matplotlib(self.scale)
                self.sheet.line(line, self.colours[strand.route.key], **style)
            self.room.take_line(strand.points)
        one_way = [strand.cut(span) for strand in self.strands for span in spans(strand.one_way, LEAST_FOR_ARROW)]
        for number, strand in enumerate(one_way):
            self._draw_arrows(strand, number)
        used = (operation for strand in self.strands for operation, _ in strand.parts())
        keys = operation_keys(self.sheet, used, self.scale)
        return [*keys, Key(self._arrow_sample, "One way; with no arrow, both ways")] if one_way else keys

    def _draw_arrows(self, strand: Strand, number: int) -> None:
        """At a third and two thirds of the way, or near there, so that neighbours' arrows do not meet."""
        points = strand.points if strand.direction is Direction.IN else strand.points[::-1]
        for share in (0.3, 0.7) if len(points) > 150 else (0.5,):
            at = int(share * len(points)) + min(11, len(points) // 6) * (number % 3 - 1)
            self.sheet.arrowhead(
                points[at], points[at + 3] - points[at - 3], self.colours[strand.route.key], self.scale
            )

    def _arrow_sample(self, left: float, right: float, y: float) -> None:
        self.sheet.arrowhead(((left + right) / 2, y), (1, 0), palette.INK)

    def draw_places(self) -> list[Key]:
        """The scale bar and north arrow, then downtown, the termini and the junctions, with their labels."""
        sheet, corridor = self.sheet, self.findings.corridor
        starts: dict[int, list[Route]] = {}
        for route in self.solution.routes:
            starts.setdefault(route.terminus, []).append(route)
        nodes = {*corridor.junctions, *corridor.extremes, *(row.terminal for row in self.solution.plan)}
        others = sorted(nodes - {DOWNTOWN, *starts})
        for place in (DOWNTOWN, *starts, *others):
            self.room.take_point(self.places[place], 4.5)
        self._draw_scale_and_north()
        for place, routes in {DOWNTOWN: [], **starts}.items():
            self._label(place, routes)
        self._label_shared_stretches()
        for place in others:
            self._label(place, [])
        sheet.marks(self.places[others], 4)
        termini = self.places[[route.terminus for route in self.solution.routes]]
        for number, route in enumerate(self.solution.routes):
            inside = (np.hypot(*(termini[number + 1 :] - termini[number]).T) < 1.5).sum()
            sheet.marks(termini[number], 7 + 3.5 * inside, edge=self.colours[route.key])
        sheet.marks(self.places[DOWNTOWN], 10, "s", palette.INK, palette.PAPER)
        downtown = sheet.symbol(8, "s", face=palette.INK, edge=palette.PAPER)
        return [Key(sheet.symbol(7), "Terminus"), Key(downtown, "Downtown")]

    def _label_shared_stretches(self) -> None:
        """Where routes overlap: how often a bus comes in the peak direction, and in the other where that differs."""
        corridor, peak = self.findings.corridor, self.findings.peak
        services = joint_services(corridor, self.solution)
        shared = [found for found in stretches(corridor, services, peak) if is_shared(self.solution, found[1])]
        lines = [(evenly(self.places[places], 1.0), places, service) for places, service in shared]
        for line, places, service in sorted(lines, key=lambda found: -len(found[0]))[:MOST_STRETCHES]:
            if len(line) > LEAST_STRETCH:
                back = services.get((peak.opposite, places[(len(places) - 1) // 2]))
                self._label_stretch(line[len(line) // 2], _stretch_words(service, back, peak))

    def _label_stretch(self, point: Floats, lines: list[str]) -> None:
        wide = max(lettering.width(line, SMALL) for line in lines)
        if found := self.room.place(point, wide + 8, NAME_PITCH * len(lines)):
            self.sheet.line([point, found.nearest(point)], palette.INK, 0.5)
            self.sheet.fill(box(found.left, found.top - 1.5, found.right, found.bottom + 1.5), palette.SHARED)
            for number, line in enumerate(lines):
                self.sheet.text(found.left + 4, found.top + NAME_PITCH * (number + 0.5), line, SMALL)

    def _label(self, place: int, routes: list[Route]) -> None:
        """A place's name, over the routes that begin there. Where room is short, their keys and what else fits."""
        sheet, point, bold = self.sheet, self.places[place], bool(routes) or place == DOWNTOWN
        size, colour = (BODY, palette.INK) if bold else (SMALL, palette.MUTED)
        name = lettering.wrap_evenly(self.findings.corridor.places[place].name, 118, size, bold)
        figures = [f"{count(route.buses, 'bus')}, {palette.every(route.headway_minutes)}" for route in routes]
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


def _stretch_words(service: JointService, back: JointService | None, peak: Direction) -> list[str]:
    """The lines of a shared stretch's label. `back` is the service there in the light direction."""
    who = f"{listing(service.routes, 3)} together" if len(service.routes) > 1 else f"{service.routes[0]} here"
    who, every = lettering.shorten(who, 120, SMALL), palette.every(service.headway_minutes)
    if back is None:
        return [who, *filter(None, (f"{peak.word} {every}", gap_words(service)))]
    shorter, longer = sorted((service.headway_minutes, back.headway_minutes))
    ways = {peak.word: service, peak.opposite.word: back}
    if longer > CLEARLY_LONGER * shorter:
        return [who, *(f"{way} {gap_words(own) or palette.every(own.headway_minutes)}" for way, own in ways.items())]
    return [f"{who}, {every}", *(f"{way} {gap_words(own)}" for way, own in ways.items() if gap_words(own))]


def scale_bar(policy: Policy, points_a_metre: float) -> tuple[float, str]:
    """The longest round distance within 85 points: its length on the sheet, and its words."""
    most = policy.distance(85 / points_a_metre)
    power = 10 ** np.floor(np.log10(most))
    distance = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)
    return 85 * distance / most, f"{distance:,.6g} {policy.distance_unit}"
