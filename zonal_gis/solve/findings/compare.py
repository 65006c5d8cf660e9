"""Every strategy on one corridor, side by side."""

from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...model.findings import Findings
from ...model.plan import Plan
from ...model.solution import Solution
from ...progress import Progress, part, silent
from ..evaluate.calibration import CalibratedLeg
from ..evaluate.today import price_today
from ..optimise.search import Search, vehicle_limits
from ..problem import Goal, Problem
from ..strategies import express_rail as terminals
from ..strategies.express_local import ExpressLocal
from ..strategies.own_plan import evaluate_plan
from ..strategies.zonal import SIMPLE, SPECIAL_CASES, Strategy
from . import notes
from .frontier import Frontier
from .headroom import headroom
from .shortfalls import why_not, with_plenty


def compare(
    problem: Problem,
    goal: Goal,
    names: Sequence[str],
    scheduled: list[CalibratedLeg],
    plan: Plan | None = None,
    progress: Progress = silent,
) -> Findings:
    """Solve the named strategies, and price `today`, `conventional` and the planner's own plan beside them."""
    own = evaluate_plan(problem, goal, plan) if plan else None
    solutions: dict[str, Solution | None] = {"today": price_today(problem, scheduled)} if scheduled else {}
    strategies: dict[str, Strategy] = {}
    said = notes.on_problem(problem)
    wanted = [name for name in (*SIMPLE, "express-local") if name in (*names, "conventional")]
    for done, name in enumerate(wanted):
        strategies[name] = SIMPLE.get(name) or ExpressLocal(problem, with_plenty(problem, SIMPLE["conventional"]))
        step = part(progress, 0.8 * done / len(wanted), 0.8 * (done + 1) / len(wanted))
        known = tuple(filter(None, map(solutions.get, SPECIAL_CASES.get(name, ()))))
        solutions[name] = Search(problem, goal, name, strategies[name], step, known).best()
    baseline = solutions["conventional"] or Search(problem, Goal(), "conventional", SIMPLE["conventional"]).best()
    joint = strategies.get("express-local")
    zoning = joint.latest if isinstance(joint, ExpressLocal) and not vehicle_limits(problem) else None
    reasons = why_not(problem, goal, {name: strategies[name] for name in wanted if solutions[name] is None})
    if own is None and not any(solutions[name] for name in wanted):
        blamed = "fleet" if goal.fleet else "max_routes" if goal.max_routes else "policy"
        raise InputError(" ".join(["No design can be run.", *reasons]), blamed)

    recommended = goal.best([one for name in wanted if (one := solutions[name]) and one.carries_all], problem.policy)
    listed = terminals.terminal_plans(problem, goal, part(progress, 0.8, 0.9))
    if listed:
        solutions[terminals.STRATEGY] = next((row.solution for row in listed if row.best), None)
    if own:
        solutions["plan"] = own
    progress(0.9, "Testing the design's headroom")
    if isinstance(joint, ExpressLocal):
        said += notes.on_express_local(problem, joint)
    said += reasons + notes.on_solutions(problem, goal, solutions)
    express = solutions.get("zonal-express")
    if not (express and express.carries_all):
        strategies.pop("zonal-express", None)
    frontier = Frontier(problem, goal, strategies, [one for one in (baseline, *solutions.values()) if one])
    said += notes.on_frontier(frontier)
    return Findings(
        problem.corridor,
        problem.demand,
        problem.policy,
        problem.peak,
        goal.objective,
        solutions,
        recommended,
        baseline,
        _peak_volume_ratio(problem),
        headroom(problem, goal, recommended, baseline) if recommended else None,
        listed,
        (*problem.corridor.notes, *problem.demand.notes, *said),
        find_plans_tried=zoning.table if zoning else tuple,
        find_frontier=tuple if vehicle_limits(problem) else frontier,
    )


def _peak_volume_ratio(problem: Problem) -> float:
    """PV/UB or PV/UA of section 2: the peak direction's highest load, over the riders with an outer end beyond it."""
    loads = problem.demand.loads(problem.corridor)[problem.peak]
    fullest = int(np.flatnonzero(loads >= loads.max() * (1 - 1e-9))[-1])
    uptown = problem.demand.riders[problem.peak, problem.corridor.on_path[:, fullest]].sum()
    return float(loads[fullest] / uptown) if uptown else 0.0
