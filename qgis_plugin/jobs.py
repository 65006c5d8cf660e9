"""Every call that makes the library work. Each takes a progress callback last, and runs under `background.isolated`."""

import json
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from pathlib import Path
from typing import Any

from zonal_gis import door

from . import retelling
from .appearance import plain_name, unused_name
from .options import as_field, as_parameter
from .outcomes import CountsTable, Inputs, OfferedRoute, PlanRow, Preview, Ranked, Result, Sheet
from .plans import plan_of
from .sources import readable, with_frames

DESIGN_FILE, SCREENING_FILE, STREETS_FILE = "design.gpkg", "screening.gpkg", "streets.geojson"
SOLVING_SHARE = 0.6


class Task(Enum):
    DESIGN = "design"
    DAY = "day"
    SCREEN = "screen"

    @property
    def options(self) -> tuple[str, ...]:
        return {Task.DESIGN: door.EVALUATE_OPTIONS, Task.DAY: door.DAY_OPTIONS, Task.SCREEN: door.SCREEN_OPTIONS}[self]

    @property
    def defaults(self) -> dict[str, Any]:
        """Where they are not `Request`'s own."""
        return dict(door.DAY_DEFAULTS) if self is Task.DAY else {}


@dataclass(frozen=True)
class Order:
    """A run that the dock asks for."""

    task: Task
    request: door.Request
    drawn: tuple[str, tuple[PlanRow, ...]] | None = None
    """The service and the routes of a plan that was drawn in the dock."""
    inputs: Inputs | None = None


@dataclass(frozen=True)
class Done:
    """A run that is ready for the map."""

    result: Result | Ranked
    geopackage: Path
    report: Callable[[door.Progress], tuple[str, ...]] | None = None
    """The job that adds its report and figures, and gives notes on them."""


def route_table(request: door.Request, progress: door.Progress) -> list[dict[str, Any]]:
    table = door.list_routes(request.source, period=request.period, date=request.date, progress=progress)
    return json.loads(table.to_json(orient="records", double_precision=15))


def offered_routes(request: door.Request, progress: door.Progress) -> tuple[OfferedRoute, ...]:
    """A source that is no feed has none."""
    if not isinstance(request.source, str) or not door.is_feed(request.source):
        return ()
    return tuple(map(retelling.offered_route, route_table(request, progress)))


def preview(task: Task, request: door.Request, progress: door.Progress) -> "tuple[Preview, door.Corridor]":
    """A whole day has one tree, which need not be that of any one period."""
    if task is Task.DAY and isinstance(request.source, str) and door.is_feed(request.source):
        place: dict[str, Any] = {"downtown": request.downtown, "downtown_radius": request.downtown_radius}
        corridor = door.read_day(request.source, request.routes, date=request.date, progress=progress, **place).whole
    else:
        corridor = door.corridor_of(with_frames(request), progress)
    return retelling.preview_of(corridor), corridor


def counts_table(source: Any, progress: door.Progress) -> CountsTable:
    found = door.describe_counts(readable(source))
    return CountsTable(tuple(found.columns), dict(found.roles), dict(found.values))


def coverage(request: door.Request, corridor: "door.Corridor", progress: door.Progress) -> Sheet:
    return retelling.coverage_of(corridor, door.demand_of(with_frames(request), corridor), as_field)


def in_new_folder(order: Order, parent: Path, progress: door.Progress) -> Done:
    """Solve, and write all that the map needs, in a folder of its own."""
    request = with_frames(order.request)
    solving, writing = door.part(progress, 0, SOLVING_SHARE), door.part(progress, SOLVING_SHARE, 1)

    def new_folder(name: str) -> Path:
        return parent / unused_name(plain_name(name), lambda taken: os.path.lexists(parent / taken))

    if order.task is Task.SCREEN:
        ranking, folder = _screened(request, door.part(progress, 0, 0.9)), new_folder("Screening")
        notes = door.write_screening(ranking, folder, door.part(progress, 0.9, 1))
        return Done(retelling.ranked_of(ranking, notes, as_field), folder / SCREENING_FILE)
    if order.task is Task.DAY:
        day = door.run_day(request, solving)
        folder = new_folder(f"{day.corridor.name}, whole day")
        result = retelling.day_of(day, door.write_day_data(day, folder, writing), as_field)
        _write_streets(day.shown[1].corridor, folder)
        return Done(result, folder / DESIGN_FILE, partial(_day_report, day, folder))
    if order.drawn:
        request = replace(request, plan=plan_of(door.corridor_of(request), *order.drawn))
    findings = door.run(replace(request, simulate=True), solving, door.Detail.FINDING)
    folder = new_folder(findings.corridor.name)
    written = door.write_data(findings, folder, writing)
    _write_streets(findings.corridor, folder)
    result = retelling.result_of(findings, written.notes, as_field)
    return Done(result, folder / DESIGN_FILE, partial(_report, findings, folder))


def study_to_files(geopackage: Path, folder: Path | None, request: door.Request, progress: door.Progress) -> Result:
    detail = door.Detail.EVERYTHING if folder else door.Detail.FINDING
    findings = door.run(with_frames(request), door.part(progress, 0, SOLVING_SHARE), detail)
    notes: tuple[str, ...] = ()
    if folder:
        written = door.write_folder(findings, folder, door.part(progress, SOLVING_SHARE, 1))
        findings, notes = written.findings, written.notes
    if not folder or geopackage != folder / DESIGN_FILE:
        door.write_geopackage(findings, geopackage)
    return retelling.result_of(findings, notes, as_parameter)


def day_to_files(
    geopackage: Path, folder: Path | None, request: door.Request, progress: door.Progress
) -> tuple[Result, dict[str, Any]]:
    """With the day's JSON."""
    day = door.run_day(with_frames(request), door.part(progress, 0, SOLVING_SHARE))
    notes = door.write_day(day, folder, door.part(progress, SOLVING_SHARE, 1)) if folder else ()
    if not folder or geopackage != folder / DESIGN_FILE:
        door.write_day_geopackage(day, geopackage)
    return retelling.day_of(day, notes, as_parameter), door.day_summary.as_dict(day)


def screen_to_files(geopackage: Path, folder: Path | None, request: door.Request, progress: door.Progress) -> Ranked:
    ranking = _screened(with_frames(request), door.part(progress, 0, 0.9))
    notes = door.write_screening(ranking, folder, door.part(progress, 0.9, 1)) if folder else []
    door.write_screening_geopackage(ranking, geopackage)
    return retelling.ranked_of(ranking, notes, as_parameter)


def _screened(request: door.Request, progress: door.Progress) -> "door.Ranking":
    """With no executor, since a child process of QGIS would start QGIS again."""
    return door.run_screen(request, None, progress)


def _report(findings: "door.Findings", folder: Path, progress: door.Progress) -> tuple[str, ...]:
    findings = door.completed(findings, door.part(progress, 0, 0.3))
    notes = door.add_report(findings, folder, door.part(progress, 0.3, 1)).notes
    return tuple(door.worded(note, as_field) for note in notes)


def _day_report(day: "door.DayFindings", folder: Path, progress: door.Progress) -> tuple[str, ...]:
    return tuple(door.worded(note, as_field) for note in door.add_day_report(day, folder, progress))


def _write_streets(corridor: "door.Corridor", folder: Path) -> None:
    if streets := corridor.backdrop:
        lines = {"type": "MultiLineString", "coordinates": [line.round(6).tolist() for line in streets]}
        (folder / STREETS_FILE).write_text(json.dumps(lines), encoding="utf-8")
