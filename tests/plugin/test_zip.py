"""The zip is what QGIS and its plugin repository want."""

import ast
import configparser
import zipfile
from pathlib import PurePosixPath

import pytest

from zonal_gis.shipped import version

from .desktop import PLUGIN


def test_one_top_folder_holds_the_plugin_the_library_and_the_sample(archive):
    with zipfile.ZipFile(archive) as opened:
        names = [PurePosixPath(name) for name in opened.namelist()]
    assert archive.name == f"zonal_gis-{version()}.zip"
    assert {name.parts[0] for name in names} == {PLUGIN}
    assert {"__init__.py", "metadata.txt", "LICENSE", "zonal_gis", "sample_gtfs"} <= {name.parts[1] for name in names}
    assert not [name for name in names if name.suffix in (".pyc", ".so") or name.name.startswith(".")]


def test_the_metadata_covers_qgis_3_and_4(archive):
    metadata, top = configparser.ConfigParser(), zipfile.Path(archive, f"{PLUGIN}/")
    metadata.read_string((top / "metadata.txt").read_text())
    general = metadata["general"]
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert general.getboolean("hasProcessingProvider") and general.getboolean("supportsQt6")
    assert (top / general["icon"]).exists()


@pytest.mark.slow
def test_nothing_imports_a_library_or_qt_other_than_its_own(archive):
    with zipfile.ZipFile(archive) as opened:
        trees = [ast.parse(opened.read(name)) for name in opened.namelist() if name.endswith(".py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
    packages = {module.split(".")[0] for module in modules}
    assert "qgis" in packages
    assert not packages & {"zonal_gis", "qgis_plugin", "PyQt5", "PyQt6"}
