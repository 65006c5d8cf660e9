"""Joining sites into a tree, as the layer says or by driving time. Points are complex metres."""

from collections.abc import Sequence
from itertools import pairwise

import networkx as nx
import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ...model.places import Floats, Ints
from ...phrases import listing
from ...read.stops_layer import StopsLayer
from ...read.tables.names import id_key
from ..streets.graph import Graph
from ..streets.snapping import least_of_groups
from .sides import Site

STUB_METRES = 450.0
"""A branch that never gets farther than this from the rest of the line is a stub."""
BACKTRACK_METRES = 40.0
"""A branch that would drive this far up another to reach their junction joins one stop farther in."""
OFF_STREET_KMH = 25.0
"""The free-flow speed along a straight line, where the streets do not join two stops."""


def given_tree(layer: StopsLayer) -> nx.Graph | None:
    """The tree of rows that ``next_stop_id`` draws; None where that column is missing or empty."""
    table, column = layer.table, layer.roles.get("next_stop_id")
    if column is None or not table.filled(column).any():
        return None
    rows = {id_key(stop.id): row for row, stop in enumerate(layer.stops)}
    rows |= {stop.id: row for row, stop in enumerate(layer.stops)}
    tree = nx.empty_graph(len(table))
    for row, text in enumerate(table.texts(column)):
        following = rows.get(text, rows.get(id_key(text))) if text else row
        if following is None:
            raise table.cell_error(column, text, "Give the id of the next stop toward downtown, or none for downtown.")
        if following != row:
            tree.add_edge(row, following)
    if circles := nx.cycle_basis(tree):
        raise table.error(
            f"has a circle: {column} leads round {listing(layer.stops[row].id for row in circles[0])}. "
            "Make each stop lead toward downtown, and leave downtown's own cell empty."
        )
    if not nx.is_connected(tree):
        ends = listing(stop.id for stop, filled in zip(layer.stops, table.filled(column), strict=True) if not filled)
        raise table.error(
            f"is not one tree: {column} does not lead every stop to the same downtown"
            f"{f' (it is empty at {ends})' if ends else ''}. Fill it in for every stop but downtown, or remove the "
            "column to have the stops joined by driving time."
        )
    return tree


class Joiner:
    """Joins sites over the streets, whichever way those run: the two directions of a line may use different ones."""

    def __init__(self, graph: Graph, minutes: Floats, sites: Sequence[Site], centres: np.ndarray) -> None:
        self._centres, count = centres, len(sites)
        doors = [(site, node) for site, rows in enumerate(sites) for node in graph.stop_nodes[list(rows)] if node >= 0]
        pieces = [(site, count + node, 1e-6, 0.0) for site, node in doors]
        for site in set(range(count)) - {site for site, _ in doors}:
            gaps = np.abs(centres - centres[site])
            pieces += [
                (site, near, 0.06 * gaps[near] / OFF_STREET_KMH + 1e-6, gaps[near]) for near in gaps.argsort()[:7]
            ]
        edges = np.vstack([np.column_stack([count + graph.tails, count + graph.heads, minutes, graph.metres]), *pieces])
        ends = np.sort(edges[:, :2].astype(np.intp), axis=1)
        size = ends.max() + 1
        best = least_of_groups(ends[:, 0] * size + ends[:, 1], edges[:, 2])
        self._ends: Ints = ends[best]
        self._minutes: Floats = edges[best, 2]
        self._streets = csr_matrix((self._minutes, tuple(self._ends.T)), (size, size))
        self._metres = csr_matrix((edges[best, 3], tuple(self._ends.T)), (size, size))

    def spanning_tree(self) -> nx.Graph:
        """The minimum spanning tree by driving time, from one search out from all the sites (Mehlhorn, 1988)."""
        count = len(self._centres)
        reach, _, nearest = dijkstra(self._streets, False, np.arange(count), return_predecessors=True, min_only=True)
        sites = np.sort(nearest[self._ends].astype(np.intp), axis=1)
        minutes = np.where(sites[:, 0] == sites[:, 1], np.inf, reach[self._ends].sum(axis=1) + self._minutes)
        best = least_of_groups(sites[:, 0] * count + sites[:, 1], minutes)
        neighbours = nx.empty_graph(count)
        neighbours.add_weighted_edges_from(zip(*sites[best].T.tolist(), minutes[best], strict=True))
        return nx.minimum_spanning_tree(neighbours)

    def fold_stubs(self, tree: nx.Graph, root: int) -> list[int]:
        """Put each stub's sites into the line where they lengthen it least, the shortest stub first; and list them."""
        folded = []
        while stubs := [branch for branch in _branches(tree, root) if self._is_stub(branch)]:
            stub = min(stubs, key=lambda branch: sum(self._gap(*link) for link in pairwise(branch)))[:-1]
            tree.remove_nodes_from(stub)
            for site in reversed(stub):
                self._insert(tree, site, root)
            folded += stub
        return list(dict.fromkeys(folded))

    def _is_stub(self, branch: list[int]) -> bool:
        rest = np.delete(self._centres, branch[:-1])
        return all(np.abs(rest - self._centres[site]).min() <= STUB_METRES for site in branch[:-1])

    def _insert(self, tree: nx.Graph, site: int, root: int) -> None:
        options: list[tuple[float, tuple[int, ...]]]
        options = [(self._gap(a, site) + self._gap(site, b) - self._gap(a, b), (a, b)) for a, b in tree.edges]
        options += [(self._gap(end, site), (end,)) for end in tree if tree.degree[end] == 1 and end != root]
        _, neighbours = min(options)
        tree.remove_edges_from(pairwise(neighbours))
        tree.add_edges_from((site, neighbour) for neighbour in neighbours)

    def _gap(self, one: int, other: int) -> float:
        return float(abs(self._centres[one] - self._centres[other]))

    def settle_junctions(self, tree: nx.Graph, root: int) -> None:
        """Move each junction to the first stop after the streets have met; the nearest stop may be before that."""
        for site, inner in reversed(list(nx.bfs_predecessors(tree, root))):
            if tree.degree[site] > 2:
                _, previous = dijkstra(self._streets, False, site, return_predecessors=True)
                inward = _trail(previous, inner)
                shared = {outer: self._shared_metres(_trail(previous, outer), inward) for outer in tree[site]}
                del shared[inner]
                for outer in sorted(shared, key=shared.__getitem__)[1:]:
                    if shared[outer] > BACKTRACK_METRES:
                        tree.remove_edge(outer, site)
                        tree.add_edge(outer, inner)

    def _shared_metres(self, one: list[int], other: list[int]) -> float:
        return float(sum(self._metres[min(step), max(step)] for step in set(pairwise(one)) & set(pairwise(other))))


def _trail(previous: Ints, node: int) -> list[int]:
    trail = [node]
    while previous[trail[-1]] >= 0:
        trail.append(int(previous[trail[-1]]))
    return trail


def _branches(tree: nx.Graph, root: int) -> list[list[int]]:
    """The sites from each extreme to the first at which another branch meets it."""
    inner = dict(nx.bfs_predecessors(tree, root))
    found = []
    for extreme in (site for site in inner if tree.degree[site] == 1):
        branch = [extreme, inner[extreme]]
        while branch[-1] != root and tree.degree[branch[-1]] == 2:
            branch.append(inner[branch[-1]])
        if tree.degree[branch[-1]] > 1:
            found.append(branch)
    return found
