"""What a feed offers: its routes, and how often each runs."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...model.period import DEFAULT_PERIOD, Period
from ...model.places import Stop
from ...progress import Progress, silent
from .calendar import parse_date
from .departures import Departures, SiftedTrips
from .feed import Feed
from .files import FeedFiles, Source
from .routes import Routes

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = (
    "route_id",
    "short_name",
    "long_name",
    "mode",
    "trips",
    "headway_minutes",
    "patterns",
    "from_stop",
    "to_stop",
)


def list_routes(
    source: Source,
    *,
    period: str = DEFAULT_PERIOD,
    date: str | datetime.date | None = None,
    progress: Progress = silent,
) -> "pd.DataFrame":
    """List a GTFS feed's routes, with their service in a period.

    Parameters
    ----------
    source
        A zip or a folder.
    period, date, progress
        As in `read_gtfs`.

    Returns
    -------
    pandas.DataFrame
        One row a route, with ``route_id``, ``short_name``, ``long_name``, ``mode`` (only a ``bus`` can be designed),
        ``trips`` (that start in the period, both ways), ``headway_minutes`` (in the busier direction; NaN with no
        trips), ``patterns``, and ``from_stop`` and ``to_stop`` (the ends of the commonest pattern). Its ``attrs`` hold
        the ``date`` and the ``period``.

    Raises
    ------
    InputError
        If the feed cannot be read, or nothing runs on the date that is given.
    """
    import pandas as pd

    span, given = Period.parse(period), parse_date(date) if date else None
    files = FeedFiles.at(source)
    routes = Routes.read(files)
    feed = Feed.read(files, routes, routes.by_id, progress)
    day = given or feed.typical_day()
    departures, stops = feed.departures(routes.by_id, span, day), feed.stops
    if not departures and (given or period != DEFAULT_PERIOD):
        raise feed.no_service(routes.by_id, span, day)
    placed = {number: stops[key] for number, key in enumerate(feed.trips.stop_ids) if key in stops}
    in_service = {key: SiftedTrips.of({routes.by_id[key]: own}).kept for key, own in departures.items()}
    rows = [
        (key, route.short_name, route.long_name, routes.modes[key], *_figures(in_service.get(key, []), placed, span))
        for key, route in routes.by_id.items()
        if key not in feed.adopted
    ]
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    table.attrs.update(date=str(datetime.date.fromordinal(day)), period=str(span))
    return table


def _figures(
    departures: Sequence[Departures], stops: Mapping[int, Stop], period: Period
) -> tuple[int, float, int, str, str]:
    """The last five of `_COLUMNS`."""
    trips: Counter[tuple[int, ...]] = Counter()
    directions: Counter[str] = Counter()
    for trip, starts, _ in departures:
        trips[tuple(stop for stop in trip.calls["stop"].tolist() if stop in stops)] += len(starts)
        directions[trip.direction_id] += len(starts)
    del trips[()]
    if not trips:
        return 0, np.nan, 0, "", ""
    usual = max(trips, key=lambda pattern: (trips[pattern], len(pattern)))
    if len(directions) == 1:
        along = sum(number for pattern, number in trips.items() if _same_way(pattern, usual, stops))
        directions = Counter(along=along, against=trips.total() - along)
    headway = 60 * period.hours / max(directions.values())
    return trips.total(), headway, len(trips), stops[usual[0]].name, stops[usual[-1]].name


def _same_way(pattern: Sequence[int], other: Sequence[int], stops: Mapping[int, Stop]) -> bool:
    """Whether two patterns head the same way, for a feed whose direction_id does not say."""
    ends = np.array([[(stops[p[end]].lon, stops[p[end]].lat) for end in (0, -1)] for p in (pattern, other)], float)
    headings = ends[:, 1] - ends[:, 0]
    return not headings[0] @ headings[1] < 0
