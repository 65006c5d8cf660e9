"""The string line: each trip of a timetable as a line of distance against time."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes

from ...model.findings import Findings
from ...model.period import Period
from ...model.places import Floats
from ...model.simulation import SimulatedTrip
from ...model.solution import Operation, Solution
from ...model.timetable import Trip
from ...timetable import timetable_of
from .. import palette
from . import lettering
from .captions import design_sentence, heading, operation_keys
from .chart import GRID, Axis, Chart, clock_axis
from .labels import Box, spread
from .ruler import Branch, Ruler, named_places
from .sheet import SMALL, Key, Sheet

MOST_MINUTES = 120.0
"""Of a longer period, only the middle is drawn, or the lines could not be told apart."""
NAME_ROOM, NAME_PITCH = 104.0, 8.5
LINE_SCALE = {True: 0.42, False: 0.3}
"""Of the map's line widths, by whether a trip runs in the peak direction."""
LIGHT_PALENESS = 0.55
PLANNED = palette.pale(palette.MUTED, 0.45)
LEFT_BEHIND = "#c00000"


@dataclass(frozen=True, eq=False)
class _String:
    """A trip, with its time at each visit of its pass in minutes of the service day."""

    trip: Trip
    minutes: Floats

    @classmethod
    def planned(cls, trip: Trip) -> "_String":
        *passed, last = trip.pass_.visits
        return cls(trip, trip.start + np.array([*(visit.departure_minutes for visit in passed), last.arrival_minutes]))

    @classmethod
    def simulated(cls, ran: SimulatedTrip) -> "_String":
        return cls(ran.trip, np.append(ran.departures[:-1], ran.arrivals[-1]))


def draw_timetable(sheet: Sheet, findings: Findings, solution: Solution, day: Sequence[SimulatedTrip] = ()) -> Axes:
    """A panel for each branch, from its end to downtown. With a simulated `day`, the trips are drawn as they ran."""
    timetable = timetable_of(findings, solution)
    clock = _clock(timetable.period)
    title = "one simulated day" if day else "the timetable"
    reading = "A line is a trip as it ran." if day else "A line is a trip."
    part = "" if clock.high - clock.low >= 60 * timetable.period.hours else "The middle two hours are shown."
    y = heading(sheet, findings, f"{title}, distance against time", design_sentence(findings, solution), reading, part)
    panels = _Panels(sheet, findings, solution, clock)
    planned = [_String.planned(trip) for trip in timetable.trips]
    for branch in panels.branches:
        chart = panels.draw_frame(y + 6, branch)
        if day:
            panels.draw_plan(chart, branch, planned)
        panels.draw_trips(chart, branch, [_String.simulated(ran) for ran in day] or planned)
        panels.draw_left_behind(chart, branch, day)
        y = chart.frame.bottom + 22
    return sheet.finish(sheet.legend(y + 2, panels.keys(day)))


def _clock(period: Period) -> Axis:
    spare = max(period.end - period.start - MOST_MINUTES, 0) / 2
    return clock_axis(period.start + spare, period.end - spare, 9)


