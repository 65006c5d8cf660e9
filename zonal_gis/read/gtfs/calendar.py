"""Which services run on which days, and which day is typical."""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...messages import Remedy
from ...model.places import Flags, Floats, Ints
from .files import FeedFiles
from .scan import scan
from .table import RowFaults
from .values import DATE_FORM, day_number, number

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_LAST_DAY = datetime.date.max.toordinal()
_FULL_SHARE = 0.8
"""A weekday with fewer trips than this share of a busy one is a holiday, or lies beyond the feed's main service."""
_ODD_DAYS = 5
"""So many of the busiest weekdays may be special events, or days on which two schedules overlap."""
_USUAL_HOLIDAYS = {(5, 1), (7, 4), (11, 1), (11, 11), *((12, d) for d in range(22, 32)), *((1, d) for d in range(1, 7))}
"""Months and days that are avoided even where the feed shows full service, since many feeds leave holidays out."""


@dataclass
class _ServiceDays:
    """The days of one service_id."""

    spans: list[tuple[int, int, Flags]] = field(default_factory=list)
    """The first day, the last day, and the days of the week."""
    added: set[int] = field(default_factory=set)
    removed: set[int] = field(default_factory=set)

    def runs_on(self, days: Ints) -> Flags:
        flags = np.zeros(len(days), bool)
        for first, last, weekdays in self.spans:
            flags |= (first <= days) & (days <= last) & weekdays[_weekday(days)]
        if self.removed:
            flags &= ~np.isin(days, list(self.removed))
        return flags | np.isin(days, list(self.added)) if self.added else flags


def _weekday(days: Ints) -> Ints:
    return (days - 1) % 7


@dataclass(frozen=True, eq=False)
class Calendar:
    """The days on which each service runs. Days are ordinals, as `datetime.date.toordinal` gives them."""

    services: Mapping[str, _ServiceDays]
    faults: Mapping[str, InputError]
    """By service: the first of its rows that cannot be read. Such a row is passed over."""
    _running: dict[int, set[str]] = field(default_factory=dict)

    @classmethod
    def read(cls, files: FeedFiles) -> "Calendar":
        services: dict[str, _ServiceDays] = {}
        faults: dict[str, InputError] = {}
        weeks = scan(files, "calendar.txt", ("service_id", "start_date", "end_date", *WEEKDAYS))
        bad: RowFaults = {}
        firsts, lasts = (weeks.parsed(name, day_number, DATE_FORM, bad) for name in ("start_date", "end_date"))
        flags = np.column_stack([weeks.parsed(name, _flag, "0 or 1", bad) for name in WEEKDAYS]) > 0
        for row, (key, first, last, weekdays) in enumerate(zip(weeks["service_id"], firsts, lasts, flags, strict=True)):
            if row in bad:
                faults.setdefault(key, bad[row])
            else:
                services.setdefault(key, _ServiceDays()).spans.append((int(first), int(last), weekdays))
        dates = scan(files, "calendar_dates.txt", ("service_id", "date", "exception_type"))
        bad = {}
        days = dates.parsed("date", day_number, DATE_FORM, bad).tolist()
        kinds = dates.parsed("exception_type", _exception, "1 (added) or 2 (removed)", bad).tolist()
        for row, (key, day, kind) in enumerate(zip(dates["service_id"], days, kinds, strict=True)):
            if row in bad:
                faults.setdefault(key, bad[row])
            else:
                service = services.setdefault(key, _ServiceDays())
                (service.added if kind == 1 else service.removed).add(int(day))
        if not services:
            raise next(iter(faults.values()), None) or InputError(
                f"{files.path} does not say on which days it runs. It needs calendar.txt or calendar_dates.txt.",
                "source",
            )
        return cls(services, faults)

    @cached_property
    def days(self) -> Ints:
        """The days worth looking at: each exception, and a year from each change, as some services never end."""
        spans = {(first, last) for service in self.services.values() for first, last, _ in service.spans}
        days = {day for service in self.services.values() for day in service.added}
        for first, last in spans:
            days.update(range(first, min(first + 366, last + 1)), range(max(first, last - 13), last + 1))
        return np.array(sorted(days), np.intp)

    def running(self, day: int) -> set[str]:
        """The services of one day."""
        if day not in self._running:
            self._running[day] = {key for key, service in self.services.items() if service.runs_on(np.array([day]))[0]}
        return self._running[day]

    def totals(self, trips: Mapping[str, float], days: Ints) -> Floats:
        """Each day's trips, from each service's."""
        totals = np.zeros(len(days))
        for key in trips.keys() & self.services.keys():
            totals += trips[key] * self.services[key].runs_on(days)
        return totals

    def typical_day(self, trips: Mapping[str, float]) -> int | None:
        """From each service's trips; None if none ever runs."""
        return self.typical_of(self.totals(trips, self.days))

    def full_days(self, totals: Floats) -> Flags:
        """Of `days`: the weekdays with full service, or other such days if no weekday has any."""
        usable = totals > 0
        if (weekdays := usable & (_weekday(self.days) < 5)).any():
            usable = weekdays
        busiest_first = np.append(np.sort(totals[usable])[::-1], 0)
        return usable & (totals >= _FULL_SHARE * busiest_first[min(_ODD_DAYS, (int(usable.sum()) - 1) // 2)])

    def typical_of(self, totals: Floats) -> int | None:
        """One of the full days that have the commonest number of trips."""
        usable = self.full_days(totals)
        if not usable.any():
            return None
        tally = Counter(totals[usable].tolist())
        commonest = max(tally, key=lambda total: (tally[total], total))
        ordinary = set(self.days[usable & (totals == commonest)].tolist())
        return min(ordinary, key=lambda day: _oddness(day, ordinary))


def _oddness(day: int, ordinary: set[int]) -> tuple[bool, bool, bool, int]:
    """Midweek is best, and after an ordinary day, whose night trips run into it."""
    date = datetime.date.fromordinal(day)
    return (date.month, date.day) in _USUAL_HOLIDAYS, date.weekday() not in (1, 2), day - 1 not in ordinary, day


def _flag(text: str) -> float:
    return {"": 0, "false": 0, "true": 1}.get(text.lower(), number(text))


def _exception(text: str) -> float:
    return number(text) if number(text) in (1, 2) else np.inf


def parse_date(given: str | datetime.date) -> int:
    """The day that a user names."""
    day = given.toordinal() if isinstance(given, datetime.date) else day_number(str(given).strip())
    if not 1 <= day <= _LAST_DAY:
        raise InputError(
            f'"{given}" is not a date. Give the year, month and day: ' + Remedy("date", "2025-03-17"), "date"
        )
    return int(day)


def day_words(day: int) -> str:
    """Such as ``Tuesday 2025-03-18``."""
    date = datetime.date.fromordinal(day)
    return f"{WEEKDAYS[date.weekday()].title()} {date}"


def typical_day_note(day: int) -> str:
    weekday = datetime.date.fromordinal(day).weekday() < 5
    kind = "a typical weekday of the feed" if weekday else "since the feed has no weekday service"
    return f"The schedule is that of {day_words(day)}, {kind}."
