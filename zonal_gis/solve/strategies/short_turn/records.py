"""The best timed designs met so far on one arc, and what could still beat them."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....model.places import Flags, Floats, Ints
from ....model.plan import Plan, PlannedRoute, Service
from ...optimise.valuation import Valuation, ValueTable
from .arcs import Arc

MIXES_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Designs:
    """Timed designs with the same number of routes, complete but for their vehicles. Arrays end in ``[design]``."""

    termini: Ints
    headways: Floats
    offsets: Floats
    """``[direction, route, design]``; NaN for a deadhead."""
    stand_minutes: Floats
    """The least that all the routes together must stand downtown."""

    def __getitem__(self, designs: Ints) -> "Designs":
        return Designs(*(array.take(designs, axis=-1) for array in vars(self).values()))


class Records:
    """Keeps each design that is, to within rounding, as good as any in its cell, so that ties end the same way always.

    Its methods take ``buses[route, vehicle, n]``, which are infinite where a vehicle may not be used.
    """

    def __init__(self, arc: Arc, valuation: Valuation) -> None:
        self.arc, self.valuation = arc, valuation
        self._bus_price = valuation.bus_price[: len(arc.vehicles), None]
        self._per_route = valuation.usage(0, 0)
        self._per_bus = valuation.usage(np.arange(len(arc.vehicles)), np.ones(len(arc.vehicles))) - self._per_route
        self._counts_vehicles = bool((self._per_bus != self._per_bus[0]).any())
        self._kept: list[tuple[Designs, Ints, Floats, Ints]] = []

    def hopeful(self, buses: Floats, rider_minutes: Floats) -> Ints:
        """Which of some bounds leave room for a design that matters."""
        values, fixed = buses * self._bus_price, rider_minutes * self.valuation.minute_price
        if not self._counts_vehicles:
            usage = self._least_usage(buses).sum(axis=0)
            return np.flatnonzero(self._matters(values.min(axis=1).sum(axis=0) + fixed, usage))
        found = np.zeros(len(fixed), bool)
        for numbers, *_ in self._mixes(buses, values, fixed):
            found[numbers] = True
        return np.flatnonzero(found)

    def add(self, designs: Designs, buses: Floats, rider_minutes: Floats, moving_rider_minutes: float) -> None:
        """Try some designs with every mix of vehicles. `rider_minutes` is by route and vehicle, like `buses`."""
        price = self.valuation.minute_price
        fixed = np.full(buses.shape[2], moving_rider_minutes * price)
        for numbers, vehicles, values, usage in self._mixes(
            buses, buses * self._bus_price + rider_minutes * price, fixed
        ):
            self.valuation = self.valuation.beating_designs(self.valuation.choice(values, usage, lambda _: ()).values)
            best = np.flatnonzero(self._matters(values, usage))
            self._kept.append((designs[numbers[best]], vehicles[best], values[best], usage[best]))

    def table(self) -> ValueTable:
        """The best design in each cell."""
        if not self._kept:
            return self.valuation.nothing(np.inf)
        values, usage = (np.concatenate([kept[column] for kept in self._kept]) for column in (2, 3))
        return self.valuation.choice(values, usage, lambda best: self._simplest(values[best], usage[best]))

    def _matters(self, values: Floats, usage: Ints) -> Flags:
        return self.valuation.could_matter(_less_rounding(values), usage)

    def _least_usage(self, buses: Floats) -> Ints:
        """``[route, n, limit]``, whichever vehicle a route has."""
        return self._per_route + _whole(buses.min(axis=1))[..., None] * self._per_bus.min(axis=0)

    def _mixes(self, buses: Floats, values: Floats, fixed: Floats) -> Iterator[tuple[Ints, Ints, Floats, Ints]]:
        """The mixes of vehicles that matter, in batches: whose each is, its vehicles, its value and its usage.

        Every route starts with the least that any vehicle could give, and is then given each vehicle in turn.
        """
        (routes, types, count), least, least_usage = buses.shape, values.min(axis=1), self._least_usage(buses)
        start = np.arange(count), np.zeros((count, routes), np.intp), least.sum(axis=0) + fixed, least_usage.sum(axis=0)
        pending: list[tuple[Any, ...]] = [(0 if types > 1 else routes, *start)]
        while pending:
            route, *batch = pending.pop()
            kept = np.flatnonzero(self._matters(batch[2], batch[3]))
            if len(kept) > MIXES_AT_ONCE and route < routes:
                pending.append((route, *(array[kept[MIXES_AT_ONCE:]] for array in batch)))
                kept = kept[:MIXES_AT_ONCE]
            if len(kept) and route == routes:
                numbers, vehicles, total, usage = (array[kept] for array in batch)
                yield numbers, vehicles, total, usage
            elif len(kept):
                numbers, vehicles, total, usage = (array[np.repeat(kept, types)] for array in batch)
                vehicles[:, route] = vehicle = np.tile(np.arange(types), len(kept))
                total += values[route, vehicle, numbers] - least[route, numbers]
                usage += (
                    self.valuation.usage(vehicle, _whole(buses[route, vehicle, numbers])) - least_usage[route, numbers]
                )
                pending.append((route + 1, numbers, vehicles, total, usage))

    def _simplest(self, value: float, usage: Ints) -> Plan:
        """Of the designs that tie: the fewest routes and deadheads, the shortest stands, then the longest routes."""
        ties = []
        for designs, vehicles, values, used in self._kept:
            tied = np.flatnonzero((_less_rounding(values) <= value) & (used == usage).all(axis=1))
            if len(tied):
                own = designs[tied]
                empty, offsets = np.isnan(own.offsets).sum(axis=(0, 1)), np.nan_to_num(np.vstack(list(own.offsets)))
                keys = np.vstack([empty, own.stand_minutes, -own.termini, own.headways, vehicles[tied].T, offsets])
                first = np.lexsort(keys[::-1])[0]
                ties.append(((len(own.termini), *keys[:, first]), self._plan(own, first, vehicles[tied[first]])))
        return min(ties, key=lambda tie: tie[0])[1]

    def _plan(self, designs: Designs, number: int, vehicles: Ints) -> Plan:
        innermost, routes = int(self.arc.places[0]), []
        for route, terminus in enumerate(designs.termini[:, number].tolist()):
            inbound, outbound = (None if np.isnan(at) else at for at in designs.offsets[:, route, number].tolist())
            light_zone_end = None if inbound is None or outbound is None else innermost
            headway, vehicle = float(designs.headways[number]), self.arc.vehicles.vehicle_name(vehicles[route])
            routes.append(
                PlannedRoute(
                    Service.TIMED, terminus, innermost, light_zone_end, headway, vehicle, offsets=(inbound, outbound)
                )
            )
        return tuple(routes)


def side_by_side(valuation: Valuation, parts: Sequence[Callable[[Valuation], ValueTable]]) -> ValueTable:
    """Solve the parts of a design one after another. Where there are several, any cell of each may be needed."""
    if len(parts) == 1:
        return parts[0](valuation)
    valuation = copy(valuation)
    valuation.every_cell, total = True, valuation.nothing()
    for part in parts:
        total = valuation.together([total, part(valuation.beside(total.values))])
    return total


def _less_rounding(values: Floats) -> Floats:
    return values * (1 - 2e-14) - 1e-300


def _whole(buses: Floats) -> Ints:
    return np.minimum(buses, 1e6).astype(np.intp)
