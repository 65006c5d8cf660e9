"""GTFS-ride and TIDES, read by their specifications. Any other file passes through unchanged."""

import datetime
import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from ...errors import InputError
from ...model.places import Flags, Floats, Ints
from ..tables import Table, name_key, read_table
from ..tables.names import id_key
from ..tables.numbers import MISSING
from .dates import DAY_NAMES, day_bits, read_dates
from .names import is_known

FILES = ("board_alight.txt", "stop_visits.csv", "stop_visits.txt", "ridership.txt")
"""What is looked for in a folder or a zip, the fullest first."""

_TRIP_FILES = ("trips_performed.csv", "trips_performed.txt")
_TRIP_FACTS = ("trip_id_scheduled", "route_id", "direction_id", "schedule_trip_start", "trip_type")
_TIDES_TIMES = ("schedule_departure_time", "schedule_arrival_time", "actual_departure_time", "actual_arrival_time")
_DETAILS = ("trip_id", "direction_id", "route_id", "ridership_start_time")
"""The columns of ``ridership.txt`` that are empty in a total of more."""
_EVERY_DAY = day_bits(range(7))


@dataclass
class Standard:
    """A table, and what a specification says of it."""

    table: Table
    roles: dict[str, str] = field(default_factory=dict)
    """The columns that it fixes. An empty name means that no column has the role."""
    unused: dict[str, Flags] = field(default_factory=dict)
    """The rows that hold no counts to use, by the reason."""
    notes: list[str] = field(default_factory=list)


def by_standard(table: Table, source: object) -> Standard:
    """Recognise a standard by the columns that it requires. `source` is where the table came from."""
    if table.find(["record_use"]) and table.find(["trip_id"]):
        return _board_alight(table)
    if table.find(["ridership_start_date"]) and table.find(["ridership_end_date"]):
        return _ridership(table)
    if table.find(["trip_id_performed"]):
        return _stop_visits(_with_trips(table, source))
    return Standard(table)


def added_trips(table: Table) -> Flags:
    """The rows of trips that ran on top of the schedule, and not in place of one of its trips."""
    if table.find(["record_use"]):
        return _is(table, "schedule_relationship", "5")
    return _is(table, "trip_relationship", "added", "unscheduled", "duplicated")


def date_ranges(table: Table) -> tuple[pd.Categorical, Ints, Floats] | None:
    """For GTFS-ride's ``ridership.txt``: each row's dates as a label, their days of the week, and how many they are."""
    ends = [table.find([f"ridership_{end}_date"]) for end in ("start", "end")]
    if not (ends[0] and ends[1]):
        return None
    flags = sum(_is(table, name, "1") << number for number, name in enumerate(DAY_NAMES))
    if service := table.find(["service_id"]):
        flags = np.where(flags > 0, flags, table.map(service, _service_days, int))
    keys = pd.MultiIndex.from_arrays([table.texts(ends[0]), table.texts(ends[1]), flags])
    positions, ranges = keys.factorize()
    labels: list[str] = []
    weekdays, days = [], []
    for first, last, bits in ranges:
        dates = read_dates([first, last])
        for column, text in zip(ends, (first, last), strict=True):
            if text not in dates or dates[text] < dates.get(first, dates[text]):
                raise table.cell_error(str(column), text, "Give a date as YYYYMMDD, with the end not before the start.")
        mask = [bool((bits or _EVERY_DAY) >> number & 1) for number in range(7)]
        counted = np.busday_count(dates[first], dates[last] + datetime.timedelta(1), mask)
        within = {
            (dates[first].weekday() + later) % 7 for later in range(min(7, (dates[last] - dates[first]).days + 1))
        }
        labels.append(f"{first} to {last} ({len(labels) + 1})")
        weekdays.append(day_bits(day for day in within if mask[day]) or bits)
        days.append(max(int(counted), 1))
    return pd.Categorical.from_codes(positions, labels), np.array(weekdays)[positions], np.array(days, float)[positions]


def _service_days(service_id: str) -> int:
    """The days of a service whose id names them, else 0."""
    key = name_key(service_id)
    kinds = {("weekday", "wkd"): range(5), ("weekend",): (5, 6), ("sat",): (5,), ("sun",): (6,)}
    return next((day_bits(days) for words, days in kinds.items() if any(word in key for word in words)), 0)


