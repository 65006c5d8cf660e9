"""The rows of the ``routes`` and ``zones`` layers."""

from collections.abc import Iterator

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import Direction, Floats
from ...model.policy import Policy
from ...model.solution import Pass, Route, Solution
from ..palette import route_colours
from ..summary import zone_end_id
from .hops import distance_of, line_of, outer_place, pass_line
from .rows import RouteRow, ZoneRow


def route_rows(findings: Findings, solution: Solution) -> Iterator[RouteRow]:
    """A row for each route. Its geometry begins at its terminus."""
    corridor, colours = findings.corridor, route_colours(solution, findings.corridor)
    names: dict[str | None, str] = {place.id: place.name for place in corridor.places}
    for route in solution.routes:
        peak_end, light_end = (zone_end_id(corridor, route, end) for end in (route.peak_zone_end, route.light_zone_end))
        in_service, empty = ([pass_ for pass_ in route.passes if pass_.deadheads is flag] for flag in (False, True))
        measured = all(pass_.metres is not None for pass_ in route.passes)
        yield RouteRow(
            strategy=solution.strategy,
            route=route.key,
            service=route.service.value,
            terminus=corridor.places[route.terminus].id,
            terminus_name=corridor.places[route.terminus].name,
            peak_zone_end=peak_end,
            peak_zone_end_name=names.get(peak_end),
            light_zone_end=light_end,
            light_zone_end_name=names.get(light_end),
            deadheads=route.deadheads,
            headway_minutes=route.headway_minutes,
            buses=route.buses,
            vehicle=route.vehicle,
            run_minutes=route.run_minutes,
            cycle_minutes=route.cycle_minutes,
            layover_minutes=route.cycle_minutes - route.run_minutes,
            spare_minutes=max(0.0, route.buses * route.headway_minutes - route.cycle_minutes),
            peak_load=route.peak_load,
            capacity=route.capacity,
            overloaded=route.overloaded,
            riders_per_hour=route.riders_per_hour,
            wait_minutes=route.wait_minutes,
            ride_minutes=route.ride_minutes,
            hourly_service_hours=_bus_hours_an_hour(in_service),
            hourly_deadhead_hours=_bus_hours_an_hour(empty),
            hourly_service_distance=_hourly_distance(in_service, findings.policy) if measured else None,
            hourly_deadhead_distance=_hourly_distance(empty, findings.policy) if measured else None,
            operating_cost_per_hour=route.buses * route.bus_hour_cost,
            colour=colours[route.key],
            offset_in_minutes=route.offsets[Direction.IN],
            offset_out_minutes=route.offsets[Direction.OUT],
            busiest_hour_load=route.busiest_hour_load,
            geometry=_route_lines(corridor, route),
        )


def _bus_hours_an_hour(passes: list[Pass]) -> float:
    return sum(pass_.minutes * pass_.trips_per_hour for pass_ in passes) / 60


def _hourly_distance(passes: list[Pass], policy: Policy) -> float:
    return policy.distance(sum((pass_.metres or 0.0) * pass_.trips_per_hour for pass_ in passes))


def _route_lines(corridor: Corridor, route: Route) -> list[Floats] | None:
    """A line for each pass, from its outer end, with those from the terminus first."""
    lines: dict[bytes, Floats] = {}
    for pass_ in sorted(route.passes, key=lambda pass_: (outer_place(pass_) != route.terminus, pass_.direction)):
        line = pass_line(corridor, pass_)
        if line is not None:
            lines[line.tobytes()] = line if pass_.direction is Direction.IN else line[::-1]
    return list(lines.values()) or None


def zone_rows(findings: Findings, solution: Solution) -> Iterator[ZoneRow]:
    """A row for each route and direction that has a zone. In ``today``, a route that branches has one a branch."""
    corridor, colours = findings.corridor, route_colours(solution, findings.corridor)
    for route in solution.routes:
        for direction in Direction:
            for zone, passes in _zones(route, direction).items():
                stops = [stop for number in zone if (stop := corridor.places[number].stops[direction])]
                if not stops:
                    continue
                ways = corridor.ways(zone[0], corridor.places[zone[-1]].next, direction)
                yield ZoneRow(
                    strategy=solution.strategy,
                    route=route.key,
                    direction=direction.key,
                    service=route.service.value,
                    outer_stop_id=stops[0].id,
                    outer_stop_name=stops[0].name,
                    inner_stop_id=stops[-1].id,
                    inner_stop_name=stops[-1].name,
                    stops=len(stops),
                    riders_per_hour=sum(visit.ons for pass_ in passes for visit in pass_.visits),
                    headway_minutes=round(60 / sum(pass_.trips_per_hour for pass_ in passes), 9),
                    length_distance=distance_of(ways, findings.policy),
                    colour=colours[route.key],
                    geometry=line_of(ways),
                )


def _zones(route: Route, direction: Direction) -> dict[tuple[int, ...], list[Pass]]:
    """The zones that lie within no other, each with the passes that serve it or a part of it."""
    zones: dict[tuple[int, ...], list[Pass]] = {}
    for pass_ in sorted(route.passes, key=lambda pass_: -len(pass_.zone)):
        if pass_.direction is direction and pass_.zone:
            whole = next((zone for zone in zones if set(pass_.zone) <= set(zone)), pass_.zone)
            zones.setdefault(whole, []).append(pass_)
    return zones
