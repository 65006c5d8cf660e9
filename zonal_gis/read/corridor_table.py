"""A corridor from a table of stops and moving times, with no GIS data."""

import math
import os
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from .. import limits
from ..errors import InputError
from ..geo import metres_between
from ..model.corridor import Corridor
from ..model.period import DAY_MINUTES
from ..model.places import Flags, Floats, Place, Stop, Way
from ..phrases import listing
from .sources import IN_MEMORY
from .tables import Table, read_table
from .tables.names import id_key
from .tables.numbers import MISSING

_COLUMNS = {
    "stop_id": ("stop", "id"),
    "next_stop_id": ("next_stop", "next_id", "next"),
    "minutes_in": ("minutes_inbound", "inbound_minutes", "in_minutes"),
    "minutes_out": ("minutes_outbound", "outbound_minutes", "out_minutes"),
    "terminus": ("is_terminus", "candidate_terminus"),
    "nonstop_in": ("nonstop_minutes_in", "nonstop_inbound"),
    "nonstop_out": ("nonstop_minutes_out", "nonstop_outbound"),
    "stop_name": ("name",),
    "lon": ("stop_lon", "longitude", "lng", "long"),
    "lat": ("stop_lat", "latitude"),
}
_REQUIRED = ("stop_id", "next_stop_id", "minutes_in", "minutes_out")
_YES = {"1", "true", "t", "yes", "y", "x", "wahr", "vrai", "verdadero", "ja", "oui", "si", "sí", "sim"}
_NO = {"0", "false", "f", "no", "n", "falsch", "faux", "falso", "nein", "non", "não"}


def is_corridor_table(source: object) -> bool:
    """Whether `source` is a table that says how long a link takes, which a layer of stops does not.

    A text file or workbook that cannot be read at all counts as one, so that `read_corridor` says what is wrong.
    """
    if not isinstance(source, pd.DataFrame | str | os.PathLike):
        return False
    try:
        table = read_table(source, "source", _COLUMNS)
    except InputError:
        return not isinstance(source, pd.DataFrame) and Path(source).suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls")
    return any(table.find([role, *_COLUMNS[role][:1]]) for role in _REQUIRED[2:])


def read_corridor(source: str | os.PathLike[str] | pd.DataFrame) -> Corridor:
    """Read a corridor from a table with one row a stop.

    Parameters
    ----------
    source
        A CSV, TSV or Excel file, or a DataFrame. It needs ``stop_id``, ``next_stop_id`` (toward downtown, and empty
        for downtown), ``minutes_in`` and ``minutes_out`` (the link's moving time, without dwell). It may have
        ``terminus``, ``nonstop_in``, ``nonstop_out``, ``stop_name``, ``lon`` and ``lat``.

    Returns
    -------
    Corridor
        It has no ``today``, and it has a map only if every stop has ``lon`` and ``lat``.

    Raises
    ------
    InputError
        If the table cannot be read, or its stops are not a tree. The message names the row.
    """
    table = read_table(source, "source", _COLUMNS)
    columns = table.roles(_COLUMNS, _REQUIRED)
    table = _stop_rows(table, columns)
    if len(table) > limits.STOPS:
        raise table.error(f"has {len(table):,} stops, and a corridor may have {limits.STOPS:,}. Split it.")
    nexts = _next_rows(table, columns)
    order = _order(table, columns, nexts)
    numbers = {row: number for number, row in enumerate(order)}
    stops, notes = _stops(table, columns)
    links = [_link_minutes(table, columns[role], order[0]) for role in ("minutes_in", "minutes_out")]
    nonstops = [_optional(table, columns.get(role), most=DAY_MINUTES) for role in ("nonstop_in", "nonstop_out")]
    termini = _termini(table, columns.get("terminus"))
    downtown = stops[order[0]]
    places = [Place(downtown.id, downtown.name, -1, (downtown, downtown), terminus=False)]
    for row in order[1:]:
        stop, inner = stops[row], stops[nexts[row]]
        link = (_way(links[0][row], stop, inner), _way(links[1][row], inner, stop))
        ways = (_way(nonstops[0][row], stop, downtown), _way(nonstops[1][row], downtown, stop))
        inbound, outbound = (None if math.isnan(way.minutes) else way for way in ways)
        places.append(
            Place(stop.id, stop.name, numbers[nexts[row]], (stop, stop), link, bool(termini[row]), (inbound, outbound))
        )
    if unused := [f'"{column}"' for column in table.columns if column not in columns.values()]:
        notes.append(f"These columns of {table.name} were not used: {listing(unused)}.")
    name = "corridor" if table.origin == IN_MEMORY else Path(table.name).stem
    name = name[:1].upper() + name[1:]
    named = "terminus" in columns and bool(table.filled(columns["terminus"]).any())
    return Corridor(
        tuple(places), name, termini_named=named, notes=(*table.notes, *notes), inputs={"source": table.origin}
    )


