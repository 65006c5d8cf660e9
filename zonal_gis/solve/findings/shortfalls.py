"""Why a strategy has no design, and what would give it one."""

from collections import Counter
from collections.abc import Sequence

from ...messages import Message, Remedy
from ...model.goal import Goal
from ...model.solution import Solution
from ...phrases import count, listing
from ...strategies import REGISTRY
from ..optimise.search import Search, vehicle_limits, with_plenty
from ..problem import Problem


def why_not(problem: Problem, goal: Goal, names: Sequence[str]) -> list[str]:
    """A sentence for each cause, with the strategies that share it."""
    labels: dict[str, list[str]] = {}
    for name in names:
        labels.setdefault(_cause(problem, goal, name), []).append(REGISTRY[name].label.lower())
    return [Message(listing(alike).capitalize(), " cannot ", cause, ".") for cause, alike in labels.items()]


def _cause(problem: Problem, goal: Goal, name: str) -> str:
    def fewest_buses(max_routes: int | None) -> Solution | None:
        return Search(problem, Goal(max_routes=max_routes), name).best()

    if goal.fleet and (fewest := fewest_buses(goal.max_routes)) and fewest.buses > goal.fleet:
        whom = "" if fewest.carries_all else " for the downtown riders alone"
        needs = f"run with {count(goal.fleet, 'bus')}: it takes at least {fewest.buses}{whom}"
        return Message(needs, " (", Remedy("fleet", fewest.buses), ")")
    if goal.max_routes and (free := fewest_buses(None)):
        most = next(filter(fewest_buses, range(goal.max_routes + 1, len(free.routes))), len(free.routes))
        needs = f"run on {count(goal.max_routes, 'route')}: it takes at least {most}"
        return Message(needs, " (", Remedy("max_routes", most), ")")
    if vehicle_limits(problem) and (free := with_plenty(problem, name)):
        used = Counter(route.vehicle for route in free.routes for _ in range(route.buses))
        vehicles = listing(f"{buses} {vehicle}" for vehicle, buses in used.items())
        return f"be fitted to the vehicles that are available, but would run with {vehicles}"
    return (
        f"carry the riders, even with a bus every {problem.headways[0]:g} min. "
        "Raise the policy's capacity, or allow shorter headways"
    )
