"""Buses against rider time, from one solve with buses as a state."""

from collections.abc import Mapping

import numpy as np

from ..model.findings import FrontierPoint
from ..progress import silent
from .ledger import BUSES, ROUTES, Ledger
from .problem import Problem
from .strategies import Strategy


def frontier(
    problem: Problem, strategies: Mapping[str, Strategy], most_buses: int, max_routes: int | None
) -> tuple[FrontierPoint, ...]:
    """The least rider time at each fleet size that improves on the one before. The first strategy wins a tie."""
    routes = {ROUTES: min(max_routes, most_buses)} if max_routes else {}
    ledger = Ledger(problem, "time", {BUSES: most_buses, **routes})
    tables = np.array([strategy(problem, ledger, silent).values for strategy in strategies.values()])
    by_buses = tables.reshape(len(tables), most_buses + 1, -1).min(axis=2)
    by_buses -= ledger.bus_price[0] * np.arange(most_buses + 1)
    points: list[FrontierPoint] = []
    for buses, column in enumerate(by_buses.T):
        minutes = float(column.min())
        if minutes < (points[-1].rider_minutes_per_hour * (1 - 1e-9) if points else np.inf):
            name = list(strategies)[int(np.argmax(column <= minutes * (1 + 1e-9)))]
            points.append(FrontierPoint(buses, minutes, minutes / problem.demand.assigned_per_hour, name))
    return tuple(points)
