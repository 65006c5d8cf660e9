"""How solid a design is: what it can take before it needs another bus."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model.findings import Headroom, Overload
from ...model.solution import Solution
from ..evaluate.markets import assign_plan
from ..evaluate.pricing import price
from ..optimise.headways import Headways, WhatIf, without_headways
from ..optimise.search import vehicle_limits
from ..optimise.valuation import BUSES, Limits, Valuation
from ..problem import Goal, Problem

HALVINGS = 10
"""Headroom is found to a thousandth, and rounded down."""

SWING_STEPS = 9
"""A saving that rests on a rounding can vanish between the two ends of the swing, and come back."""


def headroom(problem: Problem, goal: Goal, design: Solution, baseline: Solution | None) -> Headroom:
    fewest = _retuned(problem, design, "buses")
    savings: list[int | None] = [0 if design is baseline else None]
    if baseline and design is not baseline and goal.objective != "time":
        before, after = (_retuned(problem, one, goal.objective) for one in (baseline, design))
        swing = (WhatIf(1 + share) for share in np.linspace(-Headroom.SWING, Headroom.SWING, SWING_STEPS).tolist())
        savings = [int(saved) if np.isfinite(saved := before(case) - after(case)) else None for case in swing]
    room = Headroom(
        _growth(lambda share: fewest(WhatIf(1 + share, 1, design.buses)) <= design.buses),
        _growth(lambda share: fewest(WhatIf(1, 1 + share, design.buses)) <= design.buses),
        savings[0],
        savings[-1],
        min((saving for saving in savings if saving is not None), default=None),
        bool(np.isfinite(fewest(WhatIf(1 + Headroom.SWING)))),
    )
    if problem.demand.busiest_hour is None:
        return room
    hour, busiest = problem.demand.busiest_hour
    overloads = Overload.of(price(replace(problem, demand=busiest), design.strategy, design.plan))
    return replace(room, busiest_hour=hour, busiest_hour_overloads=overloads)


def _retuned(problem: Problem, design: Solution, objective: str) -> Callable[[WhatIf], float]:
    """The buses that a design's zones need at their best headways; infinite where they cannot be run.

    The fleet limit does not apply, since another bus is what is in question.
    """
    zones, most = without_headways(design.plan), 3 * design.buses
    headways = Headways(problem, assign_plan(problem, zones), zones)
    stock: Limits = {vehicle: count for vehicle, count in vehicle_limits(problem).items() if count < most}
    valuation = Valuation(problem, objective, stock if objective == "buses" else {BUSES: most, **stock})

    def buses(what_if: WhatIf) -> float:
        if objective == "buses" and what_if.most_buses == np.inf:
            likely = design.buses * what_if.demand + 2
            if (found := buses(replace(what_if, most_buses=likely))) <= likely:
                return found
        table = headways.best(valuation, what_if)
        if objective == "buses" or not np.isfinite(table.value):
            return float(np.floor(table.value))
        return float(valuation.cells[table.values.argmin(), 0])

    return buses


def _growth(holds: Callable[[float], bool]) -> float:
    if holds(Headroom.MOST):
        return Headroom.MOST
    low, high = 0.0, Headroom.MOST
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
