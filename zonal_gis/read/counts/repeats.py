"""Rows that would count the same riders twice if they were added."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ...model.period import Period
from ...model.places import Ints
from ...phrases import count, listing
from ..tables import Table, name_key
from ..tables.names import words_of
from .clock import clock_minutes, holds_times
from .columns import is_known, name_words, word_set
from .counts import Counts
from .remedies import option

_PARTS = word_set("variant variation pattern branch express headsign destination shape door fare")
"""Words for columns whose rows hold different riders of the same hours, and so add up."""
_VISITS = word_set("sequence seq order")
_IDS = word_set("id num key")
_MEASURES = word_set(
    "load loads observations obs samples sample trips activity dwell lat lon latitude longitude miles km"
)
_CALENDAR = re.compile(
    r".*(season|daytype|typeofday|dayofweek|daykind|signup|booking|servicechange|scheduletype|servicetype).*"
    r"|(serviceday|day|dow|weekday|year|month|quarter|rating|pick|markup|schedule|calendar)(id|name|code|cd)?|serviceid"
)
_PERIODS = re.compile(r".*(period|daypart|timeofday|timeband|timeslot).*|tod|hour|hr|hourofday|peak|time|start(time)?")
_DAY_NAMES = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?s?")
_CALENDAR_VALUES = re.compile(
    rf"{_DAY_NAMES.pattern}|week(day|end)s?|wkdy?|wk|holiday|(fall|autumn|spring|summer|winter)\d*"
)
_TOO_MANY_TRIPS = 1.4
_SHARE_REPEATED = 0.1
_SHARE_UNEXPLAINED = 0.25


def choice_columns(table: Table, roles: Mapping[str, str]) -> list[str]:
    """The columns that are worth choosing rows by: not those that describe the stop, nor the ids of others."""
    stop = roles.get("stop_id") or roles.get("stop_name")
    if stop is None:
        return _label_columns(table, roles)
    stops = pd.factorize(table.codes(stop))[0]
    kept: list[str] = []
    for column in _label_columns(table, roles):
        is_id = name_words(column) & _IDS and any(_settles(table, column, other) for other in kept)
        if not is_id and (_splits(stops, table.codes(column)) or _CALENDAR.fullmatch(name_key(column))):
            kept.append(column)
    return kept


def _label_columns(table: Table, roles: Mapping[str, str]) -> list[str]:
    """The columns that may set one count of a stop apart from another, plain names before their ids."""
    labels = [
        column
        for column in table.columns
        if (column not in roles.values() or column == roles.get("date"))
        and not name_words(column) & (_MEASURES | _VISITS)
        and (not is_known(column) or column == roles.get("date") or _PERIODS.fullmatch(name_key(column)))
        and 1 < len(table.values(column)) <= len(table) / 2
        and not any(re.fullmatch(r"-?\d+[.,]\d*[1-9]\d*", text) for text in table.values(column)[:200])
    ]
    return sorted(labels, key=lambda column: bool(name_words(column) & _IDS))


def refuse_repeats(counts: Counts, period: Period, scheduled_trips: int, needs_hours: bool) -> list[str]:
    """Refuse rows of several seasons, days or periods, with the options that choose one. Else give notes."""
    faults, options, otherwise, rest = [], [], "", counts
    while True:
        known = _known_column(rest)
        column = known or _splitting_column(rest) or _doubling_column(rest, scheduled_trips)
        if column is None or column in rest.chosen - counts.chosen:
            break
        values = sorted(rest.table.values(column))
        best = _within(values, column, period) or [_likeliest(rest.table, column, period)]
        faults.append(f'{len(values)} values of "{column}" ({listing(values, 11)})')
        options += [option("--where", column, value) for value in best]
        rest = replace(rest.take(np.isin(rest.table.texts(column), best)), chosen=rest.chosen | {column})
        if not counts.by_trip and holds_times(counts.table, column):
            otherwise = f"\nIf those are the trips' starts, add {option('--column', 'trip_start', column)} instead."
        elif not known:
            otherwise = (
                f'\nIf "{column}" holds the route or the direction, say so with --column. '
                "If its rows do add up, give a --where for each of its values."
            )
    if faults:
        hours = ", and give the hours that those rows cover with --count-hours N" if needs_hours else ""
        which = "those of the period" if len(options) > len(faults) else "one" + " of each" * (len(faults) > 1)
        raise counts.table.error(
            f"holds {listing(faults)}, and adding them would count riders more than once.\n"
            f"Choose {which}{hours}. "
            f"For example: {' '.join(options)}{otherwise}",
            "where",
        )
    return _unexplained(counts)


def _keys(counts: Counts, words: frozenset[str], labels: tuple[str, ...] = ()) -> Ints:
    """A number for each row, equal where rows count the same stop of the same service."""
    table, rows = counts.table, counts.rows
    parts = [table.codes(column) for column in table.columns if name_words(column) & words]
    parts += [rows[name].array.codes for name in ("route", "direction", "stop", "name", "date", *labels)]
    parts += [table.codes(column) for column in counts.chosen]
    keys = pd.factorize(rows["start"].fillna(-1))[0]
    for codes in parts:
        keys = _paired(keys, codes)
    return keys


def _paired(keys: Ints, codes: Ints) -> Ints:
    return pd.factorize(keys * (int(codes.max()) + 1) + codes)[0]


def _splits(keys: Ints, codes: Ints) -> bool:
    """Whether a column has several values for many of the keys."""
    return bool(_paired(keys, codes).max() - keys.max() >= max(2, _SHARE_REPEATED * (keys.max() + 1)))


def _settles(table: Table, column: str, other: str) -> bool:
    """Whether a row's value in one column fixes its value in the other, as an id does a name."""
    keys = pd.factorize(table.codes(column))[0]
    return bool(_paired(keys, table.codes(other)).max() == keys.max())


