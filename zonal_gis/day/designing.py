"""`design_day`: Python's face on a day."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING

from ..errors import InputError
from ..messages import as_keyword
from ..model.policy import Policy
from ..progress import Progress, silent
from ..read.gtfs.routes import route_words
from ..request import DAY_DEFAULTS, DOWNTOWN_RADIUS_METRES, Request, texts
from .result import Day
from .run import run_day

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import Graph
    from pandas import DataFrame


def design_day(
    source: str | PathLike[str],
    routes: Iterable[str] | str = (),
    counts: str | PathLike[str] | DataFrame | None = None,
    policy: Policy | str | PathLike[str] | None = None,
    *,
    assume_demand: bool = False,
    periods: Iterable[str] | Mapping[str, str] | str = (),
    max_termini: int | None = None,
    date: str | datetime.date | None = None,
    downtown: str | None = None,
    downtown_radius: float = DOWNTOWN_RADIUS_METRES,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, str | tuple[str, ...]] | None = None,
    streets: str | PathLike[str] | GeoDataFrame | Graph | None = None,
    street_columns: Mapping[str, str] | None = None,
    termini: Iterable[str] = (),
    not_termini: Iterable[str] = (),
    strategies: Iterable[str] = (),
    objective: str = DAY_DEFAULTS["objective"],
    fleet: int | None = None,
    max_routes: int | None = None,
    progress: Progress | None = None,
) -> Day:
    """Design every period of a service day on one set of termini, and count its peak buses and bus-hours.

    Parameters
    ----------
    source, routes, date, downtown, downtown_radius
        As for `read_gtfs`.
    counts, assume_demand
        One source of riders: ons and offs by trip, by hour or by period, or riders that are made up.
    periods
        Such as ``["06:00-09:00", "15:00-18:00"]``; today's trips stay outside them. Where the counts are by named
        period, ``{"AM": "05:00-09:00"}`` or ``["AM=05:00-09:00"]`` ties the names to hours. The default is the whole
        day, cut at 07:00, 09:00, 14:00, 16:00, 18:00 and 21:00.
    max_termini
        The termini that the whole day may add beside the ends of the line. The default is one for each end.
    columns, where
        As for `read_counts`.
    policy, streets, street_columns, termini, not_termini, strategies, objective, fleet, max_routes, progress
        As for `design`. The limits hold in each period, which also has no more buses than today.

    Returns
    -------
    Day
        The finding, each period's design, and the buses and hours of today's, the retuned and the designed day.

    Raises
    ------
    InputError
        For bad input, a whole day's totals included.
    """
    if isinstance(periods, Mapping):
        periods = [f"{name}={hours}" for name, hours in periods.items()]
    request = Request(
        source=source,
        routes=tuple(route_words(routes)),
        counts=counts,
        policy=policy,
        assume_demand=assume_demand,
        periods=texts(periods),
        max_termini=max_termini,
        date=str(date) if date else None,
        downtown=downtown,
        downtown_radius=downtown_radius,
        columns=columns,
        where=where,
        streets=streets,
        street_columns=street_columns,
        termini=texts(termini),
        not_termini=texts(not_termini),
        strategies=texts(strategies),
        objective=objective,
        fleet=fleet,
        max_routes=max_routes,
    )
    try:
        return Day(run_day(request, progress or silent))
    except InputError as error:
        raise error.in_words_of(as_keyword) from error
