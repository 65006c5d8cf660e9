"""The feed's own patterns at their own frequencies, priced by the route model."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ...model.corridor import Corridor
from ...model.places import Direction
from ...model.plan import Service
from ...model.policy import HEADWAYS, LONG_HEADWAYS, Policy
from ...model.schedule import FeedRoute, Pattern
from ...model.solution import Operation, Pass, Route, Solution
from ...strategies import TODAY
from ..problem import Problem
from .calibration import CalibratedLeg
from .itinerary import Itinerary, LoadedPass, load
from .pricing import route_figures, solution_of, stop_minutes
from .route_model import cycle_minutes, whole_buses

Heading = tuple[Direction, int]
"""A direction on one of downtown's arcs, which is known by its innermost place."""


def price_today(problem: Problem, calibrated: list[CalibratedLeg]) -> Solution:
    """One route for each of the feed's. Overloads are reported, not refused."""
    corridor = problem.corridor
    calibrated = calibrated + _empty_returns(corridor, calibrated)
    loaded = load(corridor, problem.rides, [(leg.itinerary, leg.bus) for leg in calibrated])
    by_route: dict[FeedRoute, dict[Pattern, list[LoadedPass]]] = defaultdict(lambda: defaultdict(list))
    passes = {}
    for leg, with_riders in zip(calibrated, loaded, strict=True):
        by_route[leg.pattern.route][leg.pattern].append(with_riders)
        passes[with_riders] = replace(with_riders.as_pass(problem), pattern=leg.pattern, leg=leg.leg)
    names = Counter(route.name for route in by_route)
    routes = [
        _route(problem, route.name if names[route.name] == 1 else route.id, patterns, passes)
        for route, patterns in by_route.items()
        if any(len(leg.itinerary.places) > 1 for legs in patterns.values() for leg in legs)
    ]
    carried = sum((leg.rides.by_home(len(corridor)) for leg in loaded), np.zeros((2, len(corridor))))
    return solution_of(problem, TODAY, routes, carried, *stop_minutes(corridor, loaded))


def permitted_headways(policy: Policy, todays_longest: float) -> tuple[float, ...]:
    """The policy's own, or else the usual ones and longer ones up to today's; but none above its longest headway."""
    longer = [headway for headway in (*LONG_HEADWAYS, todays_longest) if HEADWAYS[-1] < headway <= todays_longest]
    listed = policy.headways or sorted({*HEADWAYS, *longer})
    return tuple(headway for headway in listed if headway <= (policy.max_headway_minutes or headway))


def longest_headway(corridor: Corridor, calibrated: list[CalibratedLeg]) -> float:
    """Today's minutes between buses on the branch that has the fewest; 0 with no feed."""
    buses_an_hour = np.zeros((2, len(corridor)))
    for leg in calibrated:
        buses_an_hour[leg.itinerary.direction, leg.itinerary.places[:-1]] += 60 / leg.bus.headway
    longest = 0.0
    for extreme in corridor.extremes:
        own = [
            place for place in corridor.paths[extreme] if corridor.on_path[list(corridor.extremes), place].sum() == 1
        ]
        if buses_an_hour[:, own].any():
            longest = max(longest, round(60 / buses_an_hour[:, own].max(), 6))
    return longest


def _heading(corridor: Corridor, itinerary: Itinerary, *, back: bool = False) -> Heading:
    return itinerary.direction.opposite if back else itinerary.direction, corridor.paths[itinerary.places[0]][-2:][0]


def _empty_returns(corridor: Corridor, calibrated: list[CalibratedLeg]) -> list[CalibratedLeg]:
    """A one-way route's buses come back in their scheduled time, unless another one-way route is their way back."""
    served = {(leg.pattern.route, _heading(corridor, leg.itinerary)) for leg in calibrated}
    one_way = [
        leg for leg in calibrated if (leg.pattern.route, _heading(corridor, leg.itinerary, back=True)) not in served
    ]
    headings = {_heading(corridor, leg.itinerary) for leg in one_way}
    returns = []
    for leg in one_way:
        itinerary = leg.itinerary
        if len(itinerary.places) > 1 and _heading(corridor, itinerary, back=True) not in headings:
            nobody, operations = np.zeros_like(itinerary.outer_end), (Operation.DEADHEAD,) * len(itinerary.operations)
            empty = Itinerary(
                itinerary.direction.opposite,
                itinerary.places,
                nobody,
                nobody,
                itinerary.minutes + leg.dwell_taken,
                operations,
            )
            returns.append(replace(leg, itinerary=empty))
    return returns


def _main_headings(corridor: Corridor, itineraries: list[Itinerary]) -> frozenset[Heading]:
    """Where a trip goes, leaving out a short run before or after, such as round a terminal loop or to a garage."""
    links = Counter[Heading]()
    for itinerary in itineraries:
        links[_heading(corridor, itinerary)] += len(itinerary.places) - 1
    return frozenset(heading for heading, own in links.items() if 2 * own >= max(links.values()))


def _is_round_trip(headings: frozenset[Heading]) -> bool:
    return any((direction.opposite, arc) in headings for direction, arc in headings)


def _route(
    problem: Problem, key: str, patterns: dict[Pattern, list[LoadedPass]], passes: dict[LoadedPass, Pass]
) -> Route:
    """Patterns seldom pair up, so the cycle is the mean round trip and the buses are rounded up once."""
    corridor = problem.corridor
    loaded = [leg for legs in patterns.values() for leg in legs]
    trips: dict[frozenset[Heading], float] = defaultdict(float)
    minutes: dict[frozenset[Heading], float] = defaultdict(float)
    for legs in patterns.values():
        kind, rate = _main_headings(corridor, [leg.itinerary for leg in legs]), passes[legs[0]].trips_per_hour
        trips[kind] += rate
        minutes[kind] += rate * sum(passes[leg].minutes for leg in legs)
    busiest = max(sum(trips[kind] for kind in trips if heading in kind) for heading in frozenset().union(*trips))
    round_trips = sum(rate if _is_round_trip(kind) else rate / 2 for kind, rate in trips.items())
    if len(trips) == 2 and not any(map(_is_round_trip, trips)):
        run_minutes = sum(minutes[kind] / trips[kind] for kind in trips)
    else:
        run_minutes = sum(minutes.values()) / round_trips

    longest = max(
        loaded, key=lambda leg: (len(leg.itinerary.places) > 1, len(leg.itinerary.places) * passes[leg].trips_per_hour)
    )
    terminus, end = longest.itinerary.places[[0, -2]].tolist()
    return Route(
        key,
        Service.ALL_STOP,
        terminus,
        end,
        end,
        tuple(passes[leg] for leg in loaded if len(leg.itinerary.places) > 1),
        headway_minutes=60 / busiest,
        buses=int(whole_buses(cycle_minutes(problem.policy, sum(minutes.values()), round_trips) / 60)),
        run_minutes=run_minutes,
        cycle_minutes=cycle_minutes(problem.policy, run_minutes),
        vehicle=None,
        **route_figures(corridor, loaded),
    )
