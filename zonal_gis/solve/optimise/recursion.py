"""The inward recursion (equations 9-12) and the choice of paths on a tree (equations 13-16).

`Recursion.equation_12` takes each sector in turn, from the extremes inward, and `Recursion.equation_16` joins the
branches at a junction. The paper finds z(e, f) for each extreme e and then takes the least. Here the least is taken at
each junction, which gives the same V(f) and passes along a shared trunk only once.

A "value" is whatever the `Valuation` makes least, and has a cell for each count of whatever is limited.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...model.places import Floats
from ...model.plan import PlannedRoute, Service
from ...progress import Progress
from ..evaluate.markets import Market
from ..problem import Problem
from .routes import Routes
from .sectors import Sectors
from .valuation import Valuation, ValueTable
from .zones import Zones


@dataclass(frozen=True, eq=False)
class Stage:
    """g_i, by ``[j, k, cell]``. Both j and k count sectors inward from i; symmetric service has the one k that is j."""

    g: Floats
    terminus: NDArray[np.int16]
    """Where the route that serves sector j in the peak direction begins."""

    @property
    def up_to_own_sector(self) -> Floats:
        """g_i(i, k), by ``[k, cell]``."""
        return self.g[0]

    def from_next_sector(self, asymmetric: bool) -> "Stage":
        """The same entries, with j and k counted from i + 1."""
        return self[1:, 1:] if asymmetric else self[1:, :]

    def __getitem__(self, index: tuple[slice, ...]) -> "Stage":
        return Stage(self.g[index], self.terminus[index])

    def keep_lesser(self, g: Floats, terminus: NDArray[np.int16]) -> None:
        """Take other entries where they are less."""
        np.copyto(self.terminus, terminus, where=g < self.g)
        np.minimum(self.g, g, out=self.g)


class Recursion:
    """One solve over some sectors. Service is symmetric (section 2) unless it may deadhead (section 3)."""

    def __init__(
        self,
        problem: Problem,
        valuation: Valuation,
        market: Market,
        sectors: Sectors,
        zones: dict[int, Zones],
        asymmetric: bool,
    ) -> None:
        self.problem, self.valuation, self.market = problem, valuation, market
        self.zones, self.asymmetric = zones, asymmetric
        self.inward, self.outward, self.depth = sectors.inward, sectors.outward, sectors.depth
        self.solved: dict[int, Stage] = {}
        """The first row of each stage, g_i(i, k), which is all that later stages and the way back need."""

    def solve(self, progress: Progress) -> ValueTable:
        open_stages: dict[int, Stage] = {}
        for done, sector in enumerate(reversed(self.depth)):
            progress(done / len(self.depth), "Finding the best zones")
            before = self.equation_16(sector, [open_stages.pop(branch) for branch in self.outward[sector]])
            stage = open_stages[sector] = self.equation_12(sector, before)
            self.solved[sector] = Stage(stage.up_to_own_sector.copy(), stage.terminus[0].copy())
        return self.valuation.together(self._v(sector) for sector in open_stages)

    def equation_12(self, i: int, before: Stage) -> Stage:
        """g_i from g_(i-1). Without the middle term it is equation 10.

        g_i(j, k) = min[g_(i-1)(j, k),               no route begins at i
                        p_ijD + g_(i-1)(i-1, k),     one does, and deadheads
                        p_ijk + g_(i-1)(i-1, i-1)]   one does, and serves the light direction as far as k
        """
        g = before.from_next_sector(self.asymmetric)
        if i not in self.zones:
            return g
        routes, here = Routes(self.problem, self.valuation, self.zones[i]), np.array(i, np.int16)
        both_ways_up_to_i, light_way_up_to_k = before.up_to_own_sector[:1], before.up_to_own_sector[1:]
        for j, k, values in routes.serving(both_ways_up_to_i, self.asymmetric):
            g[j, k].keep_lesser(values, here)
        if self.asymmetric and self.outward[i]:
            for j, k, values in routes.deadheading(light_way_up_to_k):
                g[j, k].keep_lesser(values, here)
        return g

    def equation_16(self, sector: int, branches: list[Stage]) -> Stage:
        """g_(i-1) for a sector, from the branches just beyond it. One carries on inward, and each other adds its V.

        V(f) = min over e of [z(e, f) + the sum of V(k) over the arcs k that join the path from e to f]
        """
        if len(branches) == 1:
            return branches[0]
        size = self.depth[sector] + 1
        shape = (size, size if self.asymmetric else 1, len(self.valuation))
        joined = Stage(np.full(shape, np.inf), np.zeros(shape, np.int16))
        if not branches:
            joined.g[0, 0, 0] = 0  # Nothing lies beyond an extreme, so equations 10 and 12 become 9 and 11.
        for branch, stage in zip(self.outward[sector], branches, strict=True):
            others = self.valuation.together(self._v(other) for other in self.outward[sector] if other != branch)
            for cell in self.valuation.efficient(others.values).tolist():
                g, terminus = (self.valuation.after(array, cell) for array in (stage.g, stage.terminus))
                joined.keep_lesser(g + others.values[cell], terminus)
        return joined

    def _v(self, sector: int) -> ValueTable:
        """V of equations 15 and 16, which is g_j(j, j) by equations 13 and 14: a sector and all that lies beyond it."""
        return self._g(sector, 0)

    def _g(self, sector: int, k: int) -> ValueTable:
        """g_i(i, i + k), with the way back to its routes."""
        row = self.solved[sector]
        return ValueTable(row.g[k], lambda cell: [(self._from(int(row.terminus[k, cell]), sector, k), cell)])

    # The way back: from a value in the tables to the routes that give it. Only the chosen design is traced.

    def _from(self, i: int, sector: int, k: int) -> ValueTable:
        """g(sector, sector + k), given that the route that serves the sector begins at i."""
        valuation, zones, j = self.valuation, self.zones[i], self.depth[i] - self.depth[sector]
        ways = [valuation.together([self._route(i, zones, j, j + k), self._beyond(i, 0)])]
        if self.asymmetric:
            ways.append(valuation.together([self._route(i, zones, j, None), self._beyond(i, j + k + 1)]))
        side_branches, at = [], i
        while at != sector:
            came_from, at = at, self.inward[at] or sector
            side_branches += [self._v(branch) for branch in self.outward[at] if branch != came_from]
        return valuation.together([valuation.either(ways), *side_branches])

    def _beyond(self, i: int, k: int) -> ValueTable:
        """g_(i-1)(i-1, i-1 + k)."""
        branches = self.outward[i]
        if not branches:
            return self.valuation.nothing(np.inf if k else 0.0)
        return self.valuation.either(
            self.valuation.together(self._g(branch, k if branch == main else 0) for branch in branches)
            for main in branches
        )

    def _route(self, i: int, zones: Zones, j: int, k: int | None) -> ValueTable:
        """p_ijk, or p_ijD."""
        options = self.problem.options
        buses, values = Routes(self.problem, self.valuation, zones).one(j, k)
        service = Service.EXPRESS if self.market.express else Service.LOCAL
        ends = int(zones.ends[j]), None if k is None else int(zones.ends[k])

        def route(option: int) -> tuple[PlannedRoute]:
            headway, vehicle = float(options.headway[option]), options.vehicle_name(option)
            return (PlannedRoute(service, i, *ends, headway, vehicle, self.market.terminal),)

        return self.valuation.choice(values, self.valuation.usage(np.arange(len(options)), buses), route)
