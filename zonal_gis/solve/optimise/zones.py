"""The price of every zone that a route could serve: the p of the recursions, one pass at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...model.places import Direction, Floats, Ints
from ..evaluate.markets import Market
from ..evaluate.route_model import cycle_minutes, design_load
from ..problem import Problem
from .sectors import Sectors
from .zone_sums import MOST_RIDERS, ZoneSums

TERMINI_AT_ONCE = 70
"""More would waste work on zones that end before they begin."""

ROUGH_STEP = 1.4
"""Rough prices are exact at headways about this factor apart."""


@dataclass(frozen=True, eq=False)
class PassPrices:
    """One direction's passes, by ``[option, ..., zone]``. Zones run from the terminus, and grow a sector at a time."""

    run_minutes: Floats
    rider_minutes: Floats
    """Wait and ride, for an hour's riders. It is infinite where a bus would be overloaded."""

    def __getitem__(self, index: tuple[slice | int, ...]) -> "PassPrices":
        return PassPrices(self.run_minutes[index], self.rider_minutes[index])


@dataclass(frozen=True, eq=False)
class Zones:
    """The zones of one terminus."""

    ends: Ints
    """Each zone's innermost place."""
    peak: PassPrices
    light: PassPrices
    deadhead: PassPrices
    """With one column, as a deadhead has no zone."""


class ZonePasses:
    """One direction's passes for the zones of some termini on a path. Prices are ``[option, terminus, end]``."""

    def __init__(self, problem: Problem, market: Market, direction: Direction, path: Ints, sums: ZoneSums) -> None:
        self.problem, self.direction, self.sums = problem, direction, sums
        self._from_terminal = market.corridor.minutes[direction, path] - market.corridor.minutes[direction, path[-1]]
        self._skipped = np.zeros((len(sums.starts), len(sums.ends)))
        """The minutes that going nonstop saves."""
        if market.nonstop is not None:
            last_calls = sums.starts + [
                market.last_call(terminus, direction) for terminus in path[sums.starts].tolist()
            ]
            leaves = np.maximum(sums.ends, last_calls[:, None])
            self._skipped = self._from_terminal[leaves] - market.nonstop[direction, path[leaves]]
        self._moving = (
            self._from_terminal[sums.starts, None] - self._skipped + market.stretch_minutes(path[0], direction)
        )
        self._load = design_load(problem.policy, *sums.peak_loads())

    def prices(self, *, rough: bool = False) -> PassPrices:
        """`rough` prices take far less work, and are never above the true ones."""
        options, sums, trips = self.problem.options, self.sums, self.sums.trips
        headways, weights = self.problem.shared(_rough_headways if rough else _every_headway)
        riding = sums.total(trips.sum(axis=1) * self._from_terminal - trips @ self._from_terminal)
        riding -= sums.total(trips[:, -1]) * self._skipped
        riders, (stops, stops_sat) = sums.riders(), sums.stops_made_and_sat_through(headways)
        ons_sat, offs_sat = sums.sat_through()[:: 1 if self.direction is Direction.IN else -1]

        # Equation 8 and the wait are linear in those sums, with a factor for each option.
        hours, once = options.headway / 60, np.ones(len(options))
        boarding, alighting = options.rider_minutes(hours, 0 * hours), options.rider_minutes(0 * hours, hours)
        stopping = weights * options.stopping_minutes[:, None]
        run_minutes = _weighted([once, boarding + alighting, stopping], [[self._moving, riders], stops])
        rider_minutes = _weighted(
            [once, options.wait_minutes, boarding, alighting, stopping],
            [[riding, riders, ons_sat, offs_sat], stops_sat],
        )
        np.copyto(rider_minutes, np.inf, where=self._load > (options.most_load / hours)[:, None, None])
        return PassPrices(run_minutes, rider_minutes)

    def least_buses(self, more_minutes: Floats) -> Floats:
        """``[terminus, end]``: no option gives these passes, with some more minutes of cycle, a smaller part of a bus.

        It is the rough price at the paper's h_max, on a bus with the best of every vehicle's rates.
        """
        options, permitted = self.problem.options, np.unique(self.problem.options.headway)
        headways = self.problem.shared(_rough_headways)[0]
        longest = np.searchsorted(permitted, 60 * options.most_load.max() / np.maximum(self._load, 1e-9), "right") - 1
        headway, between = permitted[longest], np.interp(permitted, headways, np.arange(len(headways)))[longest]
        made = self.sums.stops_made(headways)
        below, above = (np.take_along_axis(made, edge(between).astype(int)[None], 0)[0] for edge in (np.floor, np.ceil))
        dwell = (below + (above - below) * (between % 1)) * options.stopping_minutes.min()
        dwell += self.sums.riders() * headway / 60 * options.rider_minutes(np.ones(1), np.ones(1)).min()
        minutes = cycle_minutes(self.problem.policy, self._moving + dwell, 0) + more_minutes
        return np.where(longest < 0, np.inf, minutes / headway)


