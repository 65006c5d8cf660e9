"""From a `Request` to a `Study`: the one path that the command line, Processing and the dock all take."""

from dataclasses import fields, replace
from os import PathLike, fspath
from os.path import exists
from typing import Any

from .errors import InputError
from .model.corridor import Corridor
from .model.demand import Demand
from .model.period import Period
from .phrases import listing
from .progress import Progress, part, silent
from .read.sources import is_layer, split_origin
from .request import Request
from .results import Study
from .shipped import shipped
from .study import as_policy, checked_goal, design, evaluate

FEED_OPTIONS = ("routes", "date")
COUNT_OPTIONS = ("columns", "where", "count_hours")


def run(request: Request, progress: Progress = silent) -> Study:
    checked_goal(request.objective, request.fleet, request.max_routes, request.strategies, request.peak)
    as_policy(request.policy)
    Period.parse(request.period)
    corridor = corridor_of(request, part(progress, 0, 0.3))
    corridor = replace(corridor, inputs={"period": request.period, **corridor.inputs})
    progress(0.3, "Reading the riders")
    demand = demand_of(request, corridor)
    options = {name: getattr(request, name) for name in design.__kwdefaults__ or () if name != "progress"}
    if corridor.streets is not None:
        options["streets"] = None
    options["progress"] = part(progress, 0.4, 1)
    if request.plan is None:
        return design(corridor, demand, request.policy, **options)
    return evaluate(corridor, demand, request.plan, request.policy, **options)


def corridor_of(request: Request, progress: Progress = silent) -> Corridor:
    """Read the source as what it is: a feed, a corridor table, or a layer of stops."""
    from .read import corridor_table, gtfs

    source = request.source
    place: dict[str, Any] = {"downtown": request.downtown, "downtown_radius": request.downtown_radius}
    if source is None:
        raise InputError(
            "There is nothing to design. Give a GTFS feed, a corridor table or a layer of stops.", "source"
        )
    if isinstance(source, str | PathLike) and gtfs.is_feed(source):
        return gtfs.read_gtfs(
            source, request.routes, period=request.period, date=request.date, progress=progress, **place
        )
    if isinstance(source, str | PathLike) and not exists(split_origin(fspath(source))[0]):
        raise InputError(f"{source} does not exist. Check the name and the folder.", "source")
    _refuse(request, FEED_OPTIONS, "a GTFS feed, and the source is not one")
    if (request.streets is not None or is_layer(source)) and not corridor_table.is_corridor_table(source):
        from .tree.from_stops import read_stops

        policy, columns = as_policy(request.policy), request.street_columns
        return read_stops(source, request.streets, street_columns=columns, policy=policy, progress=progress, **place)
    corridor = corridor_table.read_corridor(source)
    _refuse(request, ("downtown",), "a feed or a layer of stops. In a corridor table, downtown has no next_stop_id")
    return corridor


def demand_of(request: Request, corridor: Corridor) -> Demand:
    given = _given(request, ("counts", "od", "assume_demand"))
    if len(given) > 1:
        raise InputError(f"{listing(given.values())} are each a source of riders. Give one.", next(iter(given)))
    if request.od is not None or request.assume_demand:
        _refuse(request, COUNT_OPTIONS, "--counts")
    if request.od is not None:
        from .read.od import read_od

        return read_od(request.od, corridor)
    if request.assume_demand:
        from .estimate.assumed import assume_demand

        return assume_demand(corridor, policy=as_policy(request.policy))
    from .estimate.from_counts import read_counts

    counts = request.source if request.counts is None and corridor.streets is not None else request.counts
    if counts is None:
        raise InputError(
            "No riders were given. Give ons and offs with --counts FILE or a trip table with --od FILE, "
            "or make riders up with --assume-demand.",
            "counts",
        )
    return read_counts(
        counts, corridor, columns=request.columns, where=request.where, hours=request.count_hours, period=request.period
    )


def sample_request() -> Request:
    """The made-up sample that ships with the library."""
    folder = shipped("sample_gtfs")
    counts, streets = str(folder / "counts.csv"), str(folder / "streets.osm")
    return Request(source=str(folder), routes=("1", "2"), counts=counts, streets=streets)


def _given(request: Request, names: tuple[str, ...]) -> dict[str, str]:
    """The flags of those of these options that the request sets."""
    values = {item: getattr(request, item.name) for item in fields(request) if item.name in names}
    unset = (item for item, value in values.items() if isinstance(value, bool | tuple | list | dict) and not value)
    values |= dict.fromkeys(unset)
    return {item.name: item.metadata["flag"] for item, value in values.items() if value is not None}


def _refuse(request: Request, names: tuple[str, ...], needs: str) -> None:
    """An option that would do nothing is an error, lest the planner think that it had."""
    for name, flag in _given(request, names).items():
        raise InputError(f"{flag} is for {needs}. Leave it out.", name)
