"""One layer of a local GIS file or a GeoDataFrame, through pyogrio or else GDAL's own bindings."""

import os
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..model.places import Floats
from ..phrases import listing
from .sources import IN_MEMORY, split_origin

POINT, LINE, POLYGON = 1, 2, 3
"""The kinds of geometry, by their codes in well-known binary. A collection of one kind has its code plus 3."""

_LAYER_KINDS = {POINT: ("point layers", "point"), LINE: ("line layers", "line|curve"), None: ("layers", "")}
_POINTS_ELSEWHERE = re.compile(
    rb"<OGRVRTDataSource|<OGRWFSDataSource|WFS_Capabilities|DescribeFeatureType|gdal_streamed_alg"
    rb'|"crs"\s*:\s*\{[^}]{0,500}"(?:href|url)"',
    re.IGNORECASE,
)
_SQLITE, _VIRTUAL = b"SQLite format 3", re.compile(rb"USING\s+VirtualOGR", re.IGNORECASE)
_SNIFFED_BYTES = 2**20


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    """What messages call it."""
    origin: str
    """What `inputs` records."""
    option: str | None
    attributes: pd.DataFrame
    shapes: list[bytes | None]
    """Well-known binary."""
    crs: Any
    osm_header: bytes | None = None
    """The file's opening, where it is in one of OpenStreetMap's formats."""

    def error(self, predicate: str) -> InputError:
        return InputError(f"{self.name} {predicate}", self.option)

    def to_degrees(self, points: Floats) -> Floats:
        """Its coordinates as longitude and latitude."""
        remedy = "In QGIS, set the layer's CRS and export it again."
        if not self.crs or "undefined" in str(self.crs)[:60].lower():
            raise self.error(f"has no coordinate reference system (CRS), so it cannot be placed on the map. {remedy}")
        if self.crs != "EPSG:4326":
            from pyproj import Transformer
            from pyproj.exceptions import ProjError

            try:
                points = np.column_stack(Transformer.from_crs(self.crs, 4326, always_xy=True).transform(*points.T))
            except ProjError as error:
                raise self.error(f"has a CRS that cannot be turned into longitude and latitude. {remedy}") from error
        if not (np.abs(points) <= (360, 90)).all():
            raise self.error(f"has coordinates that do not fit its coordinate reference system (CRS). {remedy}")
        return points


@dataclass(frozen=True)
class _Query:
    path: str
    layer: str | None = None
    where: str | None = None
    box: tuple[float, ...] | None = None
    options: dict[str, str] = field(default_factory=dict)


def read_layer(
    source: object, option: str | None, kind: int | None = None, box: tuple[float, ...] | None = None
) -> Layer:
    """A GeoDataFrame, or a file's layer of this kind, or of any. QGIS's ``path|layername=x`` names one of several.

    Of OpenStreetMap's lines, only the highways within `box` (west, south, east, north) are read.
    """
    if isinstance(source, pd.DataFrame | pd.Series):
        return _of_frame(source, option)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A {type(source).__name__} is not a layer. Give a file's path or a GeoDataFrame.", option)
    origin = os.fspath(source)
    path, settings = split_origin(origin)
    name = Path(path).name
    if not os.path.exists(path):
        raise InputError(f"{path} does not exist. Give a file on this computer; nothing is downloaded.", option)
    if not find_spec("pyogrio") and not find_spec("osgeo"):
        raise InputError(f"Reading {name} needs one more package. Run: python -m pip install pyogrio", option)
    layers, read = (_pyogrio_layers, _pyogrio_read) if find_spec("pyogrio") else (_ogr_layers, _ogr_read)
    try:
        head = _local_head(Path(path), option)
        is_osm = bool(re.search(rb"<osm[\s>]|OSMHeader", head[:1024]))
        target = ("/vsizip/" if head.startswith(b"PK\3\4") else "") + os.path.abspath(path)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if is_osm and kind == LINE:
                unsorted = {"USE_CUSTOM_INDEXING": "NO"} if b"<osm" in head[:1024] else {}
                where = "highway IS NOT NULL" + (f" AND ({settings['subset']})" if settings.get("subset") else "")
                query = _Query(target, "lines", where, box, unsorted)
            else:
                layer = _choose(layers(target), settings, kind, path, option)
                query = _Query(target, layer, settings.get("subset"))
            return Layer(name, origin, option, *read(query), head[:1024] if is_osm else None)
    except InputError:
        raise
    except (RuntimeError, OSError, ValueError, zipfile.BadZipFile) as error:
        raise InputError(
            f"{name} cannot be read as a map layer: it is damaged, or in another format. "
            "Check that QGIS opens it, and export it from there as a GeoPackage.",
            option,
        ) from error


