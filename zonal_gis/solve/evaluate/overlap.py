"""Untimed routes that share riders, priced at many combinations of headways at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.places import Direction, Floats, Ints
from ...model.plan import PlannedRoute
from ..problem import Problem
from .boarding import gaps
from .itinerary import Itinerary, itinerary_of
from .markets import Market
from .rides import totals
from .route_model import cycle_minutes, design_load, whole_buses

COMBINATIONS_AT_ONCE = 1024
"""Few enough that their arrays stay in the processor's cache."""


@dataclass(frozen=True)
class WhatIf:
    """Factors on all the riders and on all the moving times."""

    demand: float = 1.0
    moving_time: float = 1.0


AS_IT_IS = WhatIf()


@dataclass(frozen=True, eq=False)
class Prices:
    """What some combinations of headways come to."""

    buses: Floats
    """``[combination, route]``."""
    rider_minutes: Floats
    excess: Floats
    """The `design_load` beyond capacity on each pass's fullest link, added up. It is 0 where every bus has room."""


@dataclass(frozen=True, eq=False)
class _Riders:
    """One pass's riders an hour by ``[class, place along it]``. A class is those whom the same routes serve."""

    route: int
    itinerary: Itinerary
    at_outer_end: Floats
    at_inner_end: Floats
    load: Floats
    busiest_load: Floats


class Overlap:
    """Some routes of one market, with their riders in classes by which of the routes serve them."""

    def __init__(self, problem: Problem, market: Market, routes: Sequence[PlannedRoute]) -> None:
        self.problem, corridor, rides = problem, problem.corridor, market.rides
        passes = [(n, itinerary_of(problem, route, market, d)) for n, route in enumerate(routes) for d in Direction]
        zones = np.zeros((2, len(corridor), len(routes)), bool)
        for number, itinerary in passes:
            zones[itinerary.direction, itinerary.places[itinerary.outer_end], number] = True
        self.serves, classes = np.unique(zones.reshape(-1, len(routes)), axis=0, return_inverse=True)
        """``[class, route]``."""
        ride_class = classes.reshape(2, -1)[rides.direction, rides.outer]
        self.class_riders = totals((len(self.serves),), (ride_class,), rides.riders)
        self.riders = []
        for number, itinerary in passes:
            served, at = itinerary.serves(corridor, rides), itinerary.positions(corridor)
            outer, inner, busiest_outer, busiest_inner = (
                totals((len(self.serves), len(itinerary.places)), (ride_class[served], at[end[served]]), riders[served])
                for riders in (rides.riders, rides.busiest)
                for end in (rides.outer, rides.inner)
            )
            loads = np.cumsum(outer - inner, axis=1), np.cumsum(busiest_outer - busiest_inner, axis=1)
            self.riders.append(_Riders(number, itinerary, outer, inner, *loads))

    def prices(self, shortest: Ints, longest: Ints, what_if: WhatIf) -> tuple[Prices, Prices]:
        """The prices at `shortest`, and the least that they can be with headways from there up to `longest`.

        Both are ``[combination, route]``, and hold numbers of options with the same vehicles. The bound holds because
        a longer headway on any route leaves every bus of them all with no fewer riders.
        """
        batches = [
            slice(first, first + COMBINATIONS_AT_ONCE) for first in range(0, len(shortest), COMBINATIONS_AT_ONCE)
        ]
        parts = zip(*(self._priced(shortest[batch], longest[batch], what_if) for batch in batches), strict=True)
        buses, minutes, least_buses, least_minutes, excess = map(np.concatenate, parts)
        return Prices(buses, minutes, excess), Prices(least_buses, least_minutes, excess)

    def _priced(self, shortest: Ints, longest: Ints, what_if: WhatIf) -> tuple[Floats, ...]:
        options, policy = self.problem.options, self.problem.policy
        headways, long_headways = options.headway[shortest], options.headway[longest]
        gap = gaps(headways, self.serves)
        run_minutes, excess = np.zeros(shortest.shape), np.zeros(len(shortest))
        trip_minutes = policy.wait_factor * gap * self.class_riders[:, None]
        """``[combination, class, route]``: wait and ride, were a whole class to take one route."""
        for own in self.riders:
            bus, moving = options[shortest[:, own.route, None]], own.itinerary.minutes * what_if.moving_time
            hours = gap[:, :, own.route] * (what_if.demand / 60)
            dwell = bus.dwell_minutes(*own.itinerary.ons_and_offs(hours @ own.at_outer_end, hours @ own.at_inner_end))
            run_minutes[:, own.route] += moving.sum() + dwell.sum(axis=1)
            trip_minutes[:, :, own.route] += own.load[:, :-1] @ moving[1:-1] + dwell @ (own.load - own.at_outer_end).T
            load = design_load(
                policy, *((loads.T @ hours.T).max(axis=0)[:, None] for loads in (own.load, own.busiest_load))
            )
            excess += np.where(bus.carries(load), 0, load - bus.capacity)[:, 0]
        cycles = cycle_minutes(policy, run_minutes)
        minutes = np.einsum("ncr,ncr->n", gap / headways[:, None], trip_minutes)
        # Each route keeps at least the share that its longest headway would give it, and the rest take the quickest.
        least_shares = gap / long_headways[:, None]
        quickest = np.where(self.serves, trip_minutes, trip_minutes.max()).min(axis=2) * self.serves.any(axis=1)
        least_minutes = np.einsum("ncr,ncr->n", least_shares, trip_minutes - quickest[..., None]) + quickest.sum(axis=1)
        buses, least_buses = whole_buses(cycles / headways), whole_buses(cycles / long_headways)
        return buses, minutes * what_if.demand, least_buses, least_minutes * what_if.demand, excess
