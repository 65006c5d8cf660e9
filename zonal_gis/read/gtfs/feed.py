"""A feed in memory, for some of its routes, and their trips on any day and in any period."""

import datetime
import math
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...model.period import DAY_MINUTES, Period
from ...model.places import Flags
from ...phrases import count
from ...progress import Progress
from .calendar import Calendar, day_words
from .files import FeedFiles
from .patterns import Departures
from .routes import Routes
from .trips import Trip, Trips, read_trips


@dataclass(frozen=True, eq=False)
class Feed:
    files: FeedFiles
    routes: Routes
    calendar: Calendar
    trips: Trips

    @classmethod
    def read(cls, files: FeedFiles, routes: Routes, route_ids: Collection[str], progress: Progress) -> "Feed":
        return cls(files, routes, Calendar.read(files), read_trips(files, route_ids, progress))

    def typical_day(self) -> int:
        """Of the whole feed, whichever routes were read."""
        day = self.calendar.typical_day(self.trips.service_trips)
        if day is None:
            raise InputError(
                f"No trip of {self.files.path} runs on any day. Check that the trip_id of stop_times.txt are those of "
                "trips.txt, and that its service_id are those of calendar.txt or calendar_dates.txt.",
                "source",
            )
        return day

    def departures(self, route_ids: Iterable[str], period: Period, day: int) -> dict[str, list[Departures]]:
        """Each route's trips that start in a period: that day's, and those of the days around that reach into it."""
        found: dict[str, list[Departures]] = {}
        for key in route_ids:
            for trip in self.trips.by_route[key]:
                if starts := tuple(
                    start
                    for later, start in _starts_within(trip, period)
                    if trip.service_id in self.calendar.running(day + later)
                ):
                    found.setdefault(key, []).append(Departures(trip, starts))
        return found

    def day_with_service(self, route_ids: Iterable[str], period: Period, *, any_day: bool = False) -> int | None:
        """A typical day of those on which these routes have trips in a period.

        It is one of the whole feed's full weekdays, and so no holiday, unless none will do and `any_day` allows others.
        """
        trips: dict[int, Counter[str]] = {}
        for trip in self._trips_of(route_ids):
            for later, _ in _starts_within(trip, period):
                trips.setdefault(later, Counter())[trip.service_id] += 1
        calendar, days = self.calendar, self.calendar.days
        totals = sum((calendar.totals(tally, days + later) for later, tally in trips.items()), np.zeros(len(days)))
        return calendar.typical_of(totals * self._full_days) or (calendar.typical_of(totals) if any_day else None)

    @cached_property
    def _full_days(self) -> Flags:
        return self.calendar.full_days(self.calendar.totals(self.trips.service_trips, self.calendar.days))

    def set_aside(self, route_id: str, day: int) -> Counter[str]:
        """How many of a route's trips are ``undated``, and how many of a day's are ``flexible`` or ``timeless``."""
        found: Counter[str] = Counter()
        for trip in self.trips.by_route[route_id]:
            if trip.service_id not in self.calendar.services:
                found["undated"] += 1
            elif trip.service_id in self.calendar.running(day) and (trip.flexible or not trip.starts):
                found["flexible" if trip.flexible else "timeless"] += 1
        return found

    def no_service(self, route_ids: Collection[str], period: Period, day: int) -> InputError:
        """Why these routes have no trips in a period, and a date or a period in which they have."""
        whole = len(route_ids) > 1 and set(route_ids) >= set(self.routes.buses)
        names = "any bus route" if whole else self.routes.names(route_ids)
        trips = self._trips_of(route_ids)
        if not any(trip.starts for trip in trips):
            cause = f"stop_times.txt gives no times for {names} ({count(len(trips), 'trip')})"
            if not trips:
                cause = f"trips.txt has no trips of {names}"
            elif any(trip.flexible for trip in trips):
                cause = f"The feed gives only flexible service, with no fixed times, for {names}"
            return InputError(f"{cause}. Choose a route with a timetable.", "routes")
        cause = f"No trip of {names} starts in {period} on {day_words(day)}."
        other_day = self.day_with_service(route_ids, period, any_day=True)
        date_offer = "" if other_day is None else f"--date {datetime.date.fromordinal(other_day)}"
        if starts := self._starts_on(trips, day):
            earliest, latest = str(Period(min(starts), max(starts))).split("-")
            span = f"at {earliest}" if earliest == latest else f"from {earliest} to {latest}"
            offer = f"--period {_busiest(starts, period)}" + (f", or {date_offer}" if date_offer else "")
            return InputError(f"{cause} That day, trips start {span}. Try {offer}", "period")
        services = Counter(trip.service_id for trip in trips if trip.starts)
        usual_day = self.calendar.typical_day(services)
        if usual_day is None:
            return InputError(f"The feed's calendar gives no day of service to {names}. Choose another.", "routes")
        days = self.calendar.days[self.calendar.totals(services, self.calendar.days) > 0]
        first, last, usual = (datetime.date.fromordinal(one) for one in (days[0], days[-1], usual_day))
        offer = date_offer or f"--date {usual} --period {_busiest(self._starts_on(trips, usual_day), period)}"
        return InputError(f"{cause} There is service on days from {first} to {last}. Try {offer}", "date")

    def _trips_of(self, route_ids: Iterable[str]) -> list[Trip]:
        return [trip for key in route_ids for trip in self.trips.by_route[key]]

    def _starts_on(self, trips: Iterable[Trip], day: int) -> list[float]:
        running = self.calendar.running(day)
        return [start for trip in trips if trip.service_id in running for start in trip.starts]


def _starts_within(trip: Trip, period: Period) -> list[tuple[int, float]]:
    """Each start that could fall in a period: how many days later its service day would be, and its minutes then."""
    found = []
    for start in trip.starts:
        later = math.ceil((period.start - start) / DAY_MINUTES)
        if start + later * DAY_MINUTES < period.end:
            found.append((later, start + later * DAY_MINUTES))
    return found


def _busiest(starts: Iterable[float], like: Period) -> Period:
    """The period of whole hours, about as long as another, in which most trips start."""
    hours, length = Counter(int(start // 60) % 48 for start in starts), math.ceil(like.hours)
    first = max(sorted(hours), key=lambda hour: sum(hours[hour + later] for later in range(length)))
    return Period(60 * first, 60 * (first + length))
