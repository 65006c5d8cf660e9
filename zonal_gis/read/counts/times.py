"""When each row was counted: its date, and its trip's start, its stop's time or the hours that it covers."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ...errors import InputError
from ...model.period import DAY_MINUTES
from ...model.places import Floats, Ints
from ..tables import Table, name_key
from ..tables.table import categories
from .clock import clock_minutes, date_part, holds_times, read_times, written_span
from .dates import date_label, named_day, read_weekdays
from .labels import numbered
from .names import name_words

_HOURS = re.compile(r"(trip|start|clock|service)?(hour|hr)(ofday|beginning|start)?|hora|heure|stunde")
_DATE_PARTS = (("year", "yr"), ("month", "mo"), ("day", "dayofmonth"))
_IN_UTC = re.compile(r".*\d\s*(z|utc|[+-]00:?(00)?)", re.IGNORECASE)
_BAND_MINUTES = (10, 15)
_APART_MINUTES = 120


@dataclass
class Times:
    """The columns ``start``, ``time``, ``begins`` and ``ends`` of `Counts.rows`, and the roles that gave them."""

    columns: dict[str, Floats]
    roles: dict[str, str]
    notes: list[str] = field(default_factory=list)
    in_utc: bool = False


def with_unix_times(table: Table, roles: Mapping[str, str]) -> Table:
    """The same table, with any times that are seconds or milliseconds since 1970 written out as UTC."""
    for column in (roles[role] for role in ("trip_start", "stop_time") if role in roles):
        if all(re.fullmatch(r"1[0-9]{9}([0-9]{3}|\.[0-9]+)?|", text) for text in table.values(column)):
            stamps = table.map(column, lambda text: text and f"{np.datetime64(int(text[:10]), 's')}Z")
            table = table.with_columns({column: stamps})
    return table


def read_days(table: Table, roles: Mapping[str, str]) -> tuple[pd.Categorical, Ints, str | None]:
    """Each row's ``date`` and ``weekdays``, and the column that gave them, unless that is a column of times.

    With no column of dates, they come from timestamps, from a year, a month and a day, or from the days' names.
    """
    column, clock = roles.get("date"), roles.get("trip_start") or roles.get("stop_time")
    parts = [table.find(names) for names in _DATE_PARTS]
    if column:
        labels = table.map(column, date_label)
    elif clock and any(map(date_part, table.values(clock)[:100])):
        labels = table.map(clock, date_part)
    elif all(part and all(map(str.isdigit, table.values(part))) for part in parts):
        year, month, day = (table.texts(str(part)) for part in parts)
        labels = np.where(table.map(str(parts[0]), len) == 2, "20" + year, year) + "-" + month + "-" + day
    else:
        column = next((name for name in table.columns if _names_days(table.values(name))), None)
        labels = table.texts(column) if column else np.full(len(table), "", object)
    dates = categories(labels)
    return dates, weekdays_of(dates), column


def weekdays_of(dates: pd.Categorical) -> Ints:
    texts = list(dates.categories)
    return np.array(list(read_weekdays(texts).values()), np.intp)[dates.codes]


def _names_days(values: list[str]) -> bool:
    """Whether these are several working days by name, perhaps with the weekend."""
    return 2 < len(values) <= 7 and all(map(named_day, values))


def read_clock(table: Table, roles: Mapping[str, str], given: Collection[str], dates: pd.Categorical) -> Times:
    """The rows' times of day. What a column's times do from stop to stop outranks its name."""
    nothing = np.full(len(table), np.nan)
    untimed = {role: name for role, name in roles.items() if role not in ("trip_start", "stop_time")}
    times = Times(dict.fromkeys(("start", "time", "begins", "ends"), nothing), untimed)
    clocks = [role for role in ("trip_start", "stop_time") if role in roles]
    role = next((role for role in clocks if role in given), clocks[0] if clocks else "")
    column = roles.get(role)
    is_sure = role in given or "trip" in name_key(column or "")
    try:
        minutes, notes = read_times(table, column) if column else (nothing, [])
    except InputError:
        if is_sure:
            raise
        minutes = nothing
    if column is None or np.isnan(minutes).all():
        return _with_spans(times, table)
    line = numbered(dates.codes, *(table.codes(roles[name]) for name in ("route", "direction") if name in roles))
    trips = numbered(line, table.codes(roles["trip_id"])) if "trip_id" in roles else None
    if role not in given and _is_shared(table, roles, minutes, line, trips):
        role = "trip_start"
    if not is_sure and trips is None and _are_bands(np.unique(minutes[~np.isnan(minutes)])):
        return _with_bands(times, table, column, minutes)
    if role == "trip_start" and trips is not None and table.filled(roles["trip_id"]).all():
        minutes = np.where(np.isnan(minutes), pd.Series(minutes).groupby(trips).transform("min"), minutes)
    times.columns["start" if role == "trip_start" else "time"] = minutes
    times.roles[role], times.notes = column, notes
    times.in_utc = bool(_IN_UTC.fullmatch(next(filter(None, table.values(column))))) and dates.categories[0] != ""
    return times


def _is_shared(table: Table, roles: Mapping[str, str], minutes: Floats, line: Ints, trips: Ints | None) -> bool:
    """Whether the stops of a trip all bear one time, which is then its start."""
    timed = ~np.isnan(minutes)
    if trips is not None:
        return bool(timed.sum() > numbered(trips[timed], minutes[timed]).max() + 1 == len(np.unique(trips[timed])))
    stops = table.codes(roles.get("stop_id") or roles["stop_name"])[timed]

    def stops_in_each(groups: Ints) -> float:
        return float((numbered(groups, stops).max() + 1) / (groups.max() + 1))

    return stops_in_each(numbered(line[timed], minutes[timed])) >= max(2, stops_in_each(numbered(line[timed])) / 3)


def _are_bands(starts: Floats) -> bool:
    """Whether these different times, in order, are too round or too far apart to be sure to be trips'."""
    return any(not (starts % band).any() for band in _BAND_MINUTES) or bool((np.diff(starts) >= _APART_MINUTES).all())


