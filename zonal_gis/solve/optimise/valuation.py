"""How designs are valued, added and compared, with or without limits.

With no limit a value is one number. Each limit that binds is a state of the recursion, and a value becomes a table with
a cell for each count of buses, routes or vehicles of a type: a sum combines every pair of cells, and a minimum is
taken cell by cell. Tables are flat, and lie along an array's last axis.

Only a table's best cells matter. So a solver may leave infinite any cell that is no better than one that uses less,
and any that is no better than the valuation's `to_beat`.
"""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.places import Flags, Floats, Ints
from ...model.plan import Plan, PlannedRoute
from ...model.solution import Solution
from ..problem import Problem

BUSES, ROUTES = "buses", "routes"
Limits = Mapping[str | int, int]
"""The most that may be used of `BUSES`, of `ROUTES`, or of the vehicle type with that number."""

TIE_SHARE = 0.01
"""Under the `buses` objective, all the riders' minutes together weigh less than this share of a bus."""


@dataclass(frozen=True, eq=False)
class ValueTable:
    """The best ways to serve some riders. ``values[c]`` is the least value with cell c's buses and routes, or infinity.

    ``plan(c)`` traces its routes, by asking `parts` for the routes, and the cells of other tables, that make it up.
    """

    values: Floats
    parts: "Callable[[int], Iterable[PlannedRoute | tuple[ValueTable, int]]]"

    @property
    def value(self) -> float:
        return float(self.values.min())

    def plan(self, cell: int | None = None) -> Plan | None:
        """The routes behind a cell, by default the best; None where nothing can be run."""
        if not np.isfinite(self.value):
            return None
        routes: list[PlannedRoute] = []
        pending: list[Any] = [(self, int(self.values.argmin()) if cell is None else cell)]
        while pending:
            part = pending.pop()
            if isinstance(part, PlannedRoute):
                routes.append(part)
            else:
                pending += part[0].parts(part[1])
        return tuple(routes)


