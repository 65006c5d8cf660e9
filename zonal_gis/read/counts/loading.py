"""Reading a file of counts once, for any corridor and any period."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from ...errors import InputError
from ...messages import Remedy
from ...phrases import listing
from ...request import COUNT_ROLES
from ..tables import Table, TableSource, name_key, read_table
from ..tables.names import id_key
from ..tables.table import categories
from ..tables.typed import cell_text
from .columns import guess_roles, require_roles
from .counts import Counts
from .labels import choice_columns
from .names import is_known, name_words
from .riders import days_column, is_hourly, read_riders, trips_a_row
from .rows import chosen_rows, rounded_id, stacked, stop_rows
from .standards import FILES, Standard, added_trips, by_standard, date_ranges
from .times import read_clock, read_days, with_unix_times

Where = Mapping[str, str | float | Iterable[str | float]]
"""For a column's name, the value that its rows must have, or several."""

_LABELS = {"stop": "stop_id", "name": "stop_name", "route": "route", "trip": "trip_id"}
_MOST_HOURS = 24 * 366
_MOST_CHOICES = 500


@dataclass(frozen=True)
class CountsLayout:
    """What a form needs to offer the options of a file of counts."""

    columns: tuple[str, ...]
    roles: dict[str, str]
    """The column that was found for each of `COUNT_ROLES` that has one."""
    values: dict[str, tuple[str, ...]]
    """The values of each column that is worth choosing rows by."""


def describe_counts(source: TableSource) -> CountsLayout:
    """The columns of a file of counts, their likely roles, and the values by which its rows may be chosen."""
    table = read_table(source, "counts", is_known, members=FILES)
    standard, roles = _understood(table, source, {})
    read = standard.table
    labels = [roles[role] for role in ("route", "direction") if role in roles] + choice_columns(read, roles)
    values = {column: tuple(sorted(filter(None, read.values(column)))) for column in labels}
    return CountsLayout(
        tuple(table.columns),
        {role: roles[role] for role in COUNT_ROLES if roles.get(role) in table.columns},
        {column: found for column, found in values.items() if 1 < len(found) <= _MOST_CHOICES},
    )


def load_counts(
    source: TableSource | Table,
    *,
    columns: Mapping[str, str] | None = None,
    where: Where | None = None,
    hours: float | None = None,
) -> Counts:
    """Read a file of counts once, for `read_counts` to use on several corridors. The options are that function's."""
    given = {role: "".join(names[:1]) for role, names in _texts(columns, "columns").items()}
    wanted = _texts(where, "where")
    _check_hours(hours)
    table = source if isinstance(source, Table) else read_table(source, "counts", is_known, members=FILES)
    standard, roles = _understood(table, source, given)
    require_roles(standard.table, roles)
    table, not_counts, notes = stop_rows(standard.table, roles, standard.unused)
    table, not_chosen, chosen = chosen_rows(table, roles, wanted)
    roles, lost_ids = _with_whole_ids(table, roles)
    table, ranges = with_unix_times(table, roles), date_ranges(table)
    dates, weekdays, date_column = (*ranges[:2], None) if ranges else read_days(table, roles)
    times = read_clock(table, roles, given, dates)
    roles = times.roles | ({"date": date_column} if date_column else {})
    (ons, no_ons), (offs, no_offs) = (read_riders(table, roles[role]) for role in ("ons", "offs"))
    factor, reading = trips_a_row(table, roles, standard.roles | given, ons)
    if ranges and "total" in name_words(roles["ons"]):
        factor, reading = factor / ranges[2], [*reading, f'"{roles["ons"]}" was divided by the days that it covers.']
    elif days := days_column(table, roles):
        factor = factor / np.fmax(table.numbers(days), 1)
        reading = [*reading, f'"{roles["ons"]}" was divided by "{days}", as a total over so many days.']
    if is_hourly(roles["ons"]) and "span" in roles:
        factor = factor * np.nan_to_num((times.columns["ends"] - times.columns["begins"]) / 60, nan=1)
    rows = pd.DataFrame(
        {name: _labels(table, roles.get(role)) for name, role in _LABELS.items()}
        | {"direction": _directions(table, roles.get("direction")), "date": dates, "weekdays": weekdays}
        | {"ons": ons * factor, "offs": offs * factor, "zeroed": no_ons | no_offs, "added": added_trips(table)}
        | times.columns
    )
    used = [f'"{roles[role]}" as {role}' for role in COUNT_ROLES if roles.get(role, role) != role and role != "trips"]
    guesses = [f"The columns of {table.name} were read with {listing(used, None)}."] if used else []
    where_given = {name: values[0] if len(values) == 1 else values for name, values in wanted.items()}
    options = {"columns": given, "where": where_given, "count_hours": hours}
    return Counts(
        table,
        rows,
        roles,
        chosen,
        hours and float(hours),
        (*table.notes, *guesses, *standard.notes, *lost_ids, *reading, *times.notes, *notes),
        {"counts": table.origin} | {name: value for name, value in options.items() if value},
        (*not_counts, *not_chosen),
        times.in_utc,
    )


