"""The tree while it is being drawn, and the legs that have been laid along it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ...model.places import Direction, Floats, Stop
from .legs import LegDraft


@dataclass(eq=False)
class Node:
    """A node of the tree being drawn, with at most one stop each way. It is frozen into a `Place`."""

    stops: dict[Direction, Stop] = field(default_factory=dict)
    points: dict[Direction, Floats] = field(default_factory=dict)
    routes: tuple[set[str], set[str]] = field(default_factory=lambda: (set(), set()))
    """The ids of the routes that run on its link toward downtown, in each direction."""

    def take(self, draft: LegDraft, call: int) -> "Node":
        """Make a call's stop this node's own in the leg's direction, unless it has one."""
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
    """A leg, and the node of each of its calls."""

    draft: LegDraft
    nodes: list[Node]
    aside: set[int] = field(default_factory=set)
    """The calls that are off the tree, and only counted at their nodes."""


class Sketch:
    """The tree being drawn. Iterating gives its nodes in the order in which they were added."""

    def __init__(self, terminal: Stop, point: Floats) -> None:
        self.root = Node({Direction.IN: terminal}, {Direction.IN: point})
        self.laid: list[Laid] = []
        self._beyond: dict[Node, list[Node]] = {self.root: []}
        self._next: dict[Node, Node] = {}

    def __iter__(self) -> Iterator[Node]:
        return iter(self._beyond)

    def nodes(self) -> list[Node]:
        """Downtown first, then branch by branch."""
        found, waiting = [], [self.root]
        while waiting:
            found.append(waiting.pop())
            waiting += reversed(self._beyond[found[-1]])
        return found

    def next(self, node: Node) -> Node:
        """The next node toward downtown."""
        return self._next[node]

    def beyond(self, node: Node) -> list[Node]:
        return list(self._beyond[node])

    def extremes(self) -> list[Node]:
        return [node for node, beyond in self._beyond.items() if not beyond]

    def path(self, outer: Node, inner: Node | None = None) -> list[Node]:
        """The nodes from `inner`, or downtown, out to `outer`, both included."""
        nodes = [outer]
        while nodes[-1] is not (inner or self.root):
            nodes.append(self._next[nodes[-1]])
        return nodes[::-1]

    def arc(self, extreme: Node) -> list[Node]:
        """The nodes from the last junction, or downtown, out to an extreme, both included."""
        nodes = [extreme]
        while nodes[-1] is not self.root and len(self._beyond[nodes[-1]]) < 2:
            nodes.append(self._next[nodes[-1]])
        return nodes[::-1]

    def grow(self, inner: Node, nodes: Sequence[Node]) -> None:
        """Add a chain of nodes beyond one."""
        for before, node in pairwise([inner, *nodes]):
            self._beyond[before].append(node)
            self._beyond.setdefault(node, [])
            self._next[node] = before

    def insert(self, node: Node, outer: Node) -> None:
        """Put a node on the link from `outer` toward downtown."""
        inner = self._next[outer]
        self._beyond[inner].remove(outer)
        self.grow(inner, [node, outer])
        for direction in Direction:
            node.routes[direction].update(outer.routes[direction])

    def merge(self, node: Node, into: Node, *, aside: bool) -> None:
        """Remove a node, and give its calls and all that lies beyond it to another."""
        for outer in self._beyond.pop(node):
            self.grow(into, [outer])
        self._beyond[self._next.pop(node)].remove(node)
        for laid in self.laid:
            calls = [call for call, at in enumerate(laid.nodes) if at is node]
            laid.aside.update(calls if aside else ())
            for call in calls:
                laid.nodes[call] = into
