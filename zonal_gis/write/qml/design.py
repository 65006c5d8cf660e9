"""The styles of the six layers: one for each view of a design, and for the stops, those of `stop_views` too."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ...model.places import DOWNTOWN, Direction
from ...model.solution import Solution
from ...phrases import count
from ...strategies import REGISTRY
from .. import palette, words
from ..layers import layer_columns
from ..layers.view import View
from .document import Rule, Style
from .stop_views import stop_views
from .symbols import Label, beside, line, marker, placed
from .text import equals, literal, map_tip

if TYPE_CHECKING:
    from pandas import DataFrame


def _minutes(column: str) -> str:
    """An expression for a headway in words, rounded as `palette.every` does."""
    return f"""round("{column}", if(round(4 * "{column}", 4) % 1 = 0, 2, 1)) || ' min'"""


_WAY = """"direction" || 'bound'"""
_EVERY = f"""'Every ' || {_minutes("headway_minutes")}"""
_SHARED = """"joint_routes" <> "route\""""
_TOGETHER = f""""joint_routes" || ' together: every ' || {_minutes("joint_headway_minutes")}"""
_TIPS = {
    "zones": (
        f"""'Route ' || "route" || ', ' || {_WAY} || ' zone'""",
        """"outer_stop_name" || ' to ' || "inner_stop_name\"""",
        """round("riders_per_hour") || ' riders an hour'""",
    ),
    "segments": (
        f"""'Route ' || "route" || ', ' || {_WAY} || ': ' || "operation\"""",
        """"from_stop_name" || ' to ' || "to_stop_name\"""",
        f"""{_EVERY} || ', with up to ' || round("peak_load") || ' riders a bus'""",
        f"""if({_SHARED}, 'Routes ' || {_TOGETHER}, NULL)""",
    ),
    "routes": (
        """'Route ' || "route" || ' from ' || "terminus_name\"""",
        f"""{_EVERY} || '; buses: ' || "buses\"""",
        """'Cycle ' || round("cycle_minutes", 1) || ' min; peak load ' || round("peak_load")""",
    ),
    "stops": (
        f""""stop_name" || ', ' || {_WAY}""",
        """'Served by ' || "route\"""",
        """round("ons", 1) || ' ons and ' || round("offs", 1) || ' offs an hour'""",
        """'Against all-stop service: wait ' || round("wait_change_minutes", 1) || ' min, ride ' || """
        """round("ride_change_minutes", 1) || ' min'""",
        """'Against today: wait ' || round("wait_change_from_today_minutes", 1) || ' min, ride ' || """
        """round("ride_change_from_today_minutes", 1) || ' min'""",
        """'Simulated: a wait of ' || round("simulated_wait_minutes", 1) || ' min, and ' || """
        """round(100 * "left_behind_share", 1) || '% left behind'""",
    ),
    "tree_nodes": ('"stop_name"', """if("kind" = 'extreme', 'End of the line', title("kind"))"""),
    "tree_arcs": (
        """"outer_stop_name" || ' to ' || "inner_stop_name\"""",
        """'On the branch from ' || "path_name\"""",
    ),
}
"""Each layer's map tip, as expressions: its title, then its lines."""

_TERMINUS = "start_point($geometry)"


def design_styles(views: Sequence[View], segments: "DataFrame") -> dict[str, list[Style]]:
    """Each layer's styles, in the order of the views. `segments` is that layer, with all the views' rows."""
    maps = [_Map(view, segments[(segments[list(view.keys)] == list(view.keys.values())).all(axis=1)]) for view in views]
    findings, found = views[0].findings, {}
    for name, draw in _DRAWERS.items():
        styles = [draw(map_) for map_ in maps]
        if name == "stops":
            styles += [style for map_ in maps for style in map_.further_stop_styles()]
        title, *lines = _TIPS[name]
        if maps[0].estimate:
            lines.insert(0, literal(maps[0].estimate))
        aliases = {column.name: column.label for column in layer_columns(findings, name)}
        if views[0].period and "strategy" in aliases:
            aliases = {"period": "Period"} | aliases
        found[name] = [replace(style, aliases=aliases, title=title, map_tip=map_tip(title, lines)) for style in styles]
    return found


