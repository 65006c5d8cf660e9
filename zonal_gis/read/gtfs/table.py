"""A feed's file in memory: columns of text, in which each distinct value is held, and parsed, once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, KeysView, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ...errors import InputError
from ...model.places import Floats, Ints

RowFaults = dict[int, InputError]
"""By row of a table: why it cannot be read."""


def _numbering() -> dict[str, int]:
    """Gives each value a number when it is first looked up."""
    return defaultdict(count().__next__)


@dataclass(frozen=True, eq=False)
class Column:
    """A column of text, as its distinct values and each row's choice among them."""

    codes: NDArray[np.integer[Any]]
    """For each row, the index of its value in `values`."""
    values: Sequence[str]

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Column":
        indices = _numbering()
        return cls(np.fromiter(map(indices.__getitem__, cells), np.int32), list(indices))

    def map(self, parse: Callable[[str], Any], dtype: DTypeLike = float) -> NDArray[Any]:
        """Each row's value, parsed."""
        return np.fromiter(map(parse, self.values), dtype, len(self.values))[self.codes]

    def __getitem__(self, row: int) -> str:
        return self.values[self.codes[row]]

    def __iter__(self) -> Iterator[str]:
        return map(self.values.__getitem__, self.codes.tolist())


class GrowingColumn:
    """A column that is put together from batches, in the fewest bytes."""

    def __init__(self) -> None:
        self._indices = _numbering()
        self._codes = [np.zeros(0, np.uint8)]

    def add(self, batch: Column) -> None:
        indices = np.fromiter(map(self._indices.__getitem__, batch.values), np.intp, len(batch.values))
        self._codes.append(indices.astype(np.min_scalar_type(len(self._indices)))[batch.codes])

    def whole(self) -> Column:
        return Column(np.concatenate(self._codes), list(self._indices))


class Tally:
    """How often each value stands in a column that comes in batches."""

    def __init__(self) -> None:
        self._indices = _numbering()
        self._rows = np.zeros(0)

    def add(self, batch: Column) -> None:
        indices = np.fromiter(map(self._indices.__getitem__, batch.values), np.intp, len(batch.values))
        if len(self._indices) > len(self._rows):
            self._rows = np.append(self._rows, np.zeros(len(self._indices)))
        np.add.at(self._rows, indices, np.bincount(batch.codes).astype(float))

    @property
    def values(self) -> KeysView[str]:
        return self._indices.keys()

    def counts(self) -> dict[str, float]:
        return dict(zip(self._indices, self._rows.tolist(), strict=False))


@dataclass(frozen=True, eq=False)
class FeedTable:
    """The rows and columns that were kept of one file."""

    label: str
    columns: Mapping[str, Column]
    row_numbers: Ints
    """As a spreadsheet would show them."""
    tallies: Mapping[str, Tally] = field(default_factory=dict)
    """For some columns, how often each value stands in the whole file, rows that were not kept included."""
    overlong: RowFaults = field(default_factory=dict)
    """The rows that have more cells than the header, so that any of their cells may be another column's."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __getitem__(self, name: str) -> Column:
        """A column; one that the file lacks is blank."""
        return self.columns.get(name) or Column(np.zeros(len(self), np.uint8), [""])

    def rows(self, *names: str) -> Iterator[tuple[str, ...]]:
        return zip(*(self[name] for name in names), strict=True)

    def fault(self, row: int, name: str, wanted: str) -> InputError:
        """The error for a cell that does not hold what it should."""
        value = self[name][row][:60]
        found = f'"{value}"' if value else "blank"
        return InputError(
            f"{self.label}, row {self.row_numbers[row]}: {name} is {found}. Change it to {wanted}.", "source"
        )

    def parsed(self, name: str, parse: Callable[[str], float], wanted: str, faults: RowFaults) -> Floats:
        """A column in which every cell should parse to a finite number. Each row that does not is added to `faults`."""
        numbers = self[name].map(parse)
        for row in np.flatnonzero(~np.isfinite(numbers)).tolist():
            faults.setdefault(row, self.fault(row, name, wanted))
        return numbers


def grouped(codes: NDArray[Any], ranks: NDArray[Any]) -> tuple[Ints | slice, Ints]:
    """The order that sorts rows by code and then by rank, and where each code's rows then begin and the last end."""
    same = codes[1:] == codes[:-1]
    in_order = (codes[1:] >= codes[:-1]).all() and (ranks[1:] >= ranks[:-1])[same].all()
    return slice(None) if in_order else np.lexsort((ranks, codes)), np.append(0, np.cumsum(np.bincount(codes)))
