"""The load profile: riders against the capacity offered, link by link (Furth, 1986, figure 5)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import Direction, Floats
from ...model.solution import Operation, Solution
from .. import palette, words
from .captions import design_sentence, heading
from .frequency import PITCH, FrequencyBars
from .labels import round_numbers
from .ruler import Branch, Ruler, named_places
from .sheet import BADGE, SMALL, Key, Sheet, badge_width

EMPTY = palette.pale(palette.FAINT, 0.62)
HATCH = "/////"
OFFERED: dict[str, Any] = {"linewidth": 1.1}
OFFERED_BEFORE: dict[str, Any] = {"linewidth": 0.9, "linestyle": (0, (4, 2))}
SIDES = {Direction.IN: -1, Direction.OUT: 1}
"""Inbound is drawn upward from the middle line, and outbound downward."""


@dataclass(frozen=True)
class Profile:
    """An hour's riders and capacity on the link inward of each place, those that an express bypasses included."""

    riders: Floats
    """``[route, direction, place]``"""
    offered: Floats
    """``[direction, place]``; a deadhead offers none."""

    @classmethod
    def of(cls, corridor: Corridor, solution: Solution) -> "Profile":
        riders, offered = np.zeros((len(solution.routes), 2, len(corridor))), np.zeros((2, len(corridor)))
        for number, route in enumerate(solution.routes):
            for pass_ in route.passes:
                for visit, after in pairwise(pass_.visits):
                    if visit.operation is not Operation.DEADHEAD:
                        links = corridor.on_path[visit.place] ^ corridor.on_path[after.place]
                        riders[number, pass_.direction, links] += visit.load
                        offered[pass_.direction, links] += route.capacity * pass_.trips_per_hour
        return cls(riders, offered)

    def empty_share(self, lengths: Floats) -> float:
        """The share of the capacity offered that goes unused, each link weighted by its length."""
        offered = (self.offered @ lengths).sum()
        return (
            float((np.maximum(self.offered - self.riders.sum(axis=0), 0) @ lengths).sum() / offered) if offered else 0
        )


def draw_load(sheet: Sheet, findings: Findings, solution: Solution) -> Axes:
    """A panel for each branch. A design that carries every rider is set against the baseline's capacity."""
    ruler = Ruler(sheet, findings, sheet.left + 42, sheet.right - 22)
    profile, baseline = Profile.of(findings.corridor, solution), findings.baseline
    if not (baseline and solution.carries_all) or solution in (findings.today, baseline):
        baseline = None
    chart = _Chart(ruler, solution, profile, baseline)
    empty = f"Along the corridor, {profile.empty_share(ruler.lengths):.0%} of the capacity runs empty"
    if baseline:
        empty += f", against {chart.baseline_profile.empty_share(ruler.lengths):.0%} with {chart.baseline_name}"
    title = "load and capacity, in riders an hour"
    y = heading(sheet, findings, title, design_sentence(findings, solution), f"{empty}.")
    for branch in ruler.branches():
        y = chart.draw_branch(y, branch) + 8
    y = ruler.draw_scale(y - 4)
    return sheet.finish(sheet.legend(y + 4, chart.keys()))


