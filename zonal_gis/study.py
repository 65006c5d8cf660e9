"""From a corridor and its riders to `Findings`: the step that every face of the product shares."""

from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral
from os import PathLike
from typing import NamedTuple

from .errors import InputError
from .messages import Message, Remedy
from .model.corridor import Corridor
from .model.demand import Demand
from .model.findings import Findings
from .model.goal import Goal
from .model.places import Direction
from .model.plan import Plan, PlannedRoute
from .model.policy import Policy
from .phrases import listing
from .progress import Progress, part, silent
from .read.sources import origin_of
from .request import OBJECTIVES, Request
from .solve.evaluate.calibration import CalibratedLeg, calibrate
from .solve.evaluate.today import longest_headway, permitted_headways
from .solve.findings.compare import Detail, compare, with_plans_tried
from .solve.problem import Problem
from .strategies import STRATEGIES


class Prepared(NamedTuple):
    """A corridor that is ready to solve."""

    problem: Problem
    calibrated: list[CalibratedLeg]
    """Today's patterns, with moving times."""
    plan: Plan | None
    inputs: dict[str, object]
    """What made it, as plain data under the names of `Request`'s fields."""


def study(
    corridor: Corridor,
    demand: Demand,
    request: Request,
    detail: Detail = Detail.EVERYTHING,
    progress: Progress = silent,
) -> Findings:
    """Prepare a corridor and solve it. The request's options for reading play no part."""
    goal, on_streets = checked_goal(request), 0.0 if request.streets is None else 0.3
    problem, calibrated, plan, inputs = prepare(corridor, demand, request, part(progress, 0, on_streets))
    names = request.strategies or STRATEGIES
    findings = compare(problem, goal, names, calibrated, plan, detail, part(progress, on_streets, 0.9))
    findings = replace(findings, inputs=inputs)
    if request.simulate:
        from .simulate import with_simulations

        progress(0.9, "Simulating the timetables")
        findings = with_simulations(findings)
    progress(1, "Done")
    return findings


def completed(findings: Findings, progress: Progress = silent) -> Findings:
    """Findings of `Detail.FINDING`, with what `Detail.EVERYTHING` adds."""
    problem = Problem(findings.corridor, findings.demand, findings.policy, findings.peak)
    return findings if findings.plans_tried else with_plans_tried(problem, findings, progress)


def prepare(corridor: Corridor, demand: Demand, request: Request, progress: Progress = silent) -> Prepared:
    """Give a corridor its termini, moving times and streets, settle the headways and the peak, and read any plan."""
    goal, policy = checked_goal(request), as_policy(request.policy)
    _check_demand(corridor, demand)
    termini = _listable(corridor, request.termini, "termini")
    not_termini = _listable(corridor, request.not_termini, "not_termini")
    inputs = {"termini": termini, "not_termini": not_termini, "strategies": list(request.strategies), **vars(goal)}
    inputs |= {"peak": request.peak, "simulate": request.simulate}
    if request.plan is not None:
        inputs["plan"] = origin_of(request.plan)
    if isinstance(request.policy, str | PathLike) or policy != Policy():
        inputs["policy"] = origin_of(request.policy)

    corridor, calibrated = calibrate(_with_termini(corridor, termini, not_termini), demand, policy)
    streets = corridor.streets if request.streets is None else request.streets
    if streets is not None:
        from .tree.streets.nonstop import with_streets

        columns = request.street_columns
        corridor = with_streets(corridor, streets, policy, columns=columns, progress=progress)
    plan = request.plan
    if plan is not None and not (isinstance(plan, tuple) and plan and isinstance(plan[0], PlannedRoute)):
        from .read.plan import read_plan

        plan = read_plan(plan, corridor)
    policy = replace(policy, headways=permitted_headways(policy, longest_headway(corridor, calibrated)))
    peak = Direction[request.peak.upper()] if request.peak else demand.heavier(corridor)
    return Prepared(
        Problem(corridor, demand, policy, peak), calibrated, plan, {**corridor.inputs, **demand.inputs, **inputs}
    )


def as_policy(policy: Policy | str | PathLike[str] | None) -> Policy:
    """The policy that a user gave as itself, as a path, or not at all."""
    if policy is None or isinstance(policy, Policy):
        return policy or Policy()
    from .read.policy import read_policy

    return read_policy(policy)


def checked_goal(request: Request) -> Goal:
    """The request's objective and limits, once they and its other choices are known to be possible."""
    objective, fleet, max_routes = request.objective, request.fleet, request.max_routes
    choices = [("objective", objective, OBJECTIVES), ("peak", request.peak or "in", ("in", "out"))]
    for option, value, allowed in choices + [("strategies", name, STRATEGIES) for name in request.strategies]:
        if value not in allowed:
            raise InputError(f'"{value}" is no choice for {option}. Use {listing(allowed, joint="or")}.', option)
    for option, most in (("fleet", fleet), ("max_routes", max_routes)):
        if most is not None and (isinstance(most, bool) or not isinstance(most, Integral) or most < 1):
            raise InputError(
                Message(f"{most} will not do for ", Remedy(option), ". Give a whole number, 1 or more."), option
            )
    if objective == "time" and fleet is None:
        raise InputError(
            'The objective "time" needs a fleet limit, or it would never have buses enough: ' + Remedy("fleet", ...),
            "fleet",
        )
    return Goal(objective, fleet and int(fleet), max_routes and int(max_routes))


def _listable(corridor: Corridor, stops: Iterable[str], option: str) -> list[str]:
    """The same stops, with ids for the names that a comma would split on the command line."""
    ids = {stop: [corridor.places[place].id for place in corridor.find(stop, option)] for stop in stops if "," in stop}
    return [word for stop in stops for word in ids.get(stop, [stop])]


def _check_demand(corridor: Corridor, demand: Demand) -> None:
    if not isinstance(corridor, Corridor) or not isinstance(demand, Demand):
        raise InputError("Give a corridor and then its demand, as read_gtfs and read_counts return them.")
    if demand.place_ids != tuple(place.id for place in corridor.places):
        raise InputError(f"These riders were read for another corridor. Read them again for {corridor.name}.")
    if not demand.riders.any():
        raise InputError(f"Nobody rides {corridor.name} in the riders that were given. Check their stops and period.")


def _with_termini(corridor: Corridor, termini: list[str], not_termini: list[str]) -> Corridor:
    if not termini and not not_termini:
        return corridor
    allowed = {place for stop in termini for place in corridor.find(stop, "termini")}
    forbidden = {place for stop in not_termini for place in corridor.find(stop, "not_termini")}
    if not termini:
        allowed = {number for number, place in enumerate(corridor.places) if place.terminus}
    corridor = replace(
        corridor.with_termini(allowed - forbidden), termini_named=corridor.termini_named or bool(termini)
    )
    if kept := [corridor.label(place) for place in corridor.extremes if place in forbidden]:
        note = f"A route must begin at each end of the line, so buses still turn at {listing(kept)}."
        return replace(corridor, notes=(*corridor.notes, note))
    return corridor
