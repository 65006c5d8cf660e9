"""Sources whose cells have types: workbooks and DataFrames."""

import datetime
import io
import warnings
from numbers import Real

import numpy as np
import pandas as pd

from ...errors import InputError
from .header import ROWS_SEARCHED, Known, find_header
from .table import SHEET


def cell_text(value: object) -> str:
    """A cell as a CSV file would hold it."""
    if isinstance(value, str):
        return value
    if value is None or value is pd.NaT or value is pd.NA or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, datetime.datetime) and value.year <= 1900:
        value = value - datetime.datetime(1899, 12, 30 if value.year < 1900 and value.day == 30 else 31)
    if isinstance(value, datetime.timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, datetime.datetime):
        return value.strftime("%Y-%m-%d %H:%M:%S").removesuffix(" 00:00:00")
    return str(value).removesuffix(".0") if isinstance(value, Real) else str(value)


def read_frame(frame: pd.DataFrame) -> tuple[list[str], pd.DataFrame]:
    """The header, and the rows numbered from 1. A named index counts as columns, and geometry does not."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = pd.DataFrame(frame).reset_index(allow_duplicates=True)
    columns = [(name, column) for name, column in frame.items() if column.dtype.name != "geometry"]
    body = pd.DataFrame({number: _as_text(column) for number, (_, column) in enumerate(columns)})
    body.index = body.index + 1
    return [cell_text(name) for name, _ in columns], body


def _as_text(column: pd.Series) -> pd.Categorical:
    if column.dtype == object:
        return pd.Categorical([cell_text(value) for value in column])
    codes, values = pd.factorize(column)
    return pd.Categorical(np.array([*map(cell_text, values), ""], object)[codes])


def read_workbook(data: bytes, known: Known, name: str) -> tuple[list[str], pd.DataFrame, list[str]]:
    """The header, the rows and notes, from the sheet that fits best and any others with the same header."""
    sheets = _sheets(data, name)
    found = {title: find_header(rows[:ROWS_SEARCHED], known) for title, rows in sheets.items()}
    if not found:
        return [], pd.DataFrame(), []
    headers = {title: _trimmed(sheets[title][position]) for title, (position, _) in found.items()}
    best = max(found, key=lambda title: (found[title][1][0], len(sheets[title])))
    header = headers[best]
    alike = [title for title in sheets if headers[title] == header]
    rows: list[list[str]] = []
    numbers: list[int] = []
    for title in alike:
        first = found[title][0] + 1
        rows += [[*(row + [""] * len(header))[: len(header)], title] for row in sheets[title][first:]]
        numbers += range(first + 1, len(sheets[title]) + 1)
    body = pd.DataFrame(rows, index=numbers, columns=range(len(header) + 1)).astype("category")
    unread = len(sheets) - len(alike)
    titles = ", ".join(f'"{title}"' for title in alike)
    notes = [f"Of the sheets of {name}, only {titles} was read."] if unread else []
    if len(alike) == 1:
        return header, body.iloc[:, :-1], notes
    return [*header, SHEET], body[[any(row[:-1]) for row in rows]], notes


def _trimmed(header: list[str]) -> list[str]:
    cells = [cell.strip() for cell in header]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _sheets(data: bytes, name: str) -> dict[str, list[list[str]]]:
    """The visible sheets that hold anything."""
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions, which hold no cells.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()
                    sheets[sheet.title] = [list(map(cell_text, row)) for row in sheet.iter_rows(values_only=True)]
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise.
        raise InputError(f"{name} is damaged, or is not an Excel workbook. Save it again as .xlsx or CSV.") from error
    return {title: rows for title, rows in sheets.items() if any(map(any, rows))}
