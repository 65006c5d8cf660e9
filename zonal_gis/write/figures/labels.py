"""Finding room for labels: anywhere in a frame, or side by side along a line."""

from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ...model.places import Floats

CELL = 2.0
"""The side of a cell of the grid that records what is taken, in points."""
CLEAR = 4.0
"""The room left around a label."""


@dataclass(frozen=True)
class Box:
    """A rectangle on a sheet, in points from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    def nearest(self, point: ArrayLike) -> Floats:
        return np.clip(point, (self.left, self.top), (self.right, self.bottom))


def evenly(line: Floats, step: float) -> Floats:
    """The line again, through points that are at most `step` apart and evenly spaced."""
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    at = np.linspace(0, along[-1], int(along[-1] / step) + 2)
    return np.column_stack([np.interp(at, along, line[:, axis]) for axis in (0, 1)])


class Room:
    """What is drawn in a frame so far. A label takes the nearest place that hides least, and never hides a label."""

    LINE, LABEL = 3.0, 1e4
    """What it costs to hide a cell, in points of distance from the label's own point."""

    def __init__(self, frame: Box) -> None:
        self.frame = frame
        self._points: list[Floats] = []
        self._origin = np.array([frame.left, frame.top])
        self._cost = np.zeros((int((frame.right - frame.left) / CELL) + 1, int((frame.bottom - frame.top) / CELL) + 1))

    def _cells(self, points: ArrayLike) -> np.ndarray:
        return np.clip(((points - self._origin) / CELL).astype(int), 0, np.array(self._cost.shape) - 1)

    def take_line(self, line: ArrayLike, half_width: float = 2.0, cost: float = LINE) -> None:
        """Record a line, with the cost of hiding each of its cells."""
        points = evenly(np.asarray(line, float), CELL / 2)
        reach = np.linspace(-half_width, half_width, int(2 * half_width / CELL) + 2)
        around = np.stack(np.meshgrid(reach, reach), axis=-1).reshape(-1, 1, 2)
        x, y = self._cells((points + around).reshape(-1, 2)).T
        self._cost[x, y] = np.maximum(self._cost[x, y], cost)

    def _under(self, box: Box, margin: float = 0.0) -> Floats:
        corners = np.array([(box.left - margin, box.top - margin), (box.right + margin, box.bottom + margin)])
        (left, top), (right, bottom) = self._cells(corners)
        return self._cost[left : right + 1, top : bottom + 1]

    def cost(self, box: Box, margin: float) -> float:
        """The cost of hiding what is under a box and a margin around it."""
        return float(self._under(box, margin).sum())

    def take_box(self, box: Box) -> None:
        """Record a box that no label may hide."""
        self._under(box)[:] = self.LABEL

    def take_point(self, point: ArrayLike, radius: float) -> None:
        """Record a mark. Labels of other marks keep away from it, lest they be taken for its own."""
        self._points.append(np.asarray(point, float))
        x, y = self._points[-1]
        self.take_box(Box(x - radius, y - radius, x + radius, y + radius))

    def place(self, point: ArrayLike, wide: float, high: float) -> Box | None:
        """Take the best box of this size for a label of the point; None where every one would hide a label."""
        point = np.asarray(point, float)
        across, down = int((wide + 2 * CLEAR) / CELL) + 2, int((high + 2 * CLEAR) / CELL) + 1
        sums = np.pad(self._cost.cumsum(0).cumsum(1), ((1, 0), (1, 0)))
        hidden = sums[across:, down:] - sums[:-across, down:] - sums[across:, :-down] + sums[:-across, :-down]
        lefts = self.frame.left + CLEAR + CELL * np.arange(hidden.shape[0])
        tops = self.frame.top + CLEAR + CELL * np.arange(hidden.shape[1])

        def distance(to: Floats, inset: float = 0.0) -> Floats:
            """From every box, or with an `inset` of 1 from its centre."""
            off_x = np.abs(lefts + wide / 2 - to[0]) - (1 - inset) * wide / 2
            off_y = np.abs(tops + high / 2 - to[1]) - (1 - inset) * high / 2
            return np.sqrt(np.maximum(off_x, 0)[:, None] ** 2 + np.maximum(off_y, 0) ** 2)

        away = distance(point)
        cost = hidden + away + 0.12 * distance(point, 1)
        for other in self._points:
            if np.hypot(*(other - point)) > 2 * CLEAR:
                cost += 2.5 * np.clip(away + 8 - distance(other), 0, 12)
        # A leader should not cross a label either. That is dearer to test, so only a sample of the boxes is tried.
        free = np.flatnonzero(hidden < self.LABEL)
        if not len(free):
            return None
        ranks = np.unique(np.geomspace(1, len(free), 300).astype(int)) - 1
        least = np.inf
        for x, y in zip(*np.unravel_index(free[np.argsort(cost.flat[free])[ranks]], cost.shape), strict=True):
            if cost[x, y] >= least:
                break
            tried = Box(lefts[x], tops[y], lefts[x] + wide, tops[y] + high)
            if (total := cost[x, y] + self._crossed(point, tried.nearest(point))) < least:
                box, least = tried, total
        self.take_line([point, box.nearest(point)], 1.0, 10 * self.LINE)
        self._under(box, 2 * CLEAR)[:] += self.LINE / 5
        self.take_box(box)
        return box

    def _crossed(self, start: Floats, end: Floats) -> float:
        """The cost of a leader, its first few points aside, which lie on its own mark."""
        x, y = self._cells(evenly(np.array([start, end]), CELL)[4:]).T
        return float(np.minimum(self._cost[x, y], 25 * self.LINE).sum())


def round_numbers(low: float, high: float, most: int, whole: bool = False) -> list[float]:
    """Ticks for an axis, in up to `most` steps."""
    ticks = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1).tick_values(low, high)
    return [tick for tick in ticks if low <= tick <= high]


def spread(wanted: ArrayLike, widths: ArrayLike, left: float, right: float) -> Floats:
    """Centres for labels in a row: in their order, clear of each other, and as near as can be to those wanted."""
    widths = np.asarray(widths, float)
    packed = np.cumsum(widths) - widths / 2
    blocks: list[list[float]] = []
    for shift in np.asarray(wanted, float) - packed:
        blocks.append([shift])
        while len(blocks) > 1 and np.mean(blocks[-2]) > np.mean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    shifts = np.concatenate([np.full(len(block), np.mean(block)) for block in blocks])
    return packed + np.clip(shifts, left, right - widths.sum())
