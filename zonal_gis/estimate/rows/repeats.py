"""Rows that would count the same riders twice if they were added."""

import re

import numpy as np

from ...messages import Caution, Message, Remedy
from ...model.period import Period
from ...model.places import Ints
from ...phrases import count, listing
from ...read.counts import Counts
from ...read.counts.clock import clock_minutes, holds_times
from ...read.counts.dates import holds_dates, named_day, read_weekdays
from ...read.counts.labels import (
    CALENDAR,
    PARTS,
    PERIODS,
    VISITS,
    columns_with,
    different_in,
    first_rows,
    label_columns,
    settles,
    splits,
)
from ...read.counts.names import name_words, word_set
from ...read.tables import name_key
from ...read.tables.names import words_of
from .days import days_of

_CALENDAR_VALUES = re.compile(r"\d?(week(day|end)s?|wkdy?|wk|holiday|(fall|autumn|spring|summer|winter)\d*)")
_PART_OF_DATE = re.compile(r"(cal|calendar)?(day|month|year)")
_DAY_WORDS = {
    "weekday": {"weekday", "weekdays", "wkdy", "wkd", "wk", "wd", "w", "mf"},
    "Saturday": {"saturday", "sat", "sa", "s"},
    "Sunday": {"sunday", "sun", "su", "u"},
}
_BUSES = word_set("vehicle veh vehno block operator driver")
_TOO_MANY_TRIPS = 1.4
_SHARE_UNEXPLAINED = 0.25
_SHARE_WORTH_WARNING = 0.03
_NEARLY_ALL = 0.9


def refuse_mixtures(counts: Counts, period: Period, day: str, scheduled_trips: int, needs_hours: bool) -> None:
    """Refuse rows of several seasons, kinds of day or periods, with the options that choose one.

    `day` is the designed kind of day, whose rows are offered.
    """
    faults, choices, otherwise, rest = [], {}, "", counts
    while True:
        suspects = [name for name in label_columns(rest.table, rest.roles) if _may_double(rest, name)]
        known = _known_column(rest, suspects)
        column = known or _splitting_column(rest, suspects) or _doubling_column(rest, suspects, scheduled_trips)
        if column is None or column in choices:
            break
        values = sorted(rest.table.values(column))
        choices[column] = _within(values, column, period) or [_likeliest(rest, column, period, day)]
        faults.append(f'{len(values)} values of "{column}" ({listing(values, 11)})')
        otherwise = _otherwise(rest, column, bool(known)) or otherwise
        rest = rest.choosing(column, np.isin(rest.table.texts(column), choices[column]))
    if faults:
        hours = ", and give the hours that those rows cover with " + Remedy("count_hours", ...) if needs_hours else ""
        several = any(len(values) > 1 for values in choices.values())
        which = "those of the period" if several else "one of each" if len(faults) > 1 else "one"
        raise counts.table.error(
            f"holds {listing(faults)}, and adding them would count riders more than once.\nChoose {which}"
            + hours
            + (". For example: " + Remedy("where", {name: v[0] if len(v) == 1 else v for name, v in choices.items()}))
            + otherwise,
            "where",
        )


def without_copies(counts: Counts) -> Counts:
    """A few stops are called at twice, and a few rows may be copies. Where many repeat, something is there twice."""
    table, riders = counts.table, counts.numbers("ons") + counts.numbers("offs")
    keys = _keys(counts, PARTS | VISITS, "trip")
    firsts = first_rows(keys)[keys]
    repeated = (firsts != np.arange(len(keys))) & ~counts.numbers("doubled").astype(bool)
    if not repeated.any():
        return counts.noting(*_relabelled_copies(counts))
    row = int(np.argmax(repeated))
    first = table.row_name(firsts[row])
    if repeated.sum() > max(2, _SHARE_UNEXPLAINED * len(table)):
        names = [Remedy("columns", {role: ...}) for role in ("direction", "route", "trip_start", "trip_id", "date")]
        raise table.row_error(
            row,
            f"it counts the same stop as {first}, and {repeated.sum():,} rows repeat like this, so adding them could "
            "count riders twice. If a column tells them apart, name it with "
            + Message.joining(" or ", names)
            + (", or choose rows with " + Remedy("where", ...) + ". Else keep one row a stop."),
        )
    alike = counts.groups(keys, "ons", "offs")
    copies = repeated & (first_rows(alike)[alike] != np.arange(len(keys)))
    if (copies & (riders > 0)).sum() >= _NEARLY_ALL * (repeated & (riders > 0)).sum():
        return counts.without(copies, f"are copies of others, as {table.row_name(row)} is of {first}", "Delete them.")
    note = (
        f"{table.subject} counts a stop again in {count(repeated.sum(), 'row')} ({table.row_name(row)} after {first}). "
        "They were added, as for two buses that start together, or one that calls twice."
    )
    return counts.noting(Caution(note) if riders[repeated].sum() > _SHARE_WORTH_WARNING * riders.sum() else note)


def _relabelled_copies(counts: Counts) -> list[str]:
    """A warning where many rows have just the riders that another has at the stop, under another direction or time."""
    riders, table = counts.numbers("ons") + counts.numbers("offs"), counts.table
    trips = np.where(np.isnan(counts.numbers("start")), counts.groups("trip"), 0)
    labels = [*columns_with(table, PARTS), *(table.codes(column) for column in counts.chosen)]
    keys = counts.groups("route", "stop_number", "date", "start", "begins", "ons", "offs", trips, *labels)
    firsts = first_rows(keys)[keys]
    apart = ~(np.abs(counts.numbers("time") - counts.numbers("time")[firsts]) > 0)
    copies = (firsts != np.arange(len(keys))) & apart & (riders > 0) & ~counts.numbers("doubled").astype(bool)
    if copies.sum() < 3 or riders[copies].sum() <= _SHARE_WORTH_WARNING * riders.sum():
        return []
    row = int(np.argmax(copies))
    return [
        Caution(
            f"{count(copies.sum(), 'row')} have the same stop and riders as another, as {table.row_name(row)} has of "
            f"{table.row_name(firsts[row])}. They were added; if they are copies, delete them."
        )
    ]


