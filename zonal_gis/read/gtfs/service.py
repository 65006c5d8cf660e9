"""Some routes' trips in one period of one day, from which a timetable of any of those routes is made."""

import datetime
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ...model.feed import FeedSchedule
from ...model.period import Period
from ...model.places import Floats, Stop
from ...model.schedule import Agency, FeedRoute
from ...phrases import count
from ...progress import Progress
from .feed import Feed
from .patterns import Departures, PatternMaker
from .scan import scan
from .shapes import read_shapes
from .stops import busiest_stop, read_stops


@dataclass(frozen=True, eq=False)
class RouteTrips:
    route: FeedRoute
    agency: Agency
    departures: Sequence[Departures]
    shapes: Mapping[str, Floats]
    set_aside: Counter[str]


@dataclass(frozen=True, eq=False)
class PeriodTrips:
    """It is done with the feed's files, and can be pickled."""

    routes: Mapping[str, RouteTrips]
    """By id: the routes that have trips."""
    period: Period
    date: datetime.date
    stop_ids: Sequence[str]
    stops: Mapping[str, Stop]
    busiest: Stop

    @classmethod
    def read(
        cls, feed: Feed, departures: Mapping[str, list[Departures]], period: Period, day: int, progress: Progress
    ) -> "PeriodTrips":
        """Add the stops, shapes and agencies that these trips need."""
        shape_ids = {key: {departure.trip.shape_id for departure in own} - {""} for key, own in departures.items()}
        wanted = set().union(*shape_ids.values())
        shapes = read_shapes(feed.files, wanted, progress) if wanted else {}
        stops, agencies = read_stops(feed.files), _read_agencies(feed)
        routes = {
            key: RouteTrips(
                feed.routes.by_id[key],
                agencies.get(feed.routes.agency_ids[key], next(iter(agencies.values()), Agency())),
                own,
                {shape_id: shapes[shape_id] for shape_id in shape_ids[key] if shape_id in shapes},
                feed.set_aside(key, day),
            )
            for key, own in departures.items()
        }
        busiest = busiest_stop(stops, feed.trips.departures)
        return cls(routes, period, datetime.date.fromordinal(day), feed.trips.stop_ids, stops, busiest)

    def only(self, route_ids: Collection[str]) -> "PeriodTrips":
        """The same for fewer routes, which is less to send to another process."""
        return replace(self, routes={key: own for key, own in self.routes.items() if key in route_ids})

    def feed_schedule(self, notes: Sequence[str] = ()) -> FeedSchedule:
        routes = list(self.routes.values())
        shapes = {key: shape for own in routes for key, shape in own.shapes.items()}
        maker = PatternMaker(self.stop_ids, self.stops, shapes)
        patterns = tuple(pattern for own in routes for pattern in maker.patterns(own.route, own.departures))
        said = [*_set_aside_notes(sum((own.set_aside for own in routes), Counter())), *maker.notes()]
        if not patterns:
            raise InputError(
                f"No trip of route {routes[0].route.name} in {self.period} can be used. {' '.join(said)} "
                "Mend the feed, or choose another route.",
                "routes",
            )
        return FeedSchedule(
            patterns, self.period, self.date, routes[0].agency, self.stops, self.busiest, (*notes, *said)
        )


def _set_aside_notes(trips: Counter[str]) -> list[str]:
    notes = {
        "undated": "The feed's calendar lacks the service_id of {}, so there may be more service than is shown.",
        "flexible": "Flexible service, which has no fixed stop or time, is set aside on {} of that day.",
        "timeless": "The feed gives no stop times for {} of that day, so there may be more service than is shown.",
    }
    return [note.format(count(trips[kind], "trip")) for kind, note in notes.items() if trips[kind]]


def _read_agencies(feed: Feed) -> dict[str, Agency]:
    names = ("agency_id", "agency_name", "agency_url", "agency_timezone")
    table = scan(feed.files, "agency.txt", ("agency_name",), names)
    return {key: Agency(*words) for key, *words in table.rows(*names)}
