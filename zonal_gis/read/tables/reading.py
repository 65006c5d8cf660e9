"""From a path or a DataFrame to a `Table`."""

import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import TypeAlias

import numpy as np
import pandas as pd

from ... import limits
from ...errors import InputError
from ..gis import read_layer
from ..sources import IN_MEMORY, is_layer
from .decoding import decode, is_guess
from .delimited import read_delimited
from .header import Known, unique_names
from .names import Vocabulary, name_key, unguarded
from .table import Table, categories
from .typed import read_frame, read_workbook

TableSource: TypeAlias = str | os.PathLike[str] | pd.DataFrame
"""A file's path, QGIS's ``path|layername=x``, or a DataFrame."""

_UNSEEN = re.compile(r"[\x00-\x1f\ufeff\u200b]+")
_UNITS = re.compile(r"[(\[].*[)\]]|-*")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_table(
    source: object, option: str | None = None, known: Vocabulary | Known | None = None, *, members: Sequence[str] = ()
) -> Table:
    """Read a CSV, TSV or Excel file, a layer's attributes or a DataFrame, as cells of text.

    Parameters
    ----------
    source
        A path, QGIS's ``path|layername=x``, or a DataFrame.
    option
        The field of `Request` that errors blame.
    known
        The names of the columns that are looked for, or a test of a name. They show which row is the header.
    members
        Where `source` is a folder, or a zip of several files: the first of these that it holds is read.
    """
    try:
        if isinstance(source, pd.DataFrame):
            return _table(*read_frame(source), "the table", IN_MEMORY, option)
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"A {type(source).__name__} is not a table. Give a file's path or a DataFrame.")
        if is_layer(source):
            layer = read_layer(source, option)
            return _table(*read_frame(layer.attributes), layer.name, layer.origin, option)
        return _read_file(os.fspath(source), option, known if callable(known) else _known(known or {}), members)
    except InputError as error:
        error.option = option
        raise


def read_bytes(path: Path, option: str | None = None) -> bytes:
    """A user's file, unless it is missing, unreadable or too large."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the file itself.", option)
        _refuse_large(path.stat().st_size, path.name)
        return path.read_bytes()
    except InputError:
        raise
    except (FileNotFoundError, ValueError) as error:
        raise InputError(f"{path} does not exist. Check its name and folder.", option) from error
    except OSError as error:
        remedy = "If it is open in another program, close it."
        raise InputError(f"{path} cannot be read ({error.strerror}). {remedy}", option) from error


def _known(vocabulary: Vocabulary) -> Known:
    keys = {name_key(name) for role, names in vocabulary.items() for name in (role, *names)}
    return lambda cell: name_key(cell) in keys


def _read_file(origin: str, option: str | None, known: Known, members: Sequence[str]) -> Table:
    path = Path(origin)
    path = next((path / member for member in members if os.path.isfile(path / member)), path)
    data, name = read_bytes(path), path.name
    data = _unpacked(data, name, members)
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{name} is an old or password-protected Excel file. Save it as plain .xlsx or CSV.")
    if data.startswith(b"PK\3\4"):
        header, body, notes = read_workbook(data, known, name)
        return _table(header, body, name, origin, option, ".", notes)
    text, encoding = decode(data)
    header, body, separator = read_delimited(text, known, name)
    notes = [f"{name} is not UTF-8 and was read as {encoding}; if names look wrong, save it as UTF-8."]
    mark = "." if separator == "," else None
    return _table(header, body, name, origin, option, mark, notes if is_guess(encoding) else [])


def _unpacked(data: bytes, name: str, members: Sequence[str]) -> bytes:
    """The table inside a zip or gzip file. A workbook stays as it is."""
    try:
        if data.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(data)) as packed:
                _refuse_large(packed.seek(limits.TABLE_BYTES + 1), name)
            return gzip.decompress(data)
        if not data.startswith(b"PK\3\4"):
            return data
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            files = [file for file in archive.infolist() if not file.is_dir() and "__MACOSX" not in file.filename]
            named = ([file for file in files if PurePosixPath(file.filename).name == member] for member in members)
            files = next(filter(None, named), files)
            _refuse_large(sum(file.file_size for file in files), name)
            if len(files) == 1:
                return _unpacked_member(archive, files[0], name)
            if not any(file.filename.startswith("xl/") for file in files):
                raise InputError(f"{name} is neither one table nor an Excel workbook. Give a CSV or .xlsx file.")
            return data
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{name} is damaged or needs a password. Save it again as CSV or .xlsx.") from error


def _unpacked_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    data = archive.read(member)
    if data.startswith(b"PK\3\4"):
        raise InputError(f"{name} holds a workbook or another zip. Unpack it first.")
    return data


def _refuse_large(size: int, name: str) -> None:
    if size > limits.TABLE_BYTES:
        raise InputError(
            f"{name} holds more than the {limits.TABLE_BYTES / 2**30:g} GB that a table may. "
            "Export only the routes and dates that you need."
        )


def _table(
    header: list[str],
    body: pd.DataFrame,
    name: str,
    origin: str,
    option: str | None,
    mark: str | None = ".",
    notes: list[str] | None = None,
) -> Table:
    """Trim the cells, and drop empty rows, a row of units, repeats of the header, and empty columns with no name."""
    columns = {}
    empty, repeats = np.ones(len(body), bool), np.zeros(len(body), int)
    for title, given, (_, column) in zip(unique_names(header), header, body.items(), strict=True):
        cells = _trimmed(column.array)
        blank = np.asarray(cells == "")
        if given.strip() or not blank.all():
            columns[title] = cells
            empty &= blank
            repeats += np.asarray(cells == given.strip()) & ~blank
    frame = pd.DataFrame(columns, index=body.index)[~empty & (repeats <= max(1, len(columns) // 2))]
    if len(frame) and all(map(_UNITS.fullmatch, frame.iloc[0])):
        frame = frame.iloc[1:]
    table = Table(frame, name, origin, option, mark, tuple(notes or ()))
    if frame.empty:
        raise table.error("has no rows. Give a table with a header and at least one row below it.")
    return table


def _trimmed(cells: pd.Categorical) -> pd.Categorical:
    texts = [_UNSEEN.sub(" ", unguarded(text.lstrip(" "))).strip() for text in cells.categories.tolist()]
    return categories([*texts, ""])[cells.codes]
