"""Streets as lines, and the nodes where they meet."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...geo import METRES_PER_DEGREE, Plane
from ...model.places import Flags, Floats, Ints
from .roads import Rank

MARGIN_METRES = 4000.0
MARGIN_SHARE = 0.3
"""Streets are near a corridor within this distance of its bounds, or this share of its extent if that is more."""
GRID_METRES = 0.005
"""Points this close are one."""


def surroundings(points: Floats) -> tuple[float, ...]:
    """The west, south, east and north of the streets that are near these points."""
    plane = Plane.around(points)
    flat = plane.to_metres(points)
    margin = max(MARGIN_METRES, MARGIN_SHARE * float(np.hypot(*(flat.max(axis=0) - flat.min(axis=0)))))
    degrees = margin / METRES_PER_DEGREE / np.array([np.cos(np.radians(plane.lat)), 1])
    return (*(points.min(axis=0) - degrees).tolist(), *(points.max(axis=0) + degrees).tolist())


@dataclass(frozen=True, eq=False)
class Lines:
    """Many lines, end to end in one array. A segment has the number of its first point."""

    points: Floats
    line: Ints
    """For each point, its row of `roads`. The points of a line are consecutive."""
    roads: Floats
    """For each line, the fields of its `Road`."""

    @property
    def ranks(self) -> Ints:
        return self.roads[:, 0].astype(np.intp)

    @property
    def kmh(self) -> Floats:
        """``kmh[line, backward]``"""
        return self.roads[:, 1:3]

    @cached_property
    def segments(self) -> Ints:
        return np.flatnonzero(self.line[1:] == self.line[:-1])

    @cached_property
    def ends(self) -> Flags:
        """For each point, whether it is its line's first or last."""
        return (np.diff(self.line, prepend=-1) != 0) | (np.diff(self.line, append=-1) != 0)

    def only(self, keep: Flags) -> "Lines":
        """Some of the points."""
        return replace(self, points=self.points[keep], line=self.line[keep])

    def touching(self, box: tuple[float, ...]) -> "Lines":
        """The lines whose bounds reach into a box."""
        firsts = np.flatnonzero(np.diff(self.line, prepend=-1))
        low, high = np.minimum.reduceat(self.points, firsts), np.maximum.reduceat(self.points, firsts)
        inside = ((high >= box[:2]) & (low <= box[2:])).all(axis=1)
        return self.only(np.repeat(inside, np.diff(firsts, append=len(self.line))))

    def with_points(self, segments: Ints, points: Floats) -> tuple["Lines", Ints]:
        """The same lines, bent through a new point on each of these segments; and the new points' numbers."""
        order = np.lexsort((np.hypot(*(points - self.points[segments]).T), segments))
        at = segments[order] + 1
        numbers = np.empty(len(order), np.intp)
        numbers[order] = at + np.arange(len(order))
        bent = np.insert(self.points, at, points[order], axis=0)
        return replace(self, points=bent, line=np.insert(self.line, at, self.line[at])), numbers

    @cached_property
    def nodes(self) -> Ints:
        """For each point, a number that it shares with the points that it joins. Points are in metres.

        Lines join where they share a point, unless they are on different levels and each level carries straight on
        there, as a bridge and the street beneath it do.
        """
        grid = np.round(self.points / GRID_METRES).astype(np.int64)
        spots = np.unique(grid[:, 0] * 2**32 + grid[:, 1], return_inverse=True)[1]
        levels = self.roads[self.line, 3].astype(np.int64)
        floors, floor = np.unique(spots * 32 + levels + 16, return_inverse=True)
        steps = (self.points[self.segments + 1] - self.points[self.segments]) @ (1, 1j)
        arms = np.concatenate([steps, -steps]) / np.maximum(np.tile(np.abs(steps), 2), 1e-9)
        owners = floor[np.concatenate([self.segments, self.segments + 1])]
        lean = np.hypot(*(np.bincount(owners, part, len(floors)) for part in (arms.real, arms.imag)))
        stops_here = lean > 0.5 * np.bincount(owners, minlength=len(floors))
        joined = np.bincount(floors // 32, stops_here) > 0
        return np.where(joined[spots], np.searchsorted(floors, spots * 32), floor)

    def split(self) -> list[Floats]:
        return np.split(self.points, np.flatnonzero(np.diff(self.line)) + 1) if len(self.line) else []


@dataclass(frozen=True, eq=False, repr=False)
class Streets:
    """The streets that a bus may drive. `read_streets` makes one; its attributes are not part of the interface."""

    lines: Lines
    """In degrees."""
    name: str
    noded: bool
    """Whether lines that meet are known to share a point exactly."""
    notes: tuple[str, ...] = ()
    credits: tuple[str, ...] = ()
    inputs: Mapping[str, object] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Streets {self.name}: {len(self.lines.roads):,} lines>"

    def backdrop(self, points: Floats, most: int = 3000) -> tuple[Floats, ...]:
        """The main streets near these points, and the side streets too if a map has room for them."""
        near = self.lines.touching(surroundings(points))
        lowest = Rank.RESIDENTIAL if len(np.unique(near.line)) <= most else Rank.MAIN
        return tuple(near.only(near.ranks[near.line] <= lowest).split())
