"""What the planner should know about how the designs were found."""

from collections import Counter
from collections.abc import Mapping

from ...model.places import Direction
from ...model.solution import Solution
from ...phrases import count, listing
from ..optimise.headways import EXACT_ROUTES, Headways, without_headways
from ..optimise.search import vehicle_limits
from ..problem import Goal, Problem
from ..strategies.express_local import ExpressLocal
from ..strategies.express_rail import STRATEGY as EXPRESS_RAIL
from ..strategies.zonal import all_local
from .frontier import Frontier

NOON = 12 * 60
UNITS = {"buses": "buses", "cost": "cost an hour", "time": "rider-minutes an hour"}


def on_problem(problem: Problem) -> list[str]:
    corridor, demand, said = problem.corridor, problem.demand, []
    if all(place.terminus or not place.stops[Direction.IN] for place in corridor.places[1:]):
        said.append(
            "Every stop was allowed as a terminus. Check that a bus can turn and lay over at each one chosen, "
            "and name those where it can with --termini."
        )
    if corridor.schedule and corridor.schedule.period.start < NOON and problem.heavier is Direction.OUT:
        said.append(
            f"This morning's riders mostly travel away from {corridor.places[0].name}. "
            "If downtown is at the other end, name it with --downtown."
        )
    if problem.peak is not problem.heavier:
        said.append(f"The peak direction was set to {problem.peak.word}, though {problem.heavier.word} is heavier.")
    if demand.transfers_per_hour:
        said.append(
            f"{demand.transfers_per_hour:,.1f} riders an hour travel between branches or through downtown. "
            "Each is split into two rides with a transfer, and a wait for each, in every design."
        )
    if corridor.streets is None and not any(any(place.nonstop) for place in corridor.places):
        said.append(
            "Express and empty buses run along the corridor without stopping, as no faster way was given. "
            + ("--streets lets them take one." if corridor.mapped else "nonstop_in and nonstop_out give one.")
        )
    if vehicle_limits(problem):
        said.append("With limits on vehicle types there is no frontier, and no table of direct service plans.")
    return said


def on_express_local(problem: Problem, strategy: ExpressLocal) -> list[str]:
    if len(strategy.plans) == 1:
        return [
            f"express-local has no express route, as none would save riders {problem.policy.express_saving_minutes:g} "
            "min (the policy's express_saving_minutes) and leave a local sector inside it."
        ]
    if strategy.thinned:
        return [
            f"express-local tried {count(len(strategy.plans), 'direct service plan')}, on {len(strategy.inside)} "
            "boundaries spread along the corridor, not on every candidate terminus (the policy's plan_boundaries)."
        ]
    return []


def on_frontier(frontier: Frontier) -> list[str]:
    if frontier.step == 1:
        return []
    return [
        f"To save time, the frontier uses the designs' own termini and one in {frontier.step} of the others. "
        "--objective time with --fleet N tries them all, and may do a little better."
    ]


def on_solutions(problem: Problem, goal: Goal, solutions: Mapping[str, Solution | None]) -> list[str]:
    said: list[str] = []
    for name, solution in solutions.items():
        if solution is None:
            continue
        said += solution.notes
        if not solution.carries_all:
            said.append(_left_out(problem, solution))
        if name == "today" and (full := [route for route in solution.routes if route.overloaded]):
            loads = listing(f"route {route.key} carries {route.peak_load:.1f}" for route in full)
            said.append(f"today is overloaded: {loads} a bus, against a capacity of {full[0].capacity:g}.")
        if name == "conventional" and not Headways(problem, all_local(problem), without_headways(solution.plan)).exact:
            said.append(
                f"More than {EXACT_ROUTES} routes, or very many headways, share a trunk in {name}, so their headways "
                "were improved one route at a time, and may not be the very best."
            )
    said += _on_gaps(goal, solutions) if vehicle_limits(problem) else []
    if EXPRESS_RAIL in solutions:
        said.append(
            f"{EXPRESS_RAIL} is the best of the policy's service plans. It is never the recommendation, since the "
            "other designs take every rider downtown by bus."
        )
    return said


def _on_gaps(goal: Goal, solutions: Mapping[str, Solution | None]) -> list[str]:
    gaps = [
        f"{one.bound:,.0f} for {name} (a gap of {one.gap:,.0f})" for name, one in solutions.items() if one and one.gap
    ]
    if not gaps:
        return ["Each design meets its bound, with a gap of 0: the vehicles that are available allow none better."]
    return [
        "With limits on vehicle types, a design is not certain to be the best. "
        f"The bound from shadow prices, in {UNITS[goal.objective]}, is {listing(gaps)}."
    ]


def vehicles_used(solution: Solution) -> str:
    used: Counter[str | None] = Counter()
    for route in solution.routes:
        used[route.vehicle] += route.buses
    return listing(f"{buses} {vehicle}" for vehicle, buses in used.items())


def _left_out(problem: Problem, solution: Solution) -> str:
    riders = f"{solution.riders_per_hour:,.1f} of the {problem.demand.assigned_per_hour:,.1f} riders an hour"
    if solution.strategy == "today":
        return f"today's figures are for {riders}: no one trip in the feed serves both ends of the others' rides."
    if solution.uses_rail:
        return f"{solution.strategy} counts {riders}: the others travel only between the rail station and downtown."
    return (
        f"{solution.strategy} carries only riders to and from downtown, {riders}, "
        "so its buses cannot be compared with the others'."
    )