def _understood(table: Table, source: object, given: Mapping[str, str]) -> tuple[Standard, dict[str, str]]:
    """The table with one pair of ons and offs a row, and its roles. The user's word outranks a standard's."""
    standard = by_standard(table, source)
    fixed = dict(standard.roles)
    if given.keys() & {"ons", "offs"}:
        fixed = {role: column for role, column in fixed.items() if role not in ("ons", "offs")}
    elif "ons" not in fixed:
        rows = len(standard.table)
        standard.table, standard.notes = stacked(standard.table)
        copies = len(standard.table) // rows
        standard.unused = {reason: np.tile(flags, copies) for reason, flags in standard.unused.items()}
    return standard, guess_roles(standard.table, fixed | dict(given))


def _with_whole_ids(table: Table, roles: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """The roles without any column of ids that a spreadsheet has rounded, and notes. Another must stand in for it."""
    kept, notes = dict(roles), []
    for role, stand_ins in {"stop_id": {"stop_name"}, "trip_id": {"trip_start", "stop_time"}}.items():
        if role in roles and (example := rounded_id(table, roles[role])):
            fault = f'has ids such as {example} in "{roles[role]}": a spreadsheet has rounded them'
            if stand_ins.isdisjoint(roles):
                raise table.error(f"{fault}, and their last digits are lost. Export it again with that column as text.")
            notes.append(f"{table.subject} {fault}, so that column was not used.")
            kept[f"rounded_{role}"] = kept.pop(role)
    return kept, notes


def _texts(pairs: Where | None, option: str) -> dict[str, list[str]]:
    if not isinstance(pairs, Mapping | None):
        raise InputError(f'{option} cannot be {pairs!r}. Give names and values, as in {{"route": "7"}}.', option)
    return {
        str(name).strip(): [
            cell_text(item).strip()
            for item in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])
        ]
        for name, value in (pairs or {}).items()
    }


def _check_hours(hours: object) -> None:
    if hours is not None and (
        isinstance(hours, bool) or not isinstance(hours, Real) or not 0.01 <= float(hours) <= _MOST_HOURS
    ):
        raise InputError(
            f"The counts cannot cover {hours!r} hours. Give a number, as in " + Remedy("count_hours", 2), "count_hours"
        )


def _labels(table: Table, column: str | None) -> pd.Categorical:
    return table.cells[column].array if column else pd.Categorical.from_codes(np.zeros(len(table), int), [""])


def _directions(table: Table, column: str | None) -> pd.Categorical:
    """Case and punctuation do not tell directions apart, but a number's sign does."""
    if column is None:
        return _labels(table, None)
    return categories(table.map(column, lambda text: name_key(text) if text[:1].isalpha() else id_key(text)))
