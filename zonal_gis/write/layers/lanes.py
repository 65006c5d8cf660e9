"""Lanes for lines that run side by side, so that none hides another."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, product

import numpy as np

from ...geo import Plane, metres_along
from ...model.places import Floats, Ints

CELL_METRES = 40.0
"""Lines that lie in the same or neighbouring cells of this size are on one street."""
HEADINGS = 12
"""The compass is cut into this many parts; lines head the same way in the same or neighbouring parts."""
LOOP_CELLS = 20
"""Where a street takes both directions the same way for no longer than this, as at a turning loop, they share lanes."""

_NEIGHBOURS = np.array(list(product((-1, 0, 1), repeat=3)))

Owner = tuple[str, str]
"""A route and a direction."""


def lanes(lines: Sequence[Floats], owners: Sequence[Owner]) -> list[int]:
    """For each line in turn, the lowest lane that no earlier line of another owner has along the same street.

    Lanes count from 0 to the right of travel, so lines that run opposite ways never meet. A line keeps the lane of
    its owner's line that ends where it starts, or starts where it ends, unless it can move two lanes in.
    """
    plane = Plane.around(lines[0])
    taken: dict[tuple[Owner, int], set[int]] = defaultdict(set)
    at_ends: dict[tuple[Owner, float, float], int] = {}
    found = []
    for line, owner in zip(lines, owners, strict=True):
        cells = _cells(line, plane)
        own = _numbers(cells)
        used = {
            lane
            for (other, lane), near in taken.items()
            if other != owner and len(own & near) > (0 if other[1] == owner[1] else LOOP_CELLS)
        }
        ends = [(owner, lon, lat) for lon, lat in line[[0, -1]].tolist()]
        lowest = next(lane for lane in count() if lane not in used)
        lane = lowest + 1 if lowest + 1 in {at_ends.get(end) for end in ends} - used else lowest
        taken[owner, lane] |= _numbers(cells[:, None] + _NEIGHBOURS)
        at_ends.update(dict.fromkeys(ends, lane))
        found.append(lane)
    return found


def _cells(line: Floats, plane: Plane) -> Ints:
    """Rows of the cells that a line runs through, and its heading. Its ends are left out, as lines may meet there."""
    along, points = metres_along(line), plane.to_metres(line)
    margin = min(2 * CELL_METRES, along[-1] / 3)
    steps = np.linspace(margin, along[-1] - margin, min(2 + int(along[-1] / CELL_METRES), 5000))
    x, y = (np.interp(steps, along, points[:, axis]) for axis in (0, 1))
    heading = np.arctan2(np.diff(y), np.diff(x)) / (2 * np.pi) * HEADINGS % HEADINGS
    return np.floor([x[1:] / CELL_METRES, y[1:] / CELL_METRES, heading]).astype(np.int64).T


def _numbers(cells: Ints) -> set[int]:
    """One number for each cell and heading. No two cells on Earth are 2**21 rows apart."""
    x, y, heading = cells.reshape(-1, 3).T
    return set(((x * 2**21 + y) * HEADINGS + heading % HEADINGS).tolist())
