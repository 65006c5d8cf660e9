"""A large feed, made by copying a real feed's routes and trips under new ids."""

import csv
import io
import zipfile
from pathlib import Path

COPIES = 40
_RENAMED = {
    "routes.txt": ("route_id", "route_short_name"),
    "trips.txt": ("route_id", "trip_id"),
    "stop_times.txt": ("trip_id",),
}


def write_large_feed(source: Path, target: Path, copies: int = COPIES) -> None:
    """The first copy keeps its ids, so the source's routes and counts still apply. Stops and shapes are shared."""
    partial = target.with_suffix(".part")
    with zipfile.ZipFile(source) as small, zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as large:
        for name in small.namelist():
            header, *rows = csv.reader(io.StringIO(small.read(name).decode("utf-8-sig")))
            renamed = [header.index(column) for column in _RENAMED.get(name, ())]
            with io.TextIOWrapper(large.open(name, "w"), "utf-8", newline="") as text:
                writer = csv.writer(text, lineterminator="\n")
                writer.writerows([header, *rows])
                for copy in range(1, copies if renamed else 1):
                    for row in map(list, rows):
                        for position in renamed:
                            row[position] += f"_{copy}"
                        writer.writerow(row)
    partial.replace(target)
