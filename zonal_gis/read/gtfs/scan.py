"""Reading the rows and columns of a feed's file that are wanted, without holding the rest."""

from collections.abc import Container, Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...model.places import Flags
from ...progress import Progress, silent
from .batches import Batch, Layout, plain_batches
from .fast_batches import Irregular, fast_batches
from .files import REQUIRED, FeedFiles
from .table import Column, FeedTable, GrowingColumn, RowFaults, Tally

FAST_BYTES = 2**14
"""A smaller file is split sooner by the csv module."""


def scan(
    files: FeedFiles,
    name: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    only: Container[str] | None = None,
    skip: Container[str] | None = None,
    tally: Sequence[str] = (),
    keep_overlong: bool = False,
    progress: Progress = silent,
) -> FeedTable:
    """One file's cells as trimmed text. An optional file that is missing or empty has no rows.

    The first required column is the key: a row is kept if its key is not blank, is in `only` where that is given, and
    is not in `skip`. The values of the `tally` columns are counted over all rows. A kept row with too many cells is
    an error, unless `keep_overlong` leaves that to the caller.
    """
    layout = Layout.of(files, name, required) if name in files else None
    if layout is None:
        if name in REQUIRED:
            raise InputError(f"{files.label(name)} is empty. Get the feed again.", "source")
        return FeedTable(files.label(name), {}, np.zeros(0, np.intp))
    positions = {column: layout.names.index(column) for column in (*required, *optional) if column in layout.names}
    job = _Scan(files, name, positions, only, skip, tally, keep_overlong, progress)
    if files.members[name].size >= FAST_BYTES:
        with suppress(Irregular):
            return job.table(fast_batches(files, name, layout))
    return job.table(plain_batches(files, name, layout))


@dataclass(frozen=True)
class _Scan:
    """What to keep of one file."""

    files: FeedFiles
    name: str
    positions: dict[str, int]
    only: Container[str] | None
    skip: Container[str] | None
    tally: Sequence[str]
    keep_overlong: bool
    progress: Progress

    def table(self, batches: Generator[Batch]) -> FeedTable:
        key = next(iter(self.positions))
        columns = {name: GrowingColumn() for name in self.positions}
        tallies = {name: Tally() for name in self.tally}
        row_numbers = [np.zeros(0, np.int32)]
        overlong: RowFaults = {}
        with closing(batches):
            for batch in batches:
                whole = {name: self._trimmed(batch.column(self.positions[name], None)) for name in {key, *self.tally}}
                for name, tally in tallies.items():
                    tally.add(whole[name])
                kept = np.flatnonzero(self._wanted(whole[key]))
                for index in np.flatnonzero(np.isin(kept, list(batch.overlong))).tolist() if batch.overlong else ():
                    if not self.keep_overlong:
                        raise batch.overlong[kept[index]]
                    overlong[sum(map(len, row_numbers)) + index] = batch.overlong[kept[index]]
                if kept.size:
                    row_numbers.append((batch.first_row + kept).astype(np.int32))
                    some = None if kept.size == batch.size else kept
                    for name, column in columns.items():
                        ready = whole.get(name) if some is None else None
                        column.add(ready or self._trimmed(batch.column(self.positions[name], some)))
                self.progress(min(batch.bytes_read / self.files.members[self.name].size, 1), f"Reading {self.name}")
        whole = {name: columns.pop(name).whole() for name in self.positions}
        return FeedTable(self.files.label(self.name), whole, np.concatenate(row_numbers), tallies, overlong)

    def _wanted(self, keys: Column) -> Flags:
        flags = np.fromiter(map(bool if self.only is None else self.only.__contains__, keys.values), bool)
        if self.skip is not None:
            flags &= ~np.fromiter(map(self.skip.__contains__, keys.values), bool)
        return flags[keys.codes]

    def _trimmed(self, column: Column) -> Column:
        values = column.values if "".join(column.values).isascii() else map(self._decoded, column.values)
        return Column(column.codes, list(map(str.strip, values)))

    def _decoded(self, value: str) -> str:
        """Bytes that are not UTF-8 arrive as surrogates, and are read in the feed's code page."""
        try:
            value.encode()
        except UnicodeEncodeError:
            return value.encode(errors="surrogateescape").decode(self.files.code_page, errors="replace")
        return value
