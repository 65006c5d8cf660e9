"""Where routes overlap and share their riders, and how often a bus comes there."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from ...model.corridor import Corridor
from ...model.places import Direction
from ...model.solution import Solution

CLEARLY_LONGER = 1.2
"""Two headways are told apart where one is this many times the other. A feed's odd trip makes less difference."""


@dataclass(frozen=True)
class JointService:
    """The routes whose buses a rider may take along one link, whichever comes first."""

    routes: tuple[str, ...]
    headway_minutes: float
    """The mean time from one of their buses to the next."""
    gaps_minutes: tuple[float, ...] = ()
    """Where they are timed against one another, the times from each bus to the next, the shortest first."""


def joint_services(corridor: Corridor, solution: Solution) -> dict[tuple[Direction, int], JointService]:
    """The service on the link inward of each place, by direction and place.

    Zoned routes are left out, since each rider has only one of them however many go by. So are deadheads.
    """
    rates: dict[tuple[Direction, int], dict[str, float]] = {}
    for route in solution.routes:
        for pass_ in route.passes:
            if route.service.zoned or pass_.deadheads:
                continue
            for visit, after in pairwise(pass_.visits):
                outer, inner = max(visit.place, after.place), min(visit.place, after.place)
                for place in corridor.paths[outer][: -len(corridor.paths[inner])]:
                    by_route = rates.setdefault((pass_.direction, place), {})
                    by_route[route.key] = by_route.get(route.key, 0.0) + pass_.trips_per_hour
    return {
        (direction, place): JointService(
            tuple(by_route), round(60 / sum(by_route.values()), 9), _gaps(solution, tuple(by_route), direction)
        )
        for (direction, place), by_route in rates.items()
    }


def stretches(
    corridor: Corridor, services: Mapping[tuple[Direction, int], JointService], direction: Direction
) -> list[tuple[list[int], JointService]]:
    """Links in a row that have one service: their places, from the outer end to the inner, and that service."""
    found, seen = [], set[int]()
    for outer in range(len(corridor) - 1, 0, -1):
        if outer not in seen and (service := services.get((direction, outer))):
            places = [outer]
            while places[-1] not in seen and services.get((direction, places[-1])) == service:
                seen.add(places[-1])
                places.append(corridor.places[places[-1]].next)
            found.append((places, service))
    return found


def _gaps(solution: Solution, keys: tuple[str, ...], direction: Direction) -> tuple[float, ...]:
    routes = [route for route in solution.routes if route.key in keys]
    offsets = sorted(offset for route in routes if (offset := route.offsets[direction]) is not None)
    if len(offsets) < len(routes):
        return ()
    around = [*offsets, offsets[0] + routes[0].headway_minutes]
    return tuple(sorted(round(later - earlier, 6) for earlier, later in pairwise(around)))


def is_shared(solution: Solution, service: JointService) -> bool:
    """Whether no one route's headway describes it: several routes run there, or clearly fewer of one route's trips."""
    own = next(route.headway_minutes for route in solution.routes if route.key == service.routes[0])
    return len(service.routes) > 1 or service.headway_minutes > CLEARLY_LONGER * own
