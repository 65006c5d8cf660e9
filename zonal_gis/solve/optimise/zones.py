"""The price of every zone that a route could serve: the p of the recursions, one pass at a time.

A zone's riders are the difference of two running totals along the path, one at its terminus and one at its end. So the
sums over its stops, for all zones at once, are running sums and matrix products.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...model.places import Direction, Floats, Ints
from ..evaluate.markets import Market
from ..evaluate.route_model import chance_of_passing, design_load
from ..problem import Problem
from .sectors import Sectors

TERMINI_AT_ONCE, VALUES_AT_ONCE = 70, 40_000
"""Few enough that their arrays stay in the processor's cache."""

MOST_RIDERS = 500.0
"""On one bus, between the first and the last of those termini. Far beyond it `exp` would overflow."""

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


@dataclass(frozen=True, eq=False)
class Block:
    """The zones of some termini on one path, by ``[option, terminus, end]``. A terminus's own are its last ends."""

    termini: list[int]
    ends: Ints
    peak: PassPrices
    light: PassPrices
    deadhead_minutes: Floats
    """For each terminus."""


def zones_by_terminus(problem: Problem, market: Market, sectors: Sectors) -> dict[int, Zones]:
    """Every zone of a market within some sectors."""
    zones, nobody = {}, np.zeros((len(problem.options), 1))
    for block in blocks(problem, market, sectors):
        for row, terminus in enumerate(block.termini):
            own = np.s_[:, row, -sectors.depth[terminus] :]
            deadhead = PassPrices(nobody + block.deadhead_minutes[row], nobody)
            zones[terminus] = Zones(block.ends[own[-1]], block.peak[own], block.light[own], deadhead)
    return zones


def blocks(problem: Problem, market: Market, sectors: Sectors, *, rough: bool = False) -> Iterator[Block]:
    """The same, some termini at a time. `rough` prices take far less work, and are never above the true ones."""
    riders, light = market.rides.table(len(problem.corridor)), problem.peak.opposite
    per_bus = riders[0].sum(axis=2).max(axis=0) * problem.options.headway.max() / 60
    headways, weights = _headways(problem.options.headway, rough)
    waiting = set(np.flatnonzero(sectors.termini).tolist())
    while waiting:
        path = market.path(max(waiting))
        near = np.cumsum(per_bus[path]) - per_bus[path] <= MOST_RIDERS
        starts = np.flatnonzero(near & [place in waiting for place in path.tolist()])[:TERMINI_AT_ONCE]
        ends = np.flatnonzero(sectors.begins[path[1:]])[: sectors.depth[path[0]]]
        termini, on_path = path[starts].tolist(), riders.take(path, axis=2).take(path, axis=3)
        waiting -= set(termini)
        there, back = (
            _priced(problem, market, direction, _Riders(on_path[:, direction], path, starts, ends), headways, weights)
            for direction in (problem.peak, light)
        )
        empty = [market.deadhead_minutes(place, light) + market.stretch_minutes(place, light) for place in termini]
        yield Block(termini, path[ends], there, back, np.array(empty))


def _headways(wanted: Floats, rough: bool) -> tuple[Floats, Floats]:
    """The headways at which to sum equation 7, and ``[option, headway]`` weights that give each option's sum.

    The chance of stopping is concave in the headway, so a straight line between two headways lies below it.
    """
    headways = np.unique(wanted)
    if rough:
        steps = np.floor(np.log(headways / headways[0]) / np.log(ROUGH_STEP))
        headways = np.union1d(headways[np.diff(steps, prepend=-1) > 0], headways[-1:])
    return headways, np.array([np.interp(wanted, headways, row) for row in np.eye(len(headways))]).T


