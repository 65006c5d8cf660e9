"""What no zoning of a market can beat, in buses and in riders' time. It spares the recursion most hopeless markets.

Three things are relaxed: buses may be fractions, dwell is priced roughly, and each direction is zoned by itself, with a
share of the cycle charged to each. What is left is equation 10, with a bus worth some number of rider-minutes.
"""

from functools import cached_property

import numpy as np

from ...model.places import Floats
from ..evaluate.markets import Market
from ..evaluate.route_model import cycle_minutes, whole_buses
from ..problem import Problem
from .floor import SLACK
from .sectors import Sectors
from .valuation import Valuation
from .zones import blocks

TRADE_OFFS = ((3.0, 0.3), (1.0, 0.8), (0.45, 1.0), (0.2, 1.0))
"""What a bus is worth, against the waiting that it saves on the fewest buses; and the share of the cycle charged to
the light direction, against its share of the riders. Any would give a true bound, and these give close ones."""


class Bound:
    """Worked out a step at a time, since the fewest buses alone often settle the question."""

    def __init__(self, problem: Problem, market: Market, sectors: Sectors) -> None:
        self.problem, self.market, self.sectors = problem, market, sectors

    def rules_out(self, valuation: Valuation) -> bool:
        """Whether no zoning can beat the valuation's `to_beat`."""
        if np.isposinf(valuation.to_beat).all():
            return False
        fewest = self._fewest_buses
        return not (valuation.could_have(fewest, np.zeros_like) and valuation.could_have(fewest, self._rider_minutes))

    def _rider_minutes(self, buses: Floats) -> Floats:
        worth, least = self._lines
        return np.maximum((least[:, None] - worth[:, None] * buses).max(axis=0), 0)

    @cached_property
    def _fewest_buses(self) -> float:
        return float(whole_buses(self._least(np.ones(1), 1e-30, np.zeros(1))[0]))

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        """Some worths of a bus in rider-minutes, and for each the least that buses and minutes can come to."""
        problem, rides, fewest = self.problem, self.market.rides, max(self._fewest_buses, 1)
        ends = [sector for sector, beyond in self.sectors.outward.items() if not beyond]
        headway = cycle_minutes(problem.policy, problem.corridor.minutes[:, ends].sum()) / fewest
        light_share = rides.riders[rides.direction != problem.peak].sum() / (rides.riders.sum() or 1)
        worth, charged = np.array(TRADE_OFFS).T
        worth = worth * rides.riders.sum() * problem.policy.wait_factor * headway / fewest
        return worth, self._least(worth, 1.0, charged * light_share)

    def _least(self, bus_prices: Floats, minute_price: float, light_shares: Floats) -> Floats:
        """The relaxed optimum at each price of a bus."""
        policy, headways = self.problem.policy, self.problem.options.headway[:, None, None]
        zones: dict[int, Floats] = {}
        for block in blocks(self.problem, self.market, self.sectors, rough=True):
            empty = block.deadhead_minutes[:, None]
            cycles = (
                cycle_minutes(policy, block.peak.run_minutes + empty),
                cycle_minutes(policy, block.light.run_minutes - empty, 0),
            )
            shared = cycle_minutes(policy, 2 * empty) / headways
            least = np.empty((len(bus_prices), 2, *block.peak.run_minutes.shape[1:]))
            for side, (prices, cycle, sign) in enumerate(zip((block.peak, block.light), cycles, (-1, 1), strict=True)):
                buses, minutes = cycle / headways, prices.rider_minutes * minute_price
                for line, (price, share) in enumerate(zip(bus_prices, light_shares, strict=True)):
                    values = buses + sign * share * shared
                    values *= price
                    values += minutes
                    least[line, side] = values.min(axis=0)
            zones |= {place: least[:, :, row, -self.sectors.depth[place] :] for row, place in enumerate(block.termini)}
        return _best_zoning(self.sectors, zones, (len(bus_prices), 2)).sum(axis=1) * (1 - SLACK)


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
