"""The six layers of a study, as GeoDataFrames."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...model.findings import Findings
from ...model.solution import Solution
from .routes import route_rows, zone_rows
from .rows import ArcRow, Column, NodeRow, RouteRow, SegmentRow, StopRow, ZoneRow, columns
from .segments import segment_rows
from .stops import stop_rows
from .tree import arc_rows, node_rows
from .view import View

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


@dataclass(frozen=True)
class _Layer:
    row_type: type
    geometry_type: str
    rows: Callable[[Findings, Solution], Iterable[Any]] | None
    """None for the one layer that is the same under every strategy."""


_LAYERS = {
    "zones": _Layer(ZoneRow, "LineString", zone_rows),
    "segments": _Layer(SegmentRow, "LineString", segment_rows),
    "routes": _Layer(RouteRow, "MultiLineString", route_rows),
    "stops": _Layer(StopRow, "Point", stop_rows),
    "tree_nodes": _Layer(NodeRow, "Point", None),
    "tree_arcs": _Layer(ArcRow, "LineString", arc_rows),
}
NAMES = tuple(_LAYERS)


def layer(findings: Findings, name: str, solutions: Iterable[Solution] | None = None) -> "GeoDataFrame":
    """One of a study's layers, in longitude and latitude. ``docs/outputs.md`` lists the columns.

    Parameters
    ----------
    findings
        What the study found. Where its corridor has no coordinates, every geometry is None.
    name
        One of `NAMES`.
    solutions
        The designs to give rows for; by default, all that can be run.
    """
    designs = filter(None, findings.solutions.values()) if solutions is None else solutions
    return _frame(findings, name, [View(solution.strategy, findings, solution) for solution in designs])


def layer_of_views(name: str, views: Sequence[View]) -> "GeoDataFrame":
    """One layer with the rows of several views of one corridor. Where they have periods, ``period`` comes first."""
    return _frame(views[0].findings, name, views)


def _frame(findings: Findings, name: str, views: Sequence[View]) -> "GeoDataFrame":
    import geopandas as gpd
    import pandas as pd
    import shapely.geometry

    kind, rows, periods = _LAYERS[name], list[Any](), list[str | None]()
    if kind.rows is None:
        rows += node_rows(findings.corridor)
    else:
        for view in {tuple(view.keys.values()): view for view in views}.values():
            rows += kind.rows(view.findings, view.solution)
            periods += [view.period] * (len(rows) - len(periods))
    cells = {"period": pd.Series(periods, dtype="object")} if any(periods) else {}
    for column in layer_columns(findings, name):
        cells[column.name] = pd.Series([getattr(row, column.attribute) for row in rows], dtype=column.dtype)
    shape = getattr(shapely.geometry, kind.geometry_type)
    drawn = findings.corridor.mapped
    shapes = [shape(row.geometry) if drawn and row.geometry is not None else None for row in rows]
    return gpd.GeoDataFrame(cells, geometry=gpd.GeoSeries(shapes, crs="EPSG:4326"))


def layer_columns(findings: Findings, name: str) -> list[Column]:
    """A layer's columns, with their labels."""
    return columns(_LAYERS[name].row_type, findings.policy.distance_unit)
