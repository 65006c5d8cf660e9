"""`design` and `evaluate`: Python's face on a study."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING

from .errors import InputError
from .messages import Remedy
from .model.corridor import Corridor
from .model.demand import Demand
from .model.policy import Policy
from .progress import Progress, silent
from .request import Request, texts
from .results import Study
from .solve.findings.compare import Detail
from .study import study

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import Graph
    from pandas import DataFrame


def design(
    corridor: Corridor,
    demand: Demand,
    policy: Policy | str | PathLike[str] | None = None,
    *,
    streets: str | PathLike[str] | GeoDataFrame | Graph | None = None,
    street_columns: Mapping[str, str] | None = None,
    termini: Iterable[str] = (),
    not_termini: Iterable[str] = (),
    peak: str | None = None,
    strategies: Iterable[str] = (),
    objective: str = Request.objective,
    fleet: int | None = None,
    max_routes: int | None = None,
    simulate: bool = False,
    progress: Progress | None = None,
) -> Study:
    """Find the best design under each strategy, and price today's and all-stop service beside them.

    Parameters
    ----------
    corridor, demand
        From the readers.
    policy
        A `Policy`, or the path of a TOML file.
    streets
        For express and empty buses: a path, a GeoDataFrame of lines, or an osmnx-style graph.
    street_columns
        The streets' column for each of the roles ``speed``, ``class`` and ``oneway`` that is not to be guessed.
    termini, not_termini
        Ids or names of the stops where a bus may turn, and where it may not. It always may at an extreme.
    peak
        ``"in"`` or ``"out"``. The default is the heavier direction.
    strategies
        What to try beside `today` and `conventional`. The default is all.
    objective
        ``"buses"``, ``"cost"``, or ``"time"``, which needs `fleet`.
    fleet, max_routes
        The most buses and routes that a design may use.
    simulate
        Whether to simulate today's, all-stop and the chosen service at once, so that the warnings take that in.
    progress
        Called with the share that is done and what is under way. It may raise `Cancelled`.

    Returns
    -------
    Study
        The finding, and each strategy's `Design`.

    Raises
    ------
    InputError
        For bad input, and where no design at all can be run.
    """
    request = Request(
        policy=policy,
        streets=streets,
        street_columns=street_columns,
        termini=texts(termini),
        not_termini=texts(not_termini),
        peak=peak,
        strategies=texts(strategies),
        objective=objective,
        fleet=fleet,
        max_routes=max_routes,
        simulate=simulate,
    )
    return Study(study(corridor, demand, request, Detail.FINDING, progress or silent))


def evaluate(
    corridor: Corridor,
    demand: Demand,
    plan: str | PathLike[str] | DataFrame,
    policy: Policy | str | PathLike[str] | None = None,
    *,
    streets: str | PathLike[str] | GeoDataFrame | Graph | None = None,
    street_columns: Mapping[str, str] | None = None,
    termini: Iterable[str] = (),
    not_termini: Iterable[str] = (),
    peak: str | None = None,
    strategies: Iterable[str] = (),
    objective: str = Request.objective,
    fleet: int | None = None,
    max_routes: int | None = None,
    simulate: bool = False,
    progress: Progress | None = None,
) -> Study:
    """Price the planner's own routes, as the design named ``plan``, beside the best ones.

    Parameters
    ----------
    plan
        A path or a DataFrame with one row a route: `service` and `terminus`; for zones `peak_zone_end` and
        `light_zone_end`; for timed routes `offset_in_minutes` and `offset_out_minutes`; and optionally
        `headway_minutes` and `vehicle`.
    corridor, demand, policy, and the keywords
        As for `design`.
    """
    if plan is None:
        raise InputError("There is no plan to price. Give one: " + Remedy("plan", ...), "plan")
    request = Request(
        policy=policy,
        plan=plan,
        streets=streets,
        street_columns=street_columns,
        termini=texts(termini),
        not_termini=texts(not_termini),
        peak=peak,
        strategies=texts(strategies),
        objective=objective,
        fleet=fleet,
        max_routes=max_routes,
        simulate=simulate,
    )
    return Study(study(corridor, demand, request, Detail.FINDING, progress or silent))
