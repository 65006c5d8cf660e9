"""The whole set of a study's results."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..model.findings import Findings
from ..progress import Progress, part, silent
from ..read.sources import IN_MEMORY
from ..simulate import with_simulations
from . import summary, words
from .geopackage import write_layers
from .gtfs import write_gtfs
from .policy import policy_toml
from .staging import staged
from .tables import write_csv, write_plan, write_tables

RECORD = ".zonal-gis-design.json"
"""Lists what the last run wrote into a folder."""


@dataclass(frozen=True)
class Written:
    """What a writer did."""

    files: tuple[Path, ...]
    notes: tuple[str, ...]
    """On what was left out, made up or written under another name."""
    findings: Findings
    """The findings that were written, with their simulations."""


_Writer = Callable[[Findings, Path, Progress], list[str]]
"""Writes some of the files into a new folder, and returns notes on them."""


def write_folder(findings: Findings, folder: str | os.PathLike[str], progress: Progress = silent) -> Written:
    """Simulate, then write the layers, report, figures, tables, plan, policy and feed, all at once or not at all.

    An earlier run's results are replaced. Inputs and the user's other files are left alone.

    Raises
    ------
    InputError
        If the folder cannot be written, or a file in it is locked.
    """
    return _write(findings, folder, (_data, _report), progress)


def write_data(findings: Findings, folder: str | os.PathLike[str], progress: Progress = silent) -> Written:
    """As `write_folder`, but without what `add_report` writes, which takes longest. Earlier ones are removed."""
    return _write(findings, folder, (_data,), progress)


def add_report(findings: Findings, folder: str | os.PathLike[str], progress: Progress = silent) -> Written:
    """Add the report, the figures and the plans tried to what `write_data` wrote, all at once or not at all."""
    return _write(findings, folder, (_report,), progress)


def _write(
    findings: Findings, folder: str | os.PathLike[str], writers: tuple[_Writer, ...], progress: Progress
) -> Written:
    replaces, adding, notes = ("design.gpkg", "report.html"), _data not in writers, []
    with staged(folder, inputs=findings.inputs, replaces=replaces, record=RECORD, adding=adding) as stage:
        progress(0.0, "Simulating the timetables")
        findings = replace(with_simulations(findings), inputs=saved_inputs(findings.inputs, folder))
        for number, writer in enumerate(writers):
            notes += writer(findings, stage.path, part(progress, number / len(writers), (number + 1) / len(writers)))
        progress(1.0, "Putting the files in place")
    return Written(tuple(stage.files), (*notes, *stage.notes), findings)


def _data(findings: Findings, folder: Path, progress: Progress) -> list[str]:
    progress(0.0, "Writing the layers")
    frames = write_layers(findings, folder / "design.gpkg")
    progress(0.7, "Writing the tables and the feed")
    write_tables(replace(findings, plans_tried=()), frames, folder / "tables")
    estimate = words.estimate(findings.demand)
    warning = f"# {words.estimate_words(estimate)}\n" if estimate else ""
    (folder / "policy.toml").write_text(warning + policy_toml(findings.policy), encoding="utf-8")
    return _write_design(findings, folder)


def _report(findings: Findings, folder: Path, progress: Progress) -> list[str]:
    """The table of plans tried comes with the report, since a face may solve for it only after `write_data`."""
    progress(0.0, "Drawing the figures")
    from .figures import write_figures  # Here, so that `write_data` need not wait for matplotlib to load.
    from .report import write_report

    write_figures(findings, folder / "figures")
    progress(0.9, "Writing the report")
    write_report(findings, folder / "report.html")
    if findings.plans_tried:
        (folder / "tables").mkdir(exist_ok=True)
        table, estimate = summary.plans_table(findings), words.estimate(findings.demand)
        write_csv(table, folder / "tables" / "plans_tried.csv", estimate=estimate)
    return []


def saved_inputs(inputs: Mapping[str, object], folder: str | os.PathLike[str]) -> dict[str, object]:
    """The inputs, with a policy or plan that was no file named by its copy in `folder`, for the report's command."""
    copies = {"policy": "policy.toml", "plan": "plan.csv"}
    saved = [name for name in copies if inputs.get(name) == IN_MEMORY]
    return {**inputs, **{name: str(Path(os.path.expanduser(folder), copies[name])) for name in saved}}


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
