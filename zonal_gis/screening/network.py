"""Screening a feed: read everything once, design each route and then each group, and rank them."""

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from ..messages import Caution, Remedy, as_keyword
from ..model.period import DEFAULT_PERIOD, Period
from ..model.policy import Policy
from ..model.ranking import Figures, Ranking, Screened
from ..phrases import count
from ..progress import Progress, part, silent
from ..read.counts.loading import Counts, load_counts
from ..read.gtfs.calendar import parse_date, typical_day_note
from ..read.gtfs.feed import Feed
from ..read.gtfs.files import FeedFiles, Source
from ..read.gtfs.period_trips import PeriodTrips
from ..read.gtfs.routes import Routes, route_words
from ..read.sources import origin_of
from ..request import DOWNTOWN_RADIUS_METRES, SCREEN_OPTIONS, Request, texts
from ..run import check_riders
from ..study import as_policy, checked_goal
from .groups import find_groups
from .job import Outcome
from .result import Screening
from .work import design_all

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import Graph
    from pandas import DataFrame


def screen(
    source: Source,
    *,
    counts: "str | PathLike[str] | DataFrame | None" = None,
    assume_demand: bool = False,
    routes: Iterable[str] | str = (),
    period: str = DEFAULT_PERIOD,
    date: str | datetime.date | None = None,
    downtown: str | None = None,
    downtown_radius: float = DOWNTOWN_RADIUS_METRES,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, str | tuple[str, ...]] | None = None,
    count_hours: float | None = None,
    streets: "str | PathLike[str] | GeoDataFrame | Graph | None" = None,
    street_columns: Mapping[str, str] | None = None,
    policy: Policy | str | PathLike[str] | None = None,
    peak: str | None = None,
    strategies: Iterable[str] = (),
    objective: str = "buses",
    max_routes: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Screening:
    """Design every bus route of a GTFS feed, and rank them by the buses that a design saves.

    Parameters
    ----------
    source
        A zip or a folder.
    counts, assume_demand
        One source of riders: ons and offs with a route column, as a path or a DataFrame, or riders that are made up.
    routes
        Ids or short names, to screen only these.
    period, date, downtown, downtown_radius
        As for `read_gtfs`. By default each route's downtown is inferred.
    columns, where, count_hours
        As `columns`, `where` and `hours` for `read_counts`.
    streets, street_columns, policy, peak, strategies, objective, max_routes
        As for `design`.
    executor
        Any `concurrent.futures.Executor`, to share the routes out. With none, no process is started.
    progress
        Called with the share that is done and what is under way. It may raise `Cancelled`.

    Raises
    ------
    InputError
        For bad input. A route that cannot be designed raises nothing: its row has the reason.
    """
    request = Request(
        source=source,
        counts=counts,
        assume_demand=assume_demand,
        period=period,
        downtown=downtown,
        downtown_radius=downtown_radius,
        columns=columns,
        where=where,
        count_hours=count_hours,
        streets=streets,
        street_columns=street_columns,
        policy=policy,
        peak=peak,
        objective=objective,
        max_routes=max_routes,
        routes=tuple(route_words(routes)),
        date=str(date) if date else None,
        strategies=texts(strategies),
    )
    try:
        return Screening(run_screen(request, executor, progress or silent))
    except InputError as error:
        raise error.in_words_of(as_keyword) from error


def run_screen(request: Request, executor: Executor | None = None, progress: Progress = silent) -> Ranking:
    """The same, from a request's `SCREEN_OPTIONS`."""
    _check(request)
    policy = as_policy(request.policy)
    service, left, notes = _read_feed(request, part(progress, 0, 0.07))
    ready = _with_files_read(replace(request, policy=policy), service, part(progress, 0.07, 0.1))
    notes += _on_counts(ready.counts) if ready.counts is not None and len(service.routes) > 1 else []
    alone = design_all(ready, service, [(key,) for key in service.routes], executor, part(progress, 0.1, 0.85), "route")
    _raise_common_fault(alone)
    groups = find_groups({one.screened.ids: one.approach for one in alone if one.approach})
    together = design_all(ready, service, groups, executor, part(progress, 0.85, 1), "group")
    progress(1, "Done")
    read = [one for one in (ready.counts, ready.streets) if one is not None]
    agencies = (one.agency.name for one in service.routes.values() if one.agency.name)
    return Ranking(
        routes=_ranked([*(one.screened for one in alone), *left]),
        groups=_ranked(one.screened for one in together),
        period=service.period,
        date=service.date,
        assumed=request.assume_demand,
        policy=policy,
        notes=(*notes, *(note for one in read for note in one.notes)),
        credits=(*dict.fromkeys(agencies), *(ready.streets.credits if ready.streets is not None else ())),
        inputs=_inputs(request) | {"date": str(service.date), "routes": route_words(request.routes)},
    )


