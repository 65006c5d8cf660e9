"""The corridor laid out straight, branch by branch, with downtown at the right. It needs no coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Floats
from ...model.solution import Route
from .. import palette
from . import lettering
from .labels import round_numbers, spread
from .sheet import LEADING, SMALL, Sheet

NAME_ROOM = 92.0
SLANT_DEGREES = 55.0
SLANTED_PITCH = 11.0


@dataclass(frozen=True)
class Branch:
    """The way from one end of the corridor to downtown."""

    path: tuple[int, ...]
    """From an extreme to downtown."""
    own: tuple[int, ...]
    """The start of the path, before it joins an earlier branch or reaches downtown."""


class Ruler:
    """Places along the sheet, by their distance from downtown, or their moving time where distances are unknown."""

    def __init__(self, sheet: Sheet, findings: Findings, left: float, right: float) -> None:
        self.sheet, self.corridor, self.left, self.right = sheet, findings.corridor, left, right
        self.lengths, self.unit = _link_lengths(findings)
        self.far = self.corridor.on_path @ self.lengths
        self.x: Floats = right - (right - left) * self.far / self.far.max()

    def branches(self) -> list[Branch]:
        """The corridor's branches, the longest first."""
        found, seen = [], {DOWNTOWN}
        for extreme in sorted(self.corridor.extremes, key=lambda place: -self.far[place]):
            path = self.corridor.paths[extreme]
            found.append(Branch(path, tuple(place for place in path if place not in seen)))
            seen.update(path)
        return found

    def draw_stops(self, y: float, places: Sequence[int], named: list[int]) -> float:
        """A line with a tick for each stop, under the names of some. Returns the line's y."""
        y, centres = self._level_names(y, named) or self._slanted_names(y, named)
        leaders = [
            [(centre, y + 1), (self.x[p], y + 7), (self.x[p], y + 10)] for p, centre in zip(named, centres, strict=True)
        ]
        y += 12
        self.sheet.lines(leaders, palette.MUTED, 0.4)
        self.sheet.lines([[(self.x[place], y - 2), (self.x[place], y + 2)] for place in places], palette.MUTED, 0.5)
        self.sheet.line([(self.x[places[0]], y), (self.x[places[-1]], y)], palette.MUTED, 0.9)
        self.sheet.marks([(self.x[place], y) for place in named if place != DOWNTOWN], 4.5)
        if DOWNTOWN in named:
            self.sheet.marks([(self.right, y)], 5.5, "s", palette.INK)
        return y

    def _level_names(self, y: float, named: list[int]) -> tuple[float, Floats] | None:
        """Names side by side, wrapped so as to stand nearest their stops, unless a word would be broken or lost."""
        sheet, gap = self.sheet, 11.0
        names = [lettering.legible(self.corridor.places[place].name) for place in named]
        tries = []
        for room in np.arange(NAME_ROOM, 35, -8):
            blocks = [lettering.wrap_evenly(name, room, SMALL) for name in names]
            widths = [max(lettering.width(line, SMALL) for line in block) + gap for block in blocks]
            whole = room == NAME_ROOM or all(" ".join(b) == name for b, name in zip(blocks, names, strict=True))
            if whole and sum(widths) <= sheet.right - sheet.left + gap:
                centres = spread(self.x[named], widths, sheet.left - gap / 2, sheet.right + gap / 2)
                tries.append((np.abs(centres - self.x[named]).max() + 12 * max(map(len, blocks)), blocks, centres))
        if not tries:
            return None
        _, blocks, centres = min(tries, key=lambda attempt: attempt[0])
        y += max(map(len, blocks)) * SMALL * LEADING
        for block, centre in zip(blocks, centres, strict=True):
            for number, line in enumerate(reversed(block)):
                sheet.text(centre, y - (number + 0.5) * SMALL * LEADING, line, SMALL, align="center")
        return y, centres

    def _slanted_names(self, y: float, named: list[int]) -> tuple[float, Floats]:
        """Names at a slant, and smaller where even so there are too many."""
        sheet, turn = self.sheet, np.radians(SLANT_DEGREES)
        names = [lettering.shorten(self.corridor.places[place].name, 110, SMALL) for place in named]
        lengths = np.array([lettering.width(name, SMALL) for name in names])
        after = SLANTED_PITCH * np.arange(len(names))[::-1]
        right = sheet.right - max(lengths * np.cos(turn) - after)
        pitch = min(SLANTED_PITCH, (right - sheet.left) / len(named))
        centres = spread(self.x[named], [pitch] * len(named), sheet.left, right)
        y += lengths.max() * np.sin(turn) + 4
        for name, centre in zip(names, centres, strict=True):
            sheet.text(centre, y - 2, name, SMALL * pitch / SLANTED_PITCH, degrees=SLANT_DEGREES)
        return y, centres

    def draw_guides(self, named: list[int], top: float, bottom: float) -> None:
        """A faint line down from each named stop."""
        guides = [[(self.x[place], top), (self.x[place], bottom)] for place in named]
        self.sheet.lines(guides, palette.FAINT, 0.4)

    def draw_scale(self, y: float) -> float:
        """The scale of distance from downtown, at `y`. Returns where its words end."""
        most = self.far.max()
        ticks = round_numbers(0, most, 8)
        xs = self.right - (self.right - self.left) * np.array(ticks) / most
        self.sheet.lines([[(self.left, y), (self.right, y)], *([(x, y), (x, y + 3)] for x in xs)], palette.MUTED)
        for tick, x in zip(ticks, xs, strict=True):
            self.sheet.text(x, y + 9, f"{tick:,.6g}", SMALL, palette.MUTED, align="center")
        middle = (self.left + self.right) / 2
        self.sheet.text(middle, y + 20, f"{self.unit} from downtown", SMALL, palette.MUTED, align="center")
        return y + 26


def _link_lengths(findings: Findings) -> tuple[Floats, str]:
    """The length of each place's link, and its unit: distance if known, else moving time, else one for each stop."""
    links = [place.link[findings.peak] for place in findings.corridor.places[1:]]
    if all(link.metres is not None for link in links) and any(link.metres for link in links):
        unit = {"km": "Kilometres", "mi": "Miles"}[findings.policy.distance_unit]
        return np.array([0.0, *(findings.policy.distance(link.metres or 0.0) for link in links)]), unit
    if any(link.minutes for link in links):
        return np.array([0.0, *(link.minutes for link in links)]), "Minutes of moving time"
    return np.array([0.0] + [1.0] * len(links)), "Stops"


def named_places(corridor: Corridor, routes: Sequence[Route], path: Sequence[int]) -> list[int]:
    """A path's ends and junctions, where these routes turn, and each zone's end unless one of those comes next."""
    named = {path[0], path[-1], *corridor.junctions, *(route.terminus for route in routes)}
    named |= {pass_.visits[end].place for route in routes for pass_ in route.passes for end in (0, -1)}
    ends = {end for route in routes for end in (route.peak_zone_end, route.light_zone_end) if end}
    return [place for place in path if place in named or (place in ends and corridor.places[place].next not in named)]
