"""The best zones for one market, with the work that its solves under different valuations can share."""

from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache, partial

import numpy as np

from ... import limits
from ...errors import InputError
from ...messages import Remedy
from ...model.places import Flags
from ...progress import Progress, silent
from ..evaluate.markets import Market
from ..problem import Problem
from .bounds import Bound
from .floor import Floor, floor_of
from .recursion import Recursion
from .sectors import Sectors, whole_sectors
from .valuation import Valuation, ValueTable
from .zones import Zones, zones_by_terminus

MARKETS_KEPT = 2
"""Only the latest few markets keep their zones' prices, which take tens of megabytes on a long line."""


FLOOR_SHORTFALL = 1.2
"""The fewest buses of a zoning are about this many times its floor."""


class Zoning:
    """A market to be served over an area, by routes that begin only at `termini`: by default, at any candidate."""

    def __init__(self, problem: Problem, market: Market, area: Flags, termini: Flags | None = None) -> None:
        self.problem, self.market, self.area = problem, market, area
        self.termini = problem.corridor.candidates if termini is None else termini
        self._bounds: dict[bytes, Bound] = {}
        """By the termini that a valuation keeps to."""
        self._solved: dict[Hashable, ValueTable] = {}

    @cached_property
    def floor(self) -> Floor:
        """It holds for all-stop service over the area too."""
        return floor_of(self.problem, self.market, self.area, self.termini)

    def best(self, valuation: Valuation, *, deadheads: bool = False, progress: Progress = silent) -> ValueTable:
        """Symmetric zones (section 2), or with `deadheads` those whose inner routes may return empty (section 3)."""
        problem, corridor = self.problem, self.problem.corridor
        termini = self.termini & (valuation.termini | (corridor.on_path[self.area].sum(axis=0) == 1))
        key = valuation.key, termini.tobytes(), deadheads
        if key in self._solved:
            return self._solved[key]
        if not whole_sectors(corridor, self.area, self.market.terminal) or self.floor.rules_out(valuation):
            return valuation.nothing(np.inf)
        if termini.tobytes() not in self._bounds:
            self._bounds[termini.tobytes()] = Bound(
                problem, self.market, self._sectors(termini), self.floor.buses * FLOOR_SHORTFALL
            )
        bound = self._bounds[termini.tobytes()]
        if deadheads and bound.rules_out(valuation):
            return valuation.nothing(np.inf)
        zones = problem.shared(_latest_prices)(self.market, bound.sectors)
        table = Recursion(problem, valuation, self.market, bound.sectors, zones, deadheads).solve(progress)
        self._solved[key] = table = _traced(table) if not valuation.limited else table
        return table

    def _sectors(self, termini: Flags) -> Sectors:
        corridor = self.problem.corridor
        sectors = Sectors(corridor, self.area, termini)
        if max(sectors.depth.values(), default=0) > limits.TERMINI + len(corridor.junctions):
            raise InputError(
                f"{corridor.name} has more than {limits.TERMINI} candidate termini between one extreme and downtown. "
                "Name those where a bus can really turn: " + Remedy("termini", ...),
                "termini",
            )
        return sectors


def _traced(table: ValueTable) -> ValueTable:
    """A table of one cell with its routes already traced, so that it holds on to no prices."""
    plan = table.plan() or ()
    return ValueTable(table.values, lambda cell: plan)


def _latest_prices(problem: Problem) -> Callable[[Market, Sectors], dict[int, Zones]]:
    return lru_cache(MARKETS_KEPT)(partial(zones_by_terminus, problem))
