"""The price of every zone that a route from one terminus could serve: the p of the recursions, one pass at a time."""

from dataclasses import dataclass

import numpy as np

from ...model.places import Direction, Floats, Ints
from ..evaluate.markets import Market
from ..evaluate.route_model import Options, chance_of_passing, design_load
from ..problem import Problem

ZONES_AT_ONCE = 24
"""Few enough that their arrays stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class PassPrices:
    """One direction's passes, by ``[option, zone]``. Zones run from the terminus, and grow a sector at a time."""

    run_minutes: Floats
    rider_minutes: Floats
    """Wait and ride, for an hour's riders. It is infinite where a bus would be overloaded."""
    fitting: list[int]
    """For each option, how many of the zones it can carry. A longer zone has no fewer riders, so they come first."""


@dataclass(frozen=True, eq=False)
class Zones:
    ends: Ints
    """Each zone's innermost place."""
    peak: PassPrices
    light: PassPrices
    deadhead: PassPrices
    """With one column, as a deadhead has no zone."""


def _kinds(problem: Problem) -> dict[bytes, int]:
    return {}


def _priced(problem: Problem) -> dict[object, Zones]:
    return {}


class ZonePricer:
    """Prices a market's zones. A terminus whose path has the same riders in another market is priced only once."""

    def __init__(self, problem: Problem, market: Market) -> None:
        self.problem, self.market = problem, market
        corridor = problem.corridor
        self.begins_sector = corridor.sector_starts(market.terminal)
        self._column = problem.options[:, None]
        kinds = problem.shared(_kinds)
        rows = (market.riders[:, :, place].tobytes() for place in range(len(corridor)))
        self._riders_kind = np.array([kinds.setdefault(row, len(kinds)) for row in rows])

    def zones(self, terminus: int) -> Zones:
        market, path = self.market, self.market.path(terminus)
        last_calls = tuple(market.last_call(terminus, direction) for direction in Direction)
        key = (market.express, terminus, last_calls, self._riders_kind[path].tobytes())
        if key not in self.problem.shared(_priced):
            ends, light = np.flatnonzero(self.begins_sector[path[1:]]), self.problem.peak.opposite
            empty = market.deadhead_minutes(terminus, light) + market.stretch_minutes(terminus, light)
            column = np.zeros((len(self.problem.options), 1))
            there, back = (self._passes(path, ends, direction) for direction in (self.problem.peak, light))
            self.problem.shared(_priced)[key] = Zones(
                path[ends], there, back, PassPrices(column + empty, column, [1] * len(column))
            )
        return self.problem.shared(_priced)[key]

    def _passes(self, path: Ints, ends: Ints, direction: Direction) -> PassPrices:
        """Arrays are ``[zone, stop]`` along the path, inward whichever way the bus runs, and count riders an hour."""
        market, options = self.market, self._column
        trips, busiest = market.riders[:, direction].take(path, axis=1).take(path, axis=2)
        fullest = np.cumsum(
            busiest.sum(axis=1) * (np.arange(len(path)) <= ends[:, None]) - np.cumsum(busiest, axis=0)[ends], axis=1
        ).max(axis=1)
        at_inner_end = np.cumsum(trips, axis=0)[ends]
        at_outer_end = trips.sum(axis=1) * (np.arange(len(path)) <= ends[:, None])
        load = np.cumsum(at_outer_end - at_inner_end, axis=1)
        staying = load - at_outer_end
        ons, offs = (at_outer_end, at_inner_end)[:: 1 if direction is Direction.IN else -1]
        riders, hours = at_outer_end.sum(axis=1), options.headway / 60

        from_terminal = market.corridor.minutes[direction, path] - market.corridor.minutes[direction, path[-1]]
        skipped = np.zeros(len(ends))
        if market.nonstop is not None:
            leaves = np.maximum(ends, market.last_call(path[0], direction))
            skipped = from_terminal[leaves] - market.nonstop[direction, path[leaves]]
        moving = from_terminal[0] - skipped + market.stretch_minutes(path[0], direction)
        riding = (at_outer_end - at_inner_end) @ from_terminal - at_inner_end[:, -1] * skipped

        fits = options.carries(design_load(self.problem.policy, load.max(axis=1), fullest) * hours)
        fitting = fits.sum(axis=1).tolist()
        stops, stops_sat_through = _stops_made(self.problem.options, max(fitting), ends, ons + offs, staying)
        dwell = options.rider_minutes(ons.sum(axis=1), offs.sum(axis=1)) * hours + stops * options.stopping_minutes
        sat_through = (
            options.rider_minutes(np.einsum("zs,zs->z", ons, staying), np.einsum("zs,zs->z", offs, staying)) * hours
            + stops_sat_through * options.stopping_minutes
        )
        rider_minutes = np.where(fits, riders * options.wait_minutes + riding + sat_through, np.inf)
        return PassPrices(moving + dwell, rider_minutes, fitting)


def _stops_made(options: Options, fitting: int, ends: Ints, activity: Floats, staying: Floats) -> Floats:
    """Equation 7 summed over a pass, by ``[option, zone]``: plain, and weighted by the riders who stay aboard.

    A stop within a zone is as busy however much further the zone runs, so only the stops beyond are summed zone by
    zone. Where no option fits, a zone is left at zero.
    """
    hours = options.headway[:, None] / 60
    weights = np.stack([np.ones_like(staying), staying], axis=-1)
    within = np.cumsum((1 - chance_of_passing(hours * activity[-1]))[..., None] * weights[-1], axis=1)
    sums = np.zeros((len(options), len(ends), 2))
    for first in range(0, fitting, ZONES_AT_ONCE):
        zones, beyond = slice(first, first + ZONES_AT_ONCE), slice(ends[first] + 1, None)
        passing = chance_of_passing(hours * activity[zones, None, beyond])
        made = weights[zones, beyond].sum(axis=1)[:, None] - passing @ weights[zones, beyond]
        sums[:, zones] = within[:, ends[first], None] + made.swapaxes(0, 1)
    return np.moveaxis(sums, -1, 0)
