"""How solid a design is: what it can take before it needs another bus."""

from collections.abc import Callable
from dataclasses import replace

from ..model.corridor import Corridor
from ..model.findings import Headroom, Overload
from ..model.places import Way
from ..model.plan import Plan
from ..model.solution import Solution
from .headways import best_headways, without_headways
from .ledger import BUSES, Ledger
from .markets import assign_plan
from .pricing import price
from .problem import Goal, Problem
from .search import Search, vehicle_limits

HALVINGS = 10
"""Headroom is found to a thousandth, and rounded down."""


def headroom(problem: Problem, goal: Goal, design: Solution, baseline: Solution | None) -> Headroom:
    def with_demand(factor: float) -> Problem:
        return replace(problem, demand=problem.demand.scaled(factor))

    def with_times(factor: float) -> Problem:
        return replace(problem, corridor=_slower(problem.corridor, factor))

    def growth(changed: Callable[[float], Problem]) -> float:
        def holds(share: float) -> bool:
            case = changed(1 + share)
            ledger = Ledger(
                case, "buses", {BUSES: design.buses, **vehicle_limits(case)} if vehicle_limits(case) else {}
            )
            return best_headways(case, ledger, assign_plan(case, zones), zones).value < design.buses + 1

        if holds(Headroom.MOST):
            return Headroom.MOST
        low, high = 0.0, Headroom.MOST
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if holds(middle) else (low, middle)
        return low

    def saved(factor: float) -> int | None:
        case = with_demand(factor)
        before, after = (_buses(case, goal, without_headways(one.plan)) if one else None for one in (baseline, design))
        return None if before is None or after is None else before - after

    zones = without_headways(design.plan)
    hour, overloads = None, ()
    if problem.demand.busiest_hour:
        hour, busiest = problem.demand.busiest_hour
        routes = price(replace(problem, demand=busiest), design.strategy, design.plan).routes
        overloads = tuple(Overload(one.key, one.peak_load, one.capacity) for one in routes if one.overloaded)
    swing = Headroom.SWING
    return Headroom(growth(with_demand), growth(with_times), saved(1 - swing), saved(1 + swing), hour, overloads)


def _buses(problem: Problem, goal: Goal, zones: Plan) -> int | None:
    """What some zones need when their headways are retuned for the objective. A fleet limit is what is in question."""
    assignment = assign_plan(problem, zones)
    found = Search(
        problem,
        Goal("cost" if goal.objective == "cost" else "buses"),
        "",
        lambda _, ledger, progress: best_headways(problem, ledger, assignment, zones),
        lambda share, doing: None,
    ).best()
    return found.buses if found else None


def _slower(corridor: Corridor, factor: float) -> Corridor:
    def longer(way: Way) -> Way:
        return replace(way, minutes=way.minutes * factor)

    places = []
    for place in corridor.places:
        (link_in, link_out), (own_in, own_out), (run_in, run_out) = place.link, place.nonstop, place.stretch
        places.append(
            replace(
                place,
                link=(longer(link_in), longer(link_out)),
                nonstop=(own_in and longer(own_in), own_out and longer(own_out)),
                stretch=(replace(run_in, way=longer(run_in.way)), replace(run_out, way=longer(run_out.way))),
            )
        )
    return replace(corridor, places=tuple(places))
