"""From a feed and a choice of routes to their schedule, in one period or for a whole day."""

import datetime
from collections.abc import Iterable, Mapping, Sequence

from ...errors import InputError
from ...messages import Remedy
from ...model.feed import FeedSchedule
from ...model.period import DAY_MINUTES, DEFAULT_PERIOD, Period
from ...phrases import count
from ...progress import Progress, part, silent
from .calendar import day_words, parse_date, typical_day_note
from .departures import Departures
from .feed import Feed
from .files import FeedFiles, Source
from .period_trips import PeriodTrips
from .routes import Routes, route_words

_ANY_TIME = Period(0, DAY_MINUTES)


def read_schedule(
    source: Source,
    *,
    routes: Iterable[str] | str = (),
    period: str | None = DEFAULT_PERIOD,
    date: str | datetime.date | None = None,
    one_corridor: bool = False,
    progress: Progress = silent,
) -> FeedSchedule:
    """The patterns that some bus routes run in a period.

    With no `routes`, they are those of every bus route; `one_corridor` then refuses a feed that has several. With no
    `period`, they have every trip of the service day at its own time, which may be past 24:00.
    """
    span, day = None if period is None else Period.parse(period), parse_date(date) if date else None
    files, wanted = FeedFiles.at(source), route_words(routes)
    known = Routes.read(files)
    ids, notes = known.choose(wanted)
    if one_corridor and not wanted:
        ids = _only_route(known)
    feed = Feed.read(files, known, ids, part(progress, 0, 0.8))
    for fault in feed.faults.values():
        raise fault
    if day is None:
        day, said = _default_day(feed, ids, span or _ANY_TIME)
        notes.append(said)
    departures = feed.departures(ids, span, day)
    if not departures:
        raise feed.no_service(ids, span or _ANY_TIME, day)
    running = {known.by_id[key].name for key in departures} | feed.adopted.keys()
    if idle := [key for key in ids if known.by_id[key].name not in running]:
        when = f" that starts in {span}" if span else ""
        notes.append(f"Left out, with no trip{when} that day: {known.names(idle)}.")
    rest = part(progress, 0.8, 1)
    trips = PeriodTrips.read(feed, departures, span or _hours_of(departures), day, rest, with_earlier=bool(span))
    return trips.feed_schedule(notes)


def _only_route(routes: Routes) -> list[str]:
    """The ids of the one bus route that the feed lists, which may have several under one name."""
    ids = [key for key in routes.buses if key not in routes.unlisted] or routes.buses
    if len({routes.by_id[key].name for key in ids}) > 1:
        raise InputError(
            f"The feed has {count(len(routes.buses), 'bus route')}: {routes.examples()}. "
            "Choose the corridor's, for example: " + Remedy("routes", (ids[0],)),
            "routes",
        )
    return ids


def _hours_of(departures: Mapping[str, Sequence[Departures]]) -> Period:
    """The whole hours that hold every start."""
    starts = [start for own in departures.values() for departure in own for start in departure.starts]
    return Period(min(starts) // 60 * 60, max(starts) // 60 * 60 + 60)


def _default_day(feed: Feed, route_ids: list[str], period: Period) -> tuple[int, str]:
    """The feed's typical weekday, unless the routes are idle then and run on other weekdays; and a note on it."""
    day = feed.typical_day()
    own = None if feed.departures(route_ids, period, day) else feed.day_with_service(route_ids, period)
    if own is None:
        return day, typical_day_note(day)
    return own, (
        f"The schedule is that of {day_words(own)}, since no trip of {feed.routes.names(route_ids)} starts in "
        f"{period} on the feed's typical weekday, {day_words(day)}."
    )
