"""Text files whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re
import warnings
from itertools import islice

import pandas as pd

from ... import limits
from ...errors import InputError
from .header import ROWS_SEARCHED, Known, find_header
from .table import categories

_SEPARATORS = ",;\t|"
_START_CHARACTERS = 120_000
_SPARE_COLUMNS = 3


def read_delimited(text: str, known: Known, name: str) -> tuple[list[str], pd.DataFrame, str]:
    """The header, the rows below it indexed by their numbers, and the separator."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{name} is not a table, or is damaged. Give a CSV, TSV or Excel (.xlsx) file.")
    starts = {separator: _first_rows(text, separator) for separator in _SEPARATORS}
    headers = {separator: find_header(rows, known) for separator, rows in starts.items()}
    separator = max(headers, key=lambda one: headers[one][1])
    position, rows = headers[separator][0], starts[separator]
    if not rows:
        return [], pd.DataFrame(), separator
    header = rows[position]
    width = max(map(len, rows)) + _SPARE_COLUMNS
    if width > limits.COLUMNS or width * text.count("\n") > limits.TABLE_BYTES:
        raise InputError(f"{name} has {width - _SPARE_COLUMNS:,} columns, which is too many. Remove those not needed.")
    cells = _parse(text, separator, width, name).iloc[position + 1 :]
    body = pd.DataFrame({number: categories(column) for number, column in cells.items()}, cells.index + 1)
    _refuse_shifted_rows(body, len(header), separator, name)
    return header, body.iloc[:, : len(header)], separator


def _first_rows(text: str, separator: str) -> list[list[str]]:
    lines = io.StringIO(text[:_START_CHARACTERS])
    return list(islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), ROWS_SEARCHED))


def _parse(text: str, separator: str, width: int, name: str) -> pd.DataFrame:
    # A first line of full width fixes the number of columns, however ragged the rest is.
    data = (separator.join(map(str, range(width))) + "\n" + text).encode(errors="replace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.ParserWarning)
            return pd.read_csv(
                io.BytesIO(data),
                sep=separator,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                index_col=False,
            )
    except pd.errors.ParserError as error:
        if found := re.search(r"fields in line (\d+)", str(error)):
            raise _too_many_cells(name, int(found[1]) - 1, separator) from error
        found = re.search(r"starting at row (\d+)", str(error))
        raise _open_quote(name, int(found[1]) if found else 1) from error


def _refuse_shifted_rows(body: pd.DataFrame, width: int, separator: str, name: str) -> None:
    """A stray separator moves cells into the wrong columns, and a stray quotation mark swallows rows."""
    for number, (_, column) in enumerate(body.items()):
        cells = column.array.categories.tolist()
        if number >= width:
            extra = column.isin([cell for cell in cells if cell.strip()]).to_numpy()
            if extra.any():
                raise _too_many_cells(name, body.index[extra][0], separator)
        swallowed = [cell for cell in cells if "\n" in cell and cell.count(separator) >= max(width - 1, 2)]
        if swallowed and column.isin(swallowed).any():
            raise _open_quote(name, column.isin(swallowed).idxmax())


def _too_many_cells(name: str, row: int, separator: str) -> InputError:
    return InputError(
        f"{name}, row {row}: it has more cells than the header. "
        f"Put quotation marks around any name or number that holds {separator!r}."
    )


def _open_quote(name: str, row: int) -> InputError:
    return InputError(f"{name}, row {row}: a quotation mark is never closed. Close it or remove it.")
