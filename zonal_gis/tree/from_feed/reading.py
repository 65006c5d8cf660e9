"""From a feed's files to a corridor: of one period, or of a whole day."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ...model.corridor import Corridor
from ...model.period import DEFAULT_PERIOD, Period
from ...progress import Progress, part, silent
from ...read.gtfs.files import Source
from ...read.gtfs.reader import read_schedule
from ...read.gtfs.routes import route_words
from ...request import DOWNTOWN_RADIUS_METRES
from .building import FeedTree, reduce_to_tree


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
    return _read(source, routes, str(period), date, downtown, downtown_radius, progress).whole


@dataclass(frozen=True, eq=False)
class CorridorDay:
    """One tree for all of a day's trips, from which each period's corridor is cut."""

    whole: Corridor
    """With every trip, and their mean times. Its schedule's period is the whole hours that hold all their starts."""
    _tree: FeedTree

    def during(self, period: Period) -> Corridor | None:
        """The same places, with the trips that start in a period and their times; None if no trip does.

        A trip counts at its time in the service day, so one at 25:10 is in 24:00-26:00 and not in 00:00-02:00.
        """
        corridor = self._tree.during(period)
        return None if corridor is None else replace(corridor, inputs={**self.whole.inputs, "period": str(period)})


def read_day(
    source: Source,
    routes: Iterable[str] | str = (),
    *,
    date: str | datetime.date | None = None,
    downtown: str | None = None,
    downtown_radius: float = DOWNTOWN_RADIUS_METRES,
    progress: Progress = silent,
) -> CorridorDay:
    """Like `read_gtfs`, for every trip of one service day, those past midnight included."""
    return _read(source, routes, None, date, downtown, downtown_radius, progress)


def _read(
    source: Source,
    routes: Iterable[str] | str,
    period: str | None,
    date: str | datetime.date | None,
    downtown: str | None,
    downtown_radius: float,
    progress: Progress,
) -> CorridorDay:
    wanted, reading = route_words(routes), part(progress, 0, 0.9)
    schedule = read_schedule(source, routes=wanted, period=period, date=date, one_corridor=True, progress=reading)
    progress(0.9, "Drawing the corridor")
    tree = reduce_to_tree(schedule, downtown, downtown_radius)
    inputs = {
        "source": str(source),
        "routes": wanted,
        "period": str(schedule.period),
        "date": str(schedule.date),
        "downtown": downtown,
        "downtown_radius": downtown_radius,
    }
    return CorridorDay(replace(tree.corridor, inputs=inputs), tree)
