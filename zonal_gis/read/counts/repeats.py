"""Rows that would count the same riders twice if they were added."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...model.period import Period
from ...model.places import Ints
from ...phrases import count, listing
from ..tables import Table, name_key
from ..tables.names import words_of
from .columns import is_known, name_words
from .remedies import option

if TYPE_CHECKING:
    from .loading import Counts

_PARTS = frozenset(
    ["variant", "variation", "pattern", "branch", "express", "headsign", "destination", "shape", "door", "fare"]
)
"""Words for columns whose rows hold different riders of the same hours, and so add up."""
_VISITS = frozenset(["sequence", "seq", "order"])
_MEASURES = frozenset(
    [
        "load",
        "loads",
        "observations",
        "obs",
        "samples",
        "sample",
        "trips",
        "activity",
        "dwell",
        "lat",
        "lon",
        "latitude",
        "longitude",
        "miles",
        "km",
    ]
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
_SHARE_REPEATED = 0.1
_SHARE_UNEXPLAINED = 0.25


def label_columns(table: Table, roles: Mapping[str, str]) -> list[str]:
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
    return sorted(labels, key=lambda column: bool(name_words(column) & {"id", "num", "key"}))


def refuse_repeats(counts: "Counts", period: Period, needs_hours: bool) -> list[str]:
    """Refuse rows of several seasons, days or periods, with the options that choose one. Else give notes."""
    faults, options, rest = [], [], counts
    while column := _splitting_column(rest):
        values = sorted(rest.table.values(column))
        best = _likeliest(rest.table, column, period)
        faults.append(f'{len(values)} values of "{column}" ({listing(values, 11)})')
        options.append(option("--where", column, best))
        rest = rest.take(rest.table.texts(column) == best)
    if faults:
        hours = ", and give the hours that those rows cover with --count-hours N" if needs_hours else ""
        raise counts.table.error(
            f"holds {listing(faults)}, and adding them would count riders more than once. "
            f"Choose one{' of each' * (len(faults) > 1)}{hours}. For example: {' '.join(options)}",
            "where",
        )
    return _unexplained(counts)


def _keys(counts: "Counts", words: frozenset[str], labels: tuple[str, ...] = ()) -> Ints:
    """A number for each row, equal where rows count the same stop of the same service."""
    table, rows = counts.table, counts.rows
    parts = [table.codes(column) for column in table.columns if name_words(column) & words]
    parts += [rows[name].array.codes for name in ("route", "direction", "stop", "name", "date", *labels)]
    keys = pd.factorize(rows["start"].fillna(-1))[0]
    for codes in parts:
        keys = _paired(keys, codes)
    return keys


def _paired(keys: Ints, codes: Ints) -> Ints:
    return pd.factorize(keys * (int(codes.max()) + 1) + codes)[0]


def _splitting_column(counts: "Counts") -> str | None:
    """A column whose values are separate counts of the same riders: by its name, its values, or what it tells apart."""
    table = counts.table
    columns = [name for name in label_columns(table, counts.roles) if not name_words(name) & _PARTS]
    has_dates = counts.rows["date"].nunique() > 1
    for column in columns:
        values = [name_key(text) for text in table.values(column) if text]
        if has_dates and (column in counts.chosen or all(map(_DAY_NAMES.fullmatch, values))):
            continue
        is_calendar = _CALENDAR.fullmatch(name_key(column)) or all(map(_CALENDAR_VALUES.fullmatch, values))
        is_period = _PERIODS.fullmatch(name_key(column)) and not counts.by_trip and not _chosen_with(counts, column)
        if len(values) > 1 and (is_calendar or is_period):
            return column
    keys = _keys(counts, _PARTS, () if counts.by_trip else ("trip",))
    for column in counts.chosen:
        keys = _paired(keys, table.codes(column))
    for column in sorted(columns, key=lambda name: len(table.values(name))):
        extra = _paired(keys, table.codes(column)).max() - keys.max()
        if extra >= max(2, _SHARE_REPEATED * (keys.max() + 1)):
            return column
    return None


def _chosen_with(counts: "Counts", column: str) -> bool:
    """Whether the user has chosen this column's values, by it or by a column that settles it, as a name does an id."""
    codes = counts.table.codes(column)
    others = (pd.factorize(counts.table.codes(name))[0] for name in counts.chosen)
    return any(_paired(other, codes).max() == other.max() for other in others)


def _unexplained(counts: "Counts") -> list[str]:
    """A few stops are called at twice. Where many rows repeat, the file holds something twice."""
    table = counts.table
    keys = _keys(counts, _PARTS | _VISITS, ("trip",))
    for column in counts.chosen:
        keys = _paired(keys, table.codes(column))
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
        f"{table.name} counts a stop again in {count(repeated.sum(), 'row')} ({table.row_name(row)} after {first}). "
        "They were added, as for a bus that calls twice."
    ]


def _likeliest(table: Table, column: str, period: Period) -> str:
    """The value to offer: a weekday, the peak that the period lies in, else the latest."""
    half = "am" if period.start < 12 * 60 else "pm"

    def merit(text: str) -> tuple[object, ...]:
        words = words_of(text)
        usual = bool({"weekday", "wkdy", "wkd", str(int(period.start // 60))} & set(words))
        return bool(text), usual, half in words, half in words and "peak" in words, re.findall(r"\d{4}", text), text

    return max(table.values(column), key=merit)
