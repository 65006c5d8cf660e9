"""Every Qt name that the plugin uses is in PyQt5, for QGIS 3, and in PyQt6, for QGIS 4."""

import ast
import importlib
from functools import reduce

import pytest

from .desktop import ROOT

SOURCES = sorted((ROOT / "qgis_plugin").rglob("*.py"))
KEPT_BY_QGIS = {
    "QtWidgets.QAction": "QtGui.QAction",
    "QtCore.QVariant.Int": "QtCore.QMetaType.Type.Int",
    "QtCore.QVariant.Double": "QtCore.QMetaType.Type.Double",
    "QtCore.QVariant.String": "QtCore.QMetaType.Type.QString",
}
"""Names that Qt 6 moved, and that ``qgis.PyQt`` puts back."""


def names_from(package, source):
    """The dotted names that a module takes from a package, such as ``QtCore.Qt.AlignmentFlag.AlignLeft``."""
    nodes = list(ast.walk(ast.parse(source)))
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(package)]
    origin = {alias.name: node.module.split(".")[-1] for node in imports for alias in node.names}
    dotted = [ast.unparse(node).split(".") for node in nodes if isinstance(node, ast.Attribute | ast.Name)]
    plain = [parts for parts in dotted if parts[0] in origin and all(map(str.isidentifier, parts))]
    return {".".join([origin[parts[0]], *parts]) for parts in plain}


def resolved(binding, name):
    module, *parts = (KEPT_BY_QGIS.get(name, name) if binding == "PyQt6" else name).split(".")
    return reduce(lambda owner, part: getattr(owner, part, None), parts, importlib.import_module(f"{binding}.{module}"))


def used(package):
    return sorted(set().union(*(names_from(package, path.read_text(encoding="utf-8")) for path in SOURCES)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "binding", [pytest.param("PyQt5", marks=pytest.mark.qgis), pytest.param("PyQt6", marks=pytest.mark.newest)]
)
def test_qt_names_resolve(binding):
    names = used("qgis.PyQt.")
    assert "QtCore.Qt.TextFormat.PlainText" in names
    assert [name for name in names if resolved(binding, name) is None] == []


@pytest.mark.newest
def test_the_check_catches_an_unscoped_enum():
    names = names_from("qgis.PyQt.", "from qgis.PyQt.QtCore import Qt\nQt.AlignLeft")
    assert [name for name in names if resolved("PyQt6", name) is None] == ["QtCore.Qt.AlignLeft"]


@pytest.mark.qgis
def test_qgis_enums_are_scoped():
    """QGIS 4 drops ``QgsTask.CanCancel``, and keeps ``QgsTask.Flag.CanCancel``."""
    values = [name for name in used(("qgis.core", "qgis.gui")) if isinstance(resolved("qgis", name), int)]
    assert "core.QgsTask.Flag.CanCancel" in values
    assert [name for name in values if name.count(".") < 3] == []
