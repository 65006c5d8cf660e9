"""What no service of any kind can beat for a market's riders, found in one sweep of the tree with no zone priced.

It is looser than `bounds`, and costs almost nothing. It settles most plans of a thin route.
"""

from dataclasses import dataclass

import numpy as np

from ...model.places import Direction, Flags
from ..evaluate.markets import Market
from ..evaluate.rides import totals
from ..evaluate.route_model import chance_of_passing, cycle_minutes, design_load
from ..problem import Problem
from .valuation import Valuation

SLACK = 1e-7
"""Bounds are lowered by this share, to allow for rounding."""


@dataclass(frozen=True)
class Floor:
    """No design has fewer `buses`, and with b buses none has fewer rider-minutes than ``riding + waiting / b``."""

    buses: float = 0.0
    riding: float = 0.0
    waiting: float = 0.0

    def __add__(self, other: "Floor") -> "Floor":
        """For two services, however they share the buses."""
        waiting = (self.waiting**0.5 + other.waiting**0.5) ** 2
        return Floor(self.buses + other.buses, self.riding + other.riding, waiting)

    def rules_out(self, valuation: Valuation) -> bool:
        """Whether no design can beat the valuation's `to_beat`."""
        return not valuation.could_have(self.buses, lambda buses: self.riding + self.waiting / np.maximum(buses, 1))


def floor_of(problem: Problem, market: Market, area: Flags, termini: Flags) -> Floor:
    """For routes that begin at `termini` and serve an area.

    Riders on a link need enough buses from there or beyond, and each of those has at least the shortest cycle of any
    terminus out there.
    """
    corridor, policy, options, rides = problem.corridor, problem.policy, problem.options, market.rides
    size, peak, longest = len(corridor), problem.peak, options.headway.max()
    moving = corridor.minutes - corridor.minutes[:, [market.terminal]]
    quickest = moving if market.nonstop is None else market.nonstop
    cycle = np.full(size, np.inf)
    for place in np.flatnonzero(termini & area).tolist():
        stretches = sum(market.stretch_minutes(place, direction) for direction in Direction)
        cycle[place] = cycle_minutes(
            policy, quickest[peak, place] + market.deadhead_minutes(place, peak.opposite) + stretches
        )
    (outer, inner), (busiest_outer, busiest_inner) = (
        [totals((2, size), (rides.direction, end), riders) for end in (rides.outer, rides.inner)]
        for riders in (rides.riders, rides.busiest)
    )
    loads = design_load(policy, (outer - inner) @ corridor.on_path, (busiest_outer - busiest_inner) @ corridor.on_path)
    needed = np.maximum(loads.max(axis=0) / 60 / options.most_load.max(), 1 / longest).tolist()

    buses, at_the_ends, shortest, frequency = 0.0, 0.0, cycle.tolist(), [0.0] * size
    for place in np.flatnonzero(area)[::-1].tolist():
        more, inward = max(needed[place] - frequency[place], 0), corridor.places[place].next
        buses += more * shortest[place] if more else 0
        at_the_ends += 0 if frequency[place] else np.ceil(shortest[place] / longest * (1 - SLACK))
        frequency[inward] += frequency[place] + more
        shortest[inward] = min(shortest[inward], shortest[place])
    # Buses stop least often where one route at the longest headway has all of a stop's riders.
    stops = (1 - chance_of_passing((outer + inner) * longest / 60)).sum() / longest
    each = rides.riders.sum() / 60 * np.ones(1)
    dwell = (options.rider_minutes(each, each) + stops * options.stopping_minutes).min()
    buses = max(np.ceil((buses + cycle_minutes(policy, dwell, 0)) * (1 - SLACK)), at_the_ends)
    on_board = moving[rides.direction, rides.outer] - moving[rides.direction, rides.inner]
    riding = np.where(rides.inner == market.terminal, quickest[rides.direction, rides.outer], on_board) @ rides.riders
    waiting = policy.wait_factor * np.nan_to_num(shortest, posinf=0)[rides.outer] @ rides.riders
    return Floor(float(buses), float(riding) * (1 - SLACK), float(waiting) * (1 - SLACK))
