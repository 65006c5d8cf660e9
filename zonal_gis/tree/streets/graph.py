"""The directed graph of the streets near some stops, and the paths that a driver would take on it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ...geo import Plane, join_lines
from ...model.places import Flags, Floats, Ints
from ...read.streets.network import Lines, Streets, surroundings
from ...read.streets.reading import not_covering
from ...read.streets.roads import Rank
from .snapping import mend_gaps

RELUCTANCE = np.array([1.0, 1.0, 1.0, 1.25, 1.8, 4.0])
"""By rank, how much longer a minute seems to a driver who is choosing a path. It keeps buses off back streets."""
TURN_MINUTES = 0.15
U_TURN_MINUTES = 6.0
"""What a right angle and a U-turn weigh in that choice."""
U_TURN_COSINE = -0.87
"""A turn of more than 150 degrees is a U-turn."""


def lines_near(streets: Streets, points: Floats, plane: Plane) -> Lines:
    """The streets around some points, in metres on a plane."""
    near = streets.lines.touching(surroundings(points))
    if not len(near.segments):
        raise not_covering(streets.name)
    flat = replace(near, points=plane.to_metres(near.points))
    return flat if streets.noded else mend_gaps(flat)


@dataclass(frozen=True, eq=False)
class Path:
    """A drive through a `Graph`: its edges in order, and how many U-turns it makes."""

    edges: Ints
    u_turns: int


class Graph:
    """Edges run between junctions and stops, one for each direction in which a bus may drive.

    Parameters
    ----------
    lines
        In metres.
    stops
        The number of each stop's point; -1 for one that is off the streets.
    """

    def __init__(self, lines: Lines, stops: Ints) -> None:
        nodes = lines.nodes
        self.stop_nodes = np.where(stops < 0, -1, nodes[stops])
        self._points = lines.points
        breaks = np.flatnonzero(lines.ends | (np.bincount(nodes)[nodes] > 1) | np.isin(nodes, self.stop_nodes))
        along = np.concatenate([[0], np.hypot(*np.diff(lines.points, axis=0).T).cumsum()])
        ones, others = breaks[:-1], breaks[1:]
        real = (lines.line[ones] == lines.line[others]) & (along[others] - along[ones] > 1e-3)
        ones, others = ones[real], others[real]
        kmh = lines.kmh[lines.line[ones]].T.ravel()
        self._first, self._last = np.concatenate([ones, others])[kmh > 0], np.concatenate([others, ones])[kmh > 0]
        self.tails, self.heads = nodes[self._first], nodes[self._last]
        self.kmh: Floats = kmh[kmh > 0]
        self.metres: Floats = np.abs(along[self._last] - along[self._first])
        self.ranks: Ints = lines.ranks[lines.line[self._first]]
        self.motorway: Flags = self.ranks <= Rank.EXPRESSWAY
        self.leaving = self._heading(along, self._first, self._last)
        self.arriving = -self._heading(along, self._last, self._first)

    def _heading(self, along: Floats, starts: Ints, ends: Ints) -> np.ndarray:
        """The direction of each edge's first ten metres."""
        reach = along[starts] + np.sign(ends - starts) * np.minimum(self.metres, 10)
        places = self._points @ (1, 1j)
        steps = np.interp(reach, along, places) - places[starts]
        return steps / np.maximum(np.abs(steps), 1e-9)

    def minutes(self, motorway_kmh: float) -> Floats:
        """Each edge's free-flow time, with motorways no faster than this."""
        return 0.06 * self.metres / np.where(self.motorway, np.minimum(self.kmh, motorway_kmh), self.kmh)

    def line(self, edges: Ints) -> Floats:
        """One or more edges, end to end, in metres."""
        ends = zip(self._first[edges], self._last[edges], strict=True)
        return join_lines(self._points[a : b + 1] if a < b else self._points[b : a + 1][::-1] for a, b in ends)


class Router:
    """Searches over the turns between a graph's edges, so that they can weigh turns and shun U-turns.

    Each stop adds two edges of no length, one to set out from and one to arrive at, which point the way that its bus
    does. A heading of 0 lets the bus set out or arrive in any direction.
    """

    def __init__(self, graph: Graph, headings: np.ndarray) -> None:
        self._edges, self._stops = len(graph.tails), len(headings)
        nowhere = np.full(self._stops, -1)
        tails = np.concatenate([graph.tails, nowhere, graph.stop_nodes])
        heads = np.concatenate([graph.heads, graph.stop_nodes, nowhere])
        self._leaving = np.concatenate([graph.leaving, headings, headings])
        self._arriving = np.concatenate([graph.arriving, headings, headings])
        order = np.argsort(tails, kind="stable")
        first = np.searchsorted(tails[order], heads)
        exits = np.where(heads < 0, 0, np.searchsorted(tails[order], heads, "right") - first)
        self._rows = np.concatenate([[0], exits.cumsum()])
        before = np.repeat(np.arange(len(heads)), exits)
        self._after = order[np.arange(len(before)) + (first - self._rows[:-1])[before]]
        cosines = self._cosines(before, self._after)
        self._turns = np.where(cosines < U_TURN_COSINE, U_TURN_MINUTES, TURN_MINUTES * (1 - cosines) ** 2) + 1e-9

    def _cosines(self, before: Ints, after: Ints) -> Floats:
        turns = self._leaving[after] * self._arriving[before].conj()
        return np.where(turns == 0, 1, turns.real)

    def weighted(self, weights: Floats) -> csr_matrix:
        """The turns, each weighing what the edge after it does, and its own angle."""
        size = len(self._leaving)
        after = np.concatenate([weights, np.zeros(2 * self._stops)])[self._after]
        return csr_matrix((self._turns + after, self._after, self._rows), (size, size))

    def paths_from(self, turns: csr_matrix, stop: int, others: list[int], limit: float = np.inf) -> list[Path | None]:
        """From one stop to each of some others, by one search. None where there is no path within the limit."""
        trails = _trails(turns, self._edges + stop, [self._edges + self._stops + other for other in others], limit)
        return [self._path(trail[::-1]) for trail in trails]

    def paths_to(self, turns: csr_matrix, stop: int, others: list[int]) -> list[Path | None]:
        """To one stop from each of some others, by one search."""
        ends = [self._edges + other for other in others]
        return [self._path(trail) for trail in _trails(turns.T, self._edges + self._stops + stop, ends, np.inf)]

    def _path(self, trail: list[int]) -> Path | None:
        steps = np.array(trail, np.intp)
        u_turns = int((self._cosines(steps[:-1], steps[1:]) < U_TURN_COSINE).sum())
        return Path(steps[1:-1], u_turns) if len(trail) > 1 else None


def _trails(turns: csr_matrix, root: int, ends: list[int], limit: float) -> list[list[int]]:
    """From each end back to the root of one search; the end alone where the search does not reach it."""
    _, previous = dijkstra(turns, indices=root, return_predecessors=True, limit=limit)
    trails = [[end] for end in ends]
    for trail in trails:
        while (step := int(previous[trail[-1]])) >= 0:
            trail.append(step)
    return trails
