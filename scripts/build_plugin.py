"""Build the QGIS plugin's zip, with the library and the sample inside it: ``build_plugin.py [FOLDER]``."""

import configparser
import re
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parent.parent
TOP = "zonal_gis_qgis"
CARRIED = ("zonal_gis", "sample_gtfs", "metadata.txt", "LICENSE")


def files(path: Path) -> list[Path]:
    """A file, or those below a folder, without caches and hidden files."""
    if path.is_file():
        return [path]
    return [
        found for one in sorted(path.iterdir()) if not one.name.startswith((".", "__pycache__")) for found in files(one)
    ]


def with_own_library(source: str, name: PurePosixPath) -> str:
    """Point a plugin module's imports at the library in the zip, so that no other installed copy can stand in."""
    return re.sub(r"^(\s*from )(?=zonal_gis\b)", rf"\1{'.' * len(name.parts)}", source, flags=re.MULTILINE)


def contents() -> Iterator[tuple[PurePosixPath, bytes]]:
    for path in files(ROOT / "qgis_plugin"):
        name, data = PurePosixPath(*path.relative_to(ROOT / "qgis_plugin").parts), path.read_bytes()
        yield name, with_own_library(data.decode(), name).encode() if path.suffix == ".py" else data
    for carried in CARRIED:
        for path in files(ROOT / carried):
            yield PurePosixPath(*path.relative_to(ROOT).parts), path.read_bytes()


def build(folder: Path) -> Path:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"zonal_gis-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in contents():
            entry = zipfile.ZipInfo(f"{TOP}/{name}")  # Undated, so that the same source gives the same zip.
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(build(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist"))
