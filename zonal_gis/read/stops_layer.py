"""A layer or table of stops."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError
from ..model.corridor import Corridor
from ..model.places import Floats, Stop
from .gis import POINT, read_layer
from .streets.shapes import coordinates
from .tables import Table, read_table
from .tables.table import categories

COLUMNS = {
    "stop_id": ("stop_code", "stop_no", "stop_number", "id", "code", "ref"),
    "stop_name": ("name", "stop", "label"),
    "next_stop_id": ("next_stop_", "next_stop", "next_id", "next"),
    "location_type": (),
}
POSITION = {"lon": ("stop_lon", "longitude", "lng", "long", "x"), "lat": ("stop_lat", "latitude", "y")}
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")


@dataclass(frozen=True, eq=False)
class StopsLayer:
    """A layer's stops, and its table. `roles` gives the table's column for each of `COLUMNS` that it has."""

    table: Table
    """One row for each of `stops`."""
    roles: dict[str, str]
    stops: tuple[Stop, ...]

    @property
    def points(self) -> Floats:
        return np.array([(stop.lon, stop.lat) for stop in self.stops])


def own_table(source: object, corridor: Corridor) -> Table | None:
    """The attributes of the layer that a corridor was drawn from, or None where `source` is another table.

    Its ``stop_id`` column holds the ids that the corridor's stops were given.
    """
    try:
        layer = read_stops_layer(source)
    except InputError:
        return None
    if not {stop for place in corridor.places for stop in place.stops if stop} <= set(layer.stops):
        return None
    cells = layer.table.cells.drop(columns=list(layer.roles.values()))
    cells.insert(0, "stop_id", categories([stop.id for stop in layer.stops]))
    return replace(layer.table, cells=cells, option="counts", notes=())


def read_stops_layer(source: object) -> StopsLayer:
    """Stops with no ids are numbered from 1. A GTFS ``stops.txt`` gives its stops, without stations and entrances."""
    is_file = isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in TABLE_SUFFIXES
    if is_file or (isinstance(source, pd.DataFrame) and not hasattr(source, "crs")):
        table = read_table(source, "source", COLUMNS | POSITION)
        roles = table.roles(COLUMNS | POSITION, required=("lon", "lat"))
        table = table.take(_are_stops(table, roles) & ~table.remarks() & ~_are_totals(table, roles))
        lon = table.numbers(roles["lon"], least=-180, most=180, required=True)
        points = np.column_stack([lon, table.numbers(roles["lat"], least=-90, most=90, required=True)])
    else:
        table, points = _of_layer(source)
        roles = table.roles(COLUMNS)
        table, points = table.take(_are_stops(table, roles)), points[_are_stops(table, roles)]
    if len(table) < 2:
        raise table.error("has fewer than two stops. Give one row for each stop of the corridor.")
    ids = _ids(table, roles.get("stop_id"))
    names = table.texts(roles["stop_name"]) if "stop_name" in roles else ids
    stops = (Stop(key, name or key, *point) for key, name, point in zip(ids, names, points.tolist(), strict=True))
    return StopsLayer(table, roles, tuple(stops))


def _of_layer(source: object) -> tuple[Table, Floats]:
    layer = read_layer(source, "source", POINT)
    points, _, rows = coordinates(layer, POINT)
    numbered = layer.attributes.assign(**{"(row)": range(1, len(layer.shapes) + 1)})
    table = read_table(numbered, "source")
    table = replace(table, cells=table.cells.drop(columns="(row)"), name=layer.name, origin=layer.origin)
    if len(odd := np.flatnonzero(np.bincount(rows, minlength=len(table)) != 1)):
        raise table.row_error(int(odd[0]), "this stop is not one point. Give it a position, or remove it.")
    return table, points


def _are_stops(table: Table, roles: dict[str, str]) -> np.ndarray:
    if "location_type" not in roles:
        return np.ones(len(table), bool)
    return ~np.isin(table.texts(roles["location_type"]), ("1", "2", "3", "4"))


def _are_totals(table: Table, roles: dict[str, str]) -> np.ndarray:
    return table.totals(table.columns[:2]) & ~table.filled(roles["lon"])


def _ids(table: Table, column: str | None) -> list[str]:
    if column is None or not table.filled(column).any():
        return [str(number) for number in range(1, len(table) + 1)]
    ids = table.texts(column).tolist()
    if all(re.fullmatch(r"\d+\.0+", text) for text in ids):
        ids = [text.partition(".")[0] for text in ids]
    if "" in ids:
        raise table.cell_error(column, "", "Give every stop an id of its own.")
    if len(repeats := np.flatnonzero(pd.Index(ids).duplicated())):
        row = int(repeats[0])
        first = table.row_name(ids.index(ids[row]))
        raise table.row_error(row, f'{column} "{ids[row]}" is also in {first}. Give each stop one row and its own id.')
    return ids
