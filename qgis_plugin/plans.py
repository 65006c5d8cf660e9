"""Between the library's plans, whose stops are numbers, and the dock's rows, whose stops are ids."""

from collections.abc import Sequence
from dataclasses import replace

from zonal_gis import door

from .outcomes import PlanRow

_STOPS = ("peak_zone_end", "light_zone_end", "terminal")


def rows_of(corridor: "door.Corridor", solution: "door.Solution") -> tuple[PlanRow, ...]:
    """A design's routes, with all that it takes to price them to the same figures. Today's service has none."""
    rows = []
    for planned, route in zip(solution.plan, solution.routes, strict=False):
        stops = {name: getattr(planned, name) for name in _STOPS}
        details = {name: None if place is None else corridor.places[place].id for name, place in stops.items()}
        more = {"vehicle": route.vehicle, "offsets": [None if at is None else float(at) for at in route.offsets]}
        place, headway = corridor.places[route.terminus], float(route.headway_minutes)
        rows.append(PlanRow(place.id, place.name, route.service.value, route.deadheads, headway, details | more))
    return tuple(rows)


def plan_of(corridor: "door.Corridor", service: str, rows: Sequence[PlanRow]) -> "tuple[door.PlannedRoute, ...]":
    """The routes of `service` get zones that follow from their termini, unless they all have a design's details.

    An end of the line then gets a route too, where no row gives it one.
    """
    numbers = {place.id: number for number, place in enumerate(corridor.places)}

    def place(stop: str) -> int:
        return numbers[stop] if stop in numbers else corridor.find(stop, "plan")[0]

    def as_detailed(row: PlanRow) -> door.PlannedRoute:
        details = row.details or {}
        peak, light, terminal = (details[name] and place(details[name]) for name in _STOPS)
        return door.PlannedRoute(
            door.Service(row.service),
            place(row.terminus),
            peak,
            light,
            row.headway_minutes,
            details["vehicle"],
            terminal,
            tuple(details["offsets"]),
        )

    own = [row for row in rows if row.service == service]
    if own and all(row.details for row in rows):
        return tuple(map(as_detailed, rows))
    kind, termini = door.Service(service), [place(row.terminus) for row in own]
    empty = [place(row.terminus) for row in own if row.deadheads and kind.zoned]
    made = {route.terminus: route for route in door.plan_of_termini(corridor, termini, empty, kind)}
    routes = []
    for terminus, row in zip(termini, own, strict=True):
        if terminus not in made:
            raise door.InputError(f"{row.name} is downtown, so no route can begin there. Take it out.", "plan")
        route = replace(made[terminus], headway_minutes=row.headway_minutes)
        routes.append(replace(route, light_zone_end=None) if row.deadheads and not kind.zoned else route)
    ends = [route for terminus, route in made.items() if terminus not in termini]
    return (*ends, *routes, *(as_detailed(row) for row in rows if row.service != service))
