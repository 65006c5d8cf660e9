"""The terms of equation 12 in which a route begins: p, at its best headway and vehicle, added to what lies beyond."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.places import Floats
from ..evaluate.route_model import TOLERANCE, cycle_minutes
from ..problem import Problem
from .valuation import Valuation
from .zones import Zones

VALUES_AT_ONCE = 60_000
"""Few enough that their arrays stay in the processor's cache."""

ALL = slice(None)

Entries = tuple[slice, slice, Floats]
"""Some of a stage's j and k, and values for them by ``[j, k, cell]``."""


class _Terms(NamedTuple):
    """One direction's passes as parts of a route, by ``[option, ...]``."""

    buses: Floats
    """Their share of the cycle over the headway, not yet rounded."""
    value: Floats
    """That of their riders' minutes."""

    def at(self, *index: slice | int | None) -> "_Terms":
        return _Terms(self.buses[index], self.value[index])


class Routes:
    """The routes from one terminus, priced from their two passes under one valuation."""

    def __init__(self, problem: Problem, valuation: Valuation, zones: Zones) -> None:
        self.valuation, self.vehicles = valuation, len(problem.policy.vehicles) or 1
        headways = problem.options.headway[:, None]
        self.peak, self.light, self.deadhead = (
            _Terms(
                cycle_minutes(problem.policy, prices.run_minutes, cycles) / headways,
                prices.rider_minutes * valuation.minute_price,
            )
            for prices, cycles in ((zones.peak, 1), (zones.light, 0), (zones.deadhead, 0))
        )

    def one(self, j: int, k: int | None) -> tuple[Floats, Floats]:
        """The buses and values of p_ijk by option, or with no k those of p_ijD."""
        return self._priced(self.peak.at(ALL, j), (self.deadhead if k is None else self.light).at(ALL, k or 0))

    def serving(self, beyond: Floats, asymmetric: bool) -> Iterator[Entries]:
        """p_ijk plus one table. Symmetric service has the one k that is j."""
        buses, values = self._priced(self.peak, self.light)
        if not asymmetric:
            yield ALL, ALL, self._after(beyond, buses, values)[0, :, None]
            return
        # Above the paper's h_max a bus is overloaded. And with no limits, an option is out if its shortest light zone
        # leaves it dearer than another option is with the longest.
        needed = np.isfinite(values)
        if not self.valuation.limited:
            needed &= values <= self._priced(self.peak, self.light.at(ALL, slice(-1, None)))[1].min(axis=0)
        zones, light_zones = int(needed.any(axis=0).sum()), int(np.isfinite(self.light.value).any(axis=0).sum())
        firsts = (needed.argmax(axis=0) // self.vehicles * self.vehicles).tolist()
        lasts = (len(needed) - needed[::-1].argmax(axis=0)).tolist()
        start = 0
        while start < zones:
            step = max(2, VALUES_AT_ONCE // ((lasts[start] - firsts[start]) * (light_zones - start)))
            j, k = slice(start, min(start + step, zones)), slice(start, light_zones)
            options, start = slice(min(firsts[j]), max(lasts[j])), j.stop
            buses, values = self._priced(self.peak.at(options, j, None), self.light.at(options, None, k), options)
            yield j, k, self._after(beyond, buses, values, options.start)[0]

    def deadheading(self, beyond: Floats) -> Iterator[Entries]:
        """p_ijD plus a table for each k."""
        buses, values = self._priced(self.peak, self.deadhead)
        step = max(4, 4 * VALUES_AT_ONCE // beyond.size // (len(values) // 4 + 1 if self.valuation.limited else 1))
        for first in range(0, int(np.isfinite(values).any(axis=0).sum()), step):
            j, k = slice(first, first + step), slice(first, None)
            yield j, k, self._after(beyond[k], buses[:, j], values[:, j]).swapaxes(0, 1)

    def _priced(self, peak: _Terms, light: _Terms, options: slice = ALL) -> tuple[Floats, Floats]:
        """The buses and values of routes, from passes whose arrays broadcast together."""
        buses = (peak.buses - TOLERANCE) + light.buses
        np.ceil(buses, out=buses)
        values = buses * self.valuation.bus_price[(options, *[None] * (buses.ndim - 1))]
        values += peak.value
        values += light.value
        return buses, values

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
