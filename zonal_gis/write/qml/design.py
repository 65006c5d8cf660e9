"""The styles of a study's six layers: one for each strategy, and for the stops, who gains and who loses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction
from ...model.solution import Solution
from ...phrases import count
from .. import palette
from ..layers import layer_columns
from .changes import CHANGE_STYLE, change_rules
from .document import Rule, Style
from .symbols import Label, beside, line, marker, placed
from .text import equals, literal, map_tip

if TYPE_CHECKING:
    from pandas import DataFrame

_WAY = """"direction" || 'bound'"""
_EVERY = """'Every ' || round("headway_minutes", 1) || ' min'"""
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
        """'Against conventional: wait ' || round("wait_change_minutes", 1) || ' min, ride ' || """
        """round("ride_change_minutes", 1) || ' min'""",
    ),
    "tree_nodes": ('"stop_name"', 'title("kind")'),
    "tree_arcs": (
        """"outer_stop_name" || ' to ' || "inner_stop_name\"""",
        """'Owned by the path from ' || "path_name\"""",
    ),
}
"""Each layer's map tip, as expressions: its title, then its lines."""

_TERMINUS = "start_point($geometry)"


def design_styles(findings: Findings, name: str, segments: "DataFrame") -> list[Style]:
    """A layer's styles, the default first. `segments` is that layer, with every strategy's rows."""
    others = [one for one in findings.solutions.values() if one and one is not findings.shown]
    maps = [_Map(findings, one, segments[segments["strategy"] == one.strategy]) for one in (findings.shown, *others)]
    styles = [getattr(one, name)() for one in maps]
    if name == "stops":
        styles += _change_styles(maps)
    title, *lines = _TIPS[name]
    if findings.demand.assumed:
        lines.insert(0, literal("Assumed riders"))
    aliases = {column.name: column.label for column in layer_columns(findings, name)}
    return [replace(style, aliases=aliases, title=title, map_tip=map_tip(title, lines)) for style in styles]


def _change_styles(maps: "list[_Map]") -> Iterator[Style]:
    for one in maps:
        if one.findings.change(one.solution):
            name = CHANGE_STYLE if one is maps[0] else f"{CHANGE_STYLE} ({one.solution.strategy})"
            yield Style(name, one.headed(*change_rules(one.findings, one.solution)))


@dataclass(frozen=True)
class _Map:
    """One strategy's style of each layer. Each layer draws where no other does, so their order does not matter."""

    findings: Findings
    solution: Solution
    lines: "DataFrame"

    @property
    def lanes(self) -> int:
        return int(max(self.lines["lane"], default=0)) + 1

    @property
    def scale(self) -> float:
        return palette.line_scale(self.lanes)

    @property
    def reach_mm(self) -> float:
        """From the street to the far side of the outermost lane."""
        return self.lanes * palette.LANE_MM * self.scale

    def where(self, **values: str) -> str:
        return equals(strategy=self.solution.strategy, **values)

    def headed(self, *rules: Rule) -> tuple[Rule, ...]:
        """The rules, under a warning where the riders are assumed."""
        return (Rule("Assumed riders", "FALSE"), *rules) if self.findings.demand.assumed else rules

    def style(self, *rules: Rule, labels: tuple[Label, ...] = ()) -> Style:
        return Style(self.solution.strategy, rules, labels)

    def label(self, text: str, where: str, place: int) -> Label:
        """A place's label: clear of the lanes, and toward the middle of the map, lest it run off the edge."""
        lons = [one.stop(Direction.IN).lon or 0.0 for one in self.findings.corridor.places]
        leftward = 2 * lons[place] > min(lons) + max(lons)
        return Label(text, where, distance_mm=1.4 * self.reach_mm + 2.5, leftward=leftward, priority=10)

    def zones(self) -> Style:
        width_mm, opacity = self.reach_mm + 1.5, 1 - palette.ZONE_PALENESS
        colour = f"""set_color_part("colour", 'alpha', {round(255 * opacity)})"""
        band = line(palette.ROUTE_COLOURS[0], width_mm, opacity=opacity, outlineColor=colour)
        return self.style(
            Rule("Service zone", self.where(), (placed(beside(f"{width_mm / 2:g}", width_mm / 1.5), band),))
        )

    def segments(self) -> Style:
        first, second = (palette.offset_mm(lane, self.scale) for lane in (0, 1))
        in_lane = beside(f'{first:g} + "lane" * {second - first:g}', 0.8 + self.reach_mm / 3)
        rules = []
        for operation, look in palette.LINE_STYLES.items():
            if operation.value in set(self.lines["operation"]):
                dashes = tuple(length * self.scale for length in look.dashes_mm)
                mark = line(palette.INK, look.width_mm * self.scale, dashes_mm=dashes, outlineColor='"colour"')
                rules.append(Rule(look.legend, self.where(operation=operation.value), (placed(in_lane, mark),)))
        return self.style(*rules, labels=(Label("", self.where()),))

    def routes(self) -> Style:
        colours = palette.route_colours(self.solution)
        termini = [self.findings.corridor.places[route.terminus].stop(Direction.IN) for route in self.solution.routes]
        rules, labels = [], []
        for number, route in enumerate(self.solution.routes):
            colour, where = colours[route.key], self.where(route=route.key)
            inside = termini[number + 1 :].count(termini[number])
            disc = placed(_TERMINUS, marker("circle", colour, 3.6 + 1.8 * inside, edge_mm=0.4))
            terminus = self.findings.corridor.places[route.terminus].name
            service = f"every {round(route.headway_minutes, 1):g} min, {count(route.buses, 'bus')}"
            rules.append(Rule(f"{route.key} from {terminus}: {service}", where, (disc,)))
            label = self.label(""""route" || '  ' || "terminus_name\"""", where, route.terminus)
            labels.append(replace(label, at=_TERMINUS, size_points=8, colour=palette.ink_on(colour), fill=colour))
        return self.style(*self.headed(*rules), labels=tuple(labels))

    def stops(self) -> Style:
        dot = marker("circle", palette.PAPER, 0.9, edge=palette.MUTED, edge_mm=0.15)
        return self.style(Rule("Stop", self.where(), (dot,)))

    def tree_nodes(self) -> Style:
        downtown, junction = equals(kind="downtown"), equals(kind="junction")
        return self.style(
            Rule("Downtown", downtown, (marker("square", palette.INK, 3.2, edge_mm=0.4),)),
            Rule("Junction", junction, (marker("diamond", palette.PAPER, 2.4, edge=palette.INK, edge_mm=0.3),)),
            Rule("Extreme", equals(kind="extreme"), (marker("circle", palette.INK, 1.0),)),
            labels=(self.label('"stop_name"', downtown, DOWNTOWN),),
        )

    def tree_arcs(self) -> Style:
        return self.style(Rule("Corridor", self.where(), (line(palette.INK, 0.15, opacity=0.25),)))
