"""Design a corridor, or price a planner's own zones on it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from os import PathLike
from typing import Any

from .errors import InputError
from .model.corridor import Corridor
from .model.demand import Demand
from .model.places import Direction
from .model.plan import PlannedRoute
from .model.policy import Policy
from .phrases import listing
from .progress import Progress, part, silent
from .read.sources import origin_of
from .request import OBJECTIVES, STRATEGIES
from .results import Study
from .solve.evaluate.calibration import calibrate
from .solve.evaluate.today import default_headways
from .solve.findings.compare import compare
from .solve.problem import Goal, Problem


def design(
    corridor: Corridor,
    demand: Demand,
    policy: Policy | str | PathLike[str] | None = None,
    *,
    streets: Any = None,
    street_columns: Mapping[str, str] | None = None,
    termini: Iterable[str] = (),
    not_termini: Iterable[str] = (),
    peak: str | None = None,
    strategies: Iterable[str] = (),
    objective: str = "buses",
    fleet: int | None = None,
    max_routes: int | None = None,
    progress: Progress | None = None,
) -> Study:
    """Find the best zones under each strategy, and price today's and conventional service beside them.

    Parameters
    ----------
    corridor, demand
        From the readers.
    policy
        A `Policy`, or the path of a TOML file.
    streets
        For express and empty runs: a path, a GeoDataFrame of lines, or an osmnx-style graph.
    street_columns
        The streets' column for each of the roles ``speed``, ``class`` and ``oneway`` that is not to be guessed.
    termini, not_termini
        Ids or names of the stops where a bus may turn, and where it may not. It always may at an extreme.
    peak
        ``"in"`` or ``"out"``. The default is the heavier direction.
    strategies
        What to try beside `today` and `conventional`. The default is all.
    objective
        ``"buses"``, ``"cost"``, or ``"time"``, which needs `fleet`.
    fleet, max_routes
        The most buses and routes that a design may use.
    progress
        Called with the share that is done and what is under way. It may raise `Cancelled`.

    Raises
    ------
    InputError
        For bad input, and where no design at all can be run.
    """
    return _study(**locals())


def evaluate(corridor: Corridor, demand: Demand, plan: Any, policy: Any = None, **options: Any) -> Study:
    """Price the planner's own zones, as the design named ``plan``, beside the best ones.

    Parameters
    ----------
    plan
        A path or a DataFrame with one row a route: `service`, `terminus`, `peak_zone_end`, `light_zone_end` and
        optionally `headway_minutes` and `vehicle`.
    policy, **options
        As for `design`.
    """
    if plan is None:
        raise InputError("There is no plan to price. Give one: --plan FILE", "plan")
    return _study(corridor, demand, policy, **{**(design.__kwdefaults__ or {}), **options}, plan=plan)


def as_policy(policy: Any) -> Policy:
    """The policy that a user gave as itself, as a path, or not at all."""
    if policy is None or isinstance(policy, Policy):
        return policy or Policy()
    from .read.policy import read_policy

    return read_policy(policy)


def _study(
    corridor: Corridor,
    demand: Demand,
    policy: Any,
    *,
    streets: Any,
    street_columns: Mapping[str, str] | None,
    termini: Iterable[str],
    not_termini: Iterable[str],
    peak: str | None,
    strategies: Iterable[str],
    objective: str,
    fleet: int | None,
    max_routes: int | None,
    progress: Progress | None,
    plan: Any = None,
) -> Study:
    progress, rules = progress or silent, as_policy(policy)
    termini, not_termini, strategies = _texts(termini), _texts(not_termini), _texts(strategies)
    goal = checked_goal(objective, fleet, max_routes, strategies, peak)
    _check_demand(corridor, demand)
    termini, not_termini = _listable(corridor, termini, "termini"), _listable(corridor, not_termini, "not_termini")
    inputs = {"termini": termini, "not_termini": not_termini, "strategies": strategies, "peak": peak, **vars(goal)}
    if plan is not None:
        inputs["plan"] = origin_of(plan)
    if isinstance(policy, str | PathLike) or rules != Policy():
        inputs["policy"] = origin_of(policy)

    corridor, scheduled = calibrate(_with_termini(corridor, termini, not_termini), demand, rules)
    streets = corridor.streets if streets is None else streets
    if streets is not None:
        from .tree.streets.nonstop import with_streets

        corridor = with_streets(corridor, streets, rules, columns=street_columns, progress=part(progress, 0, 0.3))
    if plan is not None and not (isinstance(plan, tuple) and plan and isinstance(plan[0], PlannedRoute)):
        from .read.plan import read_plan

        plan = read_plan(plan, corridor)
    rules = replace(rules, headways=rules.headways or default_headways(corridor, scheduled))
    problem = Problem(corridor, demand, rules, Direction[peak.upper()] if peak else demand.heavier(corridor))
    solving = part(progress, 0 if streets is None else 0.3, 1)
    findings = compare(problem, goal, strategies or STRATEGIES, scheduled, plan, solving)
    progress(1, "Done")
    return Study(replace(findings, inputs={**corridor.inputs, **demand.inputs, **inputs}))


def checked_goal(
    objective: str, fleet: int | None, max_routes: int | None, strategies: Iterable[str], peak: str | None
) -> Goal:
    choices = [("objective", objective, OBJECTIVES), ("peak", peak or "in", ("in", "out"))]
    for option, value, allowed in choices + [("strategies", name, STRATEGIES) for name in strategies]:
        if value not in allowed:
            raise InputError(f'"{value}" is no choice for {option}. Use {listing(allowed, joint="or")}.', option)
    for option, most in (("fleet", fleet), ("max_routes", max_routes)):
        if most is not None and (isinstance(most, bool) or not isinstance(most, Integral) or most < 1):
            raise InputError(f"--{option.replace('_', '-')} cannot be {most}. Give a whole number, 1 or more.", option)
    if objective == "time" and fleet is None:
        raise InputError(
            'The objective "time" needs a fleet limit, or it would never have buses enough: --fleet N', "fleet"
        )
    return Goal(objective, fleet and int(fleet), max_routes and int(max_routes))


def _texts(given: Iterable[object] | str | None) -> list[str]:
    return [given] if isinstance(given, str) else [] if given is None else [str(item) for item in given]


def _listable(corridor: Corridor, stops: list[str], option: str) -> list[str]:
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
    corridor = corridor.with_termini(allowed - forbidden)
    if kept := [corridor.label(place) for place in corridor.extremes if place in forbidden]:
        note = f"A route must begin at each end of the line, so buses still turn at {listing(kept)}."
        return replace(corridor, notes=(*corridor.notes, note))
    return corridor
