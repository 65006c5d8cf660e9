"""Every strategy on one corridor, side by side."""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum

import numpy as np

from ...errors import InputError
from ...messages import Caution, Message
from ...model.findings import Findings
from ...model.goal import Goal
from ...model.plan import Plan
from ...model.solution import Solution
from ...progress import Progress, part, silent
from ...strategies import CONVENTIONAL, EXPRESS_RAIL, PLAN, REGISTRY, SOLVED, TODAY, load, special_cases
from ..evaluate.calibration import CalibratedLeg
from ..evaluate.today import longest_headway, price_today
from ..optimise.search import Search, vehicle_limits
from ..problem import Problem
from ..strategies.express_rail import terminal_plans
from ..strategies.own_plan import evaluate_plan
from . import notes
from .frontier import frontier, own_pick
from .headroom import headroom
from .shortfalls import why_not


class Detail(IntEnum):
    """How much a study works out. Each level holds those before it, and none changes a figure."""

    WINNER = 0
    """`today`, `conventional` and the recommended design. A strategy that cannot win may be left without a design."""
    FINDING = 1
    """Every strategy's design, the headroom, the frontier and the picks."""
    EVERYTHING = 2
    """The table of direct service plans too, for which even those that cannot win are zoned."""


def compare(
    problem: Problem,
    goal: Goal,
    names: Sequence[str],
    calibrated: list[CalibratedLeg],
    plan: Plan | None = None,
    detail: Detail = Detail.EVERYTHING,
    progress: Progress = silent,
    *,
    required: bool = True,
) -> Findings:
    """Solve the named strategies, and price `today`, `conventional` and the planner's own plan beside them.

    Where a design is `required` and none at all can be run, it raises `InputError` with the reasons.
    """
    policy, wanted = problem.policy, [name for name in SOLVED if name in (CONVENTIONAL, *names)]
    own = evaluate_plan(problem, goal, plan) if plan else None
    today = price_today(problem, calibrated) if calibrated else None
    solved = _solve_each(problem, goal, wanted, detail, part(progress, 0, 0.4))
    recommended = goal.best([design for design in solved.values() if design and design.carries_all], policy)
    unrun = [name for name in wanted if solved[name] is None]
    reasons = why_not(problem, goal, unrun) if detail > Detail.WINNER or recommended is None else []
    if required and own is None and unrun == wanted:
        blamed = "fleet" if goal.fleet else "max_routes" if goal.max_routes else "policy"
        doubts = [note for note in problem.demand.notes if isinstance(note, Caution)]  # They may be the real cause.
        cause = Message.joining(" ", ["No design can be run.", *reasons])
        raise InputError(Message.joining("\n", [cause, *doubts]), blamed)

    solutions = ({TODAY: today} if today else {}) | solved
    listed = terminal_plans(problem, goal, part(progress, 0.4, 0.45))
    if listed:
        solutions[EXPRESS_RAIL] = next((row.solution for row in listed if row.best), None)
    if own:
        solutions[PLAN] = own
    often_enough = longest_headway(problem.corridor, calibrated) <= (policy.max_headway_minutes or np.inf)
    findings = Findings(
        problem.corridor,
        problem.demand,
        policy,
        problem.peak,
        goal,
        solutions,
        recommended,
        conventional=solved[CONVENTIONAL] or Search(problem, Goal(), CONVENTIONAL).best(),
        today_keeps_to_policy=bool(today and not today.overloaded and often_enough),
        peak_volume_ratio=_peak_volume_ratio(problem),
        terminal_plans=listed,
    )
    said = [*problem.corridor.notes, *problem.demand.notes, *notes.on_problem(problem, findings), *reasons]
    findings = replace(findings, notes=(*said, *notes.on_solutions(problem, findings)))
    return (
        findings if detail is Detail.WINNER else _in_detail(problem, findings, wanted, detail, part(progress, 0.45, 1))
    )


def best_design(
    problem: Problem, goal: Goal, names: Sequence[str], rival: Solution | None = None, progress: Progress = silent
) -> Solution | None:
    """The recommended design alone. None where nothing within the limits carries every rider and beats `rival`."""
    wanted = [name for name in SOLVED if name in (CONVENTIONAL, *names)]
    solved = _solve_each(problem, goal, wanted, Detail.WINNER, progress, rival).values()
    best = goal.best(
        [design for design in (rival, *solved) if design and (design is rival or design.carries_all)], problem.policy
    )
    return None if best is rival else best


def with_plans_tried(problem: Problem, findings: Findings, progress: Progress) -> Findings:
    """The findings with the table of direct service plans, where a strategy that tries them was solved."""
    for name in () if vehicle_limits(problem) else findings.solutions:
        if table := REGISTRY[name].plans_tried:
            valuation = Search(problem, findings.goal, name).valuation()
            return replace(findings, plans_tried=load(table)(problem, valuation, progress))
    return findings


def _solve_each(
    problem: Problem,
    goal: Goal,
    names: Sequence[str],
    detail: Detail,
    progress: Progress,
    first: Solution | None = None,
) -> dict[str, Solution | None]:
    solved: dict[str, Solution | None] = dict.fromkeys(names)
    for done, name in enumerate(names):
        step = part(progress, done / len(names), (done + 1) / len(names))
        known = tuple(filter(None, map(solved.get, special_cases(name))))
        if detail is Detail.WINNER and not _could_carry_all(problem, name):
            continue
        rivals = [design for design in (first, *solved.values()) if design and (design is first or design.carries_all)]
        rival = goal.best(rivals, problem.policy) if detail is Detail.WINNER and not vehicle_limits(problem) else None
        solved[name] = Search(problem, goal, name, progress=step, known=known, rival=rival).best()
    return solved


def _in_detail(
    problem: Problem, findings: Findings, names: Sequence[str], detail: Detail, progress: Progress
) -> Findings:
    """The findings with their headroom, frontier and picks, and any table of the plans that were tried."""
    progress(0, "Testing the design's headroom")
    if tested := findings.plan or findings.recommended:
        own_headways = tuple(route.headway_minutes for route in tested.routes) if findings.plan else ()
        case = replace(problem, own_headways=own_headways) if own_headways else problem
        findings = replace(findings, headroom=headroom(case, findings, tested))
    if vehicle_limits(problem):
        return replace(findings, picks=(own_pick(findings.goal, findings.recommended),) if findings.recommended else ())
    if detail is Detail.EVERYTHING:
        findings = with_plans_tried(problem, findings, part(progress, 0.1, 0.5))
    carriers = [name for name in names if _could_carry_all(problem, name)]
    found = frontier(problem, findings, carriers, part(progress, 0.5, 1))
    return replace(findings, frontier=found.points, picks=found.picks, notes=(*findings.notes, *found.notes))


def _could_carry_all(problem: Problem, name: str) -> bool:
    return not (REGISTRY[name].downtown_only and problem.rides.inner.any())


def _peak_volume_ratio(problem: Problem) -> float:
    """PV/UB or PV/UA of section 2: the peak direction's highest load, over the riders with an outer end beyond it."""
    loads = problem.demand.loads(problem.corridor)[problem.peak]
    fullest = int(np.flatnonzero(loads >= loads.max() * (1 - 1e-9))[-1])
    uptown = problem.demand.riders[problem.peak, problem.corridor.on_path[:, fullest]].sum()
    return float(loads[fullest] / uptown) if uptown else 0.0
