"""Which rows of a file hold counts, and which of those the user has chosen."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ...model.places import Flags, Floats
from ...phrases import listing
from ..tables import Table, name_key
from ..tables.names import id_key, is_total
from ..tables.numbers import MISSING, to_number
from ..tables.typed import cell_text
from .columns import side_by_side
from .counts import SetAside
from .riders import read_riders

_ALL = frozenset({"all", "both", "combined", "bothdirections", "allstops", "allroutes", "alltrips"})
_BARE_TOTAL = re.compile(r"(sub|grand)?totals?")
_ROUNDED = re.compile(r"\d(?:[.,](\d*))?E\+?(\d\d)", re.IGNORECASE)


def stacked(table: Table) -> tuple[Table, list[str]]:
    """One pair of ons and offs a row, where a file has a pair for each direction or for each door."""
    label, pairs = side_by_side(table)
    if not pairs:
        return table, []
    columns = [column for pair in pairs.values() for column in pair]
    rest = table.only(name for name in table.columns if name not in columns)
    if label == "door":
        ons, offs = zip(*pairs.values(), strict=True)
        note = f"The ons and offs of each door were added, from {listing(columns)}."
        return rest.with_columns({"ons": _added(table, ons), "offs": _added(table, offs)}), [note]
    parts = [
        rest.cells.assign(direction=value, ons=table.texts(ons), offs=table.texts(offs))
        for value, (ons, offs) in pairs.items()
    ]
    note = f"Ons and offs were read for each direction, from {listing(columns)}."
    return replace(table, cells=pd.concat(parts).astype("category")), [note]


def _added(table: Table, columns: tuple[str, ...]) -> np.ndarray:
    """The sum of some columns as text, which is empty where none of them holds a count."""
    sums = sum(read_riders(table, column)[0] for column in columns)
    positions, values = pd.factorize(
        np.where(np.any([_holds_count(table, name) for name in columns], axis=0), sums, -1)
    )
    # An exponent keeps 1.234 from being read as over a thousand.
    return np.array([cell_text(float(value)) + "e0" if value >= 0 else "" for value in values], object)[positions]


def stop_rows(
    table: Table, roles: Mapping[str, str], unused: Mapping[str, Flags]
) -> tuple[Table, list[SetAside], list[str]]:
    """The rows that hold a stop's counts, the account of the others, and notes. `unused` are known not to."""
    stops = [roles[role] for role in ("stop_id", "stop_name") if role in roles]
    groups = [roles[role] for role in ("route", "direction", "trip_start", "trip_id", "date") if role in roles]
    counted = (_holds_count(table, roles["ons"]) | _holds_count(table, roles["offs"])) & ~table.remarks()
    notes = []
    for column in groups if not unused else ():
        filled = table.filled(column)
        if filled[: np.argmax(counted) + 1].any() and filled.mean() <= 0.5:
            table = _filled_down(table, column, filled)
            notes.append(f'An empty cell of "{column}" was taken to repeat the one above.')
    totals = ~table.filled(stops[0]) & table.totals(stops)
    for column in (stops[0], *groups):
        all_ = table.map(column, lambda text: name_key(text) in _ALL, bool)
        totals |= table.totals([column]) | (all_ & ~all_.all())
    ons = _rough_ons(table, roles)
    worded = table.map(stops[0], lambda text: is_total(text) and not _BARE_TOTAL.fullmatch(name_key(text)), bool)
    if "stop_id" not in roles and not _add_up(ons, totals)[worded & (ons > 0)].any():
        totals &= ~worded  # A stop may be named for a shop, such as Total Wine.
    nameless = ~np.any([table.filled(column) for column in stops], axis=0)
    totals |= nameless & _add_up(np.where(counted, ons, 0), nameless | totals)
    reasons = {"hold no count": ~counted, "are totals of other rows": totals, "name no stop": nameless}
    kept = np.ones(len(table), bool)
    account: list[SetAside] = []
    for reason, flags in (*unused.items(), *reasons.items()):
        remedy = f'Fill in their "{stops[0]}".' if reason == "name no stop" else ""
        account += SetAside.of(flags & kept, ons * kept, reason, remedy)
        kept &= ~flags
    if not kept.any():
        raise table.error("has no row with both a stop and its ons or offs. Check that its columns are filled in.")
    return table.take(kept), account, notes


def _holds_count(table: Table, column: str) -> Flags:
    return table.map(column, lambda text: text.casefold() not in MISSING, bool)


def _rough_ons(table: Table, roles: Mapping[str, str]) -> Floats:
    """The ons of rows that may never be used, and whose faults must therefore raise nothing."""
    return np.nan_to_num(table.map(roles["ons"], lambda text: to_number(text) or 0, float)).clip(0, 1e9)


def _add_up(ons: Floats, breaks: Flags) -> Flags:
    """Which of the breaks among the stops' rows hold the sum of the rows above or below, or of them all."""
    sums = np.cumsum(np.where(breaks, 0, ons))
    blocks = np.diff([0, *sums[breaks], sums[-1]])
    found = np.zeros(len(ons), bool)
    beside = np.isclose(ons[breaks], blocks[:-1], 0.02) | np.isclose(ons[breaks], blocks[1:], 0.02)
    found[breaks] = beside | (ons[breaks].sum() >= 0.98 * sums[-1])
    return found


def _filled_down(table: Table, column: str, filled: Flags) -> Table:
    """Pivot tables and merged cells give a label only in the first row of its group."""
    above = np.maximum.accumulate(np.where(filled, np.arange(len(table)), 0))
    return table.with_columns({column: table.texts(column)[above]})


def rounded_id(table: Table, column: str) -> str | None:
    """An id such as 4.9E+11, whose last digits a spreadsheet has lost, if the column holds one."""
    found = (_ROUNDED.fullmatch(text) for text in table.values(column) if "+" in text)
    return next((match[0] for match in found if match and len(match[1] or "") < int(match[2]) - 3), None)


def chosen_rows(
    table: Table, roles: Mapping[str, str], wanted: Mapping[str, list[str]]
) -> tuple[Table, list[SetAside], frozenset[str]]:
    """The rows with the wanted values, the account of the others, and the columns that hold those values.

    A role may stand for its column's name.
    """
    chosen: set[str] = set()
    kept = np.ones(len(table), bool)
    for name, values in wanted.items():
        column = table.find([name]) or roles.get(name)
        if column is None:
            raise table.error(
                f'has no column "{name}" to choose rows by. Give {listing(table.columns, 30, "or")}.', "where"
            )
        present = table.only([column]).take(kept).values(column)
        allowed: set[str] = set()
        for value in values or [""]:
            found = _matching(value, present)
            if not found:
                among = " among the rows that the other choices leave" if chosen else ""
                choices = listing((f'"{text}"' for text in sorted(present)), 20, "or")
                raise table.error(f'has no row whose {column} is "{value}"{among}. Give {choices}.', "where")
            allowed.update(found)
        kept &= table.map(column, allowed.__contains__, bool)
        chosen.add(column)
    return table.take(kept), [*SetAside.of(~kept, _rough_ons(table, roles), "were not chosen")], frozenset(chosen)


def _matching(value: str, present: list[str]) -> list[str]:
    if value in present:
        return [text for text in present if text.casefold() == value.casefold()]
    same_id = [text for text in present if id_key(text) == id_key(value)]
    return same_id or [text for text in present if name_key(text) == name_key(value) != ""]
