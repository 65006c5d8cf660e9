"""A planner's own routes, from a table with one row a route."""

import math

import numpy as np

from ..errors import InputError
from ..model.corridor import Corridor
from ..model.period import DAY_MINUTES
from ..model.places import DOWNTOWN
from ..model.plan import Plan, PlannedRoute, Service
from ..phrases import listing
from .tables import Table, name_key, read_table
from .tables.numbers import MISSING
from .tables.stops import StopIndex

_COLUMNS = {
    "service": (),
    "terminus": (),
    "peak_zone_end": (),
    "light_zone_end": (),
    "headway_minutes": ("headway", "headway_min"),
    "vehicle": (),
    "terminal": (),
}
_SERVICES = {name_key(service): service for service in Service} | {"allstops": Service.ALL_STOP}


def read_plan(source: object, corridor: Corridor) -> Plan:
    """Read a plan, and find its stops. Whether its zones make sense is checked when it is priced.

    Parameters
    ----------
    source
        A CSV, TSV or Excel file, or a DataFrame, with the columns ``service`` (``all-stop``, ``local`` or
        ``express``), ``terminus``, ``peak_zone_end`` and ``light_zone_end`` (empty where the route deadheads), and
        optionally ``headway_minutes``, ``vehicle`` and ``terminal``. All-stop routes need no zone ends.
    corridor
        The corridor whose stops it names, by id or by name.
    """
    table = read_table(source, "plan", _COLUMNS)
    service = table.roles(_COLUMNS, ["service", "terminus"])["service"]
    is_route = table.map(service, lambda text: name_key(text) in _SERVICES, bool)
    table = table.take(is_route | ~(table.footnotes() | table.totals(table.columns[:1])))
    if not len(table):
        raise table.error("has no routes. Give a row for each.")
    services = table.map(service, lambda text: _service(table, service, text))
    zoned = any(one is not Service.ALL_STOP for one in services)
    columns = table.roles(_COLUMNS, list(_COLUMNS)[:4] if zoned else ())
    headways = np.full(len(table), np.nan)
    if "headway_minutes" in columns:
        headways = table.numbers(columns["headway_minutes"], least=0.1, most=DAY_MINUTES)
    index = StopIndex(corridor)
    texts = {role: table.texts(column) for role, column in columns.items()}
    routes = []
    for row in range(len(table)):
        cells = {role: texts[role][row] if role in texts else "" for role in _COLUMNS}
        try:
            routes.append(_route(services[row], cells, float(headways[row]), corridor, index))
        except InputError as error:
            raise table.row_error(row, str(error)) from error
    return tuple(routes)


def _service(table: Table, column: str, text: str) -> Service:
    if name_key(text) not in _SERVICES:
        raise table.cell_error(column, text, f"Give {listing(Service, joint='or')}.")
    return _SERVICES[name_key(text)]


def _route(
    service: Service, cells: dict[str, str], headway: float, corridor: Corridor, index: StopIndex
) -> PlannedRoute:
    terminus = _place("terminus", cells, corridor, index)
    if terminus is None or terminus == DOWNTOWN:
        raise InputError(f"terminus is {'empty' if terminus is None else 'downtown'}. Give the route's outer end.")
    path = corridor.paths[terminus]
    terminal = _place("terminal", cells, corridor, index, path) or DOWNTOWN
    if terminal not in path[1:]:
        raise InputError(
            f'terminal "{cells["terminal"]}" is not between the terminus and downtown. Give a stop that is.'
        )
    peak: int | None
    light: int | None
    if service is Service.ALL_STOP:
        peak = light = path[path.index(terminal) - 1]
    else:
        peak, light = (_place(role, cells, corridor, index, path) for role in ("peak_zone_end", "light_zone_end"))
    if peak is None:
        raise InputError("peak_zone_end is empty. Give the innermost stop of the route's zone.")
    given = None if math.isnan(headway) else headway
    return PlannedRoute(service, terminus, peak, light, given, cells["vehicle"] or None, terminal)


def _place(
    role: str, cells: dict[str, str], corridor: Corridor, index: StopIndex, path: tuple[int, ...] = ()
) -> int | None:
    """The place that a cell names, or None if it is empty. Of several, those on the route's own path are meant."""
    text = cells[role]
    found = [number for number, place in enumerate(corridor.places) if place.id == text]
    found = found or index.places_of(index.match([text])[text])
    if not found and text.casefold() in MISSING:
        return None
    try:
        found = found or corridor.find(text)
    except InputError as error:
        raise InputError(f"{role} {error}") from error
    found = [number for number in found if number in path] or found
    if len(found) > 1:
        raise InputError(f'{role} "{text}" may be {listing(map(corridor.label, found), 4, "or")}. Give its id.')
    return found[0]
