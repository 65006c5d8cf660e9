"""The timings that are tried in one direction. A timing is an offset for each route.

Each source of timings takes some rows' ``termini[row, route]`` and headways. It returns the row of each timing, in
rising order, and ``offsets[timing, route]``. A deadhead has downtown for its terminus, and comes last.
What a row is given never depends on other rows or on the objective, so that pruning cannot change a design.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import permutations
from math import ceil, factorial

import numpy as np

from ....model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...evaluate.route_model import TOLERANCE
from .arcs import Arc, between_joins
from .passes import since_the_last

Timings = Callable[[Direction, Ints, Floats], tuple[Ints, Floats]]

LEAST_GAP_MINUTES = 1.0
"""Between two timed routes' offsets in one direction."""

FINEST_MINUTES = 0.25
"""The smallest step by which an offset is moved."""

LONGEST_EXACT_MINUTES = 120
"""Above this headway, whole-minute offsets are tried only every few minutes."""

MOST_ORDERS = 24
"""The orders of the routes around the clock from which an improvement may start."""

MOVES = (0.5, 0.25, 0.25, 0.12, 0.06, 0.03, 0.0)
"""How far an offset may move in each round of improvement, as a share of the mean gap."""

MOST_AROUND_GIVEN = 2000
"""The timings tried in one direction, where a plan gives some routes' offsets and leaves others' open."""


def whole_minutes(direction: Direction, termini: Ints, headways: Floats) -> tuple[Ints, Floats]:
    """Every timing that offsets of whole minutes can give, for up to three routes."""
    calling, routes = (termini != DOWNTOWN).sum(axis=1).tolist(), termini.shape[1]
    return _listed([_whole_minutes(*row, routes) for row in zip(headways.tolist(), calling, strict=True)])


@lru_cache(maxsize=512)
def _whole_minutes(headway: float, calling: int, routes: int) -> Floats:
    """One route is at minute 0. Which one matters only where the headway is not whole, and leaves one gap the rest."""
    later = range(1, int(headway + TOLERANCE), ceil(headway / LONGEST_EXACT_MINUTES))
    offsets = np.array([(0, *rest) for rest in permutations(later, calling - 1)], float).reshape(-1, calling)
    if headway % 1:
        offsets = np.concatenate([np.roll(offsets, first, axis=1) for first in range(calling)])
    padded = np.zeros((len(offsets), routes))
    padded[:, :calling] = around(offsets - offsets[:, :1], headway)
    return padded


