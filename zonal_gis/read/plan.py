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
    "offset_in_minutes": ("offset_in",),
    "offset_out_minutes": ("offset_out",),
}
_LEAST_MINUTES = {"headway_minutes": 0.1, "offset_in_minutes": 0.0, "offset_out_minutes": 0.0}
_SERVICES = {name_key(service): service for service in Service} | {
    "allstops": Service.ALL_STOP,
    "shortturn": Service.TIMED,
}


def read_plan(source: object, corridor: Corridor) -> Plan:
    """Read a plan, and find its stops. Whether its zones make sense is checked when it is priced.

    Parameters
    ----------
    source
        A CSV, TSV or Excel file, or a DataFrame, with the columns ``service`` (``all-stop``, ``timed``,
        ``local`` or ``express``), ``terminus``, ``peak_zone_end`` and ``light_zone_end`` (empty where the route
        deadheads), and optionally ``headway_minutes``, ``vehicle`` and ``terminal``. All-stop and timed routes need
        no zone ends. Timed routes may have ``offset_in_minutes`` and ``offset_out_minutes``: with the light
        direction's empty the route deadheads, and with both empty they are chosen.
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
    zoned = any(kind.zoned for kind in services)
    columns = table.roles(_COLUMNS, list(_COLUMNS)[:4] if zoned else ())
    minutes = np.full((len(table), len(_LEAST_MINUTES)), np.nan)
    for number, (role, least) in enumerate(_LEAST_MINUTES.items()):
        if role in columns:
            minutes[:, number] = table.numbers(columns[role], least=least, most=DAY_MINUTES)
    index = StopIndex(corridor)
    texts = {role: table.texts(column) for role, column in columns.items()}
    routes = []
    for row in range(len(table)):
        cells = {role: texts[role][row] if role in texts else "" for role in _COLUMNS}
        try:
            routes.append(_route(services[row], cells, minutes[row].tolist(), corridor, index))
        except InputError as error:
            raise table.row_error(row, error.message) from error
    return tuple(routes)


def _service(table: Table, column: str, text: str) -> Service:
    if name_key(text) not in _SERVICES:
        raise table.cell_error(column, text, f"Give {listing(Service, joint='or')}.")
    return _SERVICES[name_key(text)]


def _route(
    service: Service, cells: dict[str, str], minutes: list[float], corridor: Corridor, index: StopIndex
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
    if not service.zoned:
        peak = light = path[path.index(terminal) - 1]
    else:
        peak, light = (_place(role, cells, corridor, index, path) for role in ("peak_zone_end", "light_zone_end"))
    if peak is None:
        raise InputError("peak_zone_end is empty. Give the innermost stop of the route's zone.")
    headway, offset_in, offset_out = (None if math.isnan(value) else value for value in minutes)
    offsets = offset_in, offset_out
    if service is not Service.TIMED and offsets != (None, None):
        raise InputError(f"only timed routes have offsets, and this one is {service}. Empty them, or make it timed.")
    if offsets.count(None) == 1:
        light = None
    return PlannedRoute(service, terminus, peak, light, headway, cells["vehicle"] or None, terminal, offsets)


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
        raise InputError(f"{role} " + error.message) from error
    found = [number for number in found if number in path] or found
    if len(found) > 1:
        raise InputError(f'{role} "{text}" may be {listing(map(corridor.label, found), 4, "or")}. Give its id.')
    return found[0]
