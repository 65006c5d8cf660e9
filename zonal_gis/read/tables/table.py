"""A table of text cells that knows where each came from."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...model.places import Flags, Floats
from ...phrases import listing
from ..sources import IN_MEMORY
from .names import Vocabulary, is_total, name_key
from .numbers import decimal_mark, is_ambiguous, to_number

SHEET = "sheet"
"""The column that is added where several sheets of a workbook hold the same table."""


def categories(texts: Sequence[str] | NDArray[Any]) -> pd.Categorical:
    """An array of text as a column of a `Table`."""
    codes, values = pd.factorize(np.asarray(texts, object))
    return pd.Categorical.from_codes(codes, pd.Index(values, dtype=object))


@dataclass(frozen=True, eq=False)
class Table:
    """The rows below a header. Rows are addressed by position, and errors give their numbers in the file."""

    cells: pd.DataFrame
    """Categorical columns of trimmed text, with unique names. The index is the row's number in the file."""
    name: str
    """What messages call it."""
    origin: str
    """What `inputs` records."""
    option: str | None = None
    usual_mark: str | None = "."
    """The decimal mark to take where no number settles it."""
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def subject(self) -> str:
        """Its name at the start of a sentence."""
        return self.name.capitalize() if self.origin == IN_MEMORY else self.name

    @property
    def columns(self) -> list[str]:
        return list(self.cells.columns)

    def find(self, names: Iterable[str]) -> str | None:
        """The column with the first of these names, whatever its case and punctuation."""
        columns = {name_key(column): column for column in reversed(self.columns)}
        for name in names:
            if name_key(name) in columns:
                return name if name in self.cells else columns[name_key(name)]
        return None

    def roles(self, vocabulary: Vocabulary, required: Sequence[str] = ()) -> dict[str, str]:
        """The column of each role that has one."""
        found = {role: column for role, names in vocabulary.items() if (column := self.find([role, *names]))}
        if missing := [role for role in required if role not in found]:
            raise self.error(
                f"has no column {listing(missing, joint='or')}; its columns are {listing(self.columns)}. "
                f"Give it a header row with {listing(required)}."
            )
        self.refuse_twins(found.values())
        return found

    def refuse_twins(self, columns: Iterable[str]) -> None:
        """Refuse a column that is needed and whose name the header holds twice, over different cells."""
        for column in columns:
            twin = f"{column} (2)"
            if twin in self.cells and (self.texts(twin) != self.texts(column)).any():
                raise self.error(f'has two columns named "{column}". Rename or remove one.')

    def take(self, rows: NDArray[Any]) -> "Table":
        """Some rows, by flags or by position."""
        return replace(self, cells=self.cells.iloc[rows])

    def only(self, columns: Iterable[str]) -> "Table":
        return replace(self, cells=self.cells[list(columns)])

    def with_columns(self, texts: Mapping[str, NDArray[Any]]) -> "Table":
        """The same table with these columns added, or put in place of those that have their names."""
        return replace(self, cells=self.cells.assign(**{name: categories(cells) for name, cells in texts.items()}))

    def codes(self, column: str) -> NDArray[Any]:
        """A number for each row, equal where the cells are."""
        return self.cells[column].array.codes

    def values(self, column: str) -> list[str]:
        """A column's different cells, in the order of their first rows."""
        if column not in self._values:
            cells = self.cells[column].array
            self._values[column] = cells.categories.take(pd.unique(cells.codes)).tolist()
        return list(self._values[column])

    @cached_property
    def _values(self) -> dict[str, list[str]]:
        return {}

    def texts(self, column: str) -> NDArray[Any]:
        return np.asarray(self.cells[column].array.categories, object)[self.codes(column)]

    def map(self, column: str, convert: Callable[[str], Any], dtype: Any = object) -> NDArray[Any]:
        """Each row's cell, converted. Equal cells are converted once."""
        positions, _ = pd.factorize(self.codes(column))
        values = self.values(column)
        return np.fromiter(map(convert, values), dtype, len(values))[positions]

    def filled(self, column: str) -> Flags:
        return np.asarray(self.cells[column].array != "")

    def remarks(self) -> Flags:
        """The rows with a single cell, such as a footnote or a subheading."""
        return np.sum([self.filled(column) for column in self.columns], axis=0) == 1

    def footnotes(self) -> Flags:
        """The remarks that are words rather than an id, and so are no row that was cut short."""
        prose = [self.map(column, lambda text: bool(re.search(r" |^#|^\W+$", text)), bool) for column in self.columns]
        return self.remarks() & np.any(prose, axis=0)

    def totals(self, columns: Iterable[str]) -> Flags:
        """The rows that are labelled as totals in one of these columns."""
        return np.any([np.zeros(len(self), bool), *(self.map(name, is_total, bool) for name in columns)], axis=0)

    def numbers(self, column: str, *, least: float = 0.0, most: float = 1e9, required: bool = False) -> Floats:
        """A column as numbers within a range, with NaN for empty cells unless a number is `required`."""
        mark = self._mark(column)

        def convert(text: str) -> float:
            number = to_number(text, mark)
            if number is None or not (least <= number <= most or (math.isnan(number) and not required)):
                in_range = f" from {least:,.10g} to {most:,.10g}" if number is not None and least > -math.inf else ""
                wanted = f"Give a number{in_range}."
                raise self.cell_error(column, text, wanted)
            return number

        return self.map(column, convert, float)

    def _mark(self, column: str) -> str:
        doubtful = next(filter(is_ambiguous, self.values(column)), None)
        if doubtful is None:
            return "."
        everything = (text for name in self.columns for text in self.cells[name].array.categories)
        mark = decimal_mark(self.values(column)) or decimal_mark(everything) or self.usual_mark
        if mark is None:
            remedy = "That may be a decimal or over a thousand: save the numbers without thousands separators."
            raise self.cell_error(column, doubtful, remedy)
        return mark

    def error(self, predicate: str, option: str | None = None) -> InputError:
        """An error whose subject is the table."""
        return InputError(f"{self.subject} " + predicate, option or self.option)

    def row_name(self, row: int) -> str:
        sheet = f' of sheet "{self.cells[SHEET].iloc[row]}"' if SHEET in self.cells else ""
        return f"row {self.cells.index[row]}{sheet}"

    def row_error(self, row: int, text: str) -> InputError:
        return InputError(f"{self.subject}, {self.row_name(row)}: " + text, self.option)

    def cell_error(self, column: str, text: str, remedy: str) -> InputError:
        """An error about the first row that holds this text in this column."""
        fault = f'cannot be "{text[:60]}"' if text else "is empty"
        return self.row_error(int(np.argmax(self.texts(column) == text)), f"{column} {fault}. " + remedy)
