"""The whole set of a study's results."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from ..model.findings import Findings
from ..progress import Progress, silent
from ..read.sources import IN_MEMORY
from .figures import write_figures
from .geopackage import write_layers
from .gtfs import write_gtfs
from .layers import NAMES, layer
from .policy import policy_toml
from .report import write_report
from .staging import staged
from .tables import write_plan, write_tables

_RECORD = ".zonal-gis-design.json"


@dataclass(frozen=True)
class Written:
    files: tuple[Path, ...]
    notes: tuple[str, ...]
    """On what was left out, made up or written under another name."""


def write_folder(findings: Findings, folder: str | os.PathLike[str], progress: Progress = silent) -> Written:
    """Write the layers, report, figures, tables, plan, policy and feed, all at once or not at all.

    An earlier run's results are replaced. Inputs and the user's other files are left alone.

    Raises
    ------
    InputError
        If the folder cannot be written, or a file in it is locked.
    """
    with staged(folder, inputs=findings.inputs, replaces=("design.gpkg", "report.html"), record=_RECORD) as stage:
        findings = _with_saved_inputs(findings, Path(os.path.expanduser(folder)))
        progress(0.0, "Writing the layers")
        frames = {name: layer(findings, name) for name in NAMES}
        write_layers(findings, frames, stage.path / "design.gpkg")
        progress(0.1, "Finding the frontier, and writing the tables and the feed")
        write_tables(findings, frames, stage.path / "tables")
        warning = "# Assumed riders: the results beside this file rest on no counts.\n" * findings.demand.assumed
        (stage.path / "policy.toml").write_text(warning + policy_toml(findings.policy), encoding="utf-8")
        notes = _write_design(findings, stage.path)
        progress(0.4, "Drawing the figures")
        (stage.path / "figures").mkdir()
        write_figures(findings, stage.path / "figures")
        progress(0.8, "Writing the report")
        write_report(findings, stage.path / "report.html")
        progress(1.0, "Putting the files in place")
    return Written(tuple(stage.files), (*notes, *stage.notes))


def _with_saved_inputs(findings: Findings, folder: Path) -> Findings:
    """A policy or plan that was no file is now one of the results, so the command to make them again can name it."""
    copies = {"policy": folder / "policy.toml", "plan": folder / "plan.csv"}
    saved = {name: str(path) for name, path in copies.items() if findings.inputs.get(name) == IN_MEMORY}
    return replace(findings, inputs={**findings.inputs, **saved})


def _write_design(findings: Findings, folder: Path) -> list[str]:
    """Write the plan and the feed, or say why not."""
    if not findings.shown.plan:
        return ["No design can be run, so there is no plan.csv or gtfs.zip."]
    write_plan(findings, folder / "plan.csv")
    if not findings.corridor.mapped:
        return [
            "The corridor has no coordinates, so there is no map or gtfs.zip, and the layers have no geometry. "
            "Give its table lon and lat columns to get them."
        ]
    return write_gtfs(findings, folder / "gtfs.zip")
