"""A GeoPackage that carries its own QGIS styles and a record of what made it."""

import json
import shutil
import sqlite3
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.policy import Policy
from ..shipped import version
from .qml.document import Style

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

FORMAT_VERSION = 1
"""Columns and keys may be added under one version; none is renamed, removed or given another meaning."""

_SYNCHRONOUS = "OGR_SQLITE_SYNCHRONOUS"
_TABLES = """
CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256), f_table_schema TEXT(256),
    f_table_name TEXT(256), f_geometry_column TEXT(256), styleName TEXT, styleQML TEXT, styleSLD TEXT,
    useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')));
INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES ('layer_styles', 'attributes', 'layer_styles');
CREATE TABLE IF NOT EXISTS gpkg_metadata (
    id INTEGER CONSTRAINT m_pk PRIMARY KEY ASC NOT NULL, md_scope TEXT NOT NULL DEFAULT 'dataset',
    md_standard_uri TEXT NOT NULL, mime_type TEXT NOT NULL DEFAULT 'text/xml', metadata TEXT NOT NULL DEFAULT '');
CREATE TABLE IF NOT EXISTS gpkg_metadata_reference (
    reference_scope TEXT NOT NULL, table_name TEXT, column_name TEXT, row_id_value INTEGER,
    timestamp DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    md_file_id INTEGER NOT NULL REFERENCES gpkg_metadata(id), md_parent_id INTEGER REFERENCES gpkg_metadata(id));
DELETE FROM gpkg_extensions WHERE extension_name = 'gpkg_metadata';
INSERT INTO gpkg_extensions (table_name, extension_name, definition, scope) VALUES
    ('gpkg_metadata', 'gpkg_metadata', 'http://www.geopackage.org/spec120/#extension_metadata', 'read-write'),
    ('gpkg_metadata_reference', 'gpkg_metadata', 'http://www.geopackage.org/spec120/#extension_metadata', 'read-write');
"""
_ADD_STYLE = """
INSERT INTO layer_styles
    (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML, styleSLD, useAsDefault,
    description, owner)
VALUES ('', '', ?, 'geom', ?, ?, '', ?, ?, '')
"""


@dataclass(frozen=True, eq=False)
class StyledLayer:
    """A layer to write, with its styles."""

    name: str
    frame: "GeoDataFrame"
    styles: Sequence[Style]
    """The default first."""


def write_styled(
    path: Path, layers: Sequence[StyledLayer], *, headline: str, inputs: Mapping[str, object], policy: Policy
) -> None:
    """Write a new GeoPackage of these layers, with their styles and the record of what made them.

    It is built in a temporary folder and then copied, since GDAL reads meanings into some characters of a path, and
    SQLite cannot lock a file on every network drive.
    """
    record = {
        "headline": headline,
        "format_version": FORMAT_VERSION,
        "zonal_gis_version": version(),
        "inputs": dict(inputs),
        "policy": asdict(policy),
    }
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        draft = Path(scratch, "draft.gpkg")
        with _without_waiting_for_the_disk():
            for layer in layers:
                layer.frame.to_file(draft, layer=layer.name, driver="GPKG", index=False, VERSION="1.2")
        with closing(sqlite3.connect(draft)) as database, database:
            database.executescript("PRAGMA synchronous = OFF;" + _TABLES)
            for layer in layers:
                _add_styles(database, layer, headline)
            _add_record(database, json.dumps(record, default=str))
        shutil.copyfile(draft, path)


@contextmanager
def _without_waiting_for_the_disk() -> Iterator[None]:
    """GDAL waits for the disk after each of its many small commits, which is most of the time that a draft takes.

    The setting is the whole process's, so it is left alone inside QGIS, which may be writing the user's own files.
    """
    if "qgis.core" in sys.modules or not find_spec("pyogrio"):
        yield
        return
    import pyogrio

    before = pyogrio.get_gdal_config_option(_SYNCHRONOUS)
    pyogrio.set_gdal_config_options({_SYNCHRONOUS: False})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options({_SYNCHRONOUS: before})


def _add_styles(database: sqlite3.Connection, layer: StyledLayer, headline: str) -> None:
    database.execute("UPDATE gpkg_contents SET description = ? WHERE table_name = ?", (headline, layer.name))
    for number, style in enumerate(layer.styles):
        database.execute(
            _ADD_STYLE, (layer.name, style.name, style.qml(), number == 0, style.description or style.name)
        )


def _add_record(database: sqlite3.Connection, text: str) -> None:
    added = database.execute(
        "INSERT INTO gpkg_metadata (md_standard_uri, mime_type, metadata) VALUES ('zonal-gis', 'application/json', ?)",
        (text,),
    )
    database.execute(
        "INSERT INTO gpkg_metadata_reference (reference_scope, md_file_id) VALUES ('geopackage', ?)", (added.lastrowid,)
    )
