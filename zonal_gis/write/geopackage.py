"""``design.gpkg``: a study's six layers, styled inside the file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..model.findings import Findings
from .layers import NAMES, layer
from .qml.design import design_styles
from .staging import is_input, staged
from .styled_file import StyledLayer, write_styled
from .words import headline

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def write_geopackage(findings: Findings, path: str | os.PathLike[str]) -> None:
    """Write the layers of every strategy. An earlier file is replaced only once the new one is whole.

    Raises
    ------
    InputError
        If the place cannot be written, or the file is locked or is one of the study's inputs.
    """
    path = Path(os.path.expanduser(path))
    if os.path.isdir(path) or is_input(path, findings.inputs):
        what = "a folder" if os.path.isdir(path) else "an input of this run"
        raise InputError(f"{path} is {what}. Give the GeoPackage a name of its own, such as design.gpkg.", "out")
    with staged(path.parent, inputs=findings.inputs, replaces=[path.name]) as stage:
        write_layers(findings, {name: layer(findings, name) for name in NAMES}, stage.path / path.name)


def write_layers(findings: Findings, frames: Mapping[str, "GeoDataFrame"], path: Path) -> None:
    """Write the six layers, already made, straight to a new file."""
    layers = [StyledLayer(name, frames[name], design_styles(findings, name, frames["segments"])) for name in NAMES]
    write_styled(path, layers, headline=headline(findings), inputs=findings.inputs, policy=findings.policy)