def _stop_rows(table: Table, columns: dict[str, str]) -> Table:
    """Without totals and footnotes: rows that lead nowhere, that nothing leads to, and that look like no stop."""
    ids, nexts = columns["stop_id"], columns["next_stop_id"]
    led_to = set(map(id_key, table.values(nexts))) - {""}
    loose = ~table.filled(nexts) & table.map(ids, lambda text: id_key(text) not in led_to, bool)
    return table.take(~(loose & (table.footnotes() | table.totals(table.columns))))


def _next_rows(table: Table, columns: dict[str, str]) -> list[int]:
    """The row of each stop's next stop, and -1 for none."""
    rows: dict[str, int] = {}
    alike = defaultdict(list)
    for row, stop in enumerate(table.texts(columns["stop_id"])):
        if not stop:
            raise table.row_error(row, f"{columns['stop_id']} is empty. Give every stop an id.")
        if stop in rows:
            raise table.row_error(
                row, f'stop "{stop}" is also in {table.row_name(rows[stop])}. Give each stop one row.'
            )
        rows[stop] = row
        alike[id_key(stop)].append(row)

    def find(text: str) -> int:
        found = [rows[text]] if text in rows else alike.get(id_key(text), [])
        if len(found) != 1 and text.casefold() not in MISSING:
            remedy = "Give the id of another row, or leave it empty for downtown."
            raise table.cell_error(columns["next_stop_id"], text, f"No stop has that id. {remedy}")
        return found[0] if found else -1

    return table.map(columns["next_stop_id"], find, int).tolist()


def _order(table: Table, columns: dict[str, str], nexts: list[int]) -> list[int]:
    """The rows from downtown outward, branch by branch in the order of their ids, whatever order the table has."""
    ids, column = table.texts(columns["stop_id"]), columns["next_stop_id"]
    beyond = defaultdict(list)
    for row in sorted(range(len(ids)), key=ids.__getitem__, reverse=True):
        beyond[nexts[row]].append(row)
    if len(beyond[-1]) > 1:
        roots = listing(f'"{ids[row]}"' for row in sorted(beyond[-1]))
        raise table.error(f"has more than one downtown: {roots} have no {column}. Leave it empty for downtown alone.")
    if not beyond[-1]:
        raise table.error(f"has no downtown. Give downtown a row whose {column} is empty.")
    order, waiting = [], list(beyond[-1])
    while waiting:
        order.append(waiting.pop())
        waiting += beyond[order[-1]]
    if len(order) < len(ids):
        circle = _circle(nexts, min(set(range(len(ids))) - set(order)))
        raise table.row_error(
            circle[0],
            f"{column} leads in a circle through {listing(ids[circle])}, and never to downtown. "
            "Give each stop its next stop toward downtown.",
        )
    if len(order) < 2:
        raise table.error("has no stop but downtown. Add a row for each stop.")
    return order


def _circle(nexts: list[int], row: int) -> list[int]:
    steps: dict[int, int] = {}
    while row not in steps:
        steps[row] = len(steps)
        row = nexts[row]
    return list(steps)[steps[row] :]


def _stops(table: Table, columns: dict[str, str]) -> tuple[list[Stop], list[str]]:
    ids = table.texts(columns["stop_id"])
    names = table.texts(columns.get("stop_name", columns["stop_id"]))
    lon = _optional(table, columns.get("lon"), least=-180, most=180)
    lat = _optional(table, columns.get("lat"), least=-90, most=90)
    lacking = np.isnan(lon) | np.isnan(lat)
    if not lacking.any():
        rows = zip(ids, names, lon.tolist(), lat.tolist(), strict=True)
        return [Stop(stop, name or stop, x, y) for stop, name, x, y in rows], []
    notes = [f"There is no map, since {table.name} lacks lon or lat for {listing(ids[lacking], 4)}."]
    given = not (np.isnan(lon).all() and np.isnan(lat).all())
    return [Stop(stop, name or stop) for stop, name in zip(ids, names, strict=True)], notes if given else []


def _optional(table: Table, column: str | None, *, least: float = 0.0, most: float) -> Floats:
    return table.numbers(column, least=least, most=most) if column else np.full(len(table), np.nan)


def _link_minutes(table: Table, column: str, downtown: int) -> Floats:
    minutes = table.numbers(column, most=DAY_MINUTES)
    for row in np.flatnonzero(np.isnan(minutes)).tolist():
        if row != downtown:
            raise table.row_error(row, f"{column} is empty. Give the moving time between this stop and the next.")
    return minutes


def _termini(table: Table, column: str | None) -> Flags:
    if column is None or not table.filled(column).any():
        return np.ones(len(table), bool)

    def allowed(text: str) -> bool:
        if id_key(text) not in _YES | _NO | MISSING:
            raise table.cell_error(column, text, "Give 1 where a route may begin, and 0 elsewhere.")
        return id_key(text) in _YES

    return table.map(column, allowed, bool)


def _way(minutes: float, start: Stop, end: Stop) -> Way:
    if start.lon is None:
        return Way(float(minutes))
    line = np.array([[start.lon, start.lat], [end.lon, end.lat]], float)
    return Way(float(minutes), float(metres_between(*line[0], *line[1])), line)
