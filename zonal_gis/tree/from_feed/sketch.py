"""The tree while it is being drawn, and the runs that have been laid along it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from ...model.places import Direction, Floats, Stop
from .legs import LegDraft


@dataclass(eq=False)
class Node:
    """A place to be."""

    stops: dict[Direction, Stop] = field(default_factory=dict)
    points: dict[Direction, Floats] = field(default_factory=dict)
    routes: tuple[set[str], set[str]] = field(default_factory=lambda: (set(), set()))
    """The ids of the routes that run on its link toward downtown, in each direction."""

    def take(self, draft: LegDraft, call: int) -> "Node":
        """Make a call's stop this node's own in the run's direction, unless it has one."""
        self.stops.setdefault(draft.direction, draft.stops[call])
        self.points.setdefault(draft.direction, draft.points[call])
        return self

    def stop(self, direction: Direction = Direction.IN) -> Stop:
        return self.stops.get(direction) or self.stops[direction.opposite]

    def point(self, direction: Direction = Direction.IN) -> Floats:
        return self.points[direction if direction in self.points else direction.opposite]


def points_of(nodes: Iterable[Node], direction: Direction = Direction.IN) -> Floats:
    return np.array([node.point(direction) for node in nodes]).reshape(-1, 2)


@dataclass(eq=False)
class Laid:
    """A run, and the node of each of its calls."""

    draft: LegDraft
    nodes: list[Node]
    aside: set[int] = field(default_factory=set)
    """The calls that are off the tree, and only counted at their nodes."""


class Sketch:
    """A tree whose edges point away from downtown."""

    def __init__(self, terminal: Stop, point: Floats) -> None:
        self.root = Node({Direction.IN: terminal}, {Direction.IN: point})
        self.graph = nx.DiGraph()
        self.graph.add_node(self.root)
        self.laid: list[Laid] = []

    def nodes(self) -> list[Node]:
        """Downtown first, then branch by branch."""
        return list(nx.dfs_preorder_nodes(self.graph, self.root))

    def next(self, node: Node) -> Node:
        return next(self.graph.predecessors(node))

    def beyond(self, node: Node) -> list[Node]:
        return list(self.graph.successors(node))

    def extremes(self) -> list[Node]:
        return [node for node, degree in self.graph.out_degree() if not degree]

    def path(self, outer: Node, inner: Node | None = None) -> list[Node]:
        """The nodes from `inner`, or downtown, out to `outer`, both included."""
        nodes = [outer]
        while nodes[-1] is not (inner or self.root):
            nodes.append(self.next(nodes[-1]))
        return nodes[::-1]

    def arc(self, extreme: Node) -> list[Node]:
        """The nodes from the last junction, or downtown, out to an extreme, both included."""
        nodes = [extreme]
        while nodes[-1] is not self.root and self.graph.out_degree(nodes[-1]) < 2:
            nodes.append(self.next(nodes[-1]))
        return nodes[::-1]

    def grow(self, inner: Node, nodes: Sequence[Node]) -> None:
        """Add a chain of nodes beyond one."""
        nx.add_path(self.graph, [inner, *nodes])

    def insert(self, node: Node, outer: Node) -> None:
        """Put a node on the link from `outer` toward downtown."""
        inner = self.next(outer)
        self.graph.remove_edge(inner, outer)
        self.grow(inner, [node, outer])
        for direction in Direction:
            node.routes[direction].update(outer.routes[direction])

    def merge(self, node: Node, into: Node, *, aside: bool) -> None:
        """Remove a node, and give its calls and all that lies beyond it to another."""
        self.graph.add_edges_from((into, outer) for outer in self.beyond(node))
        self.graph.remove_node(node)
        for laid in self.laid:
            calls = [call for call, at in enumerate(laid.nodes) if at is node]
            laid.aside.update(calls if aside else ())
            for call in calls:
                laid.nodes[call] = into
