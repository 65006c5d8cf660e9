"""``design.gpkg``: a study's six layers, styled inside the file."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..model.findings import Findings
from .layers import NAMES, layer_of_views
from .layers.view import View, views_of
from .qml.design import design_styles
from .staging import is_input, staged
from .styled_file import StyledLayer, write_styled
from .words import headline

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

__all__ = ["View", "staged_geopackage", "styled_layers", "write_geopackage", "write_layers"]


def write_geopackage(findings: Findings, path: str | os.PathLike[str]) -> None:
    """Write the layers of every strategy, all at once or not at all."""
    with staged_geopackage(path, findings.inputs) as draft:
        write_layers(findings, draft)


@contextmanager
def staged_geopackage(path: str | os.PathLike[str], inputs: Mapping[str, object]) -> Iterator[Path]:
    """Give a place to write a GeoPackage. It replaces any file at `path` only if the block ends well.

    Raises
    ------
    InputError
        If the place cannot be written, or the file is locked or is one of the run's `inputs`.
    """
    path = Path(os.path.expanduser(path))
    if os.path.isdir(path) or is_input(path, inputs):
        what = "a folder" if os.path.isdir(path) else "an input of this run"
        raise InputError(f"{path} is {what}. Give the GeoPackage a name of its own, such as design.gpkg.", "out")
    with staged(path.parent, inputs=inputs, replaces=[path.name]) as stage:
        yield stage.path / path.name


def write_layers(findings: Findings, path: Path) -> dict[str, "GeoDataFrame"]:
    """Write the six layers straight to a new file, and return them by name."""
    views = views_of(findings)
    layers = styled_layers(views, next((view for view in views if view.solution is findings.shown), None))
    write_styled(path, layers, headline=headline(findings), inputs=findings.inputs, policy=findings.policy)
    return {layer.name: layer.frame for layer in layers}


def styled_layers(views: Sequence[View], default: View | None = None) -> list[StyledLayer]:
    """The six layers, with the rows and the styles of each view. QGIS opens with `default`, or else the first."""
    frames = {name: layer_of_views(name, views) for name in NAMES}
    styles = design_styles(sorted(views, key=lambda view: view is not default), frames["segments"])
    return [StyledLayer(name, frames[name], styles[name]) for name in NAMES]
