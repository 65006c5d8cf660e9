"""What a planner's timed routes must keep to."""

from collections.abc import Sequence
from itertools import combinations

from ....errors import InputError
from ....model.places import DOWNTOWN, Direction
from ....model.plan import PlannedRoute, Service
from ....phrases import listing
from ...evaluate.route_model import TOLERANCE
from .arcs import Arc
from .timings import LEAST_GAP_MINUTES


def check_routes(arc: Arc, routes: Sequence[PlannedRoute]) -> None:
    """Refuse the routes of one arc, of which some are timed, where they cannot be timed against one another."""
    corridor = arc.problem.corridor
    for route in routes:
        _check_route(arc, route)
    serving = {route.terminus for route in routes if route.light_zone_end is not None}
    for extreme in arc.extremes.tolist():
        if extreme not in serving:
            raise InputError(
                f"The plan has no timed route that serves {corridor.label(extreme)} both ways. "
                "Each end of the line needs one: add it, with both of its offsets or neither.",
                "plan",
            )
    headways = sorted({route.headway_minutes for route in routes if route.headway_minutes})
    if len(headways) > 1:
        raise InputError(
            f"The plan's timed routes share a trunk, but have headways of {listing(f'{h:g}' for h in headways)} min. "
            "Give them all the same one. For a route that runs twice as often, give two rows.",
            "plan",
        )


def permitted_headways(arc: Arc, routes: Sequence[PlannedRoute], *, needed: bool) -> list[float]:
    """The routes' own headway, or else those of the policy's that their offsets fit. If `needed`, none is an error."""
    given = {route.headway_minutes for route in routes if route.headway_minutes}
    faults = {headway: _fault(arc, routes, headway) for headway in given or arc.problem.headways}
    if needed and all(faults.values()):
        longest = "" if given else f" The policy's longest headway is {max(faults):g} min."
        raise InputError(f"{faults[max(faults)]}{longest}", "plan")
    return [headway for headway, fault in faults.items() if not fault]


def _check_route(arc: Arc, route: PlannedRoute) -> None:
    peak, name = arc.problem.peak, f"The plan's route from {arc.problem.corridor.label(route.terminus)}"
    if route.service is not Service.TIMED:
        raise InputError(
            f"{name} is {route.service}, but shares its way into downtown with timed routes. "
            "Make all of those routes timed, or none.",
            "plan",
        )
    if route.terminal != DOWNTOWN:
        raise InputError(f"{name} is timed, so it must run to downtown. Leave its terminal empty.", "plan")
    if route.offsets[peak] is None and route.offsets[peak.opposite] is not None:
        raise InputError(
            f"{name} has no offset_{peak.key}_minutes, but {peak.word} is the peak direction, in which no route "
            "may run empty. Give that offset, or leave both empty to have them chosen.",
            "plan",
        )


def _fault(arc: Arc, routes: Sequence[PlannedRoute], headway: float) -> str | None:
    """Why the routes cannot run at a headway, if they cannot."""
    label = arc.problem.corridor.label
    if len(routes) > max(1, headway / LEAST_GAP_MINUTES):
        return (
            f"The plan's {len(routes)} timed routes cannot be a minute apart in a headway of {headway:g} min. "
            "Give a longer headway, or fewer routes."
        )
    for direction in Direction:
        column = f"offset_{direction.key}_minutes"
        given = [(route.terminus, at) for route in routes if (at := route.offsets[direction]) is not None]
        for terminus, offset in given:
            if not 0 <= offset < headway:
                return (
                    f"The plan's route from {label(terminus)} has an {column} of {offset:g}. "
                    f"Give one from 0 to below the headway, {headway:g} min."
                )
        for (first, early), (second, late) in combinations(given, 2):
            if min((late - early) % headway, (early - late) % headway) < LEAST_GAP_MINUTES - TOLERANCE:
                return (
                    f"The plan's routes from {label(first)} and {label(second)} have an {column} of {early:g} and "
                    f"{late:g}. Keep them at least a minute apart, around the headway of {headway:g} min."
                )
    return None
