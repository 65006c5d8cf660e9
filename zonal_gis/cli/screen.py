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

from ..model.ranking import Screened
from ..progress import part
from ..screening import Screening, run_screen
from .arguments import request_of
from .console import bullets, figure, print_json, progress_bar, say, table

_MOST_WORKERS = 61
"""As many as Windows allows."""
_IDLE = "No trip starts in the period on that day. Choose another --period or --date."
_HEADERS = ("Today", "Before", "After", "Saved", "Trip (min)", "PV/UB", "Strategy")


def command(arguments: Namespace) -> None:
    request, writes = request_of(arguments), arguments.out is not None
    with progress_bar() as progress:
        with _all_cores() as executor:
            screening = Screening(run_screen(request, executor, part(progress, 0, 0.9 if writes else 1)))
        on_files = screening.write(arguments.out, progress=part(progress, 0.9, 1)) if writes else []
    if arguments.json:
        print_json({**screening.to_dict(), "notes": screening.notes + on_files})
        return
    ranking = screening._ranking
    say(screening.headline, bold=True)
    say("Buses: today's, then before zoning (conventional) and after it. Trip: the change in a rider's mean time.")
    _show("Route", ranking.routes)
    _show("Shared trunk", ranking.groups)
    bullets("Not designed", _reasons([*ranking.routes, *ranking.groups]))
    bullets("Notes", screening.notes + on_files)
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
    context, on_interrupt = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_DFL)
    with ProcessPoolExecutor(min(cores, _MOST_WORKERS), context, signal.signal, on_interrupt) as executor:
        yield executor


def _show(kind: str, rows: Sequence[Screened]) -> None:
    if designed := [row for row in rows if not row.figures.reason]:
        tested = any(row.figures.busiest_hour_overloads is not None for row in designed)
        table((kind, *_HEADERS, "Busiest hour" * tested), map(_cells, designed), words=(0, 7, 8))


def _cells(row: Screened) -> list[str]:
    one = row.figures
    return [
        _name(row),
        *map(figure, (one.today_buses, one.conventional_buses, one.recommended_buses, one.buses_saved)),
        figure(one.trip_change_minutes, "+.1f"),
        figure(one.peak_volume_ratio, ".2f"),
        one.strategy or "",
        "overloaded" if one.busiest_hour_overloads else "",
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
            reason = re.sub(rf"(?<=for )Route {re.escape(row.name)}(?!\w)", "this route", reason)
            names.setdefault(_IDLE if row.idle else reason, []).append(_name(row))
    return [f"{'; '.join(routes)}: {reason}" for reason, routes in names.items()]
