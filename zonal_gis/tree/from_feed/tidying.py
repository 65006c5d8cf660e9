"""Turn the tree as it was drawn into the one that a planner would draw."""

from collections import Counter
from itertools import combinations

from ...model.places import Direction, Stop
from .downtown import Downtown
from .fitting import BRANCH_METRES, BRANCH_STOPS, ENDS_METRES
from .points import away
from .sketch import Node, Sketch, points_of

SPUR_METRES = 300.0
"""Even a branch that buses serve both ways is only a place to turn if it is shorter than this."""


def tidy(sketch: Sketch, downtown: Downtown) -> None:
    """Join branches that begin alike, remove those that are only loops or garage trips, and pair the ends."""
    if downtown.reason:
        _name_downtown(sketch, downtown)
    _join_twins(sketch)
    _prune_stubs(sketch)
    for extreme in sketch.extremes():
        for direction in Direction:
            _pair_ends(sketch, extreme, direction)


def _join_twins(sketch: Sketch) -> None:
    """Move a junction outward while two of its branches begin with the same stops."""
    waiting = [sketch.root]
    while waiting:
        node = waiting.pop()
        twins = next((pair for pair in combinations(sketch.beyond(node), 2) if pair[0].stops == pair[1].stops), None)
        if twins:
            for direction in Direction:
                twins[0].routes[direction].update(twins[1].routes[direction])
            sketch.merge(twins[1], twins[0], aside=False)
        waiting += [node] if twins else sketch.beyond(node)


def _prune_stubs(sketch: Sketch) -> None:
    """Count the stops of each arc that is no branch at the junction that it hangs from, the shortest first."""
    while len(extremes := sketch.extremes()) > 1:
        stubs = [arc for arc in map(sketch.arc, extremes) if _is_stub(sketch, arc)]
        if not stubs:
            return
        junction, *stub = min(stubs, key=_reach_metres)
        if junction is sketch.root:
            # Counted downtown, its riders would have no trip.
            others = [node for node in sketch.nodes()[1:] if node not in stub]
            junction = others[away(points_of(others), stub[-1].point()).argmin()]
        for node in reversed(stub):
            sketch.merge(node, junction, aside=True)


def _is_stub(sketch: Sketch, arc: list[Node]) -> bool:
    """Whether an arc is only a turning loop, a layover stop, or a two-way route's way to or from its garage."""
    inbound, outbound = arc[1].routes
    two_way = {route for node in sketch for route in node.routes[Direction.IN] & node.routes[Direction.OUT]}
    garage = len(arc) - 1 <= BRANCH_STOPS and not (inbound and outbound) and inbound | outbound <= two_way
    elsewhere = {route for node in sketch.extremes() if node is not arc[-1] for route in set.union(*node.routes)}
    paired = sum(len(node.stops) == len(Direction) for node in arc[1:])
    own_line = paired >= (1 if (inbound & outbound) - elsewhere else 2)
    return garage or _reach_metres(arc) < (SPUR_METRES if own_line else BRANCH_METRES)


def _name_downtown(sketch: Sketch, downtown: Downtown) -> None:
    """Name downtown after the last stop there that the most trips reach, and so not after a layover stop."""
    arriving = [laid.draft for laid in sketch.laid if laid.draft.within and laid.draft.direction is Direction.IN]
    trips = Counter[Stop]()
    for draft in arriving:
        gaps = away(draft.points[: draft.within], downtown.point)
        trips.update(
            {stop: draft.trips for stop, gap in zip(draft.stops, gaps, strict=False) if gap <= downtown.radius}
        )
    trips = trips or Counter({draft.stops[0]: draft.trips for draft in arriving})
    if trips[sketch.root.stop()] < max(trips.values(), default=0):
        sketch.root.stops[Direction.IN] = trips.most_common(1)[0][0]


def _reach_metres(arc: list[Node]) -> float:
    return float(away(points_of(arc), arc[0].point()).max())


def _pair_ends(sketch: Sketch, extreme: Node, direction: Direction) -> None:
    """Make one terminus of an extreme and the other direction's last stop, where that falls a little short of it.

    Each direction then takes its own scheduled time to the extreme.
    """
    arc = sketch.arc(extreme)[1:]
    end = next((node for node in reversed(arc) if direction in node.stops), extreme)
    if end is extreme or away(end.point(direction), extreme.point()) > ENDS_METRES:
        return
    tail = sketch.path(extreme, end)
    extreme.stops[direction], extreme.points[direction] = end.stops.pop(direction), end.points.pop(direction)
    for node in tail:
        node.routes[direction].update(end.routes[direction])
    for laid in sketch.laid:
        if laid.draft.direction is direction:
            laid.nodes = [extreme if node in tail else node for node in laid.nodes]
    if not end.stops:
        sketch.merge(end, sketch.next(end), aside=True)
