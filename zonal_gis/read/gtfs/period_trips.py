"""Some routes' trips in one period of one day, from which the schedule of any of those routes is made."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...errors import InputError
from ...messages import Message
from ...model.feed import BlockTrip, FeedSchedule
from ...model.period import Period
from ...model.places import Floats, Stop
from ...model.schedule import Agency, FeedRoute, ListedTrip
from ...phrases import count
from ...progress import Progress
from .departures import Departures, SiftedTrips, note_on
from .feed import Feed
from .files import FeedFiles
from .patterns import PatternMaker
from .scan import scan
from .shapes import read_shapes
from .stops import busiest_stop

EARLIER_MINUTES = 6 * 60
"""A bus whose trip started this long before a period may still be out in it."""


@dataclass(frozen=True, eq=False)
class RouteTrips:
    """What the feed holds for one route in the period."""

    route: FeedRoute
    agency: Agency
    departures: Sequence[Departures]
    earlier: Sequence[Departures]
    """Where the route has blocks: its trips in the hours before the period."""
    shapes: Mapping[str, Floats]
    set_aside: Counter[str]
    doubts: Sequence[str]
    listed: Sequence[ListedTrip]


@dataclass(frozen=True, eq=False)
class PeriodTrips:
    """All that a period's schedules need from a feed. It holds no open file, so it can be sent to another process."""

    routes: Mapping[str, RouteTrips]
    """By id: the routes that have trips."""
    period: Period
    date: datetime.date
    stop_ids: Sequence[str]
    stops: Mapping[str, Stop]
    busiest: Stop
    feed_routes: tuple[FeedRoute, ...]
    trip_routes: Mapping[str, str]

    @classmethod
    def read(
        cls,
        feed: Feed,
        departures: Mapping[str, list[Departures]],
        period: Period,
        day: int,
        progress: Progress,
        *,
        with_earlier: bool = True,
    ) -> "PeriodTrips":
        """Add the stops, shapes and agencies that these trips need, and the earlier trips that their blocks do."""
        shape_ids = {
            key: {shape_id for departure in own for shape_id in departure.trip.shape_ids if shape_id}
            for key, own in departures.items()
        }
        wanted = set().union(*shape_ids.values())
        shapes = read_shapes(feed.files, wanted, progress) if wanted else {}
        agencies = _read_agencies(feed.files)
        blocked = [key for key, own in departures.items() if any(departure.trip.block_id for departure in own)]
        before = Period(period.start - EARLIER_MINUTES, period.start)
        earlier = feed.departures(blocked, before, day) if with_earlier else {}
        routes = {
            key: RouteTrips(
                feed.routes.by_id[key],
                agencies.get(feed.routes.agency_ids[key], next(iter(agencies.values()))),
                own,
                earlier.get(key, ()),
                {shape_id: shapes[shape_id] for shape_id in shape_ids[key] if shape_id in shapes},
                feed.set_aside(key, day),
                feed.doubts(key, own, period, day),
                feed.listed_trips(key, day),
            )
            for key, own in departures.items()
        }
        busiest = busiest_stop(feed.stops, feed.trips.departures)
        date, feed_routes = (
            datetime.date.fromordinal(day),
            tuple(route for key, route in feed.routes.by_id.items() if key not in feed.adopted),
        )
        return cls(routes, period, date, feed.trips.stop_ids, feed.stops, busiest, feed_routes, feed.trip_routes())

    def only(self, route_ids: Collection[str]) -> "PeriodTrips":
        """The same for fewer routes, which is less to send to another process."""
        return replace(self, routes={key: own for key, own in self.routes.items() if key in route_ids})

    def feed_schedule(self, notes: Sequence[str] = ()) -> FeedSchedule:
        """All these routes' patterns. Its notes are `notes`, and then what had to be mended or left out."""
        routes = list(self.routes.values())
        shapes = {key: shape for own in routes for key, shape in own.shapes.items()}
        maker = PatternMaker(self.stop_ids, self.stops, shapes)
        trips = SiftedTrips.of({own.route: own.departures for own in routes})
        patterns = tuple(pattern for route, own in trips.in_service.items() for pattern in maker.patterns(route, own))
        said = [
            *dict.fromkeys(doubt for own in routes for doubt in own.doubts),
            *_set_aside_notes(routes),
            *trips.notes(),
            *maker.notes(),
        ]
        if not patterns:
            cause = f"No trip of route {routes[0].route.name} in {self.period} can be used."
            raise InputError(Message.joining(" ", [cause, *said, "Mend the feed, or choose another route."]), "routes")
        aliases = trips.aliases()
        listed = (trip for own in routes for trip in own.listed)
        return FeedSchedule(
            patterns,
            self.period,
            self.date,
            routes[0].agency,
            self.stops,
            self.busiest,
            (*notes, *said),
            self._block_trips(trips),
            tuple(
                trip._replace(runs=False, same_as=aliases[trip.id]) if trip.id in aliases else trip for trip in listed
            ),
            self.feed_routes,
            self.trip_routes,
        )

    def _block_trips(self, trips: SiftedTrips) -> tuple[BlockTrip, ...]:
        if not any(departure.trip.block_id for departure in trips.kept):
            return ()
        earlier = SiftedTrips.of({own.route: own.earlier for own in self.routes.values()})
        return (*earlier.block_trips(), *trips.block_trips())


def _set_aside_notes(routes: Sequence[RouteTrips]) -> Iterator[str]:
    trips = sum((own.set_aside for own in routes), Counter[str]())
    running = sum(len(trip.starts) for own in routes for trip in own.listed if trip.runs)
    for kind, cause in (
        ("undated", "The feed's calendar lacks the service_id of {}"),
        ("timeless", "The feed gives no stop times for {} of that day"),
    ):
        if trips[kind]:
            text = f"{cause.format(count(trips[kind], 'trip'))}, so there may be more service than is shown."
            yield note_on(trips[kind], running, text)
    if flexible := trips["flexible"]:
        aside = count(flexible, "trip")
        yield f"Flexible service, which has no fixed stop or time, is set aside on {aside} of that day."


def _read_agencies(files: FeedFiles) -> dict[str, Agency]:
    """By id; a feed that names none has one that is blank."""
    feed_language = ""
    with suppress(InputError):
        feed_language = next(iter(scan(files, "feed_info.txt", ("feed_lang",))["feed_lang"]), "")
    names = ("agency_id", "agency_name", "agency_url", "agency_timezone", "agency_lang")
    rows = scan(files, "agency.txt", ("agency_name",), names).rows(*names)
    agencies = {key: Agency(name, url, zone, feed_language or language) for key, name, url, zone, language in rows}
    return agencies or {"": Agency(language=feed_language)}
