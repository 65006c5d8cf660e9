"""From a layer of stops and the streets to a corridor."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from ... import limits
from ...errors import InputError
from ...geo import Plane
from ...messages import Caution, Remedy
from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Place, Stop, Stretch
from ...model.policy import Policy
from ...phrases import count, listing
from ...progress import Progress, silent
from ...read.sources import IN_MEMORY
from ...read.stops_layer import StopsLayer, read_stops_layer
from ...read.streets import read_streets
from ...read.streets.reading import not_covering
from ...request import DOWNTOWN_RADIUS_METRES
from ..from_feed.checks import checked_radius
from ..streets.graph import Graph, lines_near
from ..streets.snapping import Snaps, snap
from .downtown import terminal_row
from .joining import Joiner, given_tree
from .links import OFF_MOTORWAYS, Links, Outline
from .sides import Site, directions, keeps_left, pair_stops

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame

BEARING_METRES = 100.0
"""The heading at a site is that between the first sites this far from it, outward and inward."""


def read_stops(
    stops: "str | PathLike[str] | DataFrame",
    streets: "str | PathLike[str] | GeoDataFrame | nx.Graph | None",
    *,
    downtown: str | None = None,
    downtown_radius: float = DOWNTOWN_RADIUS_METRES,
    street_columns: Mapping[str, str] | None = None,
    policy: Policy | None = None,
    progress: Progress = silent,
) -> Corridor:
    """Draw a corridor that has no feed, from its stops and the streets.

    Parameters
    ----------
    stops
        A point layer or GeoDataFrame, or a table with ``lon`` and ``lat``, such as a feed's ``stops.txt``. It may have
        ``stop_id``, ``stop_name`` and ``next_stop_id``. Without the last, the stops are joined by driving time.
    streets
        OpenStreetMap, a line layer, a GeoDataFrame or an osmnx-style networkx graph.
    downtown
        A stop's id or name, or ``LAT,LON``. It may be left out where ``next_stop_id`` leads to it.
    downtown_radius
        In metres. The consecutive stops this near the terminal are downtown.
    street_columns
        A plain layer's columns for ``speed``, ``class`` and ``oneway``.
    policy
        Its ``street_speed_share`` turns the streets' speeds into a bus's.
    progress
        Called with the share that is done and what is under way. It may raise `Cancelled`.

    Returns
    -------
    Corridor
        It keeps the streets, so `design` takes its nonstop paths from them. It has no ``today``.

    Raises
    ------
    InputError
        If a file cannot be read, downtown cannot be found, or the streets do not join the stops.
    """
    policy, radius = policy or Policy(), checked_radius(downtown_radius)
    layer = read_stops_layer(stops)
    _check(layer, streets)
    tree = given_tree(layer)
    plane = Plane.around(layer.points)
    terminal, centre = terminal_row(layer, downtown, radius, plane)
    progress(0.1, "Reading the streets")
    network = read_streets(streets, columns=street_columns, near=layer.points)
    progress(0.6, "Joining the stops")
    flat = plane.to_metres(layer.points)
    points, lines = flat @ (1, 1j), lines_near(network, layer.points, plane)
    bent, snaps = snap(lines, flat, np.zeros(len(flat), complex))
    if 2 * (snaps.points < 0).sum() > len(flat):
        raise not_covering(network.name)
    names = [stop.name for stop in layer.stops]
    sites = pair_stops(points, names, snaps) if tree is None else [(row,) for row in range(len(flat))]
    centres = np.array([points[list(site)].mean() for site in sites])
    root = next(number for number, site in enumerate(sites) if terminal in site)
    left, notes = keeps_left(lines), []
    if tree is None:
        graph = Graph(bent, snaps.points)
        joiner = Joiner(graph, graph.minutes(policy.motorway_kmh) * OFF_MOTORWAYS[graph.ranks], sites, centres)
        tree = joiner.spanning_tree()
        if not nx.is_connected(tree):
            raise not_covering(network.name)
        folded = joiner.fold_stubs(tree, root)
        joiner.settle_junctions(tree, root)
        notes.append(_joined_note(sites, [names[sites[site][0]] for site in folded], left))

    order, outline = _outline(tree, root, sites, centres, snaps, left)
    progress(0.8, "Joining the stops")
    links = Links(outline, lines, flat, plane, policy)
    near = [np.abs(points[list(sites[site])] - centre).min() <= radius for site in order]
    inputs = {"source": layer.table.origin, "downtown": downtown and str(downtown), "downtown_radius": radius}
    return Corridor(
        places=tuple(_places(layer, outline, links, near)),
        name="The new line" if layer.table.origin == IN_MEMORY else f"The line of {Path(layer.table.name).name}",
        notes=(*layer.table.notes, *notes, *_link_notes(layer, outline, links, policy)),
        inputs={**inputs, **network.inputs},
        streets=network,
        credits=network.credits,
    )


def _check(layer: StopsLayer, streets: object) -> None:
    if streets is None:
        raise layer.table.error(
            "is a layer of stops, which needs streets to join them. Add " + Remedy("streets", ...) + ".", "streets"
        )
    if len(layer.stops) > 2 * limits.STOPS:
        raise layer.table.error(
            f"has {len(layer.stops):,} stops, and a corridor may have {limits.STOPS:,} each way. "
            "Keep only the stops of the line to design."
        )


def _outline(
    tree: nx.Graph, root: int, sites: Sequence[Site], centres: np.ndarray, snaps: Snaps, left: bool
) -> tuple[list[int], Outline]:
    """The sites in order from the terminal, and their tree. A lone stop at an end serves both directions."""
    order = list(nx.dfs_preorder_nodes(tree, root))
    inward = dict(nx.dfs_predecessors(tree, root))
    outward = {inner: outer for outer, inner in inward.items()}

    def sighted(site: int, onward: Mapping[int, int]) -> complex:
        seen = site
        while seen in onward and abs(centres[seen] - centres[site]) < BEARING_METRES:
            seen = onward[seen]
        return _unit(centres[seen] - centres[site])

    inbound = [_unit(sighted(site, inward) - sighted(site, outward)) for site in order]
    paired = any(len(site) > 1 for site in sites)
    rows = [
        directions(sites[site], heading, snaps, left)
        if len(sites[site]) > 1 or (paired and site != root and tree.degree[site] == 2)
        else (sites[site][0], sites[site][0])
        for site, heading in zip(order, inbound, strict=True)
    ]
    numbers = {site: number for number, site in enumerate(order)}
    return order, Outline([-1, *(numbers[inward[site]] for site in order[1:])], rows, np.array(inbound))


def _unit(step: complex) -> complex:
    return complex(step / abs(step)) if abs(step) > 1e-6 else 0j


def _places(layer: StopsLayer, outline: Outline, links: Links, near: Sequence[bool]) -> Iterator[Place]:
    """The tree's places. The consecutive sites near the terminal become downtown."""

    def stop(site: int, direction: Direction) -> Stop | None:
        row = outline.rows[site][direction]
        return None if row is None else layer.stops[row]

    def place(site: int, inner: int) -> Place:
        first = layer.stops[outline.row(site, Direction.IN)]
        stops = stop(site, Direction.IN), stop(site, Direction.OUT)
        return Place(first.id, first.name, inner, stops, terminus=stops[Direction.IN] is not None)

    inside = {0: [0]}
    for site in range(1, len(near)):
        if near[site] and outline.next[site] in inside:
            inside[site] = [site, *inside[outline.next[site]]]
    numbers = {site: number for number, site in enumerate((site for site in range(len(near)) if site not in inside), 1)}
    if not numbers:
        raise InputError(
            f"Every stop of {layer.table.name} is within the downtown radius, which leaves no corridor to cut into "
            "zones. Give a smaller " + Remedy("downtown_radius") + ".",
            "downtown_radius",
        )
    passed = {inner for site in numbers for inner in inside.get(outline.next[site], ())}
    aside = [site for site in inside if site not in passed]
    yield place(0, -1)
    for site in numbers:
        ways, stretches = [], []
        for direction in Direction:
            within = inside.get(outline.next[site], [])
            gate = next((step for step, inner in enumerate(within) if stop(inner, direction)), 0)
            calls = [stop(inner, direction) for inner in (*within[:-1], *(aside if within else ()), *within[-1:])]
            stops = tuple(filter(None, calls))[:: 1 if direction is Direction.IN else -1]
            ways.append(links.through([site, *within[:gate]], direction))
            stretches.append(Stretch(stops, links.through(within[gate:-1], direction)))
        made = place(site, numbers.get(outline.next[site], DOWNTOWN))
        yield replace(made, link=(ways[0], ways[1]), stretch=(stretches[0], stretches[1]))


