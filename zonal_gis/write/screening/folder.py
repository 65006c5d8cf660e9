"""A screening's files, written all at once or not at all."""

import os
from pathlib import Path

from ...errors import InputError
from ...model.ranking import Ranking
from ...progress import Progress, silent
from ..figures.files import Picture
from ..staging import is_input, staged
from ..tables import write_csv
from . import summary
from .layers import write_layers
from .map import draw_network

_RECORD = ".zonal-gis-screen.json"


def write_screening(ranking: Ranking, folder: str | os.PathLike[str], progress: Progress = silent) -> list[str]:
    """Write the tables, the layers and the map, and return notes on any that took another name."""
    with staged(folder, inputs=ranking.inputs, replaces=["screening.gpkg"], record=_RECORD) as stage:
        progress(0.0, "Writing the tables and layers")
        write_csv(summary.route_table(ranking), stage.path / "screening.csv", estimate=ranking.estimate)
        write_csv(summary.group_table(ranking), stage.path / "screening_groups.csv", estimate=ranking.estimate)
        write_layers(ranking, stage.path / "screening.gpkg")
        progress(0.5, "Drawing the map")
        if any(row.lines for row in ranking.routes):
            (stage.path / "screening.png").write_bytes(Picture(draw_network(ranking)).encode("png"))
        progress(1.0, "Putting the files in place")
    return list(stage.notes)


def write_screening_geopackage(ranking: Ranking, path: str | os.PathLike[str]) -> None:
    """Write the layers alone. An earlier file is replaced only once the new one is whole."""
    path = Path(os.path.expanduser(path))
    if is_input(path, ranking.inputs):
        raise InputError(f"{path} is an input of this run. Give the GeoPackage a name of its own.", "out")
    with staged(path.parent, inputs=ranking.inputs, replaces=[path.name]) as stage:
        write_layers(ranking, stage.path / path.name)
