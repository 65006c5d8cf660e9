"""The passes of timed routes in one direction, priced under many timings at once.

This is the rule of `boarding.gaps` and the model of `route_model`, arranged for speed. A route's gap changes only where
another route joins its path, so all that its bus meets is a short sum of gaps times the arc's tables.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....model.places import Direction, Floats, Ints
from ...evaluate.route_model import chance_of_passing
from .arcs import Arc, between_joins

NUMBERS_AT_ONCE = 150_000
"""Few enough to stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Gaps:
    """The gaps of some layouts' routes under some timings. A layout is a set of termini."""

    joins: Ints
    """``[layout, route, join]``, as `Arc.joins` gives them."""
    layout: Ints
    """Of each timing, in rising order."""
    headways: Floats
    """Of each timing."""
    minutes: Floats
    """``[timing, route, join]``."""

    @classmethod
    def of(cls, arc: Arc, termini: Ints, layout: Ints, headways: Floats, offsets: Floats) -> "Gaps":
        """From the layouts' ``termini[layout, route]``, and each timing's ``offsets[timing, route]``."""
        joins, met = arc.joins(termini)
        others = offsets.ravel().take(met.take(layout, axis=0) + np.arange(0, offsets.size, len(met.T))[:, None, None])
        return cls(joins, layout, headways, since_the_last(offsets[:, :, None] - others, headways[:, None, None]))

    def only(self, timings: Ints) -> "Gaps":
        """The same for some of the timings."""
        return Gaps(self.joins, self.layout[timings], self.headways[timings], self.minutes.take(timings, axis=0))


def since_the_last(differences: Floats, headways: Floats) -> Floats:
    """A route's gap at each join, along the third axis, from its offset less that of the route which joins there."""
    differences += headways * (differences <= 0)
    for join in range(1, differences.shape[2]):
        np.minimum(differences[:, :, join], differences[:, :, join - 1], out=differences[:, :, join])
    return differences


def fullest_loads(arc: Arc, direction: Direction, gaps: Gaps, room: float) -> Floats:
    """``[route, timing]``: one bus's `design_load` on the fullest of the links where it could be above `room`."""
    table = arc.loads[direction]
    table = table[:, table.max(axis=0) * gaps.headways.max(initial=0) > room]
    if not table.size:
        return np.zeros((gaps.minutes.shape[1], len(gaps.layout)))
    blocks = _Blocks(gaps, table.shape[1])
    loads = np.empty(blocks.shape)
    for part, joins, gap in blocks:
        loads[part] = (between_joins(table[joins]).swapaxes(2, 3) @ gap).max(axis=2)
    return blocks.by_timing(loads)


def dwell_and_wait(arc: Arc, direction: Direction, gaps: Gaps, demand: float) -> tuple[Floats, Floats]:
    """``[route, vehicle, timing]``: a pass's dwell, and the minutes an hour that its riders wait and sit at stops."""
    blocks = _Blocks(gaps, arc.passing.shape[2])
    of_bus, of_riders, waits = np.empty((3, *blocks.shape)), np.empty((3, *blocks.shape)), np.empty(blocks.shape)
    for part, joins, gap in blocks:
        outer, inner, passing = (
            between_joins(table[direction][joins]) for table in (arc.at_outer_end, arc.at_inner_end, arc.passing)
        )
        # A stop delays the riders from each join who sit through it and, in the last row, the bus itself.
        delayed = np.concatenate([passing, np.ones_like(passing[:, :, :1])], axis=2)
        outer, inner, taken = outer.swapaxes(2, 3), inner.swapaxes(2, 3), gap * demand
        stops = delayed.sum(axis=3, keepdims=True) - delayed @ chance_of_passing((outer + inner) @ taken)
        for cause, delays in enumerate((delayed @ outer @ taken, delayed @ inner @ taken, stops)):
            of_bus[cause, part], of_riders[cause, part] = delays[:, :, -1], _dot(delays[:, :, :-1], taken)
        waits[part] = _dot(between_joins(arc.riders[direction][joins])[..., None] * gap, taken)
    a_headway = arc.dwell_minutes(direction, *map(blocks.by_timing, of_riders))
    a_headway += arc.problem.policy.wait_factor * blocks.by_timing(waits)[:, None]
    return arc.dwell_minutes(direction, *map(blocks.by_timing, of_bus)), np.maximum(a_headway, 0) * (60 / gaps.headways)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("brjt,brjt->brt", first, second)


class _Blocks:
    """Timings in blocks of one width, each of a single layout, so that a block is priced by products of matrices."""

    def __init__(self, gaps: Gaps, stops: int) -> None:
        counts, (timings, routes, _) = np.bincount(gaps.layout), gaps.minutes.shape
        width = int(min(256, timings / max(1, np.count_nonzero(counts)) / 2 + 1))
        blocks = -(-counts // width)
        self._joins = np.repeat(gaps.joins[: len(counts)], blocks, axis=0)
        self._slots = np.arange(timings) + (width * (blocks.cumsum() - blocks) - counts.cumsum() + counts)[gaps.layout]
        self.shape = len(self._joins), routes, width
        padded = np.zeros((len(self._joins) * width, routes, routes))
        padded[self._slots] = gaps.minutes
        self._gaps = padded.reshape(-1, width, routes, routes).transpose(0, 2, 3, 1)
        self._step = max(1, NUMBERS_AT_ONCE // (routes * max(width, routes) * stops))

    def __iter__(self) -> Iterator[tuple[slice, Ints, Floats]]:
        """Some blocks at a time: which they are, their joins, and their gaps as ``[block, route, join, timing]``."""
        for first in range(0, len(self._joins), self._step):
            part = slice(first, first + self._step)
            yield part, self._joins[part], np.ascontiguousarray(self._gaps[part])

    def by_timing(self, figures: Floats) -> Floats:
        """From ``[block, route, timing]`` to ``[route, timing]``."""
        return figures.swapaxes(0, 1).reshape(self.shape[1], -1).take(self._slots, axis=1)
