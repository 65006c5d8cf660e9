"""Everything about a design whose routes and headways are known."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

import numpy as np

from ...model.corridor import Corridor
from ...model.places import Direction, Floats
from ...model.plan import Plan, PlannedRoute, Service
from ...model.solution import Route, Solution
from ..problem import Problem
from .boarding import turn_minutes
from .itinerary import LoadedPass, itinerary_of, load
from .markets import assign_plan
from .route_model import Options, cycle_minutes


def price(problem: Problem, strategy: str, plan: Plan) -> Solution:
    """Price a plan that leaves nothing open. Its routes are lettered from the longest, and may be overloaded."""
    corridor = problem.corridor
    plan = tuple(sorted(plan, key=lambda route: _rank(corridor, route)))
    assignment = assign_plan(problem, plan)
    loaded: dict[int, list[LoadedPass]] = {}
    for market in (assignment.local, *assignment.express.values()):
        numbers = [number for number, route in enumerate(plan) if assignment.market(route) is market]
        itineraries = [
            (itinerary_of(problem, plan[n], market, d), _bus(problem, plan[n])) for n in numbers for d in Direction
        ]
        pairs = iter(load(corridor, market.rides, itineraries))
        loaded |= {number: [next(pairs), next(pairs)] for number in numbers}

    routes = []
    for number, row in enumerate(plan):
        bus, passes = loaded[number][0].bus, tuple(pass_.as_pass(problem) for pass_ in loaded[number])
        run_minutes = sum(pass_.minutes for pass_ in passes)
        routes.append(
            Route(
                route_key(number),
                row.service,
                row.terminus,
                row.peak_zone_end,
                row.light_zone_end,
                passes,
                headway_minutes=float(bus.headway),
                buses=int(bus.buses(np.array(run_minutes), turn_minutes(bus.headway, *np.array(row.offsets, float)))),
                run_minutes=run_minutes,
                cycle_minutes=cycle_minutes(problem.policy, run_minutes),
                vehicle=row.vehicle,
                offsets=row.offsets,
                **route_figures(corridor, loaded[number]),
            )
        )
    wait, ride = stop_minutes(corridor, [pass_ for pair in loaded.values() for pass_ in pair])
    solution = solution_of(problem, strategy, routes, assignment.carried, wait, ride)
    return replace(
        solution,
        plan=plan,
        transfers_per_hour=solution.transfers_per_hour + assignment.transfers_per_hour,
        stop_wait=wait + assignment.other_wait,
        stop_ride=ride + assignment.other_ride,
        rail_cost_per_hour=assignment.rail_cost_per_hour,
    )


def solution_of(
    problem: Problem, strategy: str, routes: Sequence[Route], carried: Floats, wait: Floats, ride: Floats
) -> Solution:
    """Riders between branches count once where all are carried. Elsewhere each part of their trip counts by itself."""
    demand = problem.demand
    carries_all = bool(np.isclose(carried.sum(), demand.riders.sum(), rtol=1e-9, atol=0))
    riders = demand.assigned_per_hour if carries_all else min(float(carried.sum()), demand.assigned_per_hour)
    transfers = demand.transfers_per_hour if carries_all else 0.0
    return Solution(strategy, tuple(routes), riders, carries_all, transfers, carried, wait, ride)


def route_figures(corridor: Corridor, loaded: Sequence[LoadedPass]) -> dict[str, Any]:
    """The fields of a `Route` that come from its bus and its riders."""
    riders = sum(float(pass_.rides.riders.sum()) for pass_ in loaded)
    wait, ride = (float(minutes.sum()) / riders if riders else 0.0 for minutes in stop_minutes(corridor, loaded))
    return {
        "capacity": float(loaded[0].bus.capacity),
        "bus_hour_cost": float(loaded[0].bus.bus_hour_cost),
        "riders_per_hour": riders,
        "wait_minutes": wait,
        "ride_minutes": ride,
    }


def stop_minutes(corridor: Corridor, loaded: Sequence[LoadedPass]) -> tuple[Floats, Floats]:
    """Riders' minutes of waiting and of riding, by direction and outer end."""
    wait, ride = np.zeros((2, 2, len(corridor)))
    for pass_ in loaded:
        wait += pass_.rides.by_home(len(corridor), pass_.wait_minutes)
        ride += pass_.rides.by_home(len(corridor), pass_.ride_minutes(corridor))
    return wait, ride


def _bus(problem: Problem, route: PlannedRoute) -> Options:
    options = Options.of(problem.policy, (route.headway_minutes or np.nan,))
    return options[[options.vehicle_name(option) for option in range(len(options))].index(route.vehicle)]


def _rank(corridor: Corridor, route: PlannedRoute) -> tuple[bool, float, int, int]:
    return route.service is Service.EXPRESS, -corridor.minutes[0, route.terminus], -route.terminus, route.terminal


def route_key(number: int) -> str:
    """A to Z, then AA, AB and so on."""
    return (route_key(number // 26 - 1) if number >= 26 else "") + ascii_uppercase[number % 26]