def _of_frame(frame: Any, option: str | None) -> Layer:
    try:
        shapes = frame.geometry
        wkb = [None if shape is None or shape.is_empty else shape.wkb for shape in shapes]
    except AttributeError as error:
        raise InputError("The table has no geometry. Give a GeoDataFrame or a GIS file.", option) from error
    attributes = pd.DataFrame(frame.drop(columns=shapes.name) if frame.ndim > 1 else None, index=frame.index)
    return Layer("The layer", IN_MEMORY, option, attributes, wkb, shapes.crs and shapes.crs.to_wkt())


def _local_head(path: Path, option: str | None) -> bytes:
    """A file's opening, unless it is a kind that makes GDAL open other sources, which may be on the network."""
    samples = list(_samples(path))
    for head, tail in samples:
        if _POINTS_ELSEWHERE.search(head + tail) or (head.startswith(_SQLITE) and _VIRTUAL.search(head + tail)):
            raise InputError(
                f"{path.name} points to data that lies elsewhere, and only the file itself is read. "
                "Open it in QGIS and export it as a GeoPackage.",
                option,
            )
    return samples[0][0] if samples else b""


def _samples(path: Path) -> Iterator[tuple[bytes, bytes]]:
    """The opening and the end of a file, then the opening of each file that is zipped in it."""
    if path.is_dir():
        return
    with path.open("rb") as file:
        head = file.read(_SNIFFED_BYTES)
        file.seek(max(len(head), path.stat().st_size - _SNIFFED_BYTES))
        yield head, file.read()
    if head.startswith(b"PK\3\4"):
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                with archive.open(member) as packed:
                    yield packed.read(_SNIFFED_BYTES), b""


def _choose(found: dict[str, str], settings: dict[str, str], kind: int | None, path: str, option: str | None) -> str:
    """The layer that was named, else the only one that can hold this kind of geometry."""
    word, pattern = _LAYER_KINDS[kind]
    by_id = {str(number): name for number, name in enumerate(found)}
    named = settings.get("layername") or by_id.get(settings.get("layerid", ""))
    if named in found:
        return named
    fitting = [name for name, shape in found.items() if re.search(pattern, shape) and name != "layer_styles"]
    fitting = fitting or [name for name, shape in found.items() if "unknown" in shape] or list(found)[:1]
    if not fitting:
        raise ValueError("no layers")
    if named or len(fitting) > 1:
        fault = f'has no layer "{named}"' if named else f"holds several {word}"
        raise InputError(
            f'{Path(path).name} {fault}: it has {listing(fitting)}. Name one: "{path}|layername={fitting[0]}"', option
        )
    return fitting[0]


def _literal(path: str) -> str:
    """A path that pyogrio will not take for a URL and cut short."""
    return f"/vsisubfile/0,{path}" if re.search("[;!]", path) and not path.startswith("/vsi") else path


def _pyogrio_layers(path: str) -> dict[str, str]:
    import pyogrio

    return {name: str(shape).lower() for name, shape in pyogrio.list_layers(_literal(path))}


def _pyogrio_read(query: _Query) -> tuple[pd.DataFrame, list[bytes | None], str | None]:
    from pyogrio import raw

    about, _, shapes, columns = raw.read(
        _literal(query.path), layer=query.layer, where=query.where, bbox=query.box, force_2d=True, **query.options
    )
    rows = len(columns[0] if shapes is None else shapes)
    table = {name: pd.Series(cells, dtype=object) for name, cells in zip(about["fields"], columns, strict=True)}
    return pd.DataFrame(table, index=range(rows)), [None] * rows if shapes is None else list(shapes), about["crs"]


def _ogr_open(query: _Query) -> Any:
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

    dataset = _ogr_open(_Query(path))
    layers = [dataset.GetLayer(number) for number in range(dataset.GetLayerCount())]
    return {layer.GetName(): ogr.GeometryTypeToName(layer.GetGeomType()).lower() for layer in layers}


def _ogr_read(query: _Query) -> tuple[pd.DataFrame, list[bytes | None], str | None]:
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