def _may_double(counts: Counts, column: str) -> bool:
    """Variants, doors and buses add up, and so do the hours that the file itself has tied to the period."""
    return not name_words(column) & (PARTS | _BUSES) and column != counts.roles.get("span")


def _keys(counts: Counts, words: frozenset[str], *labels: str) -> Ints:
    """A number for each row, equal where rows count the same stop of the same service."""
    table = counts.table
    others = [*columns_with(table, words), *(table.codes(column) for column in counts.chosen)]
    return counts.groups("route", "direction", "stop_number", "date", "start", "time", "begins", *labels, *others)


def _known_column(counts: Counts, suspects: list[str]) -> str | None:
    """A column of seasons, kinds of day or periods, by its name or its values.

    Dates are averaged, so with them months and days of the week are no fault. Periods that the user has chosen add up.
    """
    table = counts.table
    has_dates = len(counts.labels("date")[0]) > 1
    for column in suspects:
        texts = [text for text in table.values(column) if text]
        is_chosen = any(settles(table, other, column) for other in counts.chosen)
        is_of_date = column == counts.roles.get("date") or bool(_PART_OF_DATE.fullmatch(name_key(column)))
        is_of_date = is_of_date or all(map(named_day, texts)) or name_key(column) in ("dayofweek", "dow", "weekday")
        if len(texts) < 2 or (has_dates and (is_chosen or is_of_date)):
            continue
        are_days = all(named_day(text) or _CALENDAR_VALUES.fullmatch(name_key(text)) for text in texts)
        if CALENDAR.fullmatch(name_key(column)) or are_days:
            return column
        is_timed = counts.by_trip or counts.rows["begins"].nunique() > 1
        if PERIODS.fullmatch(name_key(column)) and not is_timed and not is_chosen:
            return column
    return None


def _splitting_column(counts: Counts, suspects: list[str]) -> str | None:
    """A column of any name that tells apart rows which count the same stop of the same service."""
    if not suspects:
        return None
    keys = _keys(counts, PARTS, "trip")
    columns = sorted(suspects, key=lambda name: len(counts.table.values(name)))
    return next((column for column in columns if splits(keys, counts.table.codes(column))), None)


def _doubling_column(counts: Counts, suspects: list[str], scheduled_trips: int) -> str | None:
    """Where the rows hold far more trips than the feed: a column one of whose values alone holds about as many."""
    trips = counts.numbers("trip_number").astype(int)
    if not (suspects and scheduled_trips and counts.by_trip) or trips.min() < 0 or len(counts.labels("date")[0]) > 1:
        return None
    total = len(np.unique(trips))
    if total < _TOO_MANY_TRIPS * scheduled_trips:
        return None
    for column in (name for name in suspects if name not in counts.chosen):
        each = different_in(counts.table.codes(column), trips)
        if each.sum() < _TOO_MANY_TRIPS * total and scheduled_trips / _TOO_MANY_TRIPS < each.max() < total / 1.2:
            return column
    return None


def _otherwise(counts: Counts, column: str, is_known: bool) -> str:
    """What to do if the column is not one to choose rows by."""
    if not counts.by_trip and holds_times(counts.table, column):
        return "\nIf those are the trips' starts, add " + Remedy("columns", {"trip_start": column}) + " instead."
    if "date" not in counts.roles and not is_known and holds_dates(counts.table, column):
        return "\nIf those are the days that were counted, add " + Remedy("columns", {"date": column}) + " instead."
    if is_known:
        return ""
    return (
        f'\nIf "{column}" holds the route, the direction or the trip, say so, as in '
        + Remedy("columns", {"trip_id": column})
        + ". If its rows do add up, choose each of its values."
    )


def _within(values: list[str], column: str, period: Period) -> list[str]:
    """Of a column of hours or of times, the values in the period."""
    is_hour = "hour" in name_words(column)
    starts = {text: clock_minutes(text) for text in values if is_hour or ":" in text}
    return [text for text, start in starts.items() if start is not None and period.start <= start < period.end]


def _likeliest(counts: Counts, column: str, period: Period, day: str) -> str:
    """The value to offer: the designed kind of day, the part of the day that the period lies in, else the latest.

    Of kinds of day in a code that is not known, the busiest is taken for a weekday.
    """
    table = counts.table
    are_days = day == "weekday" and re.search("day|dow|service(id|key)", name_key(column))
    riders = counts.ons_by(column)
    weekdays = read_weekdays(table.values(column))
    hour = (period.start + period.end) / 120 % 24
    parts = {6: "early", 9.5: "am morning", 15: "mid midday base", 18.5: "pm afternoon", 24: "eve evening night"}
    part = set(next(words for end, words in parts.items() if hour < end).split())

    def merit(text: str) -> tuple[object, ...]:
        words = set(words_of(re.sub(r"(?i)(?<=m)(?=peak)", " ", text)))
        is_usual = bool(words & _DAY_WORDS[day] or max(weekdays[text], 0) & days_of(day))
        is_part = bool(words & part)
        is_plain = is_part and words.isdisjoint({"early", "late", "pre", "off"} - part)
        busiest = riders[text] if are_days else 0
        years = re.findall(r"\d{4}", text)
        return bool(text), is_usual, is_part, is_plain, is_part and "peak" in words, busiest, years, text

    return max(table.values(column), key=merit)
