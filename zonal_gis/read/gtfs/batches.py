"""Splitting a feed's file into cells, a batch of rows at a time.

The csv module splits any file, and decides what an odd row means. `fast_batches` splits a well-formed one sooner.
"""

import codecs
import csv
import io
import re
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from operator import itemgetter

from ...errors import InputError
from ...model.places import Ints
from ...phrases import listing
from ..tables.decoding import encoding_of
from .files import FeedFiles
from .table import Column, RowFaults

_BATCH_ROWS = 2000
_HEAD_BYTES = 2**16
_HEAD_LINES = 20


@dataclass(frozen=True)
class Layout:
    """How a file is written."""

    encoding: str
    delimiter: str
    names: tuple[str, ...]
    header_row: int
    """Counted from 1."""

    @classmethod
    def of(cls, files: FeedFiles, name: str, required: Sequence[str]) -> "Layout | None":
        """From the first row that names the required columns; None for an empty file."""
        head = files.start_of(name, _HEAD_BYTES)
        wide = b"\0" in head[:200] or head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        encoding = encoding_of(head) if wide else "utf-8-sig"
        lines = re.split(r"\r\n|\r|\n", head.decode(encoding, errors="replace"))[:_HEAD_LINES]
        if not "".join(lines).strip():
            return None
        layouts = [
            cls(encoding, delimiter, tuple(_column_name(cell) for cell in line.split(delimiter)), row)
            for row, line in enumerate(lines, 1)
            for delimiter in ",;\t|"
        ]
        best = max(layouts, key=lambda layout: sum(column in layout.names for column in required))
        if missing := [column for column in required if column not in best.names]:
            raise InputError(
                f"{files.label(name)} has no {listing(missing, joint='or')} column. "
                "Its first row must name its columns as GTFS does.",
                "source",
            )
        return best


def _column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.replace("\ufeff", "").strip().strip('"').strip()).lower()


@dataclass(frozen=True)
class Batch:
    """Some consecutive rows of a file."""

    first_row: int
    size: int
    bytes_read: int
    column: Callable[[int, Ints | None], Column]
    """The cells at a position in each row, or in some of the rows, with their values not yet trimmed."""
    overlong: RowFaults = field(default_factory=dict)
    """The rows that have more cells than the header."""


def plain_batches(files: FeedFiles, name: str, layout: Layout) -> Generator[Batch]:
    errors = "surrogateescape" if layout.encoding == "utf-8-sig" else "replace"
    with files.open(name) as stream, io.TextIOWrapper(stream, layout.encoding, errors, newline="") as text:
        for _ in range(layout.header_row):
            text.readline()
        reader = csv.reader(text, delimiter=layout.delimiter, skipinitialspace=True)
        first_row = layout.header_row + 1
        try:
            while rows := list(islice(reader, _BATCH_ROWS)):
                if reader.line_num != first_row - layout.header_row - 1 + len(rows):
                    _refuse_open_quote(rows, layout, files.label(name), first_row)
                is_square = set(map(len, rows)) == {len(layout.names)}
                overlong = {} if is_square else _square(rows, len(layout.names), files.label(name), first_row)
                yield Batch(first_row, len(rows), stream.tell(), partial(_plain_column, rows), overlong)
                first_row += len(rows)
        except csv.Error as error:
            raise InputError(
                f"{files.label(name)} cannot be split into cells after row {first_row - 1} ({error}). "
                "Look there for a quotation mark that is never closed.",
                "source",
            ) from error


def _refuse_open_quote(rows: list[list[str]], layout: Layout, label: str, first_row: int) -> None:
    """A cell may hold a line break, but one that holds what looks like whole rows has swallowed them."""
    for number, row in enumerate(rows, first_row):
        for cell in row:
            if any(line.count(layout.delimiter) >= len(layout.names) - 1 for line in cell.splitlines()[1:]):
                raise InputError(f"{label}, row {number}: a quotation mark is never closed. Close it.", "source")


def _square(rows: list[list[str]], width: int, label: str, first_row: int) -> RowFaults:
    """Fill short rows with blanks, and return the long ones, in which no one can tell which cell is which."""
    overlong = {}
    for index, row in enumerate(rows):
        if "".join(row[width:]).strip():
            overlong[index] = InputError(
                f"{label}, row {first_row + index}: there are {len(row)} cells under {width} columns. "
                "Put quotation marks around a value that holds a comma.",
                "source",
            )
        row += [""] * (width - len(row))
    return overlong


def _plain_column(rows: list[list[str]], position: int, chosen: Ints | None) -> Column:
    return Column.of(map(itemgetter(position), rows if chosen is None else map(rows.__getitem__, chosen.tolist())))
