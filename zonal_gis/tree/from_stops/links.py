"""The ways between neighbouring sites, over the streets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...geo import Plane, cut_line, join_lines, line_metres, metres_along
from ...model.places import Direction, Floats, Way
from ...model.policy import Policy
from ...read.streets.network import Lines
from ..streets.graph import RELUCTANCE, Graph, Router
from ..streets.snapping import snap
from .joining import OFF_STREET_KMH

OFF_MOTORWAYS = np.array([5.0, 3.0, 1.0, 1.0, 1.0, 1.0])
"""By rank, how much longer a minute seems to a bus that is calling at stops."""
DETOUR, DETOUR_METRES = 2.0, 200.0
"""A drive is worth a note if it is this many times as long as the straight line and this distance together."""


@dataclass(frozen=True, eq=False)
class Outline:
    """A tree of sites. Its root is the terminal, and each site comes after its next one."""

    next: Sequence[int]
    rows: Sequence[tuple[int | None, int | None]]
    """Each site's inbound and outbound stop."""
    inbound: np.ndarray
    """The heading toward downtown at each site."""

    def row(self, site: int, direction: Direction) -> int:
        """That direction's stop, else the other's."""
        return next(row for row in (self.rows[site][direction], *self.rows[site]) if row is not None)


class Links:
    """Each site's link to the next, both ways. A bus drives from stop to stop of its own direction."""

    def __init__(self, outline: Outline, lines: Lines, stops: Floats, plane: Plane, policy: Policy) -> None:
        self._outline, self._plane, self._share = outline, plane, policy.street_speed_share
        self._count = len(outline.next)
        self._points = stops[[outline.row(site, d) for d in Direction for site in range(self._count)]]
        lines, snaps = snap(lines, self._points, np.concatenate([outline.inbound, -outline.inbound]))
        self._feet = np.where(snaps.points[:, None] < 0, self._points, lines.points[snaps.points])
        self._graph = Graph(lines, snaps.points)
        self._router = Router(self._graph, np.zeros(2 * self._count, complex))
        self._minutes = self._graph.minutes(policy.motorway_kmh)
        self._turns = self._router.weighted(self._minutes * (OFF_MOTORWAYS * RELUCTANCE**0.5)[self._graph.ranks])
        self.straight: set[int] = set()
        """The sites whose links are straight lines, for want of streets."""
        self.detours: set[int] = set()
        """The sites from which the streets go a long way round to the next stop."""
        self.ways = [dict(self._ways(direction)) for direction in Direction]

    def _ways(self, direction: Direction) -> Iterator[tuple[int, Way]]:
        outline = self._outline
        beyond = np.bincount(outline.next[1:], minlength=self._count)
        called = [
            site == 0 or beyond[site] != 1 or rows[direction] is not None for site, rows in enumerate(outline.rows)
        ]
        for site in (site for site in range(1, self._count) if called[site]):
            chain = [site, outline.next[site]]
            while not called[chain[-1]]:
                chain.append(outline.next[chain[-1]])
            order = 1 if direction is Direction.IN else -1
            halts = [direction * self._count + passed for passed in chain[::order]]
            whole = self._drive(halts[0], halts[-1])
            if whole is None:
                self.straight.add(site)
                line = self._plane.to_degrees(self._feet[[halts[0], halts[-1]]])
                whole = 0.06 * line_metres(line) / OFF_STREET_KMH, line
            elif line_metres(whole[1]) > DETOUR * (line_metres(whole[1][[0, -1]]) + DETOUR_METRES):
                self.detours.add(site)
            yield from zip(chain[:-1], self._cut(*whole, halts[1:-1])[::order], strict=True)

    def _drive(self, start: int, end: int) -> tuple[float, Floats] | None:
        """The free-flow minutes and the line from one halt to another. A short search nearly always finds it."""
        ends = self._feet[[start, end]]
        for limit in (2 + np.hypot(*(ends[1] - ends[0])) / 100, np.inf):
            (path,) = self._router.paths_from(self._turns, start, [end], limit)
            if path:
                line = self._graph.line(path.edges) if len(path.edges) else ends
                return float(self._minutes[path.edges].sum()), self._plane.to_degrees(line)
        return None

    def _cut(self, minutes: float, line: Floats, passed: list[int]) -> list[Way]:
        """A drive in pieces, parted where it comes nearest to each stop of the other direction."""
        along = metres_along(line)
        marks = np.linspace(0, along[-1], int(along[-1] / 10) + 2)
        spots = np.interp(marks, along, self._plane.to_metres(line) @ (1, 1j))
        cuts = np.maximum.accumulate([marks[np.abs(spots - self._points[halt] @ (1, 1j)).argmin()] for halt in passed])
        pace = minutes / self._share / max(along[-1], 1e-9)
        return [
            Way(float(pace * (end - start)), float(end - start), cut_line(line, start, end))
            for start, end in pairwise([0, *cuts, along[-1]])
        ]

    def through(self, sites: Sequence[int], direction: Direction) -> Way:
        """The links of some sites, listed from the outermost, as one way."""
        ways = [self.ways[direction][site] for site in sites[:: 1 if direction is Direction.IN else -1]]
        if not ways:
            return Way()
        line = join_lines(way.line for way in ways if way.line is not None)
        return Way(sum(way.minutes for way in ways), line_metres(line), line)
