"""The QGIS plugin: a toolbar, a dock, a print layout and Processing algorithms over the library.

Its modules import the library as ``from zonal_gis...``, which the build points at the copy inside the zip. Whatever
needs more than the standard library is imported by `jobs` alone, or late, so that the plugin loads without it.
"""

from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import Plugin

    return Plugin(iface)
