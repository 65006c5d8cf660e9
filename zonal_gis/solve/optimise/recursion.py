"""The inward recursion (equations 9-12) and the choice of paths on a tree (equations 13-16).

`Recursion.equation_12` takes each sector in turn, from the extremes inward, and `Recursion.equation_16` joins the
branches at a junction. The paper finds z(e, f) for each extreme e and then takes the least. Here the least is taken at
each junction, which gives the same V(f) and passes along a shared trunk only once.

A "value" is whatever the `Valuation` makes least, and has a cell for each count of whatever is limited.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...errors import InputError
from ...messages import Remedy
from ...model.corridor import Corridor
from ...model.places import Flags, Floats
from ...model.plan import PlannedRoute, Service
from ...progress import Progress, silent
from ..evaluate.markets import Market
from ..problem import Problem
from .valuation import Valuation, ValueTable
from .zones import PassPrices, ZonePricer, Zones

VALUES_AT_ONCE = 30_000
"""Few enough that their arrays stay in the processor's cache."""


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
        inward = np.s_[1:, 1:] if asymmetric else np.s_[1:]
        return Stage(self.g[inward], self.terminus[inward])

    def keep_lesser(self, other: "Stage") -> None:
        """Take the other's entries where they are less. It may be smaller, or leave its last axes to broadcast."""
        rows, columns = other.g.shape[:2]
        g = self.g[:rows, :columns]
        np.copyto(self.terminus[:rows, :columns], other.terminus, where=other.g < g)
        np.minimum(g, other.g, out=g)


def best_zones(
    problem: Problem,
    valuation: Valuation,
    market: Market,
    area: Flags,
    *,
    termini: Flags | None = None,
    deadheads: bool = False,
    progress: Progress = silent,
) -> ValueTable:
    """The best zones for a market over an area. Routes begin only at `termini`."""
    if not whole_sectors(problem.corridor, area, market.terminal):
        return valuation.nothing(np.inf)
    termini = problem.corridor.candidates if termini is None else termini
    termini = termini & (valuation.termini | (problem.corridor.on_path[area].sum(axis=0) == 1))
    return Recursion(problem, valuation, market, area, termini, deadheads).solve(progress)


def whole_sectors(corridor: Corridor, area: Flags, terminal: int) -> bool:
    """Whether an area's every edge lies between two sectors."""
    begins = corridor.sector_starts(terminal)
    inward = np.array([place.next for place in corridor.places])
    return bool((begins[inward] | (area == area[inward]))[1:].all())


def zone_pairs(corridor: Corridor, termini: Flags) -> int:
    """The size of the recursion with deadheads: how many (i, j, k) there are."""
    return int(np.square(corridor.on_path[termini][:, termini].sum(axis=1)).sum())


class Recursion:
    """One solve. Service is symmetric (section 2) unless it may deadhead (section 3)."""

    def __init__(
        self, problem: Problem, valuation: Valuation, market: Market, area: Flags, termini: Flags, asymmetric: bool
    ) -> None:
        self.problem, self.valuation, self.market, self.asymmetric = problem, valuation, market, asymmetric
        self.pricer = ZonePricer(problem, market)
        self.inward: dict[int, int | None] = {}
        """A sector is known by the place where it begins. This is the next sector of the area, if any."""
        self.outward: dict[int, list[int]] = {}
        self.depth: dict[int, int] = {}
        """How many sectors there are from this one to the area's inner edge."""
        for sector in np.flatnonzero(area & self.pricer.begins_sector).tolist():
            inward = next(place for place in problem.corridor.paths[sector][1:] if self.pricer.begins_sector[place])
            self.inward[sector] = inward if area[inward] else None
            self.depth[sector] = self.depth.get(inward, 0) + 1
            self.outward[sector] = []
            self.outward.get(inward, []).append(sector)
        self.termini = termini
        self.solved: dict[int, Stage] = {}
        """The first row of each stage, g_i(i, k), which is all that later stages and the way back need."""

    def solve(self, progress: Progress) -> ValueTable:
        if max(self.depth.values(), default=0) > limits.TERMINI + len(self.problem.corridor.junctions):
            raise InputError(
                f"{self.problem.corridor.name} has more than {limits.TERMINI} candidate termini between one extreme "
                "and downtown. Name those where a bus can really turn: " + Remedy("termini", ...),
                "termini",
            )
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
        if not self.termini[i]:
            return g
        zones, here, plus = self.pricer.zones(i), np.array(i, np.int16), self.valuation.after_route
        both_ways_up_to_i, light_way_up_to_k = before.up_to_own_sector[:1], before.up_to_own_sector[1:]
        for options, buses, p_ijk in self._routes(i, zones.peak, zones.light):
            g.keep_lesser(Stage(plus(both_ways_up_to_i, options, buses, p_ijk)[0], here))
        if self.asymmetric and self.outward[i]:
            for options, buses, p_ijd in self._routes(i, zones.peak, zones.deadhead):
                by_k_and_j = plus(light_way_up_to_k, options, buses[..., 0], p_ijd[..., 0])
                g.keep_lesser(Stage(by_k_and_j.swapaxes(0, 1), here))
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
            for cell in np.flatnonzero(np.isfinite(others.values)).tolist():
                g, terminus = (self.valuation.after(array, cell) for array in (stage.g, stage.terminus))
                joined.keep_lesser(Stage(g + others.values[cell], terminus))
        return joined

    def _routes(self, i: int, peak: PassPrices, light: PassPrices) -> Iterator[tuple[slice, Floats, Floats]]:
        """The buses and values of routes from i, by ``[option, j, k]``: some options, and the zones that fit."""
        depth, count = self.depth[i], len(self.problem.options)
        step = max(1, VALUES_AT_ONCE // (depth * min(depth, light.run_minutes.shape[1]) if self.asymmetric else depth))
        for first in range(0, count, step):
            options = slice(first, min(first + step, count))
            rows, columns = (min(depth, max(one.fitting[options])) for one in (peak, light))
            rows = rows if light.run_minutes.shape[1] == 1 and self.asymmetric else min(rows, columns)
            if rows:
                j = np.s_[options, :rows, None]
                k = np.s_[options, None, :columns] if self.asymmetric else j
                yield options, *self._price(np.s_[options, None, None], peak, j, light, k)

    def _price(self, options: Any, peak: PassPrices, j: Any, light: PassPrices, k: Any) -> tuple[Floats, Floats]:
        """A route's buses and value, from its two passes."""
        valuation = self.valuation
        buses = self.problem.options[options].buses(peak.run_minutes[j] + light.run_minutes[k])
        value = buses * valuation.bus_price[options]
        value += peak.rider_minutes[j] * valuation.minute_price
        value += light.rider_minutes[k] * valuation.minute_price
        return buses, value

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
        valuation, zones, j = self.valuation, self.pricer.zones(i), self.depth[i] - self.depth[sector]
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
        light = zones.deadhead if k is None else zones.light
        buses, values = self._price(np.s_[:], zones.peak, np.s_[:, j], light, np.s_[:, k or 0])
        service = Service.EXPRESS if self.market.express else Service.LOCAL
        ends = int(zones.ends[j]), None if k is None else int(zones.ends[k])

        def route(option: int) -> tuple[PlannedRoute]:
            headway, vehicle = float(options.headway[option]), options.vehicle_name(option)
            return (PlannedRoute(service, i, *ends, headway, vehicle, self.market.terminal),)

        return self.valuation.choice(values, self.valuation.usage(np.arange(len(options)), buses), route)
