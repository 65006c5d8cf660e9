"""``zonal-gis screen``."""

import multiprocessing
import os
import re
import signal
from argparse import Namespace
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from .. import door
from ..door import CONVENTIONAL, TODAY, Ranking, Screened, as_flag, part, run_screen, screening_summary, worded, words
from . import console, log_to_stderr
from .arguments import request_of
from .console import figure, say

_MOST_WORKERS = 61
"""As many as Windows allows."""
_IDLE = "No trip starts in the period on that day. Choose another --period or --date."
_KEY = (
    "Today, All-stop and Design are buses, and * marks the baseline. Against it are the buses saved, their price in "
    "rider-hours a bus, and the change in the mean trip."
)
_HEADERS = ("Today", "All-stop", "Design", "Saved", "Price", "Trip\n(min)", "Strategy", "")


def command(arguments: Namespace) -> None:
    request, writes = request_of(arguments), arguments.out is not None
    with console.progress_bar() as progress:
        with _all_cores() as executor:
            ranking = run_screen(request, executor, part(progress, 0, 0.9 if writes else 1))
        on_files = door.write_screening(ranking, arguments.out, part(progress, 0.9, 1)) if writes else []
    if arguments.json:
        console.print_result(screening_summary.as_dict(ranking), on_files)
        return
    console.finding([screening_summary.headline(ranking)], screening_summary.warnings(ranking), [_KEY])
    _show("Route", ranking, ranking.routes)
    _show("Shared trunk", ranking, ranking.groups)
    if any(not group.figures.reason for group in ranking.groups):
        say("A shared trunk's saving is in place of its routes' own: never add the two.")
    console.bullets("Not designed", _reasons([*ranking.routes, *ranking.groups]))
    console.notes(screening_summary.notes(ranking), arguments.notes)
    console.bullets("The files", on_files)
    say()
    if writes:
        say(f"The results are in {Path(arguments.out).resolve()}. Start with screening.png.", bold=True)
    else:
        say("Add --out DIR to write the map and the tables. Study a route with: zonal-gis design FEED --routes ID")


@contextmanager
def _all_cores() -> Iterator[Executor | None]:
    """A process for each core. They are not forked, since threads are running; and Ctrl-C ends them without a word."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if cores == 1:
        yield None
        return
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    with ProcessPoolExecutor(
        min(cores, _MOST_WORKERS), multiprocessing.get_context("spawn"), _start_worker
    ) as executor:
        yield executor


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    log_to_stderr()


def _show(kind: str, ranking: Ranking, rows: Sequence[Screened]) -> None:
    if designed := [row for row in rows if not row.figures.reason]:
        console.table((kind, *_HEADERS), (_cells(ranking, row) for row in designed), words=(0, 7, 8))


def _cells(ranking: Ranking, row: Screened) -> list[str]:
    figures = row.figures
    rivals = (TODAY, figures.today_buses), (CONVENTIONAL, figures.conventional_buses)
    return [
        _name(row),
        *(f"*{buses}" if name == figures.baseline else figure(buses) for name, buses in rivals),
        *map(figure, (figures.recommended_buses, figures.buses_saved)),
        figure(figures.rider_hours_per_bus_saved, ".1f"),
        figure(figures.trip_change_minutes, "+.1f"),
        words.label(figures.strategy) if figures.strategy else "",
        screening_summary.remarks(ranking, row),
    ]


def _name(row: Screened) -> str:
    """As ``--routes`` takes it; and for a route with no short name, its long one too."""
    names = ", ".join(dict.fromkeys(route.short_name or route.id for route in row.routes))
    first = row.routes[0]
    return names if len(row.routes) > 1 or first.short_name else f"{names} {first.long_name}".strip()


def _reasons(rows: Sequence[Screened]) -> list[str]:
    """Each reason once, after the routes that it holds for."""
    names: dict[str, list[str]] = {}
    for row in rows:
        if reason := row.figures.reason:
            reason = re.sub(rf"(?<=for )Route {re.escape(row.name)}(?!\w)", "this route", worded(reason, as_flag))
            names.setdefault(_IDLE if row.idle else reason, []).append(_name(row))
    return [f"{'; '.join(routes)}: {reason}" for reason, routes in names.items()]
