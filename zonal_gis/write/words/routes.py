"""What one route does, by stop name, as a scheduler would say it."""

from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction
from ...model.plan import Service
from ...model.solution import Route, Solution
from .amounts import minutes

ONE_IN = {2: "Every other bus", 3: "One bus in three", 4: "One bus in four", 5: "One bus in five"}


def route_words(findings: Findings, solution: Solution, route: Route) -> str:
    """One or two sentences on where a route runs, whom it serves, and how it is timed."""
    places = findings.corridor.places
    inbound = next((pass_ for pass_ in route.passes if pass_.direction is Direction.IN), None)
    ends = f"{places[route.terminus].name} and {places[inbound.visits[-1].place if inbound else DOWNTOWN].name}"
    ends += _via(findings, route.terminus)
    if route.service is Service.ALL_STOP:
        return f"All stops between {ends}."
    if route.service is Service.TIMED:
        return _timed(findings, solution, route, ends)
    peak = findings.peak
    light = f"it returns empty {peak.opposite.word}" if route.deadheads else _served(findings, route, peak.opposite)
    kind = "Express" if route.service is Service.EXPRESS else "Local"
    return f"{kind} between {ends}: {_served(findings, route, peak)}; {light}."


def _via(findings: Findings, terminus: int) -> str:
    """Where two branches end at stops of one name, the stop in the middle of this one, which tells them apart."""
    corridor = findings.corridor
    name = corridor.places[terminus].name
    twins = [end for end in corridor.extremes if end != terminus and corridor.places[end].name == name]
    if terminus not in corridor.extremes or not twins:
        return ""
    own = [place for place in corridor.paths[terminus] if not corridor.on_path[twins, place].any()]
    return f", by way of {corridor.places[own[len(own) // 2]].name}"


def _served(findings: Findings, route: Route, direction: Direction) -> str:
    """Where a zonal route picks up and drops off in one direction."""
    places, pass_, inbound = findings.corridor.places, route.passes[direction], direction is Direction.IN
    stops = [stop.name for place in pass_.zone if (stop := places[place].stops[direction])]
    stops = (stops or [places[place].name for place in pass_.zone])[:: 1 if inbound else -1]
    span = f"at {stops[0]}" if len(stops) == 1 else f"from {stops[0]} to {stops[-1]}"
    calls_past_zone = len(pass_.visits) > len(pass_.zone) + 1
    if route.service is not Service.EXPRESS and not calls_past_zone:
        return f"{direction.word} it serves every stop"
    if route.service is not Service.EXPRESS:
        rest = "only drops off" if inbound else "only picks up"
    elif calls_past_zone:
        hub = places[pass_.visits[-2 if inbound else 1].place].name
        rest = f"drops off as far as {hub} and runs nonstop" if inbound else f"runs nonstop to pick up from {hub}"
    else:
        rest = "runs nonstop"
    return f"inbound it picks up {span}, then {rest}" if inbound else f"outbound it {rest}, then drops off {span}"


def _timed(findings: Findings, solution: Solution, route: Route, ends: str) -> str:
    """A through route is timed against the other branches on the trunk, and any other against the buses at its turn."""
    corridor, peak = findings.corridor, findings.peak
    timed = [other for other in solution.routes if other.service is Service.TIMED]
    sharing = [other for other in timed if other is not route and corridor.junction_of(route.terminus, other.terminus)]
    passing = [other for other in sharing if corridor.on_path[other.terminus, route.terminus]]
    through = [other for other in timed if other is _through_route(findings, timed, other.terminus)]
    if any(other is route for other in through) or not passing:
        earlier = [other for other in sharing if other.key < route.key and any(other is main for main in through)]
        leads = [f"{_lead(route, earlier, way)} {way.word}" for way in (peak, peak.opposite) if earlier]
        trunk = f" On the shared trunk it runs {', and '.join(leads)}." if leads else ""
        return f"All stops between {ends}.{trunk}"

    only_through = len(passing) == 1 and any(passing[0] is main for main in through)
    first, second = (_lead(route, passing, way, only_through) for way in (peak, peak.opposite))
    turn, downtown = corridor.places[route.terminus].name, corridor.places[DOWNTOWN].name
    share = ONE_IN.get(len(passing) + 1, f"One bus in {len(passing) + 1}")
    start = downtown if peak is Direction.OUT else "there"
    does = f"from {turn} is an extra" if route.terminus in corridor.extremes else f"turns at {turn}"
    said = f"{share} {does}, and leaves {start} {first}."
    if route.deadheads:
        return f"{said} It runs back to {turn if peak is Direction.IN else downtown} empty, without stopping."
    return f"{said} {peak.opposite.word.capitalize()} it serves every stop, {second}."


def _through_route(findings: Findings, timed: list[Route], terminus: int) -> Route | None:
    """The first route that serves an end of the line both ways."""
    own = (route for route in timed if route.terminus == terminus and not route.deadheads)
    return next(own, None) if terminus in findings.corridor.extremes else None


def _lead(route: Route, others: list[Route], direction: Direction, only_through: bool = False) -> str:
    """``4 minutes ahead of route A``, for the first of the others to follow it in one direction."""
    own = route.offsets[direction] or 0.0
    offsets = {other.key: other.offsets[direction] for other in others}
    gaps = [((offset - own) % route.headway_minutes, key) for key, offset in offsets.items() if offset is not None]
    gap, follower = min(gaps, default=(route.headway_minutes, route.key))
    return f"{minutes(gap)} ahead of {'the through bus' if only_through else f'route {follower}'}"
