"""From a `Request` to `Findings`: the one path that the command line, Processing and the dock all take."""

from dataclasses import replace
from os import PathLike, fspath
from os.path import exists
from typing import Any

from .errors import InputError
from .messages import Message, Remedy
from .model.corridor import Corridor
from .model.demand import Demand
from .model.findings import Findings
from .model.period import Period
from .progress import Progress, part, silent
from .read.sources import is_layer, split_origin
from .request import Request
from .shipped import shipped
from .solve.findings.compare import Detail
from .study import as_policy, checked_goal, study

FEED_OPTIONS = ("routes", "date")
NOT_A_FEED = "\nIf you meant to give a GTFS feed, that is a zip or folder with stops.txt, trips.txt and stop_times.txt."
COUNT_OPTIONS = ("columns", "where", "count_hours")


def run(request: Request, progress: Progress = silent, detail: Detail = Detail.EVERYTHING) -> Findings:
    """Read the corridor and its riders, and study them. Bad options are refused before any file is read."""
    checked_goal(request)
    as_policy(request.policy)
    Period.parse(request.period)
    corridor = corridor_of(request, part(progress, 0, 0.3))
    corridor = replace(corridor, inputs={"period": request.period, **corridor.inputs})
    progress(0.3, "Reading the riders")
    demand = demand_of(request, corridor)
    request = request if corridor.streets is None else replace(request, streets=None)
    return study(corridor, demand, request, detail, part(progress, 0.4, 1))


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
        from .tree.from_feed import read_gtfs

        return read_gtfs(source, request.routes, period=request.period, date=request.date, progress=progress, **place)
    if isinstance(source, str | PathLike) and not exists(split_origin(fspath(source))[0]):
        raise InputError(f"{source} does not exist. Check the name and the folder.", "source")
    _refuse(request, FEED_OPTIONS, "a GTFS feed, and the source is not one", NOT_A_FEED)
    if (request.streets is not None or is_layer(source)) and not corridor_table.is_corridor_table(source):
        from .tree.from_stops import read_stops

        policy, columns = as_policy(request.policy), request.street_columns
        return read_stops(source, request.streets, street_columns=columns, policy=policy, progress=progress, **place)
    try:
        corridor = corridor_table.read_corridor(source)
    except InputError as error:
        if corridor_table.is_corridor_table(source):
            raise
        raise InputError(error.message + NOT_A_FEED, "source") from error
    _refuse(request, ("downtown",), "a feed or a layer of stops. In a corridor table, downtown has no next_stop_id")
    return corridor


def demand_of(request: Request, corridor: Corridor) -> Demand:
    """Read or assume the riders, from the one source of them that the request gives."""
    _refuse_two_sources(request)
    if request.od is not None:
        from .read.od import read_od

        return read_od(request.od, corridor)
    if request.assume_demand:
        from .estimate.assumed import assume_demand

        return assume_demand(corridor, policy=as_policy(request.policy))
    from .estimate.from_counts import read_counts

    counts = request.source if request.counts is None and corridor.streets is not None else request.counts
    if counts is None:
        raise _no_riders(
            "Give ons and offs with " + Remedy("counts", ...) + " or a trip table with " + Remedy("od", ...)
        )
    return read_counts(
        counts, corridor, columns=request.columns, where=request.where, hours=request.count_hours, period=request.period
    )


def check_riders(request: Request, layout: str) -> None:
    """For a network or a day, which need counts or assumed riders. `layout` says how the counts must be divided."""
    _refuse_two_sources(request)
    if request.counts is None and not request.assume_demand:
        raise _no_riders(f"Give ons and offs {layout} with " + Remedy("counts", ...))


def _no_riders(advice: str) -> InputError:
    assume = Remedy("assume_demand", True)
    return InputError(Message("No riders were given. ", advice, ", or make riders up with ", assume, "."), "counts")


def _refuse_two_sources(request: Request) -> None:
    given = _given(request, ("counts", "od", "assume_demand"))
    if len(given) > 1:
        raise InputError(
            Message.joining(" and ", map(Remedy, given)) + " are each a source of riders. Give one.", given[0]
        )
    if request.od is not None or request.assume_demand:
        _refuse(request, COUNT_OPTIONS, "counts of ons and offs")


def sample_request() -> Request:
    """The made-up sample that ships with the library."""
    folder = shipped("sample_gtfs")
    counts, streets = str(folder / "counts.csv"), str(folder / "streets.osm")
    return Request(source=str(folder), routes=("1", "2"), counts=counts, streets=streets)


def _given(request: Request, names: tuple[str, ...]) -> list[str]:
    """Those of these options that the request sets."""
    values = {name: getattr(request, name) for name in names}
    unset = [name for name, value in values.items() if isinstance(value, bool | tuple | list | dict) and not value]
    return [name for name, value in values.items() if value is not None and name not in unset]


def _refuse(request: Request, names: tuple[str, ...], needs: str, advice: str = "") -> None:
    """An option that would do nothing is an error, lest the planner think that it had."""
    for name in _given(request, names):
        raise InputError(Message(Remedy(name), " is for ", needs, ". Leave it out.", advice), name)