def _with_bands(times: Times, table: Table, column: str, minutes: Floats) -> Times:
    """Rows that begin at these times: until their end, where a column gives it, else for one even step."""
    steps = np.diff(np.unique(minutes[~np.isnan(minutes)]))
    spanned = _with_spans(times, table)
    if "span" not in spanned.roles and len(steps) and steps.min() <= 60 and not (steps % steps.min()).any():
        times.columns |= {"begins": minutes, "ends": minutes + steps.min()}
        times.roles["span"] = column
    return times


def _with_spans(times: Times, table: Table) -> Times:
    """The hours that totals cover: from a start and an end, a span that is written out, or the hour of the day."""
    for column in table.columns:
        found = None if column in times.roles.values() else _spans(table, column)
        if found and not np.isnan(found[0] + found[1]).all():
            begins, ends = found
            minutes = np.ceil((ends - begins - 1e-6) % DAY_MINUTES)
            minutes += minutes % 15 == 14  # 06:00-08:59 is three hours.
            times.columns |= {"begins": begins, "ends": begins + minutes}
            times.roles["span"] = column
            break
    return times


def _spans(table: Table, column: str) -> tuple[Floats, Floats] | None:
    words, values = name_words(column), [text for text in table.values(column) if text]
    if not values:
        return None
    if words & {"start", "begin", "from"} and "trip" not in words and holds_times(table, column):
        rest = words - {"start", "begin", "from"}
        ends = (name for name in table.columns if name_words(name) in (rest | {"end"}, rest | {"to"}))
        if (end := next(ends, None)) and holds_times(table, end):
            return read_times(table, column)[0], read_times(table, end)[0]
    if len(values) <= 200 and sum(written_span(text) is not None for text in values) > len(values) / 2:
        spans = np.array([written_span(text) or (np.nan, np.nan) for text in table.values(column)])
        begins, ends_at = spans[numbered(table.codes(column))].T
        return begins, ends_at
    if _HOURS.fullmatch(name_key(column)) and all((clock_minutes(text) or 0) % 60 == 0 for text in values):
        begins = table.map(column, lambda text: np.nan if (start := clock_minutes(text)) is None else start, float)
        return begins, begins + 60
    return None
