"""Bars along the corridor that say how often a bus comes where routes overlap."""

from collections.abc import Sequence
from itertools import groupby

from ...model.places import Direction
from ...model.solution import Solution
from .. import palette
from ..layers.sharing import JointService, is_shared, joint_services
from . import lettering
from .captions import gap_words
from .ruler import Ruler
from .sheet import SMALL, Key, box

PITCH = 11.5

_Bar = tuple[float, float, JointService]
"""Its left and right on the sheet, and the service between them."""


class FrequencyBars:
    """A row of bars for each direction, or one for both where they are alike. With no overlap there are none."""

    def __init__(self, ruler: Ruler, solution: Solution) -> None:
        self.ruler, self.solution = ruler, solution
        self.services = joint_services(ruler.corridor, solution)
        self.drawn = False

    def rows(self, path: Sequence[int]) -> dict[Direction | None, list[_Bar]]:
        """The bars along places that lead inward, by direction. None stands for both."""
        inbound, outbound = (self._bars(path, direction) for direction in Direction)
        if not any(is_shared(self.solution, service) for _, _, service in (*inbound, *outbound)):
            return {}
        return {None: inbound} if inbound == outbound else {Direction.IN: inbound, Direction.OUT: outbound}

    def _bars(self, path: Sequence[int], direction: Direction) -> list[_Bar]:
        bars, x = [], self.ruler.x
        for service, same in groupby(range(len(path) - 1), lambda link: self.services.get((direction, path[link]))):
            links = list(same)
            if service:
                bars.append((x[path[links[0]]], x[path[links[-1] + 1]], service))
        return bars

    def draw(self, y: float, bars: list[_Bar]) -> None:
        """One row, centred on `y`. Each bar has the fullest words that fit in it."""
        sheet, self.drawn = self.ruler.sheet, True
        for left, right, service in bars:
            inset = min(0.6, (right - left) / 4)
            sheet.fill(box(left + inset, y - PITCH / 2 + 0.8, right - inset, y + PITCH / 2 - 0.8), palette.SHARED)
            every, gaps = palette.every(service.headway_minutes), gap_words(service)
            brief = every.removeprefix("every ")
            forms = [f"{every} on average: {gaps}", gaps] if gaps else []
            for words in (*forms, every, brief, brief.removesuffix(" min")):
                if lettering.width(words, SMALL) < right - left - 3:
                    sheet.text((left + right) / 2, y, words, SMALL, align="center")
                    break

    def keys(self) -> list[Key]:
        """The legend's entry, once a row has been drawn."""
        words = "Minutes between the buses that serve every stop there"
        return [Key(self.ruler.sheet.swatch(palette.SHARED), words)] if self.drawn else []