def _joined_note(sites: Sequence[Site], folded: Sequence[str], left: bool) -> str:
    pairs = sum(len(site) > 1 for site in sites)
    paired = f"{count(pairs, 'pair')} of stops face each other, and traffic is taken to keep"
    sides = f"{paired} {'left' if left else 'right'}." if pairs else "Each stop serves both directions."
    stubs = f" {listing(dict.fromkeys(folded), 4)} lay just off the line and joined it." if folded else ""
    return (
        f"The stops were joined by driving time, off motorways. {sides}{stubs} "
        "Check the line on the map; a next_stop_id column settles it."
    )


def _link_notes(layer: StopsLayer, outline: Outline, links: Links, policy: Policy) -> Iterator[str]:
    yield Caution(
        f"With no schedule, buses are taken to move at {policy.street_speed_share:.0%} of the streets' free-flow "
        "speed, before dwell (street_speed_share in the policy). The number of buses depends on it: check it against "
        "a timed trip."
    )

    def names(sites: set[int]) -> str:
        return listing(layer.stops[outline.row(site, Direction.IN)].name for site in sorted(sites))

    if links.straight:
        yield f"The streets do not join {names(links.straight)} to the next stop in, so the line runs straight there."
    if links.detours:
        yield Caution(
            f"The streets go a long way round between {names(links.detours)} and the next stop in. "
            "Check the one-way streets there, and the side that the stops stand on."
        )
