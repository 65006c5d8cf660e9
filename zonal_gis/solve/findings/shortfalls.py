"""Why a strategy has no design, and what would give it one."""

from collections.abc import Mapping
from dataclasses import replace

from ...model.solution import Solution
from ...phrases import count, listing
from ..optimise.search import Search, vehicle_limits
from ..problem import Goal, Problem
from ..strategies.zonal import Strategy
from .notes import vehicles_used


def why_not(problem: Problem, goal: Goal, strategies: Mapping[str, Strategy]) -> list[str]:
    """A sentence for each cause, with the strategies that share it."""
    names: dict[str, list[str]] = {}
    for name, strategy in strategies.items():
        names.setdefault(_cause(problem, goal, strategy), []).append(name)
    return [f"{listing(alike)} cannot {cause}." for cause, alike in names.items()]


def with_plenty(problem: Problem, strategy: Strategy) -> Solution | None:
    """The design with the fewest buses, were there no limit of any kind."""
    vehicles = tuple(replace(vehicle, available=None) for vehicle in problem.policy.vehicles)
    plenty = replace(problem, policy=replace(problem.policy, vehicles=vehicles)) if vehicle_limits(problem) else problem
    return _fewest_buses(plenty, strategy)


def _fewest_buses(problem: Problem, strategy: Strategy, max_routes: int | None = None) -> Solution | None:
    return Search(problem, Goal(max_routes=max_routes), "", strategy).best()


def _cause(problem: Problem, goal: Goal, strategy: Strategy) -> str:
    if goal.fleet and (fewest := _fewest_buses(problem, strategy, goal.max_routes)) and fewest.buses > goal.fleet:
        whom = "" if fewest.carries_all else " for the downtown riders alone"
        return f"run with {count(goal.fleet, 'bus')}: it takes at least {fewest.buses}{whom} (--fleet {fewest.buses})"
    if goal.max_routes and (free := _fewest_buses(problem, strategy)):
        fewer = range(goal.max_routes + 1, len(free.routes))
        most = next((routes for routes in fewer if _fewest_buses(problem, strategy, routes)), len(free.routes))
        return f"run on {count(goal.max_routes, 'route')}: it takes at least {most} (--max-routes {most})"
    if vehicle_limits(problem) and (free := with_plenty(problem, strategy)):
        return f"be fitted to the vehicles that are available, but would run with {vehicles_used(free)}"
    return (
        f"carry the riders, even with a bus every {problem.headways[0]:g} min. "
        "Raise the policy's capacity, or allow shorter headways"
    )