class _Riders:
    """An hour's riders in one direction along a path, for the zones from some starts to some ends.

    Positions count inward along the path, whichever way the bus runs. Results are ``[..., start, end]``.
    """

    def __init__(self, by_hour: Floats, path: Ints, starts: Ints, ends: Ints) -> None:
        (self.trips, self.busiest), self.path, self.starts, self.ends = by_hour, path, starts, ends
        at = np.arange(len(path))
        self._reached, self._past_end = 1.0 * (at >= starts[:, None]), 1.0 * (at > ends[:, None])
        self._inner, self._aboard = _running_totals(self.trips)
        self._outer = self.trips.sum(axis=1)
        # A stop within a zone is as busy however much further the zone runs, so these are ``[start, stop]``.
        self._inner_within = (self._inner.diagonal() - self._inner[starts]) * self._reached
        self._staying_within = (self._aboard.diagonal() - self._aboard[starts]) * self._reached

    def total(self, by_outer_end: Floats) -> Floats:
        running = np.append(0, np.cumsum(by_outer_end))
        return running[self.ends + 1] - running[self.starts, None]

    def peak_loads(self) -> tuple[Floats, Floats | float]:
        """With the mean riders, and with the busiest hour's."""
        return self._peak_load(self._aboard), self._peak_load(
            _running_totals(self.busiest)[1]
        ) if self.busiest.any() else 0.0

    def _peak_load(self, aboard: Floats) -> Floats:
        """The load only falls beyond a zone, so its peak is within it."""
        loads = (aboard.diagonal(-1) - aboard[self.starts]) * self._reached
        return np.maximum.accumulate(loads, axis=1)[:, self.ends]

    def sat_through(self) -> tuple[Floats, Floats]:
        """Over all stops, the riders who stay aboard times those whose outer end is there; and whose inner end is."""
        outer, inner = (self._within(riders * self._staying_within) for riders in (self._outer, self._inner_within))
        (inner_i, aboard_i), (inner_j, aboard_j) = self._totals_at(self.starts), self._totals_at(self.ends + 1)
        inner_j, aboard_j = inner_j * self._past_end, aboard_j * self._past_end
        past = (inner_j * aboard_j).sum(axis=1) - inner_i @ aboard_j.T - aboard_i @ inner_j.T
        return outer, inner + past + (inner_i * aboard_i) @ self._past_end.T

    def stops_made(self, headways: Floats) -> tuple[Floats, Floats]:
        """Equation 7 summed over a pass, for each headway: plain, and weighted by the riders who stay aboard."""
        used = np.flatnonzero(self._inner[-1])
        past, activity = self._past_end[:, used], self._outer * self._reached + self._inner_within
        inner_i, aboard_i, inner_j, aboard_j = (
            totals[:, used] for positions in (self.starts, self.ends + 1) for totals in self._totals_at(positions)
        )
        every_stop = past.sum(axis=1), (aboard_j * past).sum(axis=1) - aboard_i @ past.T
        made, sat = np.empty((2, len(headways), len(self.starts), len(self.ends)))
        step = max(1, VALUES_AT_ONCE // self._past_end.size)
        for first in range(0, len(headways), step):
            some = slice(first, first + step)
            hours = headways[some, None, None] / 60
            stopping = 1 - chance_of_passing(hours * activity)
            # Past a zone's end, the chance of passing a stop is one factor for the start times one for the end.
            by_start = chance_of_passing(-hours * inner_i)
            by_end = chance_of_passing(np.minimum(hours * inner_j.T, MOST_RIDERS + 100))
            by_end *= past.T
            made[some] = self._within(stopping) + every_stop[0] - by_start @ by_end
            sat[some] = self._within(stopping * self._staying_within) + every_stop[1]
            sat[some] += (by_start * aboard_i) @ by_end - by_start @ (by_end * aboard_j.T)
        return made, sat

    def _within(self, by_stop: Floats) -> Floats:
        """``[..., start, stop]`` summed over each zone's own stops."""
        return np.cumsum(by_stop, axis=-1).take(self.ends, axis=-1)

    def _totals_at(self, positions: Ints) -> tuple[Floats, Floats]:
        return self._inner[positions], self._aboard[positions]


def _running_totals(trips: Floats) -> tuple[Floats, Floats]:
    """``[a, s]``: of the riders whose outer end is before position a, those whose inner end is s, and is after s."""
    inner = np.concatenate([np.zeros((1, len(trips))), np.cumsum(trips, axis=0)])
    return inner, np.cumsum(inner[:, ::-1], axis=1)[:, ::-1] - inner


def _priced(
    problem: Problem, market: Market, direction: Direction, riders: _Riders, headways: Floats, weights: Floats
) -> PassPrices:
    options, path, trips, starts = problem.options, riders.path, riders.trips, riders.starts
    from_terminal = market.corridor.minutes[direction, path] - market.corridor.minutes[direction, path[-1]]
    skipped = np.zeros((len(starts), len(riders.ends)))
    if market.nonstop is not None:
        last_calls = starts + [market.last_call(terminus, direction) for terminus in path[starts].tolist()]
        leaves = np.maximum(riders.ends, last_calls[:, None])
        skipped = from_terminal[leaves] - market.nonstop[direction, path[leaves]]
    moving = from_terminal[starts, None] - skipped + market.stretch_minutes(path[0], direction)
    riding = (
        riders.total(trips.sum(axis=1) * from_terminal - trips @ from_terminal) - riders.total(trips[:, -1]) * skipped
    )
    carried, (stops, stops_sat) = riders.total(trips.sum(axis=1)), riders.stops_made(headways)
    ons_sat, offs_sat = riders.sat_through()[:: 1 if direction is Direction.IN else -1]

    # Equation 8 and the wait are linear in those sums, with a factor for each option.
    hours, once = options.headway / 60, np.ones(len(options))
    boarding, alighting = options.rider_minutes(hours, 0 * hours), options.rider_minutes(0 * hours, hours)
    stopping = weights * options.stopping_minutes[:, None]
    run_minutes = _weighted([once, boarding + alighting, stopping], [[moving, carried], stops])
    rider_minutes = _weighted(
        [once, options.wait_minutes, boarding, alighting, stopping], [[riding, carried, ons_sat, offs_sat], stops_sat]
    )
    load = design_load(problem.policy, *riders.peak_loads())
    np.copyto(rider_minutes, np.inf, where=load > (options.most_load / hours)[:, None, None])
    return PassPrices(run_minutes, rider_minutes)


def _weighted(factors: list[Floats], sums: list[ArrayLike]) -> Floats:
    """``[option, start, end]``: the sums added up, each times its column of the factors."""
    return np.tensordot(np.column_stack(factors), np.concatenate(sums), 1)
