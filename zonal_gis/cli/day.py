"""``zonal-gis day``."""

from argparse import Namespace
from pathlib import Path

from .. import door
from ..door import day_summary, day_words, part, run_day
from . import console
from .arguments import request_of
from .console import say, table


def command(arguments: Namespace) -> None:
    writes = arguments.out is not None
    with console.progress_bar() as progress:
        day = run_day(request_of(arguments), part(progress, 0, 0.6 if writes else 1))
        on_files = door.write_day(day, arguments.out, part(progress, 0.6, 1)) if writes else ()
    if arguments.json:
        console.print_result(day_summary.as_dict(day), on_files)
        return
    console.finding(day_words.essentials(day), day_words.warnings(day), day_words.details(day))
    table(day_summary.BUDGET_HEADINGS, day_summary.budget_rows(day))
    table(day_summary.PERIOD_HEADINGS, day_summary.period_rows(day), words=(0, 1))
    console.notes(day_words.notes(day), arguments.notes)
    console.bullets("The files", on_files)
    say()
    if writes:
        say(f"The results are in {Path(arguments.out).resolve()}. Start with report.html.", bold=True)
    else:
        say("Add --out DIR to write the report, the map and the day's timetable as a feed.")
