"""Where routes overlap and share their riders, and how often a bus comes there."""

from dataclasses import dataclass
from itertools import pairwise

from ...model.corridor import Corridor
from ...model.places import Direction
from ...model.solution import Solution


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


def _gaps(solution: Solution, keys: tuple[str, ...], direction: Direction) -> tuple[float, ...]:
    routes = [route for route in solution.routes if route.key in keys]
    offsets = sorted(offset for route in routes if (offset := route.offsets[direction]) is not None)
    if len(offsets) < len(routes):
        return ()
    around = [*offsets, offsets[0] + routes[0].headway_minutes]
    return tuple(sorted(round(later - earlier, 6) for earlier, later in pairwise(around)))
