"""What a source of data is, as far as its name shows."""

import os
from pathlib import Path

IN_MEMORY = "(a table)"
"""What `inputs` records for a source that is no file."""

LAYER_SUFFIXES = (".geojson", ".json", ".gpkg", ".shp", ".fgb", ".kml", ".gml", ".gdb", ".sqlite", ".tab")


def origin_of(source: object) -> str:
    """What `inputs` records."""
    return os.fspath(source) if isinstance(source, str | os.PathLike) else IN_MEMORY


def split_origin(origin: str) -> tuple[str, dict[str, str]]:
    """The file and the settings of QGIS's ``path|layername=x|subset=y``."""
    path, *parts = [origin] if os.path.exists(origin) else origin.split("|")
    return path, dict(part.partition("=")[::2] for part in parts)


def is_layer(source: object) -> bool:
    """Whether it names a GIS file, or one layer of a file."""
    path, settings = split_origin(origin_of(source))
    return bool(settings) or Path(path).suffix.lower() in LAYER_SUFFIXES