class Valuation:
    """An objective and some limits, as arithmetic on `ValueTable`s.

    A design's value is ``bus_price[option]`` for each bus, plus `minute_price` for each rider-minute an hour.
    """

    def __init__(
        self,
        problem: Problem,
        objective: str,
        limits: Limits | None = None,
        shadow_prices: Floats | None = None,
        *,
        every_cell: bool = False,
    ) -> None:
        options, limits = problem.options, limits or {}
        self.bus_price, self.minute_price = _prices(problem, objective)
        if shadow_prices is not None:
            self.bus_price = self.bus_price + shadow_prices[options.vehicle]
        self._vehicle_price = {
            options.vehicle_name(option): float(price) for option, price in enumerate(self.bus_price)
        }
        self.limits, self.limited = limits, bool(limits)
        self.shape = tuple(most + 1 for most in limits.values()) or (1,)
        self.cells = np.indices(self.shape).reshape(len(self.shape), -1).T
        """``[cell, limit]``: what each cell has used."""
        self.to_beat = np.full(len(self), np.inf)
        """For each cell, the value at or above which nobody needs the answer. Using more never raises it."""
        self.every_cell = every_cell
        """Whether each cell's best design is wanted, as for the frontier, and not only the best of them all."""
        self.termini = problem.corridor.candidates
        """To save time, a solver may begin routes only here and at the outer ends of what it has to serve."""
        self.key = objective, tuple(limits.items()), self.bus_price.tobytes()
        """Valuations with the same key give every design the same value and cell."""
        keys = list(limits) or [""]
        self._per_route = np.array([key == ROUTES for key in keys], int)
        self._per_bus = np.array([[key in (BUSES, int(vehicle)) for key in keys] for vehicle in options.vehicle], int)
        self._strides = np.cumprod((1, *self.shape[:0:-1]))[::-1]

    def __len__(self) -> int:
        return len(self.cells)

    def of(self, solution: Solution) -> float:
        """A priced design's value."""
        return (
            sum(route.buses * self._vehicle_price[route.vehicle] for route in solution.routes)
            + self.minute_price * solution.rider_minutes_per_hour
        )

    def keeping_to(self, termini: Flags) -> "Valuation":
        """The same valuation, where there is time to try only some of the candidate termini."""
        thinner = copy(self)
        thinner.termini = termini
        return thinner

    def beating(self, values: Floats | float) -> "Valuation":
        """The same valuation, for designs that matter only where they beat a table's values too."""
        stricter = copy(self)
        stricter.to_beat = np.minimum(self.to_beat, self.best_within(np.broadcast_to(values, len(self))))
        return stricter

    def beating_designs(self, values: Floats) -> "Valuation":
        """The same, for a table of whole designs. Where only the best cell is wanted, that one is the value to beat."""
        return self.beating(values if self.every_cell else values.min())

    def beside(self, other: Floats) -> "Valuation":
        """The same valuation for one part of a design, whose other part is worth at least a table's values."""
        rest, used = copy(self), self.efficient(other)
        totals = self._sum(used[:, None], np.arange(len(self)))
        rest.to_beat = (np.append(self.to_beat, -np.inf)[totals] - other[used, None]).max(axis=0, initial=-np.inf)
        return rest

    def best_within(self, values: Floats) -> Floats:
        """For each cell, the least value among the cells that use no more of anything."""
        grid = values.reshape(self.shape)
        for axis in range(grid.ndim):
            grid = np.minimum.accumulate(grid, axis=axis)
        return grid.ravel()

    def efficient(self, values: Floats) -> Ints:
        """The cells whose value is less than that of every cell that uses less."""
        within, less = self.best_within(values).reshape(self.shape), np.full(self.shape, np.inf)
        for axis in range(within.ndim):
            onward, back = ((*[slice(None)] * axis, part) for part in (slice(1, None), slice(-1)))
            less[onward] = np.minimum(less[onward], within[back])
        return np.flatnonzero(values < less.ravel())

    def could_matter(self, values: Floats, usage: Ints) -> Flags:
        """Whether designs that are worth at least these values, and use at least this much, might beat `to_beat`."""
        return values < np.append(self.to_beat, -np.inf)[self._cell(usage)]

    def could_have(self, fewest: float, rider_minutes: Callable[[Floats], Floats]) -> bool:
        """The same, for designs with `fewest` buses or more, given their least rider-minutes with each number."""
        if not np.isfinite(fewest):
            return False
        buses = fewest + np.arange(4 * fewest + 20)
        minutes = rider_minutes(np.append(buses[:-1], 1e9))  # The last stands for any more buses.
        usage = self._per_bus.min(axis=0) * buses.astype(int)[:, None]
        return bool(self.could_matter(buses * self.bus_price.min() + minutes * self.minute_price, usage).any())

    def most_buses(self, tables: Floats) -> float:
        """How many buses one more route could have, beside the best of some tables; infinite with no limit on them."""
        if BUSES not in self.limits:
            return np.inf
        used = self.cells[np.isfinite(tables).any(axis=0), list(self.limits).index(BUSES)]
        return float(self.limits[BUSES] - used.min(initial=self.limits[BUSES]))

    def usage(self, option: Any, buses: Any) -> Ints:
        """What a route uses of each limit, along a new last axis."""
        return self._per_route + self._per_bus[option] * np.asarray(buses, int)[..., None]

    def _cell(self, usage: Ints) -> Ints:
        """The cell that has used this much; one past the end if there is none."""
        return np.where(((usage >= 0) & (usage < self.shape)).all(axis=-1), usage @ self._strides, len(self))

    def _before(self, usage: Ints) -> Ints:
        """For each cell, along a new last axis, the cell that has used that much less."""
        return self._cell(self.cells - usage[..., None, :])

    def after_routes(self, tables: Floats, options: Ints, buses: Ints, values: Floats, groups: Ints) -> Floats:
        """``[table, group, cell]``: each table plus the best of a group of routes. `groups` says where each begins."""
        kinds = self._shifts.shape[1] // (max(self.shape) + 1)
        columns = self._kind[options] + kinds * np.minimum(buses, max(self.shape))
        first = int(np.isfinite(tables).any(axis=0).argmax())
        totals = _padded(tables)[:, self._shifts[first:]].take(columns, axis=2)
        totals += values
        least = np.full((len(tables), len(groups), len(self)), np.inf)
        least[..., first:] = np.minimum.reduceat(totals, groups, axis=2).swapaxes(1, 2)
        return least

    @cached_property
    def _shifts(self) -> Ints:
        """``[cell, column]``: the cell before a route, for each count of its buses and each kind of option in turn."""
        options = np.unique(self._kind, return_index=True)[1]
        return self._before(self.usage(options, np.arange(max(self.shape) + 1)[:, None])).reshape(-1, len(self)).T

    @cached_property
    def _kind(self) -> Ints:
        """Options of one kind count against the same limits."""
        return np.unique(self._per_bus, axis=0, return_inverse=True)[1].ravel()

    def after(self, tables: NDArray[Any], cell: int) -> NDArray[Any]:
        """Tables moved on by what one cell has used. Cells that nothing reaches are infinite, or 0 in whole numbers."""
        if not cell:
            return tables
        totals = self._sum(np.arange(len(self)), cell)
        moved = np.full_like(tables, np.inf if tables.dtype.kind == "f" else 0)
        moved[..., totals[totals < len(self)]] = tables[..., totals < len(self)]
        return moved

    def _sum(self, cells: Ints, others: Ints | int) -> Ints:
        """The cell that has used as much as two others together; one past the end if there is none."""
        wide, narrow = self._doubled
        return narrow[wide[cells] + wide[others]]

    @cached_property
    def _doubled(self) -> tuple[Ints, Ints]:
        """The cells' numbers in a table twice as long each way, where sums cannot wrap round; and the way back."""
        shape = tuple(2 * size for size in self.shape)
        wide, narrow = self.cells @ np.cumprod((1, *shape[:0:-1]))[::-1], np.full(np.prod(shape), len(self))
        narrow[wide] = np.arange(len(self))
        return wide, narrow

    def nothing(self, value: float = 0.0) -> ValueTable:
        """No route at all, at a fixed value."""
        values = np.full(len(self), np.inf)
        values[0] = value
        return ValueTable(values, lambda cell: ())

    def choice(self, values: Floats, usage: Ints, routes: Callable[[int], Plan]) -> ValueTable:
        """The best of some alternatives, each with its value, its usage and its routes."""
        cells = self._cell(usage)
        least = np.full(len(self) + 1, np.inf)
        np.minimum.at(least, cells, values)
        return ValueTable(least[:-1], lambda cell: routes(int(np.where(cells == cell, values, np.inf).argmin())))

    def either(self, tables: Iterable[ValueTable]) -> ValueTable:
        """The best of several tables in each cell. The first wins a tie."""
        listed = [*tables, self.nothing(np.inf)]
        values = np.array([table.values for table in listed])
        return ValueTable(values.min(axis=0), lambda cell: [(listed[values[:, cell].argmin()], cell)])

    def together(self, tables: Iterable[ValueTable]) -> ValueTable:
        """Several parts run side by side: their values, and what they use, add up."""
        return reduce(self._pair, tables, self.nothing())

    def _pair(self, one: ValueTable, other: ValueTable) -> ValueTable:
        if not self.limited:
            return ValueTable(one.values + other.values, lambda cell: [(one, 0), (other, 0)])

        def parts(cell: int) -> list[tuple[ValueTable, int]]:
            rest = self._cell(self.cells[cell] - self.cells)
            own = int((one.values + _padded(other.values)[rest]).argmin())
            return [(one, own), (other, int(rest[own]))]

        own, others = self.efficient(one.values), self.efficient(other.values)
        least = np.full(len(self) + 1, np.inf)
        totals = one.values[own, None] + other.values[others]
        np.minimum.at(least, self._sum(own[:, None], others).ravel(), totals.ravel())
        return ValueTable(least[:-1], parts)


def _padded(tables: Floats) -> Floats:
    """With an infinite cell past the end."""
    return np.concatenate([tables, np.full((*tables.shape[:-1], 1), np.inf)], axis=-1)


def _prices(problem: Problem, objective: str) -> tuple[Floats, float]:
    """The value of a bus under each option and of a rider's minute. What only breaks ties gets a tiny price."""
    options, policy, corridor = problem.options, problem.policy, problem.corridor
    if objective == "cost":
        return options.bus_hour_cost + 1e-7, policy.rider_hour_value / 60 + 1e-10
    if objective == "time":
        return np.full(len(options), 1e-6), 1.0
    longest_dwell = options.dwell_minutes(options.capacity, options.capacity).max() * max(map(len, corridor.paths))
    longest_trip = corridor.minutes.max() + longest_dwell + 2 * options.wait_minutes.max() + policy.transfer_minutes
    return np.ones(len(options)), TIE_SHARE / (1 + problem.demand.riders.sum() * longest_trip)
