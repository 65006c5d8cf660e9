"""A feed in memory, for some of its routes, and their trips on any day and in any period."""

import datetime
import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...messages import Caution, Message, Remedy
from ...model.period import DAY_MINUTES, Period
from ...model.places import Flags, Floats, Stop
from ...model.schedule import ListedTrip
from ...phrases import count, listing
from ...progress import Progress
from .calendar import Calendar, day_words
from .departures import Departures, SiftedTrips, note_on
from .files import FeedFiles
from .joining import Links, join_split_trips, read_links
from .routes import Routes
from .stops import read_feed_stops
from .table import Column
from .trips import Trip, Trips, read_trips
from .unlisted import owners, runs_along, stops_of, unlisted_words


@dataclass(frozen=True, eq=False)
class Feed:
    """A feed's routes, calendar and stops, and the trips of the routes that were asked for."""

    files: FeedFiles
    routes: Routes
    calendar: Calendar
    trips: Trips
    stops: Mapping[str, Stop]
    stop_faults: Mapping[str, InputError]
    route_ids: Collection[str]
    """The routes that were asked for."""
    adopted: Mapping[str, str]
    """For a route that routes.txt lacks, the listed route that has been given its trips."""
    _days: dict[tuple[str, int], list[Trip]] = field(default_factory=dict)

    @classmethod
    def read(cls, files: FeedFiles, routes: Routes, route_ids: Collection[str], progress: Progress) -> "Feed":
        calendar, trips = Calendar.read(files), read_trips(files, routes, route_ids, progress)
        return cls(
            files, routes, calendar, trips, *read_feed_stops(files), route_ids, owners(trips.by_route, routes.unlisted)
        )

    @cached_property
    def faults(self) -> dict[str, InputError]:
        """By route that was asked for: the first of the rows that it needs which cannot be read."""
        found: dict[str, InputError] = {}
        for key, trips in self.trips.by_route.items():
            needed = [self.trips.faults.get(key), *(self.calendar.faults.get(trip.service_id) for trip in trips)]
            if self.stop_faults:
                needed += [self.stop_faults.get(self.trips.stop_ids[stop]) for stop in sorted(stops_of(trips))]
            if fault := next(filter(None, needed), None):
                found.setdefault(self.adopted.get(key, key), fault)
        return {key: fault for key, fault in found.items() if key in self.route_ids}

    def typical_day(self) -> int:
        """Of the whole feed, whichever routes were read."""
        day = self.calendar.typical_day(self.trips.service_trips)
        if day is None:
            raise next(iter(self.calendar.faults.values()), None) or InputError(
                f"No trip of {self.files.path} runs on any day. Check that the trip_id of stop_times.txt are those of "
                "trips.txt, and that its service_id are those of calendar.txt or calendar_dates.txt.",
                "source",
            )
        return day

    def departures(self, route_ids: Iterable[str], period: Period | None, day: int) -> dict[str, list[Departures]]:
        """Each route's trips that start in a period: that day's, and those of the days around that reach into it.

        With no period, they are all of that service day's own. A route that has none is left out.
        """
        found: dict[str, list[Departures]] = {}
        for key in route_ids:
            trips = self._trips_of([key])
            days = {later for trip in trips for later, _ in _starts_within(trip, period)} if period else {0}
            for later in sorted(days):
                shift = later * DAY_MINUTES
                for trip in self._trips_on(key, day + later):
                    starts = (start + shift for start in trip.starts)
                    if within := tuple(start for start in starts if not period or period.start <= start < period.end):
                        next_start = self._next_start(trip, day + later) + shift
                        found.setdefault(key, []).append(Departures(trip, within, next_start))
        return found

    def _trips_on(self, route_id: str, day: int) -> list[Trip]:
        """A route's trips of one service day, with the parts of each split trip joined."""
        if (route_id, day) not in self._days:
            running = self.calendar.running(day)
            trips = [trip for trip in self._trips_of([route_id]) if trip.service_id in running]
            self._days[route_id, day] = join_split_trips(trips, self._links, self._positions)
        return self._days[route_id, day]

    @cached_property
    def _links(self) -> Links:
        return read_links(self.files, {trip.id for trips in self.trips.by_route.values() for trip in trips})

    @cached_property
    def _positions(self) -> Floats:
        stops = map(self.stops.get, self.trips.stop_ids)
        return np.array([(stop.lon, stop.lat) if stop else (None, None) for stop in stops], float)

    def _next_start(self, trip: Trip, day: int) -> float:
        """When the next trip of a trip's block starts on that service day; infinity if there is none."""
        last, running = (trip, *trip.later_parts)[-1], self.calendar.running(day)
        starts = (
            other.starts[0] for other in self.trips.by_block.get(last.block_id, ()) if other.service_id in running
        )
        return min((start for start in starts if start > last.starts[0]), default=math.inf)

    def listed_trips(self, route_id: str, day: int) -> list[ListedTrip]:
        """Every trip of a route that has times, and what becomes of it on one day."""
        departures = [Departures(trip, trip.starts) for trip in self._trips_on(route_id, day)]
        trips = SiftedTrips.of({self.routes.by_id[route_id]: departures})
        kept, aliases = {departure.trip.id: departure.trip for departure in trips.kept}, trips.aliases()
        listed = []
        for trip in self._trips_of([route_id]):
            if trip.starts:
                stops = kept.get(trip.id, trip).calls["stop"]
                ends = self.trips.stop_ids[stops[0]], self.trips.stop_ids[stops[-1]]
                fate = trip.id in kept, aliases.get(trip.id, "")
                listed.append(ListedTrip(trip.id, route_id, trip.direction_id, *ends, trip.starts, *fate))
        return listed

    def trip_routes(self) -> dict[str, str]:
        """The route of every trip of the feed."""
        table = self.routes.trips
        routes = [self.adopted.get(key, key) for key in table["route_id"].values]
        return dict(zip(table["trip_id"], Column(table["route_id"].codes, routes), strict=True))

    def doubts(self, route_id: str, departures: Sequence[Departures], period: Period, day: int) -> list[str]:
        """What may be wrong with a route's departures: odd frequencies, and trips that belong to no listed route."""
        trips = [departure.trip for departure in departures]
        found = list[str](filter(None, (self.trips.frequencies.doubts.get(trip.id) for trip in trips)))[:1]
        name = self.routes.names([route_id])
        stops = stops_of(trips)
        routeless = (trip for trip in self.trips.routeless if not trip.starts or _starts_within(trip, period))
        if lost := [trip for trip in routeless if runs_along([trip], stops)]:
            text = (
                f"stop_times.txt has {count(len(lost), 'trip')} at the stops of {name} that trips.txt lacks (such as "
                f"{lost[0].id}). They are left out, so there may be more service than is shown."
            )
            found.append(note_on(len(lost), sum(len(departure.starts) for departure in departures), text))
        for key in sorted(self.routes.unlisted):
            own = [
                trip
                for trip in self.trips.by_route[key]
                for later, _ in _starts_within(trip, period)
                if trip.service_id in self.calendar.running(day + later)
            ]
            opening = unlisted_words(key, len(own))
            if own and key == route_id:
                found.append(Caution(f"{opening} It is taken to be a bus route."))
            elif own and self.adopted.get(key) == route_id:
                found.append(Caution(f"{opening} They seem to be trips of {name}, and are counted so."))
            elif key not in self.adopted and key not in self.route_ids and runs_along(own, stops):
                remedy = Remedy("routes", (*self.route_ids, key)) if key else "their route_id in trips.txt"
                found.append(
                    Caution(
                        f"{opening} They run along this corridor, and are left out. To count them, give ", remedy, "."
                    )
                )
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
        for trip in self._trips_of([route_id]):
            if trip.service_id not in self.calendar.services:
                found["undated"] += 1
            elif trip.service_id in self.calendar.running(day) and (trip.flexible or not trip.starts):
                found["flexible" if trip.flexible else "timeless"] += 1
        return found

    def no_service(self, route_ids: Collection[str], period: Period, day: int) -> InputError:
        """Why these routes have no trips in a period, and a date or a period in which they have."""
        whole = len(route_ids) > 1 and set(route_ids) >= set(self.routes.buses)
        names = "any bus route" if whole else self.routes.names(route_ids)
        if adopters := [self.adopted[key] for key in route_ids if key in self.adopted and len(route_ids) == 1]:
            return InputError(
                f"routes.txt lacks {names}, whose trips are counted with {self.routes.names(adopters)}.", "routes"
            )
        trips = self._trips_of(route_ids)
        if not any(trip.starts for trip in trips):
            cause = f"stop_times.txt gives no times for {names} ({count(len(trips), 'trip')})"
            if not trips:
                cause = f"trips.txt has no trips of {names}"
                if unlisted := sorted(self.routes.unlisted - {""}):
                    cause += f", but has some of routes that routes.txt lacks ({listing(unlisted, 4)})"
            elif any(trip.flexible for trip in trips):
                cause = f"The feed gives only flexible service, with no fixed times, for {names}"
            return InputError(f"{cause}. Choose a route with scheduled trips.", "routes")
        cause = f"No trip of {names} starts in {period} on {day_words(day)}."
        other_day = self.day_with_service(route_ids, period, any_day=True)
        other_date = [] if other_day is None else [Remedy("date", str(datetime.date.fromordinal(other_day)))]
        if starts := self._starts_on(trips, day):
            earliest, latest = str(Period(min(starts), max(starts))).split("-")
            span = f"at {earliest}" if earliest == latest else f"from {earliest} to {latest}"
            offer = Message.joining(", or ", [Remedy("period", str(_busiest(starts, period))), *other_date])
            return InputError(f"{cause} That day, trips start {span}. Try " + offer, "period")
        services = Counter(trip.service_id for trip in trips if trip.starts)
        usual_day = self.calendar.typical_day(services)
        if usual_day is None:
            return InputError(f"The feed's calendar gives no day of service to {names}. Choose another.", "routes")
        days = self.calendar.days[self.calendar.totals(services, self.calendar.days) > 0]
        first, last, usual = (datetime.date.fromordinal(number) for number in (days[0], days[-1], usual_day))
        usual_hours = Remedy("period", str(_busiest(self._starts_on(trips, usual_day), period)))
        offer = Message.joining(" with ", other_date or [Remedy("date", str(usual)), usual_hours])
        return InputError(f"{cause} There is service on days from {first} to {last}. Try " + offer, "date")

    def _trips_of(self, route_ids: Iterable[str]) -> list[Trip]:
        own = set(route_ids)
        keys = [*sorted(own - self.adopted.keys()), *(key for key, owner in self.adopted.items() if owner in own)]
        return [trip for key in keys for trip in self.trips.by_route[key]]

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