class _Panels:
    """The branches' panels, all to one scale of time and of distance."""

    def __init__(self, sheet: Sheet, findings: Findings, solution: Solution, clock: Axis) -> None:
        self.sheet, self.findings, self.solution, self.clock = sheet, findings, solution, clock
        ruler = Ruler(sheet, findings, sheet.left, sheet.right)
        self.far, self.branches = ruler.far, ruler.branches()
        lengths = [self.far[branch.path[0]] for branch in self.branches]
        self.points_a_unit = min(200 / max(lengths), 340 / sum(lengths))
        self.colours = palette.route_colours(solution, findings.corridor)
        self.named = {branch: named_places(ruler.corridor, solution.routes, branch.path) for branch in self.branches}
        names = (ruler.corridor.places[place].name for places in self.named.values() for place in places)
        self.name_room = min(NAME_ROOM, max(lettering.width(name, SMALL) for name in names) + 2)
        self.any_left_behind = False

    def draw_frame(self, top: float, branch: Branch) -> Chart:
        """The times along the foot, and a level line for each stop where routes turn or meet, with its name."""
        sheet, corridor, length = self.sheet, self.findings.corridor, self.far[branch.path[0]] or 1.0
        named = self.named[branch]
        height = max(length * self.points_a_unit, NAME_PITCH * len(named), 40)
        frame = Box(sheet.left + self.name_room + 12, top, sheet.right - 12, top + height)
        chart = Chart(sheet, frame, self.clock, Axis(0, length, {}))
        levels = chart.on_sheet([(0, self.far[place]) for place in named])[:, 1]
        uprights = [chart.on_sheet([(minutes, 0), (minutes, length)]) for minutes in self.clock.ticks]
        sheet.lines([*uprights, *([(frame.left, y), (frame.right, y)] for y in levels)], GRID, 0.5)
        chart.draw()
        lines = 2 if height >= 2 * NAME_PITCH * len(named) else 1
        names = [lettering.wrap(corridor.places[place].name, NAME_ROOM, SMALL, most=lines) for place in named]
        middles = spread(levels, [NAME_PITCH * len(name) for name in names], top - 8, frame.bottom + 8)
        for name, middle in zip(names, middles, strict=True):
            for number, line in enumerate(name):
                y = middle + 0.92 * NAME_PITCH * (number - (len(name) - 1) / 2)
                sheet.text(frame.left - 12, y, line, SMALL, align="right")
        leaders = [
            [(frame.left - 10, a), (frame.left - 3, b), (frame.left, b)] for a, b in zip(middles, levels, strict=True)
        ]
        sheet.lines(leaders, palette.MUTED, 0.4)
        return chart

    def _lines(
        self, chart: Chart, branch: Branch, strings: list[_String]
    ) -> dict[tuple[bool, str, Operation], list[Floats]]:
        """The trips' parts on a branch's path, by whether they run in the peak direction, route and operation."""
        by_pass = defaultdict(list)
        for string in strings:
            by_pass[string.trip.route.key, id(string.trip.pass_)].append(string)
        found: dict[tuple[bool, str, Operation], list[Floats]] = defaultdict(list)
        on_path = set(branch.path)
        for (key, _), alike in by_pass.items():
            pass_, minutes = alike[0].trip.pass_, np.array([string.minutes for string in alike])
            places = [visit.place for visit in pass_.visits]
            hops = [number for number in range(len(places) - 1) if {*places[number : number + 2]} <= on_path]
            operations = [visit.operation or Operation.LOCAL for visit in pass_.visits]
            for operation, same in groupby(hops, operations.__getitem__):
                numbers = list(same)
                span = slice(numbers[0], numbers[-1] + 2)
                points = np.stack(np.broadcast_arrays(minutes[:, span], self.far[places[span]]), axis=-1)
                lines = chart.on_sheet(points).reshape(points.shape)
                seen = (lines[:, -1, 0] > chart.frame.left) & (lines[:, 0, 0] < chart.frame.right)
                found[pass_.direction is self.findings.peak, key, operation] += list(lines[seen])
        return found

    def draw_trips(self, chart: Chart, branch: Branch, strings: list[_String]) -> None:
        """The light direction is paler, and lies under the peak's."""
        for (peak, key, operation), lines in sorted(self._lines(chart, branch, strings).items()):
            colour = self.colours[key] if peak else palette.pale(self.colours[key], LIGHT_PALENESS)
            style = palette.LINE_STYLES[operation].for_matplotlib(LINE_SCALE[peak])
            self.sheet.lines(lines, colour, style["linewidth"], chart.frame, style["linestyle"])

    def draw_plan(self, chart: Chart, branch: Branch, strings: list[_String]) -> None:
        """Hairlines for the peak direction's trips as the timetable has them."""
        found = self._lines(chart, branch, [s for s in strings if s.trip.pass_.direction is self.findings.peak])
        self.sheet.lines([line for lines in found.values() for line in lines], PLANNED, 0.3, chart.frame)

    def draw_left_behind(self, chart: Chart, branch: Branch, day: Sequence[SimulatedTrip]) -> None:
        spots = [
            (minutes, self.far[visit.place])
            for ran in day
            for visit, minutes, left in zip(ran.trip.pass_.visits, ran.departures, ran.left_behind, strict=True)
            if left > 0 and visit.place in branch.path and self.clock.low <= minutes <= self.clock.high
        ]
        if spots:
            self.any_left_behind = True
            self.sheet.marks(chart.on_sheet(spots), 3.2, face=LEFT_BEHIND, edge=palette.PAPER)

    def keys(self, day: Sequence[SimulatedTrip]) -> list[Key]:
        sheet, routes, light = self.sheet, self.solution.routes, self.findings.peak.opposite
        keys = [
            Key(sheet.stroke(self.colours[r.key], linewidth=1.3), f"Route {r.key}, {palette.every(r.headway_minutes)}")
            for r in routes
        ]
        pale = palette.pale(palette.INK, LIGHT_PALENESS)
        keys.append(Key(sheet.stroke(pale, linewidth=0.9), f"Paler: {light.word}"))
        used = {visit.operation for route in routes for pass_ in route.passes for visit in pass_.visits[:-1]}
        if used != {Operation.LOCAL}:
            keys += operation_keys(sheet, used, LINE_SCALE[True])
        if day:
            keys.append(Key(sheet.stroke(PLANNED, linewidth=0.3), "As timetabled"))
        if self.any_left_behind:
            keys.append(Key(sheet.symbol(3.2, face=LEFT_BEHIND, edge=palette.PAPER), "Full: riders left behind"))
        return keys