def _suspects(counts: Counts) -> list[str]:
    return [name for name in _label_columns(counts.table, counts.roles) if not name_words(name) & _PARTS]


def _known_column(counts: Counts) -> str | None:
    """A column of seasons, kinds of day or periods, by its name or its values.

    Dates are averaged, so with them months and days of the week are no fault. Periods that the user has chosen add up.
    """
    table = counts.table
    has_dates = counts.rows["date"].nunique() > 1
    for column in _suspects(counts):
        values = [name_key(text) for text in table.values(column) if text]
        is_chosen = any(_settles(table, other, column) for other in counts.chosen)
        is_of_date = column == counts.roles.get("date") or name_key(column) == "month"
        is_of_date |= all(map(_DAY_NAMES.fullmatch, values))
        if len(values) < 2 or (has_dates and (is_chosen or is_of_date)):
            continue
        if _CALENDAR.fullmatch(name_key(column)) or all(map(_CALENDAR_VALUES.fullmatch, values)):
            return column
        if _PERIODS.fullmatch(name_key(column)) and not counts.by_trip and not is_chosen:
            return column
    return None


def _splitting_column(counts: Counts) -> str | None:
    """A column of any name that tells apart rows which count the same stop of the same service."""
    keys = _keys(counts, _PARTS, () if counts.by_trip else ("trip",))
    columns = sorted(_suspects(counts), key=lambda name: len(counts.table.values(name)))
    return next((column for column in columns if _splits(keys, counts.table.codes(column))), None)


def _doubling_column(counts: Counts, scheduled_trips: int) -> str | None:
    """Where the rows hold far more trips than the feed: a column one of whose values alone holds about as many."""
    if not scheduled_trips or "trip_start" not in counts.roles or counts.rows["date"].nunique() > 1:
        return None
    keys = pd.factorize(counts.rows["start"])[0]
    for name in ("route", "direction"):
        keys = _paired(keys, counts.rows[name].array.codes)
    if keys.max() + 1 < _TOO_MANY_TRIPS * scheduled_trips:
        return None
    for column in (name for name in _suspects(counts) if name not in counts.chosen):
        trips = pd.Series(keys).groupby(counts.table.codes(column)).nunique()
        if trips.sum() < _TOO_MANY_TRIPS * (keys.max() + 1) and trips.max() > scheduled_trips / _TOO_MANY_TRIPS:
            return column
    return None


def _unexplained(counts: Counts) -> list[str]:
    """A few stops are called at twice. Where many rows repeat, the file holds something twice."""
    table = counts.table
    keys = _keys(counts, _PARTS | _VISITS, ("trip",))
    repeated = pd.Series(keys).duplicated().to_numpy()
    if not repeated.any():
        return []
    row = int(np.argmax(repeated))
    first = table.row_name(int(np.argmax(keys == keys[row])))
    if repeated.sum() > max(2, _SHARE_UNEXPLAINED * len(table)):
        raise table.row_error(
            row,
            f"it counts the same stop as {first}, and {repeated.sum():,} rows repeat like this, so adding them could "
            "count riders twice. If a column tells them apart, name it with --column direction=NAME, --column "
            "route=NAME or --column trip_start=NAME, or choose rows with --where NAME=VALUE. Else keep one row a stop.",
        )
    return [
        f"{table.subject} counts a stop again in {count(repeated.sum(), 'row')} ({table.row_name(row)} after {first}). "
        "They were added, as for two buses that start together, or one that calls twice."
    ]


def periods_chosen(counts: Counts) -> int:
    """How many periods or hours the user has chosen to add."""
    columns = (column for column in counts.chosen if _PERIODS.fullmatch(name_key(column)))
    return max((len(counts.table.values(column)) for column in columns), default=1)


def _within(values: list[str], column: str, period: Period) -> list[str]:
    """Of a column of hours or of times, the values in the period."""
    is_hour = "hour" in name_words(column)
    starts = {text: clock_minutes(text) for text in values if is_hour or ":" in text}
    return [text for text, start in starts.items() if start is not None and period.start <= start < period.end]


def _likeliest(table: Table, column: str, period: Period) -> str:
    """The value to offer: a weekday, the peak that the period lies in, else the latest."""
    half = "am" if period.start < 12 * 60 else "pm"

    def merit(text: str) -> tuple[object, ...]:
        words = words_of(text)
        usual = bool(
            {"weekday", "wkdy", "wkd", str(int(period.start // 60)), f"{int(period.start // 60):02}"} & set(words)
        )
        return bool(text), usual, half in words, half in words and "peak" in words, re.findall(r"\d{4}", text), text

    return max(table.values(column), key=merit)
