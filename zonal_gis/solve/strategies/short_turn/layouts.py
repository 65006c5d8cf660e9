"""Layouts: where an arc's timed routes begin and which of them deadhead, and what can be said before they are timed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...evaluate.overlap import WhatIf
from ...evaluate.route_model import TOLERANCE
from .arcs import Arc, between_joins
from .timings import LEAST_GAP_MINUTES


@dataclass(frozen=True, eq=False)
class Layouts:
    """Some layouts with the same number of routes, as arrays of ``[layout, route]``.

    The extremes' routes come first, then the others that call both ways, then the deadheads, each in order of place.
    """

    arc: Arc
    termini: Ints
    deadheads: Flags

    @classmethod
    def adding(cls, arc: Arc, extra: int, places: Ints) -> "Layouts":
        """A route from each extreme, with every choice of so many more from these places."""
        choices = np.array(list(combinations_with_replacement(range(2 * len(places)), extra)), np.intp)
        ends = np.tile(arc.extremes, (len(choices), 1))
        termini = np.hstack([ends, places[choices % len(places)]])
        deadheads = np.hstack([np.zeros(ends.shape, bool), choices >= len(places)])
        # Three routes that are all alike are only all-stop service at a headway that the policy may not permit.
        kept = (termini != termini[:, :1]).any(axis=1) | deadheads.any(axis=1) | (extra < 2)
        return cls(arc, termini[kept], deadheads[kept])

    def longest_headways(self, room: float) -> Floats:
        """Above these, the buses on some link cannot hold its riders however they share them."""
        buses, most = np.arange(1, self.termini.shape[1] + 1), np.zeros(len(self.termini))
        for direction, joins in zip(Direction, self.joins, strict=True):
            ends = np.concatenate([self.arc.depth[joins[:, :, 1:]], np.zeros_like(joins[:, :, :1])], axis=2)
            most = np.maximum(most, (self.arc.fullest[direction][joins[:, :, :1], ends] / buses).max(axis=(1, 2)))
        return (room + 2 * TOLERANCE) / np.maximum(most, 1e-12)

    def rows(self, headways: Sequence[float], room: float) -> tuple[Ints, Floats]:
        """The layouts and headways that leave room for the riders and for the gaps, from the longest headway."""
        listed, routes = np.array(headways, float)[::-1, None], self.termini.shape[1]
        headway, layout = np.nonzero(
            (listed <= self.longest_headways(room)) & ((listed >= routes * LEAST_GAP_MINUTES) | (routes == 1))
        )
        return layout, listed[headway, 0]

    def least(self, direction: Direction, layout: Ints, headways: Floats, what_if: WhatIf) -> tuple[Floats, Floats]:
        """Bounds under any timing: ``[route, vehicle, row]`` minutes of a pass, and each row's minutes of waiting.

        A bus has a whole headway of the riders who are its alone and at least a minute of the rest. Riders wait least
        where the gaps are even.
        """
        arc, joins, riders = self.arc, self.joins[direction], self.riders[direction]
        first_shared = joins[:, :, 1] if joins.shape[2] > 1 else np.full(joins.shape[:2], DOWNTOWN)
        own_gap, shared_gap = (
            headways * what_if.demand,
            min(LEAST_GAP_MINUTES, headways.min(initial=np.inf)) * what_if.demand,
        )

        def by_row(figure: NDArray[Any]) -> NDArray[Any]:
            return figure.T.take(layout, axis=1)

        stops = arc.least_stops(direction, by_row(joins[:, :, 0]), own_gap, by_row(arc.depth[first_shared] + 1))
        stops += by_row(arc.least_stops(direction, first_shared, np.array(shared_gap)))
        aboard = by_row(riders[:, :, 0]) * own_gap + by_row(riders[:, :, 1:].sum(axis=2) * shared_gap)
        moving = by_row(self.moving_minutes[direction] * what_if.moving_time)[:, None]
        wait = self.even_wait[direction][layout] * own_gap
        return (moving + arc.dwell_minutes(direction, aboard, aboard, stops)) * (1 - 1e-12), wait

    @cached_property
    def joins(self) -> list[Ints]:
        """For each direction, as `Arc.joins` gives them."""
        return [self.arc.joins(self.arc.calling(way, self.termini, self.deadheads))[0] for way in Direction]

    @cached_property
    def riders(self) -> list[Floats]:
        """For each direction, ``[layout, route, join]``: those a minute whose outer end is from there to the next."""
        return [between_joins(self.arc.riders[way][joins]) for way, joins in zip(Direction, self.joins, strict=True)]

    @cached_property
    def even_shares(self) -> Floats:
        """A route's share of the riders from each join, where the gaps are even."""
        return 1 / np.arange(1.0, self.termini.shape[1] + 1)

    @cached_property
    def even_wait(self) -> Floats:
        """``[direction, layout]``: minutes of waiting an hour, for each minute of headway, where the gaps are even."""
        return self.arc.problem.policy.wait_factor * 60 * np.sum(self.riders, axis=2) @ self.even_shares**2

    @cached_property
    def moving_minutes(self) -> Floats:
        """``[direction, layout, route]``."""
        calling, light = self.arc.moving_minutes[:, self.termini], self.arc.problem.peak.opposite
        calling[light] = np.where(self.deadheads, self.arc.deadhead_minutes[self.termini], calling[light])
        return calling
