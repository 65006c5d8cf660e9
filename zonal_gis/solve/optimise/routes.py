"""The terms of equation 12 in which a route begins: p, at its best headway and vehicle, added to what lies beyond."""

from collections.abc import Iterator

import numpy as np

from ...model.places import Flags, Floats
from ..evaluate.route_model import cycle_minutes, whole_buses
from ..problem import Problem
from .valuation import Valuation
from .zones import PassPrices, Zones

VALUES_AT_ONCE = 60_000
"""Few enough that their arrays stay in the processor's cache."""

Entries = tuple[slice, slice, Floats]
"""Some of a stage's j and k, and values for them by ``[j, k, cell]``."""


class Routes:
    """Prices routes from their two passes, under one valuation."""

    def __init__(self, problem: Problem, valuation: Valuation) -> None:
        self.policy, self.options, self.valuation = problem.policy, problem.options, valuation
        self.vehicles = len(problem.policy.vehicles) or 1

    def priced(self, peak: PassPrices, light: PassPrices, options: slice = slice(None)) -> tuple[Floats, Floats]:
        """The buses and values of routes by ``[option, ...]``, from passes whose arrays broadcast together."""
        column = (options, *[None] * (peak.run_minutes.ndim - 1))
        headways, valuation = self.options.headway[column], self.valuation
        there, back = cycle_minutes(self.policy, peak.run_minutes), cycle_minutes(self.policy, light.run_minutes, 0)
        buses = whole_buses(there / headways + back / headways)
        values = buses * valuation.bus_price[column]
        values += peak.rider_minutes * valuation.minute_price
        values += light.rider_minutes * valuation.minute_price
        return buses, values

    def serving(self, zones: Zones, beyond: Floats, asymmetric: bool) -> Iterator[Entries]:
        """p_ijk plus one table. Symmetric service has the one k that is j."""
        if not asymmetric:
            yield slice(None), slice(None), self._after(beyond, *self.priced(zones.peak, zones.light))[0, :, None]
            return
        needed = self._needed(zones)
        fitting = int(np.isfinite(zones.light.rider_minutes).any(axis=0).sum())
        step = max(4, VALUES_AT_ONCE // needed.size)
        for first in range(0, int(np.flatnonzero(needed.any(axis=0)).max(initial=-1)) + 1, step):
            j, k = slice(first, first + step), slice(first, fitting)
            wanted = np.flatnonzero(needed[:, j].any(axis=1)) // self.vehicles
            if len(wanted):
                options = slice(wanted[0] * self.vehicles, (wanted[-1] + 1) * self.vehicles)
                buses, values = self.priced(zones.peak[options, j, None], zones.light[options, None, k], options)
                yield j, k, self._after(beyond, buses, values, options.start)[0]

    def deadheading(self, zones: Zones, beyond: Floats) -> Iterator[Entries]:
        """p_ijD plus a table for each k."""
        buses, values = self.priced(zones.peak, zones.deadhead)
        step = max(4, 20 * VALUES_AT_ONCE // beyond.size // (len(values) if self.valuation.limited else 1))
        for first in range(0, values.shape[1], step):
            j, k = slice(first, first + step), slice(first, None)
            yield j, k, self._after(beyond[k], buses[:, j], values[:, j]).swapaxes(0, 1)

    def _needed(self, zones: Zones) -> Flags:
        """``[option, j]``: whether an option could be the best for some k.

        Above the paper's h_max a bus is overloaded. And with no limits, an option is out if even its shortest light
        zone makes it dearer than another option is with the longest.
        """
        shortest = self.priced(zones.peak, zones.light)[1]
        if self.valuation.limited:
            return np.isfinite(shortest)
        longest = self.priced(zones.peak, zones.light[:, -1:])[1]
        return np.isfinite(shortest) & (shortest <= longest.min(axis=0))

    def _after(self, tables: Floats, buses: Floats, values: Floats, first_option: int = 0) -> Floats:
        """``[table, ..., cell]``: each table plus a route at its best option, from arrays of ``[option, ...]``."""
        valuation, shape = self.valuation, values.shape[1:]
        if not valuation.limited:
            return tables.reshape(-1, *[1] * values.ndim) + values.min(axis=0)[..., None]
        # For each number of buses only the shortest headway that they can keep matters: the paper's h_min(n).
        buses, values = buses.reshape(len(buses), -1), values.reshape(len(values), -1)
        matters = np.isfinite(values) & (buses <= valuation.most_buses(tables))
        matters[self.vehicles :] &= buses[self.vehicles :] < buses[: -self.vehicles]
        routes, options = np.nonzero(matters.T)
        least = np.full((len(tables), values.shape[1], len(valuation)), np.inf)
        if len(routes):
            groups = np.flatnonzero(np.diff(routes, prepend=-1))
            own = buses[options, routes].astype(np.intp), values[options, routes]
            least[:, routes[groups]] = valuation.after_routes(tables, options + first_option, *own, groups)
        return least.reshape(len(tables), *shape, -1)
