"""The whole set of a day's results."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...model.day import DayFindings
from ...progress import Progress, part, silent
from ..folder import RECORD, saved_inputs
from ..geopackage import View, staged_geopackage, styled_layers
from ..gtfs import write_timetable
from ..palette import route_colours
from ..policy import policy_toml
from ..staging import staged
from ..styled_file import write_styled
from ..tables import write_csv
from . import summary, words

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_Writer = Callable[[DayFindings, Path, Progress], list[str]]


def write_day(day: DayFindings, folder: str | os.PathLike[str], progress: Progress = silent) -> tuple[str, ...]:
    """Write the layers, feed, tables, policy, figures and report, all at once or not at all, and return any notes.

    An earlier run's results are replaced. Inputs and the user's other files are left alone.

    Raises
    ------
    InputError
        If the folder cannot be written, or a file in it is locked.
    """
    return _write(day, folder, (_data, _report), progress)


def write_day_data(day: DayFindings, folder: str | os.PathLike[str], progress: Progress = silent) -> tuple[str, ...]:
    """As `write_day`, but without the report and the figures, which take longest. Earlier ones are removed."""
    return _write(day, folder, (_data,), progress)


def add_day_report(day: DayFindings, folder: str | os.PathLike[str], progress: Progress = silent) -> tuple[str, ...]:
    """Add the report and the figures to what `write_day_data` wrote."""
    return _write(day, folder, (_report,), progress)


def write_day_geopackage(day: DayFindings, path: str | os.PathLike[str]) -> None:
    """Write the layers alone. An earlier file is replaced only once the new one is whole."""
    with staged_geopackage(path, day.inputs) as draft:
        _layers(day, draft)


def views(day: DayFindings) -> list[View]:
    """What runs in each period that has a study. Its style is named by the period's hours."""
    return [View(str(period.period), findings, runs, str(period.period)) for period, findings, runs in day.studied]


def _write(
    day: DayFindings, folder: str | os.PathLike[str], writers: tuple[_Writer, ...], progress: Progress
) -> tuple[str, ...]:
    replaces, notes = ("design.gpkg", "report.html"), []
    with staged(folder, inputs=day.inputs, replaces=replaces, record=RECORD, adding=_data not in writers) as stage:
        day = replace(day, inputs=saved_inputs(day.inputs, folder))
        for number, writer in enumerate(writers):
            notes += writer(day, stage.path, part(progress, number / len(writers), (number + 1) / len(writers)))
        progress(1.0, "Putting the files in place")
    return (*notes, *stage.notes)


def _layers(day: DayFindings, path: Path) -> dict[str, "GeoDataFrame"]:
    periods = views(day)
    layers = styled_layers(periods, next(view for view in periods if view.findings is day.shown[1]))
    write_styled(path, layers, headline=words.headline(day), inputs=day.inputs, policy=day.policy)
    return {layer.name: layer.frame for layer in layers}


def _data(day: DayFindings, folder: Path, progress: Progress) -> list[str]:
    progress(0.0, "Writing the layers")
    routes = _layers(day, folder / "design.gpkg")["routes"]
    progress(0.7, "Writing the tables and the feed")
    estimate = words.estimate(day)
    tables = {
        "budget": summary.budget_table(day).rename_axis("service").reset_index(),
        "periods": summary.period_table(day),
        "routes": routes.drop(columns=routes.geometry.name),
    }
    (folder / "tables").mkdir()
    for name, table in tables.items():
        write_csv(table, folder / "tables" / f"{name}.csv", estimate=estimate)
    (folder / "policy.toml").write_text(policy_toml(day.policy), encoding="utf-8")

    designs = sorted(((own, runs) for period, own, runs in day.studied if not period.kept), key=lambda it: it[1].buses)
    purpose = ("Today's trips of" if day.keeps_today else "A proposal for") + f" {day.corridor.name}, all day"
    notes = write_timetable(
        day.design.timetable,
        day.corridor,
        folder / "gtfs.zip",
        purpose=f"With {estimate}. {purpose}" if estimate else purpose,
        version=f"day {day.design.timetable.period}",
        colours={key: colour for own, runs in designs for key, colour in route_colours(runs, own.corridor).items()},
    )
    if unmapped := [str(period.period) for period in day.periods if period.findings is None and period.buses]:
        notes.append(f"design.gpkg has no rows or style for {', '.join(unmapped)}, where today's trips stay unstudied.")
    return notes


def _report(day: DayFindings, folder: Path, progress: Progress) -> list[str]:
    progress(0.0, "Drawing the figures")
    from matplotlib.figure import Figure  # Here, so that `write_day_data` need not wait for matplotlib to load.

    from ..figures.files import Picture, write_pictures
    from ..figures.map import draw_map
    from ..figures.sheet import Sheet
    from .chart import draw_buses
    from .report import write_report

    pictures = {"buses": Picture(Figure()), "map": Picture(Figure())}
    draw_buses(Sheet.filling(pictures["buses"].figure), day)
    draw_map(Sheet.filling(pictures["map"].figure), *day.shown[1:])
    write_pictures(pictures, folder / "figures")
    progress(0.9, "Writing the report")
    write_report(day, pictures, folder / "report.html")
    return []
