"""From a file, a GeoDataFrame or a networkx graph to `Streets`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...messages import Remedy
from ...model.corridor import Corridor
from ...model.places import Direction, Floats
from ...phrases import count
from ..gis import LINE, Layer, read_layer
from ..sources import IN_MEMORY
from ..tables import name_key
from .columns import roads_of
from .network import Lines, Streets, surroundings
from .shapes import coordinates

OSM_CREDIT = "© OpenStreetMap contributors"


def read_streets(
    source: object, *, columns: Mapping[str, str] | None = None, near: Corridor | Floats | None = None
) -> Streets:
    """Read the streets that a bus may drive.

    Parameters
    ----------
    source
        An OpenStreetMap file (``.osm.pbf``, ``.osm``), a local file with a line layer in any CRS
        (``path|layername=x`` names one of several), a GeoDataFrame, an osmnx-style networkx graph, or `Streets`.
    columns
        A plain layer's columns for ``speed``, ``class`` and ``oneway``. Those left out are guessed, and a note says so.
    near
        A corridor, or rows of longitude and latitude. Streets that are far from it may be left out.
    """
    if isinstance(source, Streets):
        return source
    if not isinstance(columns or {}, Mapping):
        raise InputError('Give the streets\' columns by role, such as {"speed": "LIMIT"}.', "street_columns")
    points = stop_points(near) if isinstance(near, Corridor) else near
    box = None if points is None else surroundings(points)
    layer = _of_graph(source) if hasattr(source, "is_directed") else read_layer(source, "streets", LINE, box)
    if layer.osm_header is not None and box and not layer.shapes:
        raise not_covering(layer.name)
    vertices, sizes, rows = coordinates(layer, LINE)
    roads, notes = roads_of(layer, columns or {})
    if lineless := len(roads) - len(np.unique(rows)):
        notes.append(f"{layer.name} has no line in {count(lineless, 'row')}, which cannot be driven.")
    drivable = np.array([road is not None for road in roads])[rows]
    if not drivable.any():
        raise layer.error("holds no street that a bus may drive. Give a layer of roads, and check its class column.")
    lines = Lines(
        vertices[np.repeat(drivable, sizes)],
        np.repeat(np.arange(drivable.sum()), sizes[drivable]),
        np.array([roads[row] for row in rows[drivable]], float),
    )
    inputs = {"streets": layer.origin} | ({"street_columns": dict(columns)} if columns else {})
    return Streets(lines, layer.name, layer.osm_header is not None, (*layer.notes, *notes), _credits(layer), inputs)


def stop_points(corridor: Corridor) -> Floats:
    """The longitude and latitude of each of a corridor's places."""
    if not corridor.mapped:
        raise InputError(
            f"{corridor.name} has no coordinates, so its stops cannot be placed on streets. "
            "Give the corridor table lon and lat columns, or leave out " + Remedy("streets") + ".",
            "streets",
        )
    return np.array([(stop.lon, stop.lat) for stop in (place.stop(Direction.IN) for place in corridor.places)])


def not_covering(name: str) -> InputError:
    return InputError(
        f"{name} does not cover the corridor: it has no streets that join the stops. "
        "Give streets for the whole way from the outer ends to downtown, and check their CRS.",
        "streets",
    )


def _credits(layer: Layer) -> tuple[str, ...]:
    """OpenStreetMap's credit for data in its formats or with its ids, unless the file says that it is made up."""
    if layer.osm_header is not None:
        return () if b"made up" in layer.osm_header else (OSM_CREDIT,)
    return (OSM_CREDIT,) if any(name_key(str(name)) == "osmid" for name in layer.attributes.columns) else ()


def _of_graph(graph: Any) -> Layer:
    """A graph's edges as lines. Those of a directed graph run one way each, whatever their tags say."""
    from shapely.geometry import LineString

    rows, shapes = [], []
    for tail, head, data in graph.edges(data=True):
        try:
            ends = np.array([(graph.nodes[node]["x"], graph.nodes[node]["y"]) for node in (tail, head)], float)
            line = np.array(data["geometry"].coords)[:, :2] if data.get("geometry") is not None else ends
        except (KeyError, AttributeError, TypeError, ValueError, NotImplementedError) as error:
            raise InputError(
                f"The graph's edge from {tail} to {head} has no position. "
                'Give every node "x" and "y", and make each edge\'s "geometry", if any, a LineString.',
                "streets",
            ) from error
        backward = np.hypot(*(line[-1] - ends[0])) < np.hypot(*(line[0] - ends[0]))
        shapes.append(LineString(line[::-1] if backward and graph.is_directed() else line).wkb)
        row = {key: value for key, value in data.items() if key != "geometry"}
        rows.append(row | {"oneway": "yes" if graph.is_directed() else "no"})
    if not graph.graph.get("crs"):
        raise InputError('The graph has no coordinate reference system. Set graph.graph["crs"].', "streets")
    return Layer("The graph", IN_MEMORY, "streets", pd.DataFrame(rows), shapes, str(graph.graph["crs"]))
