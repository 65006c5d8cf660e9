"""Buses against rider time, from a solve with buses as a state; and the three picks along it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...messages import Remedy
from ...model.findings import Findings, FrontierPoint, Pick
from ...model.goal import Goal
from ...model.places import Flags
from ...model.solution import Solution
from ...progress import Progress, part
from ...strategies import CONVENTIONAL, REGISTRY, Strategy
from ..evaluate.pricing import price
from ..optimise.search import Search, solver_of, termini_of
from ..optimise.sectors import zone_pairs
from ..optimise.valuation import BUSES, ROUTES, Limits, Valuation
from ..problem import Problem

REACH = 1.25
"""The frontier runs to this many times the buses of the largest design, and on to today's or to the fleet limit."""

MOST_WORK = 5e6
"""Cells of one recursion's tables. Beyond it the frontier's zones use only some of the candidate termini."""


PLANS_AT_MOST = 25
"""A strategy that zones many plans is then thinned as if this many had to be zoned in full."""


@dataclass(frozen=True)
class Frontier:
    """The frontier's points, its picks, and what to say of how they were found."""

    points: tuple[FrontierPoint, ...]
    picks: tuple[Pick, ...]
    notes: tuple[str, ...]


def frontier(problem: Problem, findings: Findings, names: Sequence[str], progress: Progress) -> Frontier:
    """The least rider time at each fleet size that improves on the one before.

    `names` are strategies that carry every rider, of which the first wins a tie.
    """
    goal, today = findings.goal, findings.today
    cheapest = Search(problem, Goal("cost"), CONVENTIONAL).best()
    designs = [d for d in (findings.conventional, cheapest, *findings.solutions.values()) if d and d is not today]
    reach = max(int(REACH * max(design.buses for design in designs)) + 2, today.buses if today else 0)
    most_buses = max(reach, min(goal.fleet or 0, 4 * reach))
    routes: Limits = {ROUTES: min(goal.max_routes, most_buses)} if goal.max_routes else {}
    valuation = Valuation(problem, "time", {BUSES: most_buses, **routes}, every_cell=True)
    tables, steps = [], [1]
    for done, name in enumerate(names):
        termini, step = _termini(problem, REGISTRY[name], designs, len(valuation))
        stage = part(progress, done / len(names), (done + 1) / len(names))
        tables.append(solver_of(name)(problem, valuation.keeping_to(termini), stage))
        steps.append(step)
        valuation = valuation.beating_designs(tables[-1].values)

    minutes = np.array([table.values for table in tables]) - valuation.bus_price[0] * valuation.cells[:, 0]
    minutes = minutes.reshape(len(tables), most_buses + 1, -1)
    points: list[FrontierPoint] = []
    for buses, column in enumerate(minutes.min(axis=2).T):
        least = float(column.min())
        if least < (points[-1].rider_minutes_per_hour * (1 - 1e-9) if points else np.inf):
            name = names[int(np.argmax(column <= least * (1 + 1e-9)))]
            points.append(FrontierPoint(buses, least, least / problem.demand.assigned_per_hour, name))

    def solution(point: FrontierPoint) -> Solution:
        row = names.index(point.strategy)
        cell = point.buses * minutes.shape[2] + int(minutes[row, point.buses].argmin())
        return price(problem, point.strategy, tables[row].plan(cell) or ())

    allowed = [point for point in points if point.buses <= (goal.fleet or point.buses)]
    return Frontier(
        tuple(points),
        _picks(findings, allowed, solution) if allowed else (),
        _notes(max(steps)) if max(steps) > 1 else (),
    )


def _picks(
    findings: Findings, points: list[FrontierPoint], solution: Callable[[FrontierPoint], Solution]
) -> tuple[Pick, ...]:
    """The fewest buses, the least total cost, and the least rider time within today's buses."""
    policy, today = findings.policy, findings.today
    costs = {vehicle.bus_hour_cost for vehicle in policy.vehicles} or {None}
    if len(costs) == 1:
        bus = next(cost for cost in (*costs, policy.bus_hour_cost) if cost is not None)
        cheapest = solution(
            min(points, key=lambda p: bus * p.buses + policy.rider_hour_value * p.rider_minutes_per_hour / 60)
        )
        its_options: tuple[Remedy, ...] = (Remedy("objective", "cost"),)
    else:
        # The frontier takes no heed of which vehicles are dearer, so its cheapest point need not be the cost's optimum.
        cheapest = min(map(solution, points), key=lambda design: design.total_cost_per_hour(policy))
        its_options = _within(cheapest.buses)
    picks = [
        Pick("fewest-buses", solution(points[0]), (Remedy("objective", "buses"),)),
        Pick("least-cost", cheapest, its_options),
    ]
    if today is None:
        return tuple(picks)
    quicker = [point for point in points if point.buses <= today.buses and point.trip_minutes < today.trip_minutes]
    if not quicker:
        return (*picks, Pick("todays-buses", today, ()))
    return (
        *picks,
        Pick("todays-buses", solution(quicker[-1]), _within(min(today.buses, findings.goal.fleet or today.buses))),
    )


def own_pick(goal: Goal, recommended: Solution) -> Pick:
    """The objective's own, for where there is no frontier."""
    if goal.objective == "time":
        return Pick("todays-buses", recommended, _within(goal.fleet))
    return Pick(
        "fewest-buses" if goal.objective == "buses" else "least-cost",
        recommended,
        (Remedy("objective", goal.objective),),
    )


def _within(buses: int | None) -> tuple[Remedy, ...]:
    return Remedy("objective", "time"), Remedy("fleet", buses)


def _termini(problem: Problem, strategy: Strategy, designs: Sequence[Solution], cells: int) -> tuple[Flags, int]:
    """The candidates that there is time for: the designs' own, and one in so many of the others."""
    corridor = problem.corridor
    candidates, termini, step = np.flatnonzero(corridor.candidates), corridor.candidates, 1
    most_work = MOST_WORK
    while strategy.zones and cells * zone_pairs(corridor, termini) > most_work and step < len(candidates):
        step, most_work = step + 1, MOST_WORK / (PLANS_AT_MOST if strategy.plans_tried else 2)
        termini = termini_of(corridor, designs)
        termini[candidates[::step]] = True
    return termini, step


def _notes(step: int) -> tuple[str, ...]:
    return (
        f"To save time, the frontier's zones use the designs' own termini and as few as one in {step} of the others. "
        "Asking for a pick or a fleet size by its options tries them all, and may do a little better.",
    )
