"""Layouts: where an arc's timed routes begin and which of them deadhead, and what can be said before they are timed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from ....model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...evaluate.overlap import AS_IT_IS, WhatIf
from ...evaluate.route_model import TOLERANCE, cycle_minutes, whole_buses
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
        return cls(arc, termini, np.hstack([np.zeros(ends.shape, bool), choices >= len(places)]))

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

    def least(self, layout: Ints, headways: Floats, what_if: WhatIf = AS_IT_IS) -> tuple[Floats, Floats]:
        """Bounds under any timing: ``[route, vehicle, row]`` buses, and each row's rider-minutes an hour.

        A bus has a whole headway of the riders who are its alone and at least a minute of the rest. Riders wait least
        where the gaps are even.
        """
        shared = np.minimum(LEAST_GAP_MINUTES, headways) * what_if.demand
        run_minutes = self.moving_minutes.T[:, None].take(layout, axis=2) * what_if.moving_time
        for direction, joins, riders in zip(Direction, self.joins, self.riders, strict=True):
            own, others = riders[:, :, 0].T[:, layout], riders[:, :, 1:].sum(axis=2).T[:, layout]
            start, first_shared = joins[:, :, 0].T[:, layout], self._first_shared(joins).T[:, layout]
            stops = self.arc.least_stops(direction, start, headways * what_if.demand, self.arc.depth[first_shared] + 1)
            stops += self.arc.least_stops(direction, first_shared, shared)
            aboard = own * headways * what_if.demand + others * shared
            run_minutes = run_minutes + self.arc.dwell_minutes(direction, aboard, aboard, stops)
        buses = whole_buses(cycle_minutes(self.arc.problem.policy, run_minutes) / headways - TOLERANCE)
        minutes = self.even_wait[layout] * headways + self.arc.moving_rider_minutes * what_if.moving_time
        return buses, minutes * what_if.demand

    @staticmethod
    def _first_shared(joins: Ints) -> Ints:
        return joins[:, :, 1] if joins.shape[2] > 1 else np.full(joins.shape[:2], DOWNTOWN)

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
        """Each layout's minutes of waiting an hour, for each minute of headway, where the gaps are even."""
        riders = (self.riders[0] + self.riders[1]).sum(axis=1) * 60
        return self.arc.problem.policy.wait_factor * riders @ self.even_shares**2

    @cached_property
    def moving_minutes(self) -> Floats:
        """Of each route's two passes."""
        inbound, outbound = (self.arc.pass_minutes(way, self.termini, self.deadheads) for way in Direction)
        return inbound + outbound
