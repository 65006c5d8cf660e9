"""The two ways to reach GDAL: pyogrio, or else GDAL's own bindings, which QGIS has."""

import re
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any

import pandas as pd

Rows = tuple[pd.DataFrame, list[bytes | None], str | None]
"""A layer's attributes, its shapes as well-known binary, and its coordinate reference system."""


@dataclass(frozen=True)
class Query:
    """Which rows of which layer of a file to read. `box` is west, south, east and north."""

    path: str
    layer: str | None = None
    where: str | None = None
    box: tuple[float, ...] | None = None
    options: dict[str, str] = field(default_factory=dict)


def is_installed() -> bool:
    return bool(find_spec("pyogrio") or find_spec("osgeo"))


def list_layers(path: str) -> dict[str, str]:
    """Each layer's kind of geometry, in lower case, by the layer's name."""
    return _pyogrio_layers(path) if find_spec("pyogrio") else _ogr_layers(path)


def read_rows(query: Query) -> Rows:
    return _pyogrio_read(query) if find_spec("pyogrio") else _ogr_read(query)


def _literal(path: str) -> str:
    """A path that pyogrio will not take for a URL and cut short."""
    return f"/vsisubfile/0,{path}" if re.search("[;!]", path) else path


def _pyogrio_layers(path: str) -> dict[str, str]:
    import pyogrio

    return {name: str(shape).lower() for name, shape in pyogrio.list_layers(_literal(path))}


def _pyogrio_read(query: Query) -> Rows:
    from pyogrio import raw

    about, _, shapes, columns = raw.read(
        _literal(query.path), layer=query.layer, where=query.where, bbox=query.box, force_2d=True, **query.options
    )
    rows = len(columns[0] if shapes is None else shapes)
    table = {name: pd.Series(cells, dtype=object) for name, cells in zip(about["fields"], columns, strict=True)}
    return pd.DataFrame(table, index=range(rows)), [None] * rows if shapes is None else list(shapes), about["crs"]


def _ogr_open(query: Query) -> Any:
    from osgeo import gdal

    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        dataset = gdal.OpenEx(query.path, gdal.OF_VECTOR, open_options=[f"{k}={v}" for k, v in query.options.items()])
    finally:
        gdal.PopErrorHandler()
    if dataset is None:
        raise ValueError(gdal.GetLastErrorMsg())
    return dataset


def _ogr_layers(path: str) -> dict[str, str]:
    from osgeo import ogr

    dataset = _ogr_open(Query(path))
    layers = [dataset.GetLayer(number) for number in range(dataset.GetLayerCount())]
    return {layer.GetName(): ogr.GeometryTypeToName(layer.GetGeomType()).lower() for layer in layers}


def _ogr_read(query: Query) -> Rows:
    from osgeo import gdal, ogr

    dataset = _ogr_open(query)
    if dataset.GetDriver().ShortName == "OSM":
        dataset.ExecuteSQL(f"SET interest_layers = {query.layer}")
    layer = dataset.GetLayerByName(query.layer)
    names = [column.GetName() for column in layer.schema]
    rows, shapes = [], []
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        gdal.ErrorReset()
        layer.SetAttributeFilter(query.where)
        if query.box:
            layer.SetSpatialFilterRect(*query.box)
        for feature in layer:
            rows.append([feature.GetFieldAsString(column) for column in range(len(names))])
            shape = feature.GetGeometryRef()
            shape = shape.GetLinearGeometry() if shape and shape.HasCurveGeometry() else shape
            if shape:
                shape.FlattenTo2D()
            shapes.append(bytes(shape.ExportToWkb(ogr.wkbNDR)) if shape else None)
        if gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise ValueError(gdal.GetLastErrorMsg())
    finally:
        gdal.PopErrorHandler()
    crs = layer.GetSpatialRef()
    return pd.DataFrame(rows, columns=names, dtype=object), shapes, crs and crs.ExportToWkt()
