"""Splitting a feed's file into cells, a batch of rows at a time.

pyarrow splits a large, well-formed file. The csv module splits any other, and decides what an odd row means.
"""

import codecs
import csv
import io
import re
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from operator import itemgetter
from typing import IO, Any, TypeVar

import numpy as np

from ...errors import InputError
from ...model.places import Ints
from ...phrases import listing
from ..tables.decoding import encoding_of
from .files import FeedFiles
from .table import Column

BLOCK_BYTES = 2**21
_BATCH_ROWS = 2000
_HEAD_BYTES = 2**16
_HEAD_LINES = 20
_LINE_END = re.compile(rb"\r\n|\r|\n")

Item = TypeVar("Item")


class Irregular(Exception):
    """pyarrow may not split this file as the csv module would."""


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
    first_row: int
    size: int
    bytes_read: int
    column: Callable[[int, Ints | None], Column]
    """The cells at a position in each row, or in some of the rows, with their values not yet trimmed."""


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
                if set(map(len, rows)) != {len(layout.names)}:
                    _square(rows, len(layout.names), files.label(name), first_row)
                yield Batch(first_row, len(rows), stream.tell(), partial(_plain_column, rows))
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


def _square(rows: list[list[str]], width: int, label: str, first_row: int) -> None:
    """Fill short rows with blanks. In a long row, no one can tell which cell is which."""
    for number, row in enumerate(rows, first_row):
        if "".join(row[width:]).strip():
            raise InputError(
                f"{label}, row {number}: there are {len(row)} cells under {width} columns. "
                "Put quotation marks around a value that holds a comma.",
                "source",
            )
        row += [""] * (width - len(row))


def _plain_column(rows: list[list[str]], position: int, chosen: Ints | None) -> Column:
    return Column.of(map(itemgetter(position), rows if chosen is None else map(rows.__getitem__, chosen.tolist())))


def arrow_batches(files: FeedFiles, name: str, layout: Layout, positions: Sequence[int]) -> Generator[Batch]:
    """The same batches, several times as fast, or `Irregular`."""
    try:
        import pyarrow
        import pyarrow.csv
    except ImportError as error:
        raise Irregular from error
    if layout.encoding != "utf-8-sig":
        raise Irregular
    names = [str(position) for position in range(len(layout.names))]
    options = (
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2 * BLOCK_BYTES),
        pyarrow.csv.ParseOptions(delimiter=layout.delimiter, ignore_empty_lines=False),
        pyarrow.csv.ConvertOptions(
            include_columns=[names[position] for position in positions],
            column_types=dict.fromkeys(names, pyarrow.binary()),
        ),
    )

    def split(block: bytes) -> tuple[Any, int]:
        try:
            cells = pyarrow.csv.read_csv(pyarrow.BufferReader(block), *options, pyarrow.system_memory_pool())
        except pyarrow.ArrowInvalid as error:
            raise Irregular from error
        if b'"' in block and cells.num_rows != block.count(b"\n") + (not block.endswith(b"\n")):
            raise Irregular
        return cells, len(block)

    first_row, bytes_read = layout.header_row + 1, 0
    with files.open(name) as stream, ThreadPoolExecutor(1) as unpacker, ThreadPoolExecutor(1) as splitter:
        for cells, size in _ahead(map(split, _ahead(_blocks(stream, layout.header_row), unpacker)), splitter):
            bytes_read += size
            yield Batch(first_row, cells.num_rows, bytes_read, partial(_arrow_column, cells))
            first_row += cells.num_rows


def _ahead(items: Iterator[Item], worker: ThreadPoolExecutor) -> Iterator[Item]:
    """The same items. The worker makes the next while this one is used."""
    following = worker.submit(next, items, None)
    while (item := following.result()) is not None:
        following = worker.submit(next, items, None)
        yield item


def _blocks(stream: IO[bytes], skipped_rows: int) -> Iterator[bytes]:
    """Whole rows."""

    def read() -> bytes:
        return stream.read(BLOCK_BYTES) + stream.readline(BLOCK_BYTES)

    block = b"".join(_LINE_END.split(read(), skipped_rows)[skipped_rows:])
    while block:
        yield block
        ends_row, block = block.endswith(b"\n"), read()
        if block and not ends_row:
            raise Irregular


def _arrow_column(cells: Any, position: int, chosen: Ints | None) -> Column:
    import pyarrow

    column = cells.column(str(position))
    if chosen is not None:
        rows = pyarrow.py_buffer(chosen.astype(np.int64))
        column = column.take(pyarrow.Array.from_buffers(pyarrow.int64(), len(chosen), [None, rows]))
    encoded = column.dictionary_encode().combine_chunks()
    joined = b"\n".join(encoded.dictionary.to_pylist())
    if b'"' in joined:
        raise Irregular
    codes = np.frombuffer(encoded.indices.buffers()[1], np.int32, len(encoded), 4 * encoded.offset)
    return Column(codes, joined.decode(errors="surrogateescape").split("\n"))