@dataclass(frozen=True)
class _Map:
    """One view's style of each layer. Each layer draws where no other does, so their order does not matter."""

    view: View
    segment_rows: "DataFrame"

    @property
    def solution(self) -> Solution:
        return self.view.solution

    @property
    def estimate(self) -> str:
        """The warning that heads a legend where the riders were not counted in the period, else nothing."""
        return words.estimate(self.view.findings.demand).capitalize()

    @cached_property
    def lanes(self) -> int:
        return int(max(self.segment_rows["lane"], default=0)) + 1

    @property
    def scale(self) -> float:
        return palette.line_scale(self.lanes)

    @property
    def reach_mm(self) -> float:
        """From the street to the far side of the outermost lane."""
        return self.lanes * palette.LANE_MM * self.scale

    def where(self, **values: str) -> str:
        """An expression that picks this view's rows, of those that have these values."""
        return equals(**self.view.keys, **values)

    def headed(self, *rules: Rule) -> tuple[Rule, ...]:
        """The rules, under the `estimate` warning if there is one."""
        return (Rule(self.estimate, "FALSE"), *rules) if self.estimate else rules

    def style(self, *rules: Rule, labels: tuple[Label, ...] = ()) -> Style:
        return Style(self.view.name, rules, labels, description=REGISTRY[self.solution.strategy].label)

    def label(self, text: str, where: str, place: int) -> Label:
        """A place's label: clear of the lanes, and toward the middle of the map, lest it run off the edge."""
        lons = [other.stop(Direction.IN).lon or 0.0 for other in self.view.findings.corridor.places]
        leftward = 2 * lons[place] > min(lons) + max(lons)
        return Label(text, where, distance_mm=1.4 * self.reach_mm + 2.5, leftward=leftward, priority=10)

    def zones(self) -> Style:
        """A zone's band has its route's colour. Routes that overlap have grey ones, as colours would mix."""
        width_mm, opacity = self.reach_mm + 1.5, 1 - palette.ZONE_PALENESS
        colour = f"""set_color_part("colour", 'alpha', {round(255 * opacity)})"""
        bands = {
            True: (
                "Zone: the stops that a route serves",
                line(palette.MUTED, width_mm, opacity=opacity, outlineColor=colour),
            ),
            False: ("Every stop is served (darker: by more routes)", line(palette.MUTED, width_mm, opacity=0.13)),
        }
        rules = []
        for zoned, (legend, band) in bands.items():
            if services := sorted({r.service.value for r in self.solution.routes if r.service.zoned is zoned}):
                where = f"""{self.where()} AND "service" IN ({", ".join(map(literal, services))})"""
                rules.append(Rule(legend, where, (placed(beside(f"{width_mm / 2:g}", width_mm / 1.5), band),)))
        return self.style(*rules)

    def segments(self) -> Style:
        first, second = (palette.offset_mm(lane, self.scale) for lane in (0, 1))
        at_termini = self.at_terminus(Direction.IN, "from_stop_id"), self.at_terminus(Direction.OUT, "to_stop_id")
        in_lane = beside(f'{first:g} + "lane" * {second - first:g}', 0.8 + self.reach_mm / 3, at_termini)
        rules = []
        for operation, look in palette.LINE_STYLES.items():
            if operation.value in set(self.segment_rows["operation"]):
                dashes = tuple(length * self.scale for length in look.dashes_mm)
                mark = line(palette.INK, look.width_mm * self.scale, dashes_mm=dashes, outlineColor='"colour"')
                rules.append(Rule(look.legend, self.where(operation=operation.value), (placed(in_lane, mark),)))
        return self.style(*rules, labels=(Label("", self.where()), self.joint_label()))

    def at_terminus(self, direction: Direction, column: str) -> str:
        """An expression for whether a segment runs in this direction, and has its route's terminus in this column."""
        places = self.view.findings.corridor.places
        tests = [equals(route=r.key, **{column: places[r.terminus].stop(direction).id}) for r in self.solution.routes]
        return f"{equals(direction=direction.key)} AND ({' OR '.join(tests) or 'FALSE'})"

    def joint_label(self) -> Label:
        """The joint headway of each shared stretch in the peak direction, beside the first of its routes."""
        first = """left("joint_routes", length("route") + 2) = "route" || ', '"""
        where = f"{self.where(direction=self.view.findings.peak.key)} AND {first}"
        middle = "line_interpolate_point($geometry, length($geometry) / 2)"
        return Label(
            _TOGETHER, where, middle, 7.5, fill=palette.SHARED, distance_mm=1.4 * self.reach_mm + 3.5, priority=3
        )

    def routes(self) -> Style:
        corridor = self.view.findings.corridor
        colours = palette.route_colours(self.solution, corridor)
        termini = [corridor.places[route.terminus].stop(Direction.IN) for route in self.solution.routes]
        rules, labels = [], []
        for number, route in enumerate(self.solution.routes):
            colour, where = colours[route.key], self.where(route=route.key)
            inside = termini[number + 1 :].count(termini[number])
            disc = placed(_TERMINUS, marker("circle", colour, 3.6 + 1.8 * inside, edge_mm=0.4))
            service = f"{palette.every(route.headway_minutes)}, {count(route.buses, 'bus')}"
            rules.append(Rule(f"{route.key} from {corridor.places[route.terminus].name}: {service}", where, (disc,)))
            label = self.label(""""route" || '  ' || "terminus_name\"""", where, route.terminus)
            labels.append(
                replace(label, at=_TERMINUS, size_points=8, colour=palette.ink_on(colour), fill=colour, leader=colour)
            )
        return self.style(*self.headed(*rules), labels=tuple(labels))

    def stops(self) -> Style:
        dot = marker("circle", palette.PAPER, 0.9, edge=palette.MUTED, edge_mm=0.15)
        return self.style(Rule("Stop", self.where(), (dot,)))

    def further_stop_styles(self) -> list[Style]:
        findings, period = self.view.findings, self.view.period
        return [
            Style(
                f"{period}: {stop_view.style}" if period else stop_view.style,
                self.headed(*stop_view.rules(findings, self.where())),
                description=f"{REGISTRY[self.solution.strategy].label}: {stop_view.label.lower()}",
            )
            for stop_view in stop_views(findings, self.solution)
        ]

    def tree_nodes(self) -> Style:
        downtown, junction = equals(kind="downtown"), equals(kind="junction")
        rules = [Rule("Downtown", downtown, (marker("square", palette.INK, 3.2, edge_mm=0.4),))]
        if self.view.findings.corridor.junctions:
            diamond = marker("diamond", palette.PAPER, 2.4, edge=palette.INK, edge_mm=0.3)
            rules.append(Rule("Branches meet", junction, (diamond,)))
        rules.append(Rule("End of the line", equals(kind="extreme"), (marker("circle", palette.INK, 1.0),)))
        return self.style(*rules, labels=(self.label('"stop_name"', downtown, DOWNTOWN),))

    def tree_arcs(self) -> Style:
        return self.style(Rule("Corridor", self.where(), (line(palette.INK, 0.15, opacity=0.25),)))


_DRAWERS: dict[str, Callable[[_Map], Style]] = {
    draw.__name__: draw
    for draw in (_Map.zones, _Map.segments, _Map.routes, _Map.stops, _Map.tree_nodes, _Map.tree_arcs)
}
