"""What no zoning of a market can beat, in buses and in riders' time. It spares the recursion most hopeless markets.

Three things are relaxed: buses may be fractions, dwell is priced roughly, and each direction is zoned by itself, with a
share of the cycle charged to each. What is left is equation 10, with a bus worth some number of rider-minutes.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...model.places import Floats
from ..evaluate.markets import Market
from ..evaluate.route_model import cycle_minutes, whole_buses
from ..problem import Problem
from .floor import SLACK
from .sectors import Sectors
from .valuation import Valuation
from .zones import Block, ZonePasses, blocks

TRADE_OFFS = ((3.0, 0.3), (1.0, 0.8), (0.45, 1.0), (0.2, 1.0))
"""What a bus is worth, against the waiting that it saves on the fewest buses; and the share of the cycle charged to
the light direction, against its share of the riders. Any would give a true bound, and these give close ones."""


class Bound:
    """For one market. `about_buses` is roughly what it needs, and only sets which trade-offs are worth trying."""

    def __init__(self, problem: Problem, market: Market, sectors: Sectors, about_buses: float) -> None:
        self.problem, self.market, self.sectors = problem, market, sectors
        rides, buses = market.rides, max(about_buses, 1)
        ends = [sector for sector, beyond in sectors.outward.items() if not beyond]
        headway = cycle_minutes(problem.policy, problem.corridor.minutes[:, ends].sum()) / buses
        worth, charged = np.array(TRADE_OFFS).T
        self._worth = worth * rides.riders.sum() * problem.policy.wait_factor * headway / buses
        """Some worths of a bus, in rider-minutes."""
        self._light_shares = charged * rides.riders[rides.direction != problem.peak].sum() / (rides.riders.sum() or 1)

    def rules_out(self, valuation: Valuation) -> bool:
        """Whether no zoning can beat the valuation's `to_beat`. The buses alone cost far less, and often settle it."""
        if np.isposinf(valuation.to_beat).all():
            return False
        fewest = self.fewest_buses
        return not (valuation.could_have(fewest, np.zeros_like) and valuation.could_have(fewest, self.rider_minutes))

    @cached_property
    def fewest_buses(self) -> float:
        def least_buses(block: Block) -> Floats:
            return np.array([passes.least_buses(more) for passes, more in self._sides(block)])

        return float(whole_buses(self._relaxed(least_buses, ())))

    def rider_minutes(self, buses: Floats) -> Floats:
        """The least that there can be with each number of buses."""
        return np.maximum((self._at_each_worth[:, None] - self._worth[:, None] * buses).max(axis=0), 0)

    @cached_property
    def _at_each_worth(self) -> Floats:
        """The least that buses and rider-minutes together can come to."""
        policy, headways = self.problem.policy, self.problem.options.headway[:, None, None]

        def least_values(block: Block) -> Floats:
            shared, least = cycle_minutes(policy, 2 * block.deadhead_minutes[:, None]) / headways, []
            for (passes, more), sign in zip(self._sides(block), (-1, 1), strict=True):
                prices = passes.prices(rough=True)
                buses = (cycle_minutes(policy, prices.run_minutes, 0) + more) / headways
                lines = zip(self._worth, sign * self._light_shares, strict=True)
                least.append(
                    [((buses + share * shared) * worth + prices.rider_minutes).min(axis=0) for worth, share in lines]
                )
            return np.array(least)

        return self._relaxed(least_values, self._worth.shape)

    def _sides(self, block: Block) -> list[tuple[ZonePasses, Floats]]:
        """The peak direction is charged the layover and an empty return, and the light one what it adds to that."""
        policy, empty = self.problem.policy, block.deadhead_minutes[:, None]
        return [(block.peak, cycle_minutes(policy, empty)), (block.light, -cycle_minutes(policy, empty, 0))]

    def _relaxed(self, priced: Callable[[Block], Floats], shape: tuple[int, ...]) -> Floats:
        """The two directions' best zonings added up. `priced` gives ``[direction, *shape, terminus, end]``."""
        zones: dict[int, Floats] = {}
        for block in blocks(self.problem, self.market, self.sectors):
            prices = priced(block)
            zones |= {place: prices[..., row, -self.sectors.depth[place] :] for row, place in enumerate(block.termini)}
        return _best_zoning(self.sectors, zones, (2, *shape)).sum(axis=0) * (1 - SLACK)


def _best_zoning(sectors: Sectors, zones: dict[int, Floats], shape: tuple[int, ...]) -> Floats:
    """Equations 10 and 16 for several sets of prices at once. `zones` has ``[*shape, zone]`` for each terminus."""
    stages: dict[int, Floats] = {}
    for sector in reversed(sectors.depth):
        branches = [stages.pop(branch) for branch in sectors.outward[sector]]
        if not branches:
            branches = [np.full((*shape, sectors.depth[sector] + 1), np.inf)]
            branches[0][..., 0] = 0
        before = branches[0]
        for branch in branches[1:]:
            before = np.minimum(before + branch[..., :1], branch + before[..., :1])
        stages[sector] = np.minimum(before[..., 1:], before[..., :1] + zones.get(sector, np.inf))
    return sum((stage[..., 0] for stage in stages.values()), np.zeros(shape))
