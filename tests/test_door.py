"""The plugin and the command line reach the library through `zonal_gis.door` alone."""

import ast
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

from zonal_gis import door

ROOT = Path(__file__).resolve().parents[1]
FACES = [path for folder in ("qgis_plugin", "zonal_gis/cli") for path in sorted((ROOT / folder).rglob("*.py"))]


def imported(source, package):
    """The full name of everything that a module imports."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def side_doors(source, package):
    return [name for name in imported(source, package) if re.match(r"zonal_gis($|\.(?!(door|cli)\b))", name)]


def test_the_faces_import_nothing_else_of_the_library():
    packages = {path: ".".join(path.relative_to(ROOT).parent.parts) for path in FACES}
    found = {path.name: side_doors(path.read_text(encoding="utf-8"), package) for path, package in packages.items()}
    assert {name: modules for name, modules in found.items() if modules} == {}


@pytest.mark.parametrize("source", ["from ..run import run", "import zonal_gis", "from .. import door, study"])
def test_the_check_finds_a_side_door(source):
    assert len(side_doors(source, "zonal_gis.cli")) == 1


def test_the_door_offers_only_what_a_face_uses_and_all_of_it_opens():
    nodes = ast.walk(ast.parse(Path(door.__file__).read_bytes()))
    offered = {node.asname or node.name for node in nodes if isinstance(node, ast.alias)} - {
        "TYPE_CHECKING",
        "on_first_use",
    }
    used = set(re.findall(r"\w+", " ".join(path.read_text(encoding="utf-8") for path in FACES)))
    assert offered - used == set()
    assert [name for name in offered if getattr(door, name) is None] == []


def test_the_door_opens_without_any_package():
    code = "import sys; import zonal_gis.door; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