class _Chart:
    """A panel for each branch, all to one scale."""

    def __init__(self, ruler: Ruler, solution: Solution, profile: Profile, baseline: Solution | None) -> None:
        self.ruler, self.sheet, self.profile, self.compared = ruler, ruler.sheet, profile, baseline is not None
        self.baseline_profile = Profile.of(ruler.corridor, baseline) if baseline else profile
        self.baseline_name = words.label(baseline.strategy).lower() if baseline else ""
        self.before = before = self.baseline_profile.offered
        self.frequencies = FrequencyBars(ruler, solution)
        self.routes, self.colours = solution.routes, palette.route_colours(solution, ruler.corridor)
        self.tops = np.maximum.reduce([profile.offered, before, profile.riders.sum(axis=0)])
        spans = [self.tops[:, list(branch.own)].max(axis=1).sum() for branch in ruler.branches()]
        self.points_a_rider = min(190 / max(*spans, 1), 270 / max(sum(spans), 1))
        self.ticks = round_numbers(0, self.tops.max(), int(self.tops.max() * self.points_a_rider / 15) + 1)[1:]
        self.stack_order = np.argsort([-ruler.far[route.terminus] for route in solution.routes], kind="stable")

    def draw_branch(self, y: float, branch: Branch) -> float:
        ruler, links = self.ruler, list(branch.own)
        places = branch.path[: len(links) + 1]
        named = named_places(ruler.corridor, self.routes, places)
        top = ruler.draw_stops(y, places, named) + 4
        heights = np.maximum(self.tops[:, links].max(axis=1) * self.points_a_rider + 6, 20)
        zero, bottom = top + heights[Direction.IN], top + heights.sum()
        edges = ruler.x[list(places)]
        for direction in Direction:
            self._draw_grid(edges, zero, direction, heights[direction])
        ruler.draw_guides(named, top, bottom)
        for direction in Direction:
            self._draw_side(edges, zero, direction, links)
        self.sheet.line([(edges[0], zero), (edges[-1], zero)], palette.PAPER, 1.6)
        self.sheet.text(edges[0] - 4, zero, "0", SMALL, palette.MUTED, align="right")
        for way, bars in self.frequencies.rows(places).items():
            self.frequencies.draw(bottom + PITCH / 2, bars)
            tag = "Each way" if way is None else way.word.capitalize()
            self.sheet.text(edges[0] - 4, bottom + PITCH / 2, tag, SMALL, palette.MUTED, align="right")
            bottom += PITCH
        return bottom

    def _draw_grid(self, edges: Floats, zero: float, direction: Direction, height: float) -> None:
        for riders in (tick for tick in self.ticks if tick * self.points_a_rider < height - 3):
            y = zero + SIDES[direction] * riders * self.points_a_rider
            self.sheet.line([(edges[0], y), (edges[-1], y)], EMPTY, 0.5)
            self.sheet.text(edges[0] - 4, y, f"{riders:,.6g}", SMALL, palette.MUTED, align="right")
        name = (direction.word if height > 42 else direction.key).capitalize()
        self.sheet.text(edges[0] - 37, zero + SIDES[direction] * height / 2, name, SMALL, align="center", degrees=90)

    def _draw_side(self, edges: Floats, zero: float, direction: Direction, links: list[int]) -> None:
        sheet, scale = self.sheet, SIDES[direction] * self.points_a_rider

        def steps(riders: Floats) -> Floats:
            return np.column_stack([np.repeat(edges, 2)[1:-1], zero + scale * np.repeat(riders, 2)])

        def band(low: Floats, high: Floats) -> Floats:
            return np.concatenate([steps(low), steps(high)[::-1]])

        offered, before = self.profile.offered[direction, links], self.before[direction, links]
        loads = self.profile.riders[self.stack_order, direction][:, links]
        keys = [self.routes[number].key for number in self.stack_order]
        stack = np.concatenate([np.zeros((1, len(links))), loads.cumsum(axis=0)])
        sheet.fill(band(stack[0], offered), EMPTY)
        if (before > offered).any():
            sheet.fill(band(offered, np.maximum(before, offered)), palette.pale(palette.GAIN, 0.55), HATCH)
        for key, (low, high) in zip(keys, pairwise(stack), strict=True):
            if (high > low).any():
                sheet.fill(band(low, high), self.colours[key])
                sheet.line(steps(low), palette.PAPER, 0.4)
        if self.compared:
            sheet.line(steps(before), palette.MUTED, **OFFERED_BEFORE)
        sheet.line(steps(offered), palette.INK, **OFFERED)
        for key, (low, high) in zip(keys, pairwise(zero + scale * stack), strict=True):
            self._name_band(key, edges, np.minimum(low, high), np.maximum(low, high))

    def _name_band(self, key: str, edges: Floats, tops: Floats, bottoms: Floats) -> None:
        """Put a route's key where its band is roomiest, if it fits: in greyscale that is what tells the bands apart."""
        wide = badge_width(key)
        best = (BADGE - 2.5, 0.0, 0.0)
        for left in np.arange(edges[0] + 2, edges[-1] - wide - 2, 3):
            under = (edges[:-1] < left + wide) & (edges[1:] > left)
            top, bottom = tops[under].max(), bottoms[under].min()
            best = max(best, (bottom - top, left, (top + bottom) / 2))
        if best[1]:
            self.sheet.route_key(best[1], best[2], key, self.colours[key])

    def keys(self) -> list[Key]:
        sheet = self.sheet
        keys = [Key(sheet.swatch(colour), f"Riders on route {key}") for key, colour in self.colours.items()]
        keys += [Key(sheet.swatch(EMPTY), "Empty capacity"), Key(sheet.stroke(**OFFERED), "Capacity offered")]
        if self.compared:
            keys.append(Key(sheet.stroke(palette.MUTED, **OFFERED_BEFORE), f"Capacity of {self.baseline_name}"))
        if (self.before > self.profile.offered).any():
            keys.append(Key(sheet.swatch(palette.pale(palette.GAIN, 0.55), HATCH), "Empty capacity removed"))
        return keys + self.frequencies.keys()
