"""The planner's own routes: made from termini, checked, and priced."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...messages import Caution, Remedy
from ...model.corridor import Corridor
from ...model.goal import Goal
from ...model.places import DOWNTOWN, Direction
from ...model.plan import Plan, PlannedRoute, Service
from ...model.solution import Solution
from ...phrases import listing
from ...strategies import PLAN
from ..evaluate.itinerary import all_stop
from ..evaluate.markets import areas, zone
from ..evaluate.pricing import price
from ..optimise.retuning import retuner
from ..optimise.search import Search
from ..optimise.valuation import Valuation
from ..problem import Problem


def plan_of_termini(
    corridor: Corridor, termini: Iterable[int], deadheading: Iterable[int] = (), service: Service = Service.LOCAL
) -> Plan:
    """A route from each extreme and each of these places, whose zone runs inward to the next terminus.

    Routes of a service with no zones serve their whole path. At a junction the branch
    with the farthest extreme carries on. An extreme's route never deadheads.
    """
    starts = ({*termini, *corridor.extremes}) - {DOWNTOWN}
    empty = set(deadheading) - set(corridor.extremes)
    reach = (corridor.on_path * corridor.minutes[Direction.IN][:, None]).max(axis=0)

    def zone_end(place: int, until: set[int]) -> int:
        inward = corridor.places[place].next
        while inward not in until and place == max(corridor.beyond[inward], key=lambda branch: reach[branch]):
            place, inward = inward, corridor.places[inward].next
        return place

    if not service.zoned:
        whole = (replace(all_stop(corridor, start), service=service) for start in sorted(starts))
        return tuple(replace(route, light_zone_end=None) if route.terminus in empty else route for route in whole)
    peak_stops, light_stops = starts | {DOWNTOWN}, (starts - empty) | {DOWNTOWN}
    return tuple(
        PlannedRoute(
            service, start, zone_end(start, peak_stops), None if start in empty else zone_end(start, light_stops)
        )
        for start in sorted(starts)
    )


def evaluate_plan(problem: Problem, goal: Goal, plan: Plan) -> Solution:
    """Price a plan, with the best headways where it leaves them open. An overloaded route is priced all the same."""
    plan = tuple(_whole(problem, route, plan) for route in plan)
    problem = replace(problem, own_headways=tuple(filter(None, (route.headway_minutes for route in plan))))
    routes = retuner(problem, plan, overload=True)  # It knows better what its own kind of service lacks.
    _check_cover(problem, plan)
    found = Search(
        problem, replace(goal, max_routes=None), PLAN, lambda _, valuation, __: routes.best(valuation)
    ).best()
    solution = found or price(problem, PLAN, routes.best(Valuation(problem, "buses")).plan() or plan)
    notes: list[str] = []
    if found is None:
        notes.append(Caution(f"Your plan cannot keep to the buses that there are: it needs {solution.buses}."))
    corridor, longest = problem.corridor, problem.policy.max_headway_minutes
    if barred := {corridor.label(route.terminus): None for route in plan if not corridor.candidates[route.terminus]}:
        notes.append(Caution(f"Your plan turns buses at {listing(barred)}, where the other designs may not."))
    if longest and any(route.headway_minutes > longest for route in solution.routes):
        notes.append(Caution(f"Your plan has a headway above the policy's max_headway_minutes, {longest:g}."))
    return replace(solution, bound=None, gap=None, notes=tuple(notes))


def _whole(problem: Problem, route: PlannedRoute, plan: Plan) -> PlannedRoute:
    """A route checked by itself, with its zones run on over the places that a plan passes over, up to the next zone."""
    corridor, name = problem.corridor, f"The plan's route from {problem.corridor.label(route.terminus)}"
    path = corridor.paths[route.terminus]
    if route.terminal not in path[1:]:
        raise InputError(f"{name} does not lead to {corridor.label(route.terminal)}. Start it further out.", "plan")
    path = path[: path.index(route.terminal)]
    vehicles = [vehicle.name for vehicle in problem.policy.vehicles]
    if route.vehicle is not None and route.vehicle not in vehicles:
        remedy = (
            f"Use {listing(vehicles, joint='or')}."
            if vehicles
            else "Give the policy that lists it: " + Remedy("policy", ...)
        )
        raise InputError(f'{name} uses the vehicle "{route.vehicle}", which the policy lacks. ' + remedy, "plan")

    def run_on(end: int, others: Iterable[PlannedRoute]) -> int:
        if end == route.terminal or not route.service.zoned:
            return path[-1]
        if end not in path:
            raise InputError(
                f"{name} has a zone that ends at {corridor.label(end)}, which is not on its way to downtown. "
                "End the zone at the terminus or at a stop further in.",
                "plan",
            )
        at, taken = path.index(end), {other.terminus for other in others if other.service is route.service}
        while at + 1 < len(path) and corridor.unnamed(path[at + 1]) and path[at + 1] not in taken:
            at += 1
        return path[at]

    serving_light = (other for other in plan if other.light_zone_end is not None)
    light = None if route.light_zone_end is None else run_on(route.light_zone_end, serving_light)
    return replace(route, peak_zone_end=run_on(route.peak_zone_end, plan), light_zone_end=light)


def _check_cover(problem: Problem, plan: Plan) -> None:
    corridor = problem.corridor
    stations = {route.terminal for route in plan if route.service is not Service.EXPRESS}
    if len(stations) > 1:
        raise InputError("The plan's local routes end at different terminals. Give them all the same one.", "plan")
    by_rail = list(corridor.paths[stations.pop() if stations else DOWNTOWN])
    local, express = areas(problem, plan)
    for direction in (problem.peak, problem.peak.opposite):
        has_stop = np.array([place.stops[direction] is not None for place in corridor.places])
        to_serve = has_stop | problem.demand.riders[direction].any(axis=1)
        zoned = (route for route in plan if route.service.zoned)
        served = Counter((r.service, r.terminal, place) for r in zoned for place in zone(problem, r, direction))
        twice = sorted(
            {place for (_, _, place), times in served.items() if times > 1 and to_serve[place]}, reverse=True
        )
        if twice:
            raise InputError(
                f"The plan's {direction.word} zones overlap at {listing(map(corridor.label, twice), 30)}. "
                "End each zone at the stop before the next one of the same service begins.",
                "plan",
            )
        # Inside the outermost local stop an express is not enough, as it leaves out the riders between stops.
        needs_local = corridor.on_path[local[direction]].any(axis=0)
        covered = ~to_serve | local[direction] | (express.get(DOWNTOWN, local)[direction] & ~needs_local)
        covered[by_rail] = True
        if not covered.all():
            names = listing(map(corridor.label, np.flatnonzero(~covered)[::-1].tolist()), 30)
            raise InputError(
                f"The plan leaves {names} unserved {direction.word}. Lengthen a zone or add a route.", "plan"
            )