def improved(arc: Arc, capacities: Sequence[float]) -> Timings:
    """For each capacity, a timing in quarter minutes that keeps to it with little waiting, and its near neighbours.

    It starts from the best order of evenly spaced routes, and moves one offset at a time by ever smaller steps. The
    capacities are in rising order, and one of 0 asks for the most even loads.
    """

    def timings(direction: Direction, termini: Ints, headways: Floats) -> tuple[Ints, Floats]:
        # A capacity that cannot hold the riders is left to the next one up.
        needed = arc.fullest[direction, termini, 0].max(axis=1) * headways / (termini != DOWNTOWN).sum(axis=1)
        wanted = needed[:, None] <= np.array(capacities) + TOLERANCE
        wanted[:, -1], wanted[:, 0] = True, wanted[:, 0] | (capacities[0] == 0)
        row, aim = np.nonzero(wanted)
        calling, headway = termini[row, :, None] != DOWNTOWN, headways[row, None, None]
        best_of = _judge(arc, direction, termini[row], headway, np.array(capacities)[aim, None, None])
        routes, mean_gap = termini.shape[1], headway / calling.sum(axis=1, keepdims=True)
        orders = np.where(calling, _orders(routes), routes).argsort(axis=1, kind="stable").argsort(axis=1)
        even = np.floor(orders * mean_gap / FINEST_MINUTES + TOLERANCE) * FINEST_MINUTES * calling
        moves = np.hstack([np.zeros((routes, 1)), np.eye(routes), -np.eye(routes)]) * calling
        best = best_of(even)
        for share in MOVES:
            step = np.maximum(1, np.round(share * mean_gap / FINEST_MINUTES)) * FINEST_MINUTES
            best = best_of(around(best + step * moves, headway))
        # A neighbour may let a route round down to one bus fewer, and another order may shorten a stand downtown.
        near = [best + minutes * moves[:, :, 1:] for minutes in (FINEST_MINUTES, 3 * FINEST_MINUTES)]
        tried = np.concatenate([best, *near, even[:, :, :: -(-even.shape[2] // 6)]], axis=2)
        tried = around(tried - tried[:, :1], headway) * calling
        fresh = (tried != tried[:, :, :1]).any(axis=1) | (np.arange(tried.shape[2]) == 0)
        again = np.flatnonzero(row[1:] == row[:-1]) + 1
        fresh[again] &= (tried[again] != tried[again - 1]).any(axis=1)
        kept, timing = np.nonzero(fresh & _apart(tried, headway, calling))
        return row[kept], tried[kept, :, timing]

    return timings


def _judge(
    arc: Arc, direction: Direction, termini: Ints, headway: Floats, capacity: Floats
) -> Callable[[Floats], Floats]:
    """A function that picks from ``offsets[row, route, timing]`` each row's least overloaded, then least waiting."""
    joins, met = arc.joins(termini)
    loads, riders = between_joins(arc.loads[direction][joins]), between_joins(arc.riders[direction][joins])
    rows, calling = np.arange(len(termini)), termini[:, :, None] != DOWNTOWN
    loads = loads[..., (loads.sum(axis=2) * headway > capacity).any(axis=(0, 1))].swapaxes(2, 3)

    def best_of(offsets: Floats) -> Floats:
        gap = since_the_last(offsets[:, :, None] - offsets[rows[:, None, None], met], headway[..., None])
        excess = np.maximum((loads @ gap).max(axis=2, initial=0) - capacity, 0)
        waiting, overload = np.einsum("nrj,nrjt->nt", riders, gap * gap), (excess * excess).sum(axis=1)
        best = np.lexsort((waiting.round(7), overload.round(7), ~_apart(offsets, headway, calling)))[:, 0]
        return offsets[rows, :, best, None]

    return best_of


@lru_cache
def _orders(routes: int) -> Ints:
    """``[route, order]``: each route's turn around the clock. Where there are too many orders, a fixed sample."""
    if factorial(routes - 1) <= MOST_ORDERS:
        return np.array([(0, *rest) for rest in permutations(range(1, routes))]).T
    chance = np.random.RandomState(0)
    return np.array([(0, *(1 + chance.permutation(routes - 1))) for _ in range(MOST_ORDERS)]).T


def around_given(given: Sequence[tuple[float | None, float | None]]) -> Timings:
    """The routes' own offsets, and for those that have none, offsets all round the clock."""

    def of_row(direction: Direction, calling: Flags, headway: float) -> Floats:
        free = [route for route, offsets in enumerate(given) if offsets[direction] is None and calling[route]]
        offsets, placed = np.array([[offsets[direction] or 0.0 for offsets in given]]), calling.copy()
        placed[free] = False
        step = next((fine for fine in (FINEST_MINUTES, 0.5) if (headway / fine) ** len(free) <= MOST_AROUND_GIVEN), 1.0)
        for route in free:
            minutes = np.union1d(np.arange(0, headway, step), around(offsets[:1, placed] + LEAST_GAP_MINUTES, headway))
            offsets, placed[route] = np.repeat(offsets, len(minutes), axis=0), True
            offsets[:, route] = np.resize(minutes, len(offsets))
            offsets = offsets[_apart(offsets.T[None], np.array([[[headway]]]), placed[None, :, None])[0]]
            offsets = offsets[:: 1 + len(offsets) // MOST_AROUND_GIVEN]
        return offsets

    return lambda direction, termini, headways: _listed(
        [of_row(direction, own != DOWNTOWN, headway) for own, headway in zip(termini, headways.tolist(), strict=True)]
    )


def remembered(source: Timings) -> Timings:
    """A source's timings, worked out once for each row."""
    known: dict[tuple[float, ...], Floats] = {}

    def timings(direction: Direction, termini: Ints, headways: Floats) -> tuple[Ints, Floats]:
        keys = [(direction, headway, *own) for headway, own in zip(headways.tolist(), termini.tolist(), strict=True)]
        if new := [row for row, key in enumerate(keys) if key not in known]:
            row, offsets = source(direction, termini[new], headways[new])
            edges = np.searchsorted(row, np.arange(len(new) + 1)).tolist()
            known.update((keys[at], offsets[edges[number] : edges[number + 1]]) for number, at in enumerate(new))
        return _listed([known[key] for key in keys])

    return timings


def both(first: Timings, second: Timings) -> Timings:
    """The timings of two sources."""

    def timings(direction: Direction, termini: Ints, headways: Floats) -> tuple[Ints, Floats]:
        found = first(direction, termini, headways), second(direction, termini, headways)
        row, offsets = (np.concatenate(column) for column in zip(*found, strict=True))
        order = np.argsort(row, kind="stable")
        return row[order], offsets[order]

    return timings


def around(minutes: Floats, headway: Floats | float) -> Floats:
    """Minutes on the clock of a headway, from 0 to below it, free of rounding noise."""
    return (minutes - headway * np.floor(minutes / headway + 1e-12)).round(9) + 0.0


def _apart(offsets: Floats, headway: Floats, calling: Flags) -> Flags:
    """``[row, timing]``: whether the calling routes' ``offsets[row, route, timing]`` keep the least gap."""
    first, second = _pairs(offsets.shape[1])
    between = np.abs(offsets[:, first] - offsets[:, second])
    close = np.minimum(between, headway - between) < LEAST_GAP_MINUTES - TOLERANCE
    return np.logical_not((close & calling[:, first] & calling[:, second]).any(axis=1))


@lru_cache
def _pairs(routes: int) -> tuple[Ints, ...]:
    return np.triu_indices(routes, 1)


def _listed(each: Sequence[Floats]) -> tuple[Ints, Floats]:
    return np.repeat(np.arange(len(each)), [len(offsets) for offsets in each]), np.concatenate(each)
