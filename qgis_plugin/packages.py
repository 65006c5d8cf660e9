"""The Python packages that the library needs, and how to get them on each platform."""

import os
import shutil
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from zonal_gis import door

NEEDED = ("geopandas", "matplotlib", "networkx", "numpy", "pandas", "pyproj", "shapely")
SOMETIMES_NEEDED = ("charset_normalizer", "openpyxl", "scipy")
"""For old encodings, for workbooks, and for streets, limited vehicle types and the whole day."""
INSTALLERS = {"apt": "apt install", "dnf": "dnf install", "zypper": "zypper install"}


def advice(needed: Sequence[str] = NEEDED) -> str:
    """What to install and how; empty where nothing is missing."""
    names = [name.replace("_", "-") for name in needed if find_spec(name) is None]
    if not names:
        return ""
    where, command = install_command(names)
    lacking = f"Zonal GIS needs {door.listing(names)}, which this QGIS lacks."
    return f"{lacking} Run this in {where}, then restart QGIS:\n\n{command}"


def advice_after(error: Exception) -> str:
    """The same, where a job stopped for want of a package that only some jobs need."""
    package = (error.name or "").partition(".")[0] if isinstance(error, ImportError) else ""
    return advice([package]) if package in SOMETIMES_NEEDED else ""


def install_command(names: Sequence[str]) -> tuple[str, str]:
    """Where to type, and what. A system's own packages come first, since pip's can break its QGIS."""
    wanted = " ".join(names)
    if Path(sys.prefix, "conda-meta").is_dir():
        return "QGIS's conda environment", f"conda install -c conda-forge {wanted}"
    if sys.platform == "win32":
        return "the OSGeo4W Shell, from the Start menu", f"python -m pip install {wanted}"
    if sys.platform == "darwin":
        folder = Path(sys.executable).parent
        python = folder / "bin" / "python3" if (folder / "bin" / "python3").exists() else folder / "python"
        return "Terminal", f'"{python}" -m pip install --user {wanted}'
    if "FLATPAK_ID" in os.environ:
        return "a terminal", f"flatpak run --command=pip3 {os.environ['FLATPAK_ID']} install --user {wanted}"
    for program, install in INSTALLERS.items():
        if shutil.which(program):
            return "a terminal", f"sudo {install} {' '.join(f'python3-{name}' for name in names)}"
    return "a terminal", f"python3 -m pip install --user {wanted}"
