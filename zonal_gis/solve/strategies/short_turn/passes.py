"""The passes of timed routes in one direction, priced under many timings at once."""

from dataclasses import dataclass

import numpy as np

from ....model.places import DOWNTOWN, Direction, Floats, Ints
from ...evaluate.overlap import WhatIf
from ...evaluate.route_model import chance_of_passing
from .arcs import Arc

NUMBERS_AT_ONCE = 60_000


@dataclass(frozen=True, eq=False)
class Passes:
    minutes: Floats
    """``[route, vehicle, timing]``."""
    rider_minutes: Floats
    """``[route, vehicle, timing]``: an hour's waiting and dwell."""
    load: Floats
    """``[route, timing]``."""


def price_passes(
    arc: Arc, direction: Direction, termini: Ints, headways: Floats, row: Ints, offsets: Floats, what_if: WhatIf
) -> Passes:
    routes, count = termini.shape[1], len(row)
    joins = arc.junction[termini[:, :, None], termini[:, None, :]]
    order = np.argsort(-joins, axis=2, kind="stable")
    joins = np.take_along_axis(joins, order, 2)
    joins = np.concatenate([joins, np.full((*termini.shape, 1), DOWNTOWN)], axis=2)
    counts = np.bincount(row, minlength=len(termini))
    width = int(np.clip(count / max(1, (counts > 0).sum()) / 2, 1, 64))
    blocks = -(-counts // width)
    block_row = np.repeat(np.arange(len(termini)), blocks)
    slot = np.arange(count) + (width * (np.cumsum(blocks) - blocks) - (np.cumsum(counts) - counts))[row]
    padded: Floats = np.zeros((routes, len(block_row) * width))
    padded[:, slot] = offsets
    padded = padded.reshape(routes, -1, width).transpose(1, 0, 2)
    figures = np.empty((8, routes, len(block_row), width))
    step = max(1, NUMBERS_AT_ONCE // (routes * width * arc.passing.shape[2]))
    for first in range(0, len(block_row), step):
        rows, own = block_row[first : first + step], padded[first : first + step]
        headway = headways[rows, None, None, None]
        since = own[:, :, None] - own[np.arange(len(rows))[:, None, None], order[rows]]
        gap = np.minimum.accumulate(np.where(since > 0, since, since + headway), axis=2)
        outer, inner, passing, loads = (
            -np.diff(table[direction][joins[rows]], axis=2) * what_if.demand
            for table in (arc.at_outer_end, arc.at_inner_end, arc.passing, arc.loads)
        )
        weights = np.concatenate([passing, np.ones_like(passing[:, :, :1])], axis=2)
        share, out = gap * (60 / headway), figures[:, :, first : first + step].transpose(0, 2, 1, 3)
        stops = weights @ (1 - chance_of_passing((outer + inner).swapaxes(2, 3) @ gap))
        for number, sums in enumerate(
            (weights @ outer.swapaxes(2, 3) @ gap, weights @ inner.swapaxes(2, 3) @ gap, stops)
        ):
            out[number], out[3 + number] = sums[:, :, -1], (sums[:, :, :-1] * share).sum(axis=2)
        out[6] = (outer.sum(axis=3)[..., None] * gap * share).sum(axis=2)
        out[7] = (loads.swapaxes(2, 3) @ gap).max(axis=2)
    flat = figures.reshape(8, routes, 1, -1)[..., slot]
    bus = arc.vehicles[:, None]

    def dwell(outer: Floats, inner: Floats, stops: Floats) -> Floats:
        ons, offs = (outer, inner) if direction is Direction.IN else (inner, outer)
        return bus.rider_minutes(ons, offs) + bus.stopping_minutes * stops

    moving = arc.moving_minutes[direction, termini[row].T][:, None] * what_if.moving_time
    return Passes(
        moving + dwell(*flat[:3]), arc.problem.policy.wait_factor * flat[6] + dwell(*flat[3:6]), flat[7, :, 0]
    )
