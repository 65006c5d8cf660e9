"""The QGIS plugin: a toolbar, a dock, a print layout and Processing algorithms over the library.

Its modules reach the library only by ``from zonal_gis import door``, which the build points at the copy inside the zip.
The door imports pandas and the like only when a job first needs them, so the plugin loads without them.
"""

import sys
from typing import Any

OLDEST_PYTHON = (3, 11)

# When QGIS unloads a plugin, as for an upgrade, it misses the modules that were imported by name. They would mix with
# the new ones.
for _stale in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
    del sys.modules[_stale]


class Unsupported:
    """Stands in where this QGIS's Python could not even read the library."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface

    def initGui(self) -> None:
        needed = ".".join(map(str, OLDEST_PYTHON))
        advice = f"It needs Python {needed} or newer, and this QGIS has an older one. Install a current QGIS."
        self._iface.messageBar().pushWarning("Zonal GIS", advice)

    def unload(self) -> None:
        """It added nothing."""


def classFactory(iface: Any) -> Any:
    if sys.version_info < OLDEST_PYTHON:
        return Unsupported(iface)
    from .plugin import Plugin

    return Plugin(iface)
