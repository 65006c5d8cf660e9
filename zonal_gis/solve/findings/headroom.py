"""How solid a design is: what it can take before it needs another bus."""

from collections.abc import Callable

import numpy as np

from ...model.findings import Findings, Headroom, Overload
from ...model.policy import Policy
from ...model.solution import Solution
from ..evaluate.overlap import WhatIf
from ..evaluate.route_model import TOLERANCE
from ..optimise.retuning import Retuner, opened, retuner
from ..optimise.search import vehicle_limits
from ..optimise.valuation import Valuation
from ..problem import Problem

HALVINGS = 10
"""Headroom is found to a thousandth, and rounded down."""

NUDGE = 1e-4
"""A rise in a bus's price that is too small to change the best design."""

SWING_STEPS = 9
"""A saving that rests on a rounding can vanish between the two ends of the swing, and come back."""


def headroom(problem: Problem, findings: Findings, design: Solution) -> Headroom:
    """Test a design's routes, retuned, with more riders and longer run times. The fleet limit does not apply."""
    routes, fewest = retuner(problem, opened(design.plan)), _valuation(problem, "buses", design)

    def holds(what_if: WhatIf) -> bool:
        return routes.best(fewest.beating(design.buses + 1), what_if).value < design.buses + 1

    savings = _savings(problem, findings, design, routes)
    return Headroom(
        _growth(lambda share: holds(WhatIf(demand=1 + share))),
        _growth(lambda share: holds(WhatIf(moving_time=1 + share))),
        savings[0],
        savings[-1],
        min((saving for saving in savings if saving is not None), default=None),
        savings[-1] is not None or bool(np.isfinite(routes.best(fewest, WhatIf(1 + Headroom.SWING)).value)),
        problem.demand.busiest_hour[0] if problem.demand.busiest_hour else None,
        busiest_hour_overloads(design, problem.policy),
    )


def busiest_hour_overloads(design: Solution, policy: Policy) -> tuple[Overload, ...]:
    """The routes whose fullest bus in the busiest hour is above that hour's own limit."""
    factor = policy.busiest_hour_factor
    loads = ((route, route.busiest_hour_load or 0.0) for route in design.routes)
    return tuple(
        Overload(route.key, load, route.capacity * factor)
        for route, load in loads
        if load / factor > route.capacity + TOLERANCE
    )


def _savings(problem: Problem, findings: Findings, design: Solution, routes: Retuner) -> list[int | None]:
    """The buses saved at each step of demand, against that step's own baseline. None where either cannot be run."""
    conventional, objective = findings.conventional, findings.goal.objective
    if conventional is None or objective == "time" or findings.saving(design) is None:
        return [0 if design is findings.baseline else None]
    all_stop = routes if design is conventional else retuner(problem, opened(conventional.plan))
    savings: list[int | None] = []
    for share in np.linspace(-Headroom.SWING, Headroom.SWING, SWING_STEPS).tolist():
        buses = {own: _buses(problem, objective, design, own, WhatIf(1 + share)) for own in {all_stop, routes}}
        saved = min(buses[all_stop], _todays_buses(findings, 1 + share)) - buses[routes]
        savings.append(int(saved) if np.isfinite(saved) else None)
    return savings


def _buses(problem: Problem, objective: str, design: Solution, routes: Retuner, what_if: WhatIf) -> float:
    """The buses that the objective gives some routes; infinite where they cannot be run."""
    value = routes.best(_valuation(problem, objective, design), what_if).value
    if objective == "buses" or not np.isfinite(value):
        return float(np.floor(value))
    # The best value rises by the number of buses for each unit that a bus is made dearer.
    return round((routes.best(_valuation(problem, objective, design, NUDGE), what_if).value - value) / NUDGE)


def _todays_buses(findings: Findings, demand: float) -> float:
    """As they are, where they could be the baseline with that factor on the riders; else infinite."""
    today = findings.today
    if today is None or not (findings.today_keeps_to_policy or today.overloaded):
        return np.inf
    return today.buses if all(route.peak_load * demand <= route.capacity for route in today.routes) else np.inf


def _valuation(problem: Problem, objective: str, design: Solution, dearer: float = 0.0) -> Valuation:
    """With the limits on vehicle types that are near enough to bind."""
    stock = {vehicle: count for vehicle, count in vehicle_limits(problem).items() if count < 3 * design.buses}
    return Valuation(problem, objective, stock, np.full(len(problem.policy.vehicles) or 1, dearer))


def _growth(holds: Callable[[float], bool]) -> float:
    if holds(Headroom.MOST):
        return Headroom.MOST
    low, high = 0.0, Headroom.MOST
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
