"""Printing. Users' text is never taken as markup or as terminal codes."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from ..door import Progress, as_flag, count, printable, silent, worded

PIPED_WIDTH = 200


def _console() -> Console:
    return Console(highlight=False, markup=False, emoji=False, width=None if sys.stdout.isatty() else PIPED_WIDTH)


def say(text: str = "", *, bold: bool = False) -> None:
    """One paragraph, which stays one line where the output is not a terminal."""
    _console().print(Text(printable(worded(text, as_flag)), "bold" if bold else ""), soft_wrap=not sys.stdout.isatty())


def finding(sentences: Sequence[str], warnings: Sequence[str], details: Sequence[str] = ()) -> None:
    """The headline as one paragraph, with its first sentence in bold; then its warnings, and further sentences."""
    first, *rest = (printable(worded(sentence, as_flag)) for sentence in sentences)
    _console().print(Text(" ").join([Text(first, "bold"), *map(Text, rest)]), soft_wrap=not sys.stdout.isatty())
    bullets("Warnings", warnings)
    if details:
        say()
    for sentence in details:
        say(sentence)


def notes(routine: Sequence[str], unfolded: bool) -> None:
    """The routine notes, or only how many there are and how to read them."""
    if unfolded:
        bullets("Notes", routine)
    elif routine:
        say()
        say(f"Add --notes to read {count(len(routine), 'routine note')} on what was guessed, dropped or assumed.")


def bullets(title: str, items: Sequence[str]) -> None:
    """A list under a title, or nothing where it is empty."""
    if items:
        say()
        say(title, bold=True)
    for item in items:
        if sys.stdout.isatty():
            hanging = Table.grid(Column(width=2), Column(overflow="fold"))
            hanging.add_row("-", Text(printable(worded(item, as_flag))))
            _console().print(hanging)
        else:
            say("- " + item)


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], *, words: Sequence[int] = (0,)) -> None:
    """The columns numbered in `words` are set left, and the others, which hold figures, right."""
    grid = Table(box=None, pad_edge=False)
    for column, header in enumerate(headers):
        grid.add_column(
            Text("\n".join(map(printable, header.split("\n")))),
            justify="left" if column in words else "right",
            overflow="fold",
        )
    for row in rows:
        grid.add_row(*(Text(printable(worded(cell, as_flag))) for cell in row))
    console = _console()
    with console.capture() as printed:
        console.print(grid)
    print("", *map(str.rstrip, printed.get().splitlines()), sep="\n")


def figure(value: Any, form: str = "g") -> str:
    """A number, or a dash where there is none."""
    return "-" if value is None or str(value) in ("nan", "<NA>") else format(value, form)


def print_result(found: dict[str, Any], on_files: Iterable[str]) -> None:
    """A result's JSON, with the notes on the files that were written after its own."""
    print_json(found | {"notes": [*found["notes"], *(worded(note, as_flag) for note in on_files)]})


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error that leaves no trace, where that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich.progress import BarColumn, TextColumn
    from rich.progress import Progress as Bar

    columns = BarColumn(), TextColumn("{task.description}", markup=False)
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, doing: bar.update(task, completed=share, description=printable(doing))