def _check(request: Request) -> None:
    if request.objective == "time":
        raise InputError('The objective "time" needs one corridor\'s fleet. Screen by "buses" or "cost".', "objective")
    checked_goal(request)
    check_riders(request, "by route and stop")


def _read_feed(request: Request, progress: Progress) -> tuple[PeriodTrips, list[Screened], list[str]]:
    """The routes that run, the others with their reasons, and notes."""
    period, given = Period.parse(request.period), parse_date(request.date) if request.date else None
    files = FeedFiles.at(request.source)
    known = Routes.read(files)
    ids, notes = known.choose(route_words(request.routes))
    feed = Feed.read(files, known, ids, part(progress, 0, 0.8))
    day = given or feed.typical_day()
    faults = feed.faults
    departures = feed.departures([key for key in ids if key not in faults], period, day)
    if not departures:
        raise faults[ids[0]] if len(faults) == len(ids) else feed.no_service(ids, period, day)
    left = [
        Screened(
            (known.by_id[key],),
            Figures(reason=(faults.get(key) or feed.no_service([key], period, day)).message),
            idle=key not in faults,
        )
        for key in ids
        if key not in departures
    ]
    notes += [] if given else [typical_day_note(day)]
    if others := len(known.by_id) - len(known.buses):
        notes.append(f"Only bus routes are screened, which leaves out {count(others, 'route')} of other modes.")
    return PeriodTrips.read(feed, departures, period, day, part(progress, 0.8, 1)), left, notes


def _with_files_read(request: Request, service: PeriodTrips, progress: Progress) -> Request:
    """The request with its counts and streets in memory."""
    if request.counts is not None:
        progress(0, "Reading the riders")
        counts = load_counts(request.counts, columns=request.columns, where=request.where, hours=request.count_hours)
        request = replace(request, counts=counts, columns=None, where=None, count_hours=None)
    if request.streets is not None:
        from ..read.streets import read_streets

        progress(0.5, "Reading the streets")
        stops = np.array([(stop.lon, stop.lat) for stop in service.stops.values() if stop.lon is not None])
        request = replace(request, streets=read_streets(request.streets, columns=request.street_columns, near=stops))
    return request


def _on_counts(counts: Counts) -> list[str]:
    """Counts that do not tell routes apart give each route the riders of all."""
    column = counts.roles.get("route")
    if column in counts.chosen:
        raise InputError(
            f'Choosing rows by "{column}" would give every route the same counts. Choose routes with '
            + Remedy("routes")
            + " instead.",
            "where",
        )
    if column or "trip_id" in counts.roles:
        return []
    return [
        Caution(
            "The counts do not say whose riders are whose, so at a stop that routes share, each route is given all of "
            "them. Rely on the groups, or name the route column with ",
            Remedy("columns", {"route": ...}),
            ".",
        )
    ]


def _raise_common_fault(outcomes: Sequence[Outcome]) -> None:
    """Where no route can be designed, and one and the same error stops several, the fault is in an option or a file."""
    faults = Counter((one.screened.figures.reason, one.blamed) for one in outcomes if one.blamed)
    if faults and not any(one.approach for one in outcomes):
        (reason, blamed), routes = faults.most_common(1)[0]
        if routes > 1 and blamed != "routes":
            raise InputError(reason or "", blamed)


def _ranked(rows: Iterable[Screened]) -> tuple[Screened, ...]:
    """By buses saved, then by their price to riders. Among the rest, routes that run come before idle ones."""

    def rank(row: Screened) -> tuple[bool, int, float, float, bool]:
        saved, change = row.figures.buses_saved, row.figures.trip_change_minutes
        return saved is None, -(saved or 0), row.figures.rider_hours_per_bus_saved or 0.0, change or 0.0, row.idle

    return tuple(sorted(rows, key=rank))


def _inputs(request: Request) -> dict[str, object]:
    inputs = {name: getattr(request, name) for name in SCREEN_OPTIONS}
    for name in ("source", "counts", "streets", "policy"):
        if inputs[name] is not None:
            inputs[name] = origin_of(inputs[name])
    return inputs
