"""Reading a file of counts once, for any corridor."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...phrases import listing
from ...request import COUNT_ROLES
from ..tables import Table, name_key, read_table
from ..tables.names import id_key
from ..tables.table import categories
from ..tables.typed import cell_text
from .clock import date_part, read_times
from .columns import guess_roles, is_known, require_roles
from .counts import Counts
from .repeats import choice_columns
from .riders import read_riders, trips_a_row
from .rows import chosen_rows, stacked, stop_rows

Where = Mapping[str, Any]
"""For a column's name, the value that its rows must have, or several."""

_RIDE_FILE = "board_alight.txt"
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


def describe_counts(source: object) -> CountsLayout:
    """The columns of a file of counts, their likely roles, and the values by which its rows may be chosen."""
    table = read_table(source, "counts", is_known, member=_RIDE_FILE)
    stack = stacked(table)[0]
    roles = guess_roles(stack, {})
    labels = [roles[role] for role in ("route", "direction") if role in roles] + choice_columns(stack, roles)
    values = {column: tuple(sorted(filter(None, stack.values(column)))) for column in labels}
    return CountsLayout(
        tuple(table.columns),
        {role: roles[role] for role in COUNT_ROLES if roles.get(role) in table.columns},
        {column: found for column, found in values.items() if 1 < len(found) <= _MOST_CHOICES},
    )


def load_counts(
    source: object, *, columns: Mapping[str, str] | None = None, where: Where | None = None, hours: float | None = None
) -> Counts:
    """Read a file of counts once, for `read_counts` to use on several corridors. The options are that function's."""
    given = {role: "".join(names[:1]) for role, names in _texts(columns, "columns").items()}
    wanted = _texts(where, "where")
    _check_hours(hours)
    table = source if isinstance(source, Table) else read_table(source, "counts", is_known, member=_RIDE_FILE)
    table, stacking = (table, []) if given.keys() & {"ons", "offs"} else stacked(table)
    roles = guess_roles(table, given)
    require_roles(table, roles)
    table, notes = stop_rows(table, roles)
    table, chosen = chosen_rows(table, roles, wanted)
    starts, timing = _starts(table, roles, "trip_start" in given)
    if np.isnan(starts).all():
        roles = {role: column for role, column in roles.items() if role not in ("trip_start", "stop_time")}
    (ons, no_ons), (offs, no_offs) = (read_riders(table, roles[role]) for role in ("ons", "offs"))
    trips, reading = trips_a_row(table, roles, given, ons)
    labels = {"stop": "stop_id", "name": "stop_name", "route": "route", "trip": "trip_id"}
    rows = pd.DataFrame({name: _labels(table, roles.get(role)) for name, role in labels.items()})
    rows = rows.assign(
        direction=_directions(table, roles.get("direction")),
        ons=ons * trips,
        offs=offs * trips,
        zeroed=no_ons | no_offs,
        start=starts,
        date=_dates(table, roles),
    )
    used = [f'"{roles[role]}" as {role}' for role in COUNT_ROLES if roles.get(role, role) != role and role != "trips"]
    guesses = [f"The columns of {table.name} were read with {listing(used)}."] if used else []
    options = {
        "columns": given,
        "where": {k: v[0] if len(v) == 1 else v for k, v in wanted.items()},
        "count_hours": hours,
    }
    inputs = {"counts": table.origin} | {name: value for name, value in options.items() if value}
    return Counts(
        table,
        rows,
        roles,
        chosen,
        hours and float(hours),
        (*table.notes, *guesses, *stacking, *reading, *timing, *notes),
        inputs,
    )


def _texts(pairs: Mapping[str, Any] | None, option: str) -> dict[str, list[str]]:
    if not isinstance(pairs, Mapping | None):
        raise InputError(f'{option} cannot be {pairs!r}. Give names and values, as in {{"route": "7"}}.', option)
    return {
        str(name).strip(): [
            cell_text(one).strip()
            for one in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])
        ]
        for name, value in (pairs or {}).items()
    }


def _check_hours(hours: object) -> None:
    if hours is not None and (
        isinstance(hours, bool) or not isinstance(hours, Real) or not 0.01 <= float(hours) <= _MOST_HOURS
    ):
        raise InputError(
            f"The counts cannot cover {hours!r} hours. Give a number, as in --count-hours 2", "count_hours"
        )


def _starts(table: Table, roles: Mapping[str, str], is_given: bool) -> tuple[NDArray[Any], list[str]]:
    """When each row's trip starts, or NaN throughout where the rows are not by trip."""
    nothing: tuple[NDArray[Any], list[str]] = np.full(len(table), np.nan), []
    column = roles.get("trip_start") or roles.get("stop_time")
    if column is None:
        return nothing
    is_sure = is_given or "trip" in name_key(column)
    try:
        minutes, notes = read_times(table, column)
    except InputError:
        if is_sure:
            raise
        return nothing
    if not is_sure and "trip_id" not in roles and _are_periods(np.unique(minutes[~np.isnan(minutes)])):
        return nothing
    if "trip_id" in roles and table.filled(roles["trip_id"]).all():
        trips = [table.codes(roles[role]) for role in ("route", "direction", "trip_id") if role in roles]
        earliest = pd.Series(minutes).groupby([*trips, _dates(table, roles).codes]).transform("min").to_numpy()
        minutes = np.where(np.isnan(minutes), earliest, minutes) if "trip_start" in roles else earliest
    elif "trip_start" not in roles:
        notes.append(f'{table.name} names no trips, so each row counts at its own time in "{column}".')
    return minutes, notes


def _are_periods(starts: NDArray[Any]) -> bool:
    """Whether these different times, in order, are too round or too far apart to be sure to be trips'."""
    return not (starts % 30).any() or bool((np.diff(starts) >= 120).all())


def _labels(table: Table, column: str | None) -> pd.Categorical:
    return table.cells[column].array if column else pd.Categorical.from_codes(np.zeros(len(table), int), [""])


def _directions(table: Table, column: str | None) -> pd.Categorical:
    """Case and punctuation do not tell directions apart, but a number's sign does."""
    if column is None:
        return _labels(table, None)
    return categories(table.map(column, lambda text: name_key(text) if text[:1].isalpha() else id_key(text)))


def _dates(table: Table, roles: Mapping[str, str]) -> pd.Categorical:
    if "date" in roles:
        return pd.Categorical(table.map(roles["date"], lambda text: date_part(text) or text))
    column = roles.get("trip_start") or roles.get("stop_time")
    if column and any(map(date_part, table.values(column))):
        return pd.Categorical(table.map(column, date_part))
    return _labels(table, None)
