"""The rows of the ``tree_nodes`` and ``tree_arcs`` layers: the corridor reduced to its extremes and junctions."""

from collections.abc import Iterator
from itertools import takewhile

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction
from ...model.plan import Service
from ...model.solution import Solution
from .hops import distance_of, line_of
from .rows import ArcRow, NodeRow
from .stops import point_of


def node_rows(corridor: Corridor) -> Iterator[NodeRow]:
    """Downtown, the junctions and the extremes."""
    for kind, numbers in ("downtown", (DOWNTOWN,)), ("junction", corridor.junctions), ("extreme", corridor.extremes):
        for number in numbers:
            place = corridor.places[number]
            minutes_in, minutes_out = corridor.minutes[:, number]
            yield NodeRow(kind, place.id, place.name, minutes_in, minutes_out, point_of(place.stop(Direction.IN)))


def arc_rows(findings: Findings, solution: Solution) -> Iterator[ArcRow]:
    """The arc inward from each extreme and junction."""
    corridor = findings.corridor
    inner_nodes = {DOWNTOWN, *corridor.junctions}
    owners = _owners(corridor, solution)
    for outer in (*corridor.extremes, *reversed(corridor.junctions)):
        arc = [outer, *takewhile(lambda number: number not in inner_nodes, corridor.paths[outer][1:])]
        inner = corridor.places[arc[-1]].next
        serving = [r.key for r in solution.routes if any(not set(arc).isdisjoint(pass_.zone) for pass_ in r.passes)]
        minutes_in, minutes_out = corridor.minutes[:, outer] - corridor.minutes[:, inner]
        ways = [
            *corridor.ways(arc[0], corridor.places[arc[-1]].next, Direction.IN),
            corridor.places[arc[-1]].stretch[Direction.IN].way,
        ]
        yield ArcRow(
            strategy=solution.strategy,
            outer_stop_id=corridor.places[outer].id,
            outer_stop_name=corridor.places[outer].name,
            inner_stop_id=corridor.places[inner].id,
            inner_stop_name=corridor.places[inner].name,
            path=", ".join(corridor.places[number].id for number in owners[outer]),
            path_name=", ".join(corridor.places[number].name for number in owners[outer]),
            routes=", ".join(serving) or None,
            stops=len(arc),
            minutes_in=minutes_in,
            minutes_out=minutes_out,
            length_distance=distance_of(ways, findings.policy),
            geometry=line_of(ways),
        )


def _owners(corridor: Corridor, solution: Solution) -> dict[int, list[int]]:
    """For each place, the extremes whose paths own it: one in a zonal design, and several where routes overlap.

    A junction goes to the branch whose zone runs on through it. Where a route starts there instead, any branch would
    do, and it goes to the longest. Beside local service, express zones have no say.
    """
    routes = [route for route in solution.routes if route.service is not Service.EXPRESS] or solution.routes
    zoned = {(place, pass_.zone[0]) for route in routes for pass_ in route.passes for place in pass_.zone}
    starts = {start for _, start in zoned}
    owners = {number: [number] for number in corridor.extremes}
    for number in range(len(corridor) - 1, DOWNTOWN, -1):
        if beyond := corridor.beyond[number]:
            through = [b for b in beyond if any((number, s) in zoned and corridor.on_path[s, b] for s in starts)]
            longest = max(beyond, key=lambda b: corridor.minutes[Direction.IN, owners[b][0]])
            owners[number] = [extreme for branch in through or [longest] for extreme in owners[branch]]
    return owners