@dataclass(frozen=True, eq=False)
class Block:
    """The zones of some termini on one path. A terminus's own are the last of the ends."""

    termini: list[int]
    ends: Ints
    peak: ZonePasses
    light: ZonePasses
    deadhead_minutes: Floats
    """For each terminus."""


def zones_by_terminus(problem: Problem, market: Market, sectors: Sectors) -> dict[int, Zones]:
    """Every zone of a market within some sectors, priced."""
    zones, nobody = {}, np.zeros((len(problem.options), 1))
    for block in blocks(problem, market, sectors):
        peak, light = block.peak.prices(), block.light.prices()
        for row, terminus in enumerate(block.termini):
            own = np.s_[:, row, -sectors.depth[terminus] :]
            deadhead = PassPrices(nobody + block.deadhead_minutes[row], nobody)
            zones[terminus] = Zones(block.ends[own[-1]], peak[own], light[own], deadhead)
    return zones


def blocks(problem: Problem, market: Market, sectors: Sectors) -> Iterator[Block]:
    """The same zones, not yet priced, some termini at a time."""
    riders, light = market.rides.table(len(problem.corridor)), problem.peak.opposite
    per_bus = riders[0].sum(axis=2).max(axis=0) * problem.options.headway.max() / 60
    waiting = set(np.flatnonzero(sectors.termini).tolist())
    while waiting:
        path = market.path(max(waiting))
        near = np.cumsum(per_bus[path]) - per_bus[path] <= MOST_RIDERS
        starts = np.flatnonzero(near & [place in waiting for place in path.tolist()])[:TERMINI_AT_ONCE]
        ends = np.flatnonzero(sectors.begins[path[1:]])[: sectors.depth[path[0]]]
        termini, on_path = path[starts].tolist(), riders.take(path, axis=2).take(path, axis=3)
        waiting -= set(termini)
        there, back = (
            ZonePasses(problem, market, direction, path, ZoneSums(on_path[:, direction], starts, ends))
            for direction in (problem.peak, light)
        )
        empty = [market.deadhead_minutes(place, light) + market.stretch_minutes(place, light) for place in termini]
        yield Block(termini, path[ends], there, back, np.array(empty))


def _every_headway(problem: Problem) -> tuple[Floats, Floats]:
    """The headways at which to sum equation 7, and ``[option, headway]`` weights that give each option's sum."""
    headways = np.unique(problem.options.headway)
    return headways, 1.0 * (problem.options.headway[:, None] == headways)


def _rough_headways(problem: Problem) -> tuple[Floats, Floats]:
    """The same with fewer. The chance of stopping is concave in the headway, so a line between two lies below it."""
    headways = np.unique(problem.options.headway)
    steps = np.floor(np.log(headways / headways[0]) / np.log(ROUGH_STEP))
    headways = np.union1d(headways[np.diff(steps, prepend=-1) > 0], headways[-1:])
    return headways, np.array([np.interp(problem.options.headway, headways, row) for row in np.eye(len(headways))]).T


def _weighted(factors: list[Floats], sums: list[ArrayLike]) -> Floats:
    """``[option, start, end]``: the sums added up, each times its column of the factors."""
    return np.tensordot(np.column_stack(factors), np.concatenate(sums), 1)
