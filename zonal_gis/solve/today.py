"""The feed's own patterns at their own frequencies, priced by the route model."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ..model.corridor import Corridor
from ..model.places import Direction
from ..model.plan import Service
from ..model.policy import HEADWAYS, LONG_HEADWAYS
from ..model.schedule import FeedRoute, Pattern
from ..model.solution import Operation, Route, Solution
from .calibration import Scheduled
from .pricing import route_figures, solution_of, stop_minutes
from .problem import Problem
from .route_model import cycle_minutes, whole_buses
from .runs import Loaded, load


def price_today(problem: Problem, scheduled: list[Scheduled]) -> Solution:
    corridor = problem.corridor
    scheduled = scheduled + _empty_returns(corridor, scheduled)
    loaded = load(corridor, problem.legs, [(one.run, one.bus) for one in scheduled])
    by_route: dict[FeedRoute, dict[Pattern, list[Loaded]]] = defaultdict(lambda: defaultdict(list))
    for one, with_riders in zip(scheduled, loaded, strict=True):
        by_route[one.pattern.route][one.pattern].append(with_riders)
    names = Counter(route.name for route in by_route)
    routes = [
        _route(problem, route.name if names[route.name] == 1 else route.id, patterns)
        for route, patterns in by_route.items()
        if any(len(one.run.places) > 1 for legs in patterns.values() for one in legs)
    ]
    carried = sum((one.legs.by_home(len(corridor)) for one in loaded), np.zeros((2, len(corridor))))
    return solution_of(problem, "today", routes, carried, *stop_minutes(corridor, loaded))


def default_headways(corridor: Corridor, scheduled: list[Scheduled]) -> tuple[float, ...]:
    """The usual headways, and longer ones up to today's on the branch that has the fewest buses."""
    buses_an_hour = np.zeros((2, len(corridor)))
    for one in scheduled:
        buses_an_hour[one.run.direction, one.run.places[:-1]] += 60 / one.bus.headway
    longest = 0.0
    for extreme in corridor.extremes:
        own = [place for place in corridor.paths[extreme] if corridor.passes[list(corridor.extremes), place].sum() == 1]
        if buses_an_hour[:, own].any():
            longest = max(longest, round(60 / buses_an_hour[:, own].max(), 6))
    longer = [headway for headway in (*LONG_HEADWAYS, longest) if HEADWAYS[-1] < headway <= longest]
    return tuple(sorted({*HEADWAYS, *longer}))


def _arc(corridor: Corridor, places: np.ndarray) -> int:
    return corridor.paths[places[0]][-2:][0]


def _empty_returns(corridor: Corridor, scheduled: list[Scheduled]) -> list[Scheduled]:
    """Where an arc has trips one way only, its buses must still come back."""
    served = {(one.run.direction, _arc(corridor, one.run.places)) for one in scheduled}
    returns = []
    for one in scheduled:
        run, back = one.run, one.run.direction.opposite
        if len(run.places) > 1 and (back, _arc(corridor, run.places)) not in served:
            nobody, operations = np.zeros_like(run.outer_end), (Operation.DEADHEAD,) * len(run.operations)
            empty = replace(run, direction=back, outer_end=nobody, inner_end=nobody, operations=operations)
            returns.append(replace(one, run=empty))
    return returns


def _route(problem: Problem, key: str, patterns: dict[Pattern, list[Loaded]]) -> Route:
    """Patterns seldom pair up, so the cycle is the mean round trip and the buses are rounded up once."""
    corridor = problem.corridor
    loaded = [one for legs in patterns.values() for one in legs]
    passes = {one: one.as_pass(corridor) for one in loaded}
    by_heading: dict[tuple[Direction, int] | None, list[tuple[float, float]]] = defaultdict(list)
    """Trips an hour and their minutes. Those with no heading end where they began, so each is a round trip."""
    for legs in patterns.values():
        headings = [(one.run.direction, _arc(corridor, one.run.places)) for one in legs if len(one.run.places) > 1]
        comes_back = any((direction.opposite, arc) in headings for direction, arc in headings)
        trip = passes[legs[0]].trips_per_hour, sum(passes[one].minutes for one in legs)
        by_heading[None if comes_back or not headings else headings[0]].append(trip)
    trips = {heading: sum(rate for rate, _ in found) for heading, found in by_heading.items()}
    minutes = {heading: sum(rate * each for rate, each in found) for heading, found in by_heading.items()}
    round_trips = sum(rate if heading is None else rate / 2 for heading, rate in trips.items())
    if len(trips) == 2 and None not in trips:
        run_minutes = sum(minutes[heading] / trips[heading] for heading in trips)
    else:
        run_minutes = sum(minutes.values()) / round_trips

    longest = max(loaded, key=lambda one: (len(one.run.places) > 1, len(one.run.places) * passes[one].trips_per_hour))
    terminus, end = longest.run.places[[0, -2]].tolist()
    return Route(
        key,
        Service.ALL_STOP,
        terminus,
        end,
        end,
        tuple(passes[one] for one in loaded if len(one.run.places) > 1),
        headway_minutes=60 / (trips.pop(None, 0) + max(trips.values(), default=0)),
        buses=int(whole_buses(cycle_minutes(problem.policy, sum(minutes.values()), round_trips) / 60)),
        run_minutes=run_minutes,
        cycle_minutes=cycle_minutes(problem.policy, run_minutes),
        vehicle=None,
        **route_figures(corridor, loaded),
    )
