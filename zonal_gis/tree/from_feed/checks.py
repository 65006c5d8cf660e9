"""The reasons why some routes are no corridor."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real

from ... import limits
from ...errors import InputError
from ...messages import Message, Remedy
from ...model.feed import FeedSchedule
from ...model.schedule import FeedRoute
from ...phrases import listing
from ...request import DOWNTOWN_RADIUS_METRES
from .courses import Course
from .downtown import FRINGE_METRES, Downtown
from .legs import LegDraft
from .notes import routes_name
from .points import away
from .sketch import Sketch


def checked_radius(radius: object) -> float:
    if not isinstance(radius, Real) or not 0 <= float(radius) < math.inf:
        raise InputError(
            f"The downtown radius is {radius}. Give 0 or more metres: "
            + Remedy("downtown_radius", DOWNTOWN_RADIUS_METRES),
            "downtown_radius",
        )
    return float(radius)


def check_size(feed_schedule: FeedSchedule) -> None:
    """Refuse, before the work of drawing, what could only be too large a corridor."""
    different = {stop.id for pattern in feed_schedule.patterns for stop in pattern.stops}
    stops = max(len(different), *(len(pattern.stops) for pattern in feed_schedule.patterns))
    if stops > 2 * limits.STOPS:
        raise InputError(
            f"These routes call at {stops:,} stops, and a corridor may have {limits.STOPS:,} each way. "
            "Design fewer routes at a time.",
            "routes",
        )


def check_routes_leave(drafts: Sequence[LegDraft], downtown: Downtown) -> None:
    """Refuse a route that stays downtown."""
    leaving = {draft.route for draft in drafts if 0 < draft.within < len(draft.calls)}
    inside = [draft for draft in drafts if draft.within and draft.route not in leaving]
    if inside:
        reach = max(away(draft.points, downtown.point).max() for draft in inside)
        raise InputError(
            f"{routes_name(draft.route for draft in inside)} would be all downtown, within {reach:,.0f} m of "
            f"{downtown.terminal.name}, which leaves no corridor to cut into zones. Choose longer routes, or a "
            "smaller radius: " + Remedy("downtown_radius", float(reach // 3)),
            "downtown_radius",
        )


def check_routes_join(sketch: Sketch, downtown: Downtown, mains: Mapping[FeedRoute, Course]) -> None:
    """Refuse a route that stays out of downtown, unless it ends on the line of one that gets there."""
    reaching = [laid for laid in sketch.laid if laid.draft.within]
    line = {node for laid in reaching for node in sketch.path(laid.nodes[-1])}
    joined = {laid.draft.route for laid in reaching}
    for laid in sketch.laid:
        shared = sum(node in line and call not in laid.aside for call, node in enumerate(laid.nodes))
        nearly = away(laid.draft.points, downtown.point).min() <= downtown.radius + FRINGE_METRES
        if (nearly or shared >= len(laid.nodes) / 2) and len(laid.aside) <= len(laid.nodes) / 4:
            joined.add(laid.draft.route)
    strays = [route for route in mains if route not in joined]
    if strays:
        gap = min(away(laid.draft.points, downtown.point).min() for laid in sketch.laid if laid.draft.route in strays)
        far = f"comes within {gap / 1000:,.1f} km of {downtown.terminal.name}"
        if namesakes := [route for route in strays if any(route.name == other.name for other in joined)]:
            name = namesakes[0].name
            choices = [[route for route in mains if route in joined], *([route] for route in namesakes)]
            raise InputError(
                f'"{name}" is the name of routes that are not one corridor (ids '
                f"{listing(route.id for route in mains if route.name == name)}): no trip of {namesakes[0].id} {far}. "
                "Choose by id: "
                + Message.joining(
                    " or ", (Remedy("routes", tuple(route.id for route in some)) for some in choices[:3])
                ),
                "routes",
            )
        raise InputError(
            f"{routes_name(mains)} share no downtown, so they are not one corridor: no trip of {routes_name(strays)} "
            f"{far}. Design them apart, or name a stop that all of them reach with " + Remedy("downtown") + ".",
            "routes" if downtown.reason else "downtown",
        )
