"""From a feed and a choice of routes to a timetable, and on to a corridor."""

import datetime
from collections.abc import Iterable
from dataclasses import replace

from ...errors import InputError
from ...model.corridor import Corridor
from ...model.feed import FeedSchedule
from ...model.period import DEFAULT_PERIOD, Period
from ...phrases import count
from ...progress import Progress, part, silent
from ...request import DOWNTOWN_RADIUS_METRES
from ...tree.from_feed import build_corridor
from .calendar import day_words, parse_date, typical_day_note
from .feed import Feed
from .files import FeedFiles, Source
from .routes import Routes, route_words
from .service import PeriodTrips


def read_gtfs(
    source: Source,
    routes: Iterable[str] | str = (),
    *,
    period: str = DEFAULT_PERIOD,
    date: str | datetime.date | None = None,
    downtown: str | None = None,
    downtown_radius: float = DOWNTOWN_RADIUS_METRES,
    progress: Progress = silent,
) -> Corridor:
    """Read some bus routes of a GTFS feed as a corridor.

    Parameters
    ----------
    source
        A zip or a folder.
    routes
        Route ids or short names. They may be left out where the feed has one bus route.
    period
        The trips that start in it are used, its end excluded, such as ``"16:00-18:00"``.
    date
        The day of service, as ``YYYY-MM-DD``; by default, a typical weekday of the feed.
    downtown
        A stop id, a stop name or ``"LAT,LON"``; by default it is inferred, and a note says so.
    downtown_radius
        Stops within this many metres of the terminal are downtown.
    progress
        Called with the share that is done and what is under way. It may raise `Cancelled`.

    Returns
    -------
    Corridor
        The routes' stops in both directions along one tree, with today's service.

    Raises
    ------
    InputError
        If the feed cannot be read, the routes have no trips then, or they are no corridor.
    """
    wanted = route_words(routes)
    if not wanted:
        known = Routes.read(FeedFiles.at(source))
        if len({known.by_id[key].name for key in known.buses}) > 1:
            raise InputError(
                f"The feed has {count(len(known.buses), 'bus route')}: {known.examples()}. "
                f"Choose the corridor's, for example: --routes {known.buses[0]}",
                "routes",
            )
    feed_schedule = read_schedule(source, routes=wanted, period=period, date=date, progress=part(progress, 0, 0.9))
    progress(0.9, "Drawing the corridor")
    corridor = build_corridor(feed_schedule, downtown=downtown, downtown_radius=downtown_radius)
    inputs = {
        "source": str(source),
        "routes": wanted,
        "period": str(feed_schedule.period),
        "date": str(feed_schedule.date),
        "downtown": downtown,
        "downtown_radius": downtown_radius,
    }
    return replace(corridor, inputs={**corridor.inputs, **inputs})


def read_schedule(
    source: Source,
    *,
    routes: Iterable[str] | str = (),
    period: str = DEFAULT_PERIOD,
    date: str | datetime.date | None = None,
    progress: Progress = silent,
) -> FeedSchedule:
    """The patterns that some bus routes run in a period; with no routes, those of every bus route."""
    span, day = Period.parse(period), parse_date(date) if date else None
    files = FeedFiles.at(source)
    known = Routes.read(files)
    ids, notes = known.choose(route_words(routes))
    feed = Feed.read(files, known, ids, part(progress, 0, 0.8))
    for fault in feed.trips.faults.values():
        raise fault
    if day is None:
        day, said = _default_day(feed, ids, span)
        notes += said
    departures = feed.departures(ids, span, day)
    if not departures:
        raise feed.no_service(ids, span, day)
    running = {known.by_id[key].name for key in departures}
    if idle := [key for key in ids if known.by_id[key].name not in running]:
        notes.append(f"Left out, with no trip that starts in {span} that day: {known.names(idle)}.")
    return PeriodTrips.read(feed, departures, span, day, part(progress, 0.8, 1)).feed_schedule(notes)


def _default_day(feed: Feed, route_ids: list[str], period: Period) -> tuple[int, list[str]]:
    """The feed's typical weekday, unless the routes are idle then and run on other weekdays."""
    day = feed.typical_day()
    own = None if feed.departures(route_ids, period, day) else feed.day_with_service(route_ids, period)
    if own is None:
        return day, [typical_day_note(day)]
    return own, [
        f"The timetable is that of {day_words(own)}, since no trip of {feed.routes.names(route_ids)} starts in "
        f"{period} on the feed's typical weekday, {day_words(day)}."
    ]
