"""A project's layers as the library's input."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProviderRegistry, QgsVectorLayer, QgsVectorLayerFeatureSource
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant

from zonal_gis import door


class Snapshot:
    """A layer as it stands, edits and filter included. Make it in the window's thread; read it in any."""

    def __init__(self, layer: QgsVectorLayer, with_geometry: bool) -> None:
        self.layer_id = layer.id()
        self._features = QgsVectorLayerFeatureSource(layer)
        self._names = layer.fields().names()
        self._spatial = with_geometry and layer.isSpatial()
        self._crs = layer.crs().toWkt() or None

    def frame(self) -> Any:
        from geopandas import GeoDataFrame, GeoSeries
        from pandas import DataFrame

        rows, shapes = [], []
        for feature in self._features.getFeatures():
            rows.append([_plain(value) for value in feature.attributes()])
            if self._spatial:
                shape = feature.geometry()
                shape.convertToStraightSegment()
                shapes.append(bytes(shape.asWkb()) or None)
        table = DataFrame(rows, columns=self._names, dtype=object)
        return GeoDataFrame(table, geometry=GeoSeries.from_wkb(shapes, crs=self._crs)) if self._spatial else table


def source_of(layer: QgsVectorLayer, option: str) -> str | Snapshot:
    """A layer's file where the layer is just that file, so that the run can be made again; else a snapshot."""
    provider = layer.dataProvider()
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = parts.get("path") or ""
    whole = path.lower().endswith((".osm", ".pbf")) or not (parts.get("layerName") or parts.get("layerId"))
    untouched = not (layer.isModified() or layer.subsetString()) and layer.crs() == provider.crs()
    if (
        provider.name() == "ogr"
        and Path(path).is_file()
        and whole
        and untouched
        and layer.fields() == provider.fields()
    ):
        return path
    return Snapshot(layer, with_geometry=option in ("source", "streets"))


def readable(source: Any) -> Any:
    return source.frame() if isinstance(source, Snapshot) else source


def with_frames(request: door.Request) -> door.Request:
    """The same request, with each snapshot read."""
    return replace(request, **{item.name: readable(getattr(request, item.name)) for item in fields(request)})


def _plain(value: Any) -> Any:
    if isinstance(value, QDate | QTime | QDateTime):
        return value.toString(Qt.DateFormat.ISODate) or None
    return None if isinstance(value, QVariant) else value
