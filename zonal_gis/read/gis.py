"""One layer of a local GIS file or a GeoDataFrame."""

import os
import re
import warnings
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from .. import limits
from ..errors import InputError
from ..model.places import Floats
from ..phrases import listing
from .gdal import Query, is_installed, list_layers, read_rows
from .osm_xml import nodes_first, utf16_of
from .sources import IN_MEMORY, LAYER_SUFFIXES, split_origin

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
_ZIP = b"PK\3\4"
_UNREADABLE = (RuntimeError, OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True, eq=False)
class Layer:
    """A layer's rows in memory, in its own coordinate reference system."""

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
    notes: tuple[str, ...] = ()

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
    if not is_installed():
        raise InputError(f"Reading {name} needs one more package. Run: python -m pip install pyogrio", option)
    try:
        with warnings.catch_warnings(), TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            warnings.simplefilter("ignore")
            file, layer, header = _find(Path(path), settings, kind, Path(scratch), option)
            query, notes = Query(os.path.abspath(file), layer, settings.get("subset")), list[str]()
            if header is not None and kind == LINE:
                is_xml = b"<osm" in header
                if is_xml:
                    file, notes = nodes_first(file, Path(scratch), name, option)
                where = "highway IS NOT NULL" + (f" AND ({query.where})" if query.where else "")
                query = Query(os.path.abspath(file), layer, where, box, {"USE_CUSTOM_INDEXING": "NO"} if is_xml else {})
            return Layer(name, origin, option, *read_rows(query), header, tuple(notes))
    except InputError:
        raise
    except _UNREADABLE as error:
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


def _find(
    path: Path, settings: dict[str, str], kind: int | None, scratch: Path, option: str | None
) -> tuple[Path, str, bytes | None]:
    """The file and layer to read, and the file's opening if it is OpenStreetMap's. A zip is unpacked in `scratch`."""
    zipped = _local_head(path, path.name, option).startswith(_ZIP)
    found: dict[str, tuple[Path, str, bytes | None]] = {}
    shapes: dict[str, str] = {}
    for file in _unpacked(path, scratch, option) if zipped else [path]:
        head = _local_head(file, path.name, option)[:1024]
        head = head.decode(wide, "replace").encode() if (wide := utf16_of(head)) else head
        header = head if re.search(rb"<osm[\s>]|OSMHeader", head) else None
        if header is not None and kind == LINE and not zipped:
            return file, "lines", header
        with suppress(*(_UNREADABLE if zipped else ())):
            layers = {"lines": "line"} if header is not None and kind == LINE else list_layers(os.path.abspath(file))
            for layer, shape in layers.items():
                key = layer if layer not in found else f"{file.relative_to(scratch).as_posix()}/{layer}"
                found[key], shapes[key] = (file, layer, header), shape
    return found[_choose(shapes, settings, kind, str(path), option)]


def _unpacked(path: Path, folder: Path, option: str | None) -> list[Path]:
    """Unpack a zip, and return the files in it that may hold layers, in whichever of its folders they are."""
    with zipfile.ZipFile(path) as archive:
        members = [member for member in archive.infolist() if not member.filename.startswith("__MACOSX")]
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            raise InputError(
                f"{path.name} unpacks to more than {limits.UNPACKED_BYTES / 2**30:g} GB. Cut it down to one region.",
                option,
            )
        for member in members:
            member.filename = member.filename.replace("\\", "/")
            archive.extract(member, folder)
    paths = [file for file in sorted(folder.rglob("*")) if not file.name.startswith(".")]
    # A file beside the layer could send GDAL elsewhere too, so every one is checked.
    plain = [file for file in paths if not _local_head(file, path.name, option).startswith(_ZIP)]
    layers = [file for file in plain if file.suffix.lower() in (*LAYER_SUFFIXES, ".osm", ".pbf")]
    return layers or [file for file in plain if file.is_file()]


def _local_head(path: Path, name: str, option: str | None) -> bytes:
    """A file's opening, unless it is a kind that makes GDAL open other sources, which may be on the network."""
    if path.is_dir():
        return b""
    with path.open("rb") as file:
        head = file.read(_SNIFFED_BYTES)
        file.seek(max(len(head), path.stat().st_size - _SNIFFED_BYTES))
        ends = head + file.read()
    if _POINTS_ELSEWHERE.search(ends) or (head.startswith(_SQLITE) and _VIRTUAL.search(ends)):
        raise InputError(
            f"{name} points to data that lies elsewhere, and only the file itself is read. "
            "Open it in QGIS and export it as a GeoPackage.",
            option,
        )
    return head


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
