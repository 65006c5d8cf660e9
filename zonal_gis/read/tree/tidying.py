"""Turn the tree as it was drawn into the one that a planner would draw."""

from itertools import combinations

from ...model.places import Direction
from .fitting import BRANCH_METRES, ENDS_METRES
from .points import away
from .sketch import Node, Sketch, points_of


def tidy(sketch: Sketch) -> None:
    _join_twins(sketch, sketch.root)
    _prune_stubs(sketch)
    for extreme in sketch.extremes():
        for direction in Direction:
            _pair_ends(sketch, extreme, direction)


def _join_twins(sketch: Sketch, start: Node) -> None:
    """Move a junction outward while two of its branches begin with the same stops."""
    waiting = [start]
    while waiting:
        node = waiting.pop()
        twins = next((pair for pair in combinations(sketch.beyond(node), 2) if pair[0].stops == pair[1].stops), None)
        if twins:
            for direction in Direction:
                twins[0].routes[direction].update(twins[1].routes[direction])
            sketch.merge(twins[1], twins[0], aside=False)
        waiting += [node] if twins else sketch.beyond(node)


def _prune_stubs(sketch: Sketch) -> None:
    """Count a short turn's loop or a layover stop at the junction that it hangs from, the shortest first."""
    while len(extremes := sketch.extremes()) > 1:
        junction, *stub = min(map(sketch.arc, extremes), key=_reach_metres)
        if _reach_metres([junction, *stub]) >= BRANCH_METRES:
            return
        if junction is sketch.root:
            # Counted downtown, its riders would have no trip.
            junction = min(
                (node for node in sketch.beyond(junction) if node is not stub[0]),
                key=lambda node: float(away(node.point(), stub[0].point())),
            )
        for node in reversed(stub):
            sketch.merge(node, junction, aside=True)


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
        if laid.run.direction is direction:
            laid.nodes = [extreme if node in tail else node for node in laid.nodes]
    if not end.stops:
        sketch.merge(end, sketch.next(end), aside=True)
