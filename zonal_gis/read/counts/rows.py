"""Which rows of a file hold counts, and which of those the user has chosen."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ...model.places import Flags
from ...phrases import count, listing
from ..tables import Table, name_key
from ..tables.names import id_key
from .columns import side_by_side

_ALL = frozenset({"all", "both", "combined", "bothdirections", "allstops", "allroutes", "alltrips"})


def stacked(table: Table) -> tuple[Table, list[str]]:
    """One pair of ons and offs a row, where a file has a pair for each direction or for each door."""
    label, pairs = side_by_side(table)
    if not pairs:
        return table, []
    columns = [column for pair in pairs.values() for column in pair]
    rest = table.cells.drop(columns=columns)
    parts = [
        rest.assign(**{label: value}, ons=table.texts(ons), offs=table.texts(offs))
        for value, (ons, offs) in pairs.items()
    ]
    note = f"Ons and offs were read for each {label}, from {listing(columns)}."
    return replace(table, cells=pd.concat(parts).astype("category")), [note]


def stop_rows(table: Table, roles: Mapping[str, str]) -> tuple[Table, list[str]]:
    """The rows that hold a stop's counts: no totals, subheadings or footnotes."""
    stops = [roles[role] for role in ("stop_id", "stop_name") if role in roles]
    groups = [roles[role] for role in ("route", "direction", "trip_start", "trip_id", "date") if role in roles]
    counted = (table.filled(roles["ons"]) | table.filled(roles["offs"])) & ~table.remarks()
    notes = []
    for column in groups:
        filled = table.filled(column)
        if filled[: np.argmax(counted) + 1].any() and filled.mean() <= 0.5:
            table = _filled_down(table, column, filled)
            notes.append(f'An empty cell of "{column}" was taken to repeat the one above.')
    totals = ~np.any([table.filled(column) for column in stops], axis=0)
    totals |= ~table.filled(stops[0]) & table.totals(stops)
    for column in (stops[0], *groups):
        all_ = table.map(column, lambda text: name_key(text) in _ALL, bool)
        totals |= table.totals([column]) | (all_ & ~all_.all())
    if (left_out := counted & totals).any():
        rows = f"{count(left_out.sum(), 'row')} of totals or with no stop"
        notes.append(f"In {table.name}, {rows} went unused, starting with {table.row_name(int(left_out.argmax()))}.")
    if not (counted & ~totals).any():
        raise table.error("has no row with both a stop and its ons or offs. Check that its columns are filled in.")
    return table.take(counted & ~totals), notes


def _filled_down(table: Table, column: str, filled: Flags) -> Table:
    """Pivot tables and merged cells give a label only in the first row of its group."""
    above = np.maximum.accumulate(np.where(filled, np.arange(len(table)), 0))
    cells = table.cells.copy()
    cells[column] = table.cells[column].array[above]
    return replace(table, cells=cells)


def chosen_rows(
    table: Table, roles: Mapping[str, str], wanted: Mapping[str, list[str]]
) -> tuple[Table, frozenset[str]]:
    """The rows with the wanted values, and the columns that hold them. A role may stand for its column's name."""
    chosen: set[str] = set()
    for name, values in wanted.items():
        column = table.find([name]) or roles.get(name)
        if column is None:
            raise table.error(
                f'has no column "{name}" to choose rows by. Give {listing(table.columns, 30, "or")}.', "where"
            )
        present = table.values(column)
        allowed: set[str] = set()
        for value in values or [""]:
            found = _matching(value, present)
            if not found:
                among = " among the rows that the other choices leave" if chosen else ""
                choices = listing((f'"{one}"' for one in sorted(present)), 20, "or")
                raise table.error(f'has no row whose {column} is "{value}"{among}. Give {choices}.', "where")
            allowed.update(found)
        table = table.take(table.map(column, allowed.__contains__, bool))
        chosen.add(column)
    return table, frozenset(chosen)


def _matching(value: str, present: list[str]) -> list[str]:
    if value in present:
        return [text for text in present if text.casefold() == value.casefold()]
    same_id = [text for text in present if id_key(text) == id_key(value)]
    return same_id or [text for text in present if name_key(text) == name_key(value) != ""]
