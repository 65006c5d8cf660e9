"""Every call that makes the library work. Each takes a progress callback last, and runs under `background.isolated`.

The library's modules are imported within the jobs, since they need packages that may be missing, and take a while.
"""

import json
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from zonal_gis.progress import Progress, part
from zonal_gis.request import Request

from .appearance import unused_name
from .outcomes import CountsTable, OfferedRoute, Preview, Ranked, Result
from .sources import readable, with_frames

if TYPE_CHECKING:
    from zonal_gis.model.findings import Findings

GEOPACKAGE, BACKDROP = "design.gpkg", "streets.geojson"
SOLVING_SHARE = 0.5


@dataclass(frozen=True)
class ClickedPlan:
    """Its stops are the ids of the corridor's places."""

    termini: tuple[str, ...]
    deadheading: tuple[str, ...]
    service: str


def sample() -> Request:
    from zonal_gis.run import sample_request

    return sample_request()


def route_table(request: Request, progress: Progress) -> list[dict[str, Any]]:
    from zonal_gis.read.gtfs import list_routes

    table = list_routes(request.source, period=request.period, date=request.date, progress=progress)
    return json.loads(table.to_json(orient="records", double_precision=15))


def offered_routes(request: Request, progress: Progress) -> tuple[OfferedRoute, ...]:
    """A source that is no feed has none."""
    from zonal_gis.read.gtfs import is_feed

    if not isinstance(request.source, str) or not is_feed(request.source):
        return ()
    return tuple(
        OfferedRoute(
            row["route_id"],
            row["short_name"],
            (row["long_name"] or " – ".join(filter(None, (row["from_stop"], row["to_stop"]))))
            + (f" ({row['mode']})" if row["mode"] != "bus" else ""),
            row["headway_minutes"],
        )
        for row in route_table(request, progress)
    )


def preview(request: Request, progress: Progress) -> Preview:
    from zonal_gis.run import corridor_of

    from .retelling import preview_of

    return preview_of(corridor_of(with_frames(request), progress))


def counts_table(source: Any, progress: Progress) -> CountsTable:
    from zonal_gis.read.counts import describe_counts

    found = describe_counts(readable(source))
    return CountsTable(tuple(found.columns), dict(found.roles), dict(found.values))


def study_in_new_folder(
    request: Request, clicked: ClickedPlan | None, parent: Path, progress: Progress
) -> tuple[Result, Path]:
    """Study a corridor, and write the whole set of files and the streets near it, in a folder of their own."""
    from .retelling import result_of

    findings = _findings(request, clicked, part(progress, 0, SOLVING_SHARE))
    name = re.sub(r"[^\w\-,()]+", " ", findings.corridor.name)[:60].strip() or "Corridor"
    folder = parent / unused_name(name, lambda taken: os.path.lexists(parent / taken))
    notes = _write_folder(findings, folder, progress)
    if streets := findings.corridor.backdrop:
        lines = {"type": "MultiLineString", "coordinates": [line.round(6).tolist() for line in streets]}
        (folder / BACKDROP).write_text(json.dumps(lines), encoding="utf-8")
    return result_of(findings, notes, with_frontier=True), folder


def study_to_files(geopackage: Path, folder: Path | None, request: Request, progress: Progress) -> Result:
    from zonal_gis.write.geopackage import write_geopackage

    from .retelling import result_of

    findings = _findings(request, None, part(progress, 0, SOLVING_SHARE))
    notes = _write_folder(findings, folder, progress) if folder else ()
    if not folder or geopackage != folder / GEOPACKAGE:
        write_geopackage(findings, geopackage)
    return result_of(findings, notes, with_frontier=folder is not None)


def screen_to_files(geopackage: Path, folder: Path | None, request: Request, progress: Progress) -> Ranked:
    """With no executor, since a child process of QGIS would start QGIS again."""
    from zonal_gis.screening import Screening, run_screen
    from zonal_gis.write.screening.folder import write_screening_geopackage

    screening = Screening(run_screen(with_frames(request), None, part(progress, 0, 0.9)))
    notes = screening.write(folder, progress=part(progress, 0.9, 1)) if folder else []
    write_screening_geopackage(screening._ranking, geopackage)
    return Ranked(screening.headline, (*screening.notes, *notes), not screening.groups.empty)


def _write_folder(findings: "Findings", folder: Path, progress: Progress) -> tuple[str, ...]:
    from zonal_gis.write.folder import write_folder

    return write_folder(findings, folder, part(progress, SOLVING_SHARE, 1)).notes


def _findings(request: Request, clicked: ClickedPlan | None, progress: Progress) -> "Findings":
    from zonal_gis.model.plan import Service
    from zonal_gis.run import corridor_of, run
    from zonal_gis.solve.strategies.own_plan import plan_of_termini

    request = with_frames(request)
    if clicked:
        corridor = corridor_of(request, part(progress, 0, 0.2))
        termini, deadheading = (
            [corridor.find(stop, "plan")[0] for stop in stops] for stops in (clicked.termini, clicked.deadheading)
        )
        request = replace(request, plan=plan_of_termini(corridor, termini, deadheading, Service(clicked.service)))
        progress = part(progress, 0.2, 1)
    return run(request, progress)
