"""Which column of a file of counts plays which role: as the user says, else by its name, else by what it holds."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...errors import InputError
from ...messages import Remedy
from ...phrases import listing
from ...request import COUNT_ROLES
from ..tables import Table, name_key
from ..tables.numbers import to_number
from .clock import date_part, holds_times, read_times
from .dates import holds_dates
from .labels import PERIODS, different_in, numbered
from .names import (
    COUNTED,
    DAILY,
    MEANS,
    NOT_RIDERS,
    PLAIN,
    TOTALS,
    USUAL_NAMES,
    name_words,
    names_riders,
    qualifiers,
    word_set,
)

_DIRECTIONS = word_set(
    "in out inbound outbound ib ob northbound southbound eastbound westbound nb sb eb wb ida volta vuelta aller retour"
)
_DOORS = word_set("front middle centre center rear back 1 2 3 4")
_DATES = word_set("date day dt fecha data dia jour datum")
_NOT_THE_DAY = word_set("start end begin from to effective update updated edit edited created install installed")
_NOT_THE_TIME = word_set("dwell duration end close closed late early delay deviation headway run running travel")
_LONGEST_TRIP_MINUTES = 240
_FEWEST_STOPS = 3
_SHARE_IN_TRIPS = 0.8


def guess_roles(table: Table, given: Mapping[str, str]) -> dict[str, str]:
    """The column of each role that has one. A role that is given as "" has none."""
    roles = {role: _given_column(table, role, name) for role, name in given.items()}
    for role, names in USUAL_NAMES.items():
        column = None if role in roles else _free(table, roles).find(names)
        if column:
            roles[role] = column
    if "trip_start" not in roles and roles.get("trip_id") and holds_times(table, roles["trip_id"]):
        roles["trip_start"] = roles.pop("trip_id")
    for role in COUNTED:
        if role not in roles and len(found := _counted_columns(table, role, roles)) == 1:
            roles[role] = found[0]
    for role, fits in _LIKENESSES.items():
        if role not in roles and not (role == "stop_time" and roles.get("trip_start")):
            roles[role] = next((column for column in _free(table, roles).columns if fits(table, column)), "")
    roles = {role: column for role, column in roles.items() if column}
    if "trip_id" not in {*roles, *given} and (column := _trip_column(table, roles)):
        roles["trip_id"] = column
    return roles


def require_roles(table: Table, roles: Mapping[str, str]) -> None:
    """Refuse a table in which the stops, the ons or the offs were not found."""
    for role in COUNTED:
        if role not in roles and len(found := _counted_columns(table, role, roles)) > 1:
            raise table.error(
                f"has {len(found)} columns that could hold the {role}: {listing(found)}. Choose one, for example: "
                + Remedy("columns", {role: max(found, key=lambda name: bool(name_words(name) & DAILY))}),
                "columns",
            )
    missing = [role for role in ("stop_id", "ons", "offs") if role not in roles]
    if "stop_name" in roles and "stop_id" in missing:
        missing.remove("stop_id")
    if missing:
        raise table.error(
            f"has no column that is known to hold the {listing(missing, joint='or')}. Its columns are "
            f"{listing(table.columns, 30)}. Say which with " + Remedy("columns", dict.fromkeys(missing, ...)),
            "columns",
        )
    if roles["ons"] == roles["offs"]:
        raise table.error(f'cannot hold both ons and offs in "{roles["ons"]}". Name a column for each.', "columns")
    table.refuse_twins(roles.values())


def side_by_side(table: Table) -> tuple[str, dict[str, tuple[str, str]]]:
    """Where there are ons and offs for each direction or each door: which of those, and the columns of each."""
    ons, offs = ({qualifiers(name, role): name for name in _counted_columns(table, role, {})} for role in COUNTED)
    for label, words in (("direction", _DIRECTIONS), ("door", _DOORS)):
        pairs = {" ".join(sorted(key & words)): (ons[key], offs[key]) for key in ons if key and key in offs}
        pairs.pop("", None)
        others = [key for key in ons if not (key is not None and key <= PLAIN)]
        if 1 < len(pairs) == len(others) and not table.find([label, "ons", "offs"]):
            return label, pairs
    return "", {}


def _free(table: Table, roles: Mapping[str, str]) -> Table:
    """The columns that hold something and have no role."""
    return table.only(name for name in table.columns if name not in roles.values() and any(table.values(name)))


def _like_directions(table: Table, column: str) -> bool:
    """Single letters are not enough: they may be the side of the street."""
    values = table.values(column)
    return len(values) in (2, 3, 4) and {*map(name_key, values)} <= _DIRECTIONS


def _like_trip_starts(table: Table, column: str) -> bool:
    words = name_words(column)
    return "trip" in words and bool(words & {"start", "departure", "begin"}) and holds_times(table, column)


def _like_trips(table: Table, column: str) -> bool:
    """A number of trips, unless they are an hour's, or only those that were sampled or missed."""
    words = name_words(column)
    is_part = words & (NOT_RIDERS | {"hour", "hr"}) or any(
        word.startswith(("sampl", "miss", "cancel", "drop")) for word in words
    )
    numbers = (to_number(text) is not None for text in table.values(column))
    return "trips" in words and not is_part and not names_riders(column) and all(numbers)