def _board_alight(table: Table) -> Standard:
    """GTFS-ride by trip. Only a row whose ``record_use`` is 0 holds counts."""
    table, clock = _first_filled(table, ("service_departure_time", "service_arrival_time"))
    cancelled = _is(table, "record_use", "1") | _is(table, "schedule_relationship", "1", "2")
    return Standard(table, {"stop_time": clock} if clock else {}, {"record service that was cancelled": cancelled})


def _ridership(table: Table) -> Standard:
    """GTFS-ride by range of dates. Its required totals are for all the days; an average is for one."""
    roles = {"date": "", "trips": "", "trip_start": "", "stop_time": ""}
    for start in ("total", "avg", "average"):
        columns = [table.find([f"{start}_{end}"]) for end in ("boardings", "alightings")]
        if columns[0] and columns[1] and any(table.values(columns[0])):
            roles |= {"ons": columns[0], "offs": columns[1]}
            break
    if not (stop := table.find(["stop_id"])):
        return Standard(table, roles)
    wider = ~table.filled(stop)
    for column in filter(None, (table.find([name]) for name in _DETAILS)):
        detailed = table.codes(stop)[table.filled(column) & ~wider]
        wider |= ~table.filled(column) & np.isin(table.codes(stop), detailed)
    return Standard(table, roles, {"are totals of other rows": wider})


def _stop_visits(table: Table) -> Standard:
    """TIDES. Its two doors are added like any others."""
    table, clock = _first_filled(table, (*_TIDES_TIMES, "door_open"))
    table, trip = _first_filled(table, ("trip_id_scheduled", "trip_id_performed"))
    cancelled = _is(table, "schedule_relationship", "canceled") | _is(table, "trip_relationship", "canceled")
    unused = {
        "record service that was cancelled": cancelled,
        "are marked as missing": _is(table, "schedule_relationship", "missing", "missingdata"),
        "are of buses out of service": ~_is(table, "trip_type", "inservice", ""),
    }
    roles = {"trip_id": trip, "stop_time": clock, "trip_start": "", "trips": ""}
    start = table.find(["schedule_trip_start"])
    if start and table.filled(start)[~np.any(list(unused.values()), axis=0)].all():
        roles |= {"trip_start": start, "stop_time": ""}
    return Standard(table, roles, unused)


def _with_trips(visits: Table, source: object) -> Table:
    """Stop visits with the facts of ``trips_performed``, where that table lies beside them."""
    if not isinstance(source, str | os.PathLike):
        return visits
    path = Path(source)
    try:
        trips = read_table(path.parent if path.name in FILES else path, "counts", is_known, members=_TRIP_FILES)
    except InputError:
        return visits
    if trips.find(["stop_id"]) or not trips.find(["trip_id_performed"]):
        return visits
    names = [name for name in ("service_date", "trip_id_performed") if visits.find([name]) and trips.find([name])]
    ours, theirs = (
        pd.MultiIndex.from_arrays([table.texts(str(table.find([name]))) for name in names]) for table in (visits, trips)
    )
    firsts = ~theirs.duplicated()
    positions = theirs[firsts].get_indexer(ours)
    facts = {name: name for name in _TRIP_FACTS} | {"trip_relationship": "schedule_relationship"}
    columns = {
        name: np.append(trips.texts(column)[firsts], "")[positions]
        for name, source_name in facts.items()
        if (column := trips.find([source_name])) and not visits.find([name])
    }
    return visits.with_columns(columns)


def _first_filled(table: Table, names: tuple[str, ...]) -> tuple[Table, str]:
    """The first of these columns, with its empty cells taken from the others, and its name."""
    columns = [column for name in names if (column := table.find([name])) and not _is(table, name, "").all()]
    if not columns:
        return table, ""
    texts = table.texts(columns[0])
    for other in columns[1:]:
        texts = np.where(pd.Series(texts, dtype=object).str.casefold().isin(MISSING), table.texts(other), texts)
    return table.with_columns({columns[0]: texts}), columns[0]


def _is(table: Table, name: str, *values: str) -> Flags:
    """The rows whose cell is one of these, where "" also stands for a missing value or column."""
    column = table.find([name])
    if column is None:
        return np.full(len(table), "" in values)
    return table.map(
        column, lambda text: ("" if text.casefold() in MISSING else name_key(id_key(text))) in values, bool
    )
