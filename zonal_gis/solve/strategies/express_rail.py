"""The planner's direct service plans for several downtown terminals and a rail transfer (section 8)."""

from dataclasses import replace

from ...errors import InputError
from ...model.findings import TerminalPlan
from ...model.goal import Goal
from ...model.places import DOWNTOWN, Flags
from ...model.policy import ServicePlan
from ...model.solution import Solution
from ...phrases import listing
from ...progress import Progress, part
from ...strategies import EXPRESS_RAIL
from ..evaluate.markets import assign, both_ways
from ..evaluate.rail import one_place
from ..optimise.search import Search
from ..optimise.sectors import whole_sectors
from ..optimise.valuation import Valuation, ValueTable
from ..optimise.zoning import Zoning
from ..problem import Problem
from .zonal import LocalService


def terminal_plans(problem: Problem, goal: Goal, progress: Progress) -> tuple[TerminalPlan, ...]:
    """Each of the policy's plans with its services zoned, as in Table II."""
    plans, station = problem.policy.service_plans, _station(problem)
    rows = [
        _zoned(problem, goal, plan, station, part(progress, done / len(plans), (done + 1) / len(plans)))
        for done, plan in enumerate(plans)
    ]
    runnable = [(_score(problem, goal, row.solution), n) for n, row in enumerate(rows) if row.solution]
    return tuple(replace(row, best=bool(runnable) and n == min(runnable)[1]) for n, row in enumerate(rows))


def _score(problem: Problem, goal: Goal, solution: Solution) -> tuple[float, float]:
    """Plans differ in their rail cost as well as their buses, so under `buses` the operator's whole cost ranks them."""
    if goal.objective == "buses":
        return solution.operating_cost_per_hour, solution.rider_minutes_per_hour
    rail, (score, tie) = problem.policy.rail, goal.score(solution, problem.policy)
    return score + (
        rail.transfer_penalty * solution.transfers_per_hour if rail and goal.objective == "cost" else 0
    ), tie


def _zoned(problem: Problem, goal: Goal, plan: ServicePlan, station: int, progress: Progress) -> TerminalPlan:
    local, express = _beyond(problem, station), _express_areas(problem, plan, station)
    assignment = assign(problem, both_ways(local), {t: both_ways(area) for t, area in express.items()}, station)
    expresses = [Zoning(problem, assignment.express[terminal], area) for terminal, area in express.items()]
    locals_ = LocalService(problem, assignment, local)

    def solver(_: Problem, valuation: Valuation, report: Progress) -> ValueTable:
        return valuation.together([*(zoning.best(valuation) for zoning in expresses), locals_.best(valuation, report)])

    solution = Search(problem, goal, EXPRESS_RAIL, solver, progress).best()
    return TerminalPlan(plan.name, assignment.transfers_per_hour, assignment.rail_cost_per_hour, solution)


def _beyond(problem: Problem, place: int) -> Flags:
    area = problem.corridor.on_path[:, place].copy()
    area[place] = False
    return area


def _station(problem: Problem) -> int:
    corridor, rail = problem.corridor, problem.policy.rail
    station = one_place(corridor, rail.station) if rail else DOWNTOWN
    if not _beyond(problem, station)[list(corridor.extremes)].all():
        raise InputError(
            f"The policy's rail station, {corridor.label(station)}, is not on every branch's way to downtown. "
            "Name a stop of the trunk.",
            "policy",
        )
    return station


def _express_areas(problem: Problem, plan: ServicePlan, station: int) -> dict[int, Flags]:
    corridor, terminals = problem.corridor, {terminal.name: terminal for terminal in problem.policy.terminals}
    areas = {}
    for name, stop in plan.express.items():
        if name not in terminals:
            known = f"Use {listing(terminals, joint='or')}, or add" if terminals else "Add"
            raise InputError(
                f'The service plan "{plan.name}" has an express to "{name}", which is not one of the policy\'s '
                f"terminals. {known} it under [[terminals]].",
                "policy",
            )
        terminal, innermost = one_place(corridor, terminals[name].stop), one_place(corridor, stop)
        if not (_beyond(problem, terminal) & _beyond(problem, station))[innermost]:
            raise InputError(
                f'The service plan "{plan.name}" has an express to "{name}" from {corridor.label(innermost)}. '
                "Name a stop that lies beyond both that terminal and the rail station.",
                "policy",
            )
        if not whole_sectors(corridor, corridor.on_path[:, innermost], terminal):
            raise InputError(
                f'The service plan "{plan.name}" ends an express area at {corridor.label(innermost)}, in the middle '
                "of a sector. Name a stop whose next stop inward is a candidate terminus or a junction.",
                "policy",
            )
        areas[terminal] = corridor.on_path[:, innermost].copy()
    return areas