def _like_trip_ids(table: Table, column: str) -> bool:
    words = name_words(column)
    return bool(words & {"trip", "journey"} and words & {"id", "key", "ref", "code"}) and len(table.values(column)) > 1


def _like_dates(table: Table, column: str) -> bool:
    words = name_words(column)
    return bool(words & _DATES) and not words & _NOT_THE_DAY and holds_dates(table, column)


def _like_stop_times(table: Table, column: str) -> bool:
    is_other = name_words(column) & _NOT_THE_TIME or any(word in name_key(column) for word in ("dwell", "close"))
    return not is_other and len(table.values(column)) > 1 and holds_times(table, column) and _by_day(table, column)


def _by_day(table: Table, column: str) -> bool:
    """Whether a column of times reaches beyond the night's first hours, as lengths of time do not."""
    try:
        return bool(np.nanmax(read_times(table, column)[0], initial=0) > _LONGEST_TRIP_MINUTES)
    except InputError:
        return False


_LIKENESSES = {
    "direction": _like_directions,
    "trip_start": _like_trip_starts,
    "trips": _like_trips,
    "trip_id": _like_trip_ids,
    "date": _like_dates,
    "stop_time": _like_stop_times,
}
"""For a role whose usual names find nothing: whether a column's words and values suit it."""


def _trip_column(table: Table, roles: Mapping[str, str]) -> str | None:
    """Where rows have only their stop's time: the column whose values each hold one bus's pass along the stops."""
    stop = roles.get("stop_id") or roles.get("stop_name")
    if stop is None or "stop_time" not in roles or "trip_start" in roles:
        return None
    try:
        minutes = pd.Series(read_times(table, roles["stop_time"])[0])
    except InputError:
        return None
    days = [table.codes(roles[role]) for role in ("route", "direction", "date") if role in roles]
    days += [] if "date" in roles else [table.map(roles["stop_time"], date_part)]
    line, shares = numbered(*days), {}
    for column in _free(table, roles).columns:
        if PERIODS.fullmatch(name_key(column)) or not 1 < len(table.values(column)) <= len(table) / _FEWEST_STOPS:
            continue
        trips = numbered(line, table.codes(column))
        rows = np.bincount(trips)
        stops = different_in(trips, table.codes(stop))
        length = minutes.groupby(trips).max() - minutes.groupby(trips).min()
        is_pass = (stops >= np.maximum(_FEWEST_STOPS, 0.75 * rows)) & (length > 0) & (length < _LONGEST_TRIP_MINUTES)
        shares[column] = rows[is_pass].sum() / len(table)
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= _SHARE_IN_TRIPS else None


def _given_column(table: Table, role: str, name: str) -> str:
    if role not in COUNT_ROLES:
        raise InputError(f'"{role}" is not a role of a column. Give {listing(COUNT_ROLES, None, "or")}.', "columns")
    column = table.find([name]) if name else ""
    if column is None:
        raise table.error(f'has no column "{name}". For {role}, give {listing(table.columns, 30, "or")}.', "columns")
    return column


def _counted_columns(table: Table, role: str, roles: Mapping[str, str]) -> list[str]:
    """The likeliest columns of ons or of offs: named like the other of the two, else plainly, else the totals."""
    other = "offs" if role == "ons" else "ons"
    free = [column for column in table.columns if column not in roles.values()]
    found = {column: words for column in free if (words := qualifiers(column, role)) is not None}
    found = {column: words for column, words in found.items() if name_words(column) & COUNTED[role]} or found
    partner = qualifiers(roles.get(other, ""), other)
    alike = [column for column, words in found.items() if words == partner]
    bare = [column for column, words in found.items() if not words]
    by_trip = roles.get("trip_start") or roles.get("trip_id")  # A trip's total beside its mean is that of many days.
    totals = [column for column, words in found.items() if words & (MEANS if by_trip else TOTALS)]
    return alike or bare or (totals if totals and all(words <= PLAIN for words in found.values()) else list(found))
