"""Putting stops, and the loose ends of a plain layer, on the right streets. Everything is in metres."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...model.places import Floats, Ints
from ...read.streets.network import Lines
from ...read.streets.roads import Rank

GAP_METRES = 1.0
"""In a plain layer, a line that ends this near another joins it."""
REACH_METRES = 100.0
"""A stop is no farther than this from its street."""
CORNER_METRES = 10.0
"""A stop this near a point of its street is at that point, so one on a corner can use either street."""
RANK_METRES = np.array([np.inf, 60, 0, 2, 4, 10])
WRONG_WAY_METRES = 40.0
TRAP_METRES = 50.0
LEVEL_METRES = 10.0
"""A street counts as farther from a stop for its rank, for running across or against the bus, for having no way in
or out, and for being a bridge or a tunnel."""


@dataclass(frozen=True, eq=False)
class Snaps:
    """Where each stop is. Headings are complex numbers of length 1."""

    points: Ints
    """The number of its point among the lines'; -1 where no street is in reach."""
    headings: np.ndarray
    """Along its street: the way that its bus goes, else a way that a bus may."""
    one_way: np.ndarray
    right_metres: Floats
    """How far to the right of that heading it stands."""


def mend_gaps(lines: Lines) -> Lines:
    """Join ends that nearly meet, and then loose ends to the lines that they nearly touch."""
    ends = np.flatnonzero(lines.ends)
    pairs = cKDTree(lines.points[ends]).query_pairs(GAP_METRES, output_type="ndarray")
    cluster = _components(pairs[:, 0], pairs[:, 1], len(ends), "weak")
    crowd = np.bincount(lines.nodes)[lines.nodes[ends]]
    order = np.lexsort((-crowd, cluster))
    leaders = ends[order[np.unique(cluster[order], return_index=True)[1]]]
    moved = np.full(len(lines.points), -1)
    moved[lines.nodes[ends]] = leaders[cluster]
    to = moved[lines.nodes]
    lines = replace(lines, points=np.where(to[:, None] < 0, lines.points, lines.points[to]))

    inner = np.bincount(lines.nodes, ~lines.ends)
    loose = np.flatnonzero(lines.ends & (inner[lines.nodes] == 0))
    which, segments, _, gaps = _near(lines, lines.points[loose], GAP_METRES)
    own, other = lines.line[loose[which]], lines.line[segments]
    met = np.isin(lines.nodes[loose[which]] * len(lines.roads) + other, lines.nodes * len(lines.roads) + lines.line)
    alone = np.bincount(lines.nodes)[lines.nodes[loose[which]]] == 1
    like = (lines.roads[own, 3] == lines.roads[other, 3]) & alone
    like &= (lines.ranks[other] != Rank.MOTORWAY) | (lines.ranks[own] == Rank.MOTORWAY)
    best = least_of_groups(which, np.where(like & ~met, gaps, np.inf))
    return lines.with_points(segments[best], lines.points[loose[which[best]]])[0]


def snap(lines: Lines, stops: Floats, headings: np.ndarray) -> tuple[Lines, Snaps]:
    """The lines with a point for each stop, and those points. A heading of 0 is unknown."""
    which, segments, feet, gaps = _near(lines, stops, REACH_METRES)
    line = lines.line[segments]
    along = (lines.points[segments + 1] - lines.points[segments]) @ (1, 1j)
    along /= np.abs(along)
    forward, backward = (lines.kmh[line] > 0).T
    along[~forward | (backward & ((along / _nonzero(headings[which])).real < 0))] *= -1
    astray = np.where(headings[which] == 0, 0, 1 - (along * headings[which].conj()).real)
    scores = gaps + RANK_METRES[lines.ranks[line]] + WRONG_WAY_METRES * astray
    scores += LEVEL_METRES * (lines.roads[line, 3] != 0)
    scores += np.where(_in_main_part(lines, which, segments, scores, "weak"), 0, np.inf)
    scores += np.where(_in_main_part(lines, which, segments, scores, "strong"), 0, TRAP_METRES)
    best = least_of_groups(which, scores)

    found = Snaps(np.full(len(stops), -1), *(np.zeros(len(stops), kind) for kind in (complex, bool, float)))
    found.headings[which[best]] = along[best]
    found.one_way[which[best]] = (forward != backward)[best]
    found.right_metres[which[best]] = -((stops[which[best]] - feet[best]) @ (1, 1j) / along[best]).imag
    chosen = np.full((len(stops), 2), np.inf)
    chosen[which[best]] = feet[best]
    twins = np.flatnonzero(np.hypot(*(feet - chosen[which]).T) < 0.01)  # a street may be drawn once for each direction
    corners = lines.points[segments[best, None] + (0, 1)]
    offsets = np.linalg.norm(corners - feet[best, None], axis=2)
    at_corner = offsets.min(axis=1) < CORNER_METRES
    new = twins[~np.isin(which[twins], which[best[at_corner]])]
    bent, numbers = lines.with_points(segments[new], chosen[which[new]])
    old = segments[best] + offsets.argmin(axis=1)
    found.points[which[best]] = old + np.searchsorted(np.sort(segments[new]), old)
    mine = np.isin(new, best)
    found.points[which[new[mine]]] = numbers[mine]
    return bent, found


def _nonzero(headings: np.ndarray) -> np.ndarray:
    return np.where(headings == 0, 1, headings)


def _near(lines: Lines, points: Floats, metres: float) -> tuple[Ints, Ints, Floats, Floats]:
    """Each point and segment within a distance of each other, the segment's nearest spot, and its distance."""
    spacing = max(metres, 30.0)
    starts, steps = lines.points[lines.segments], lines.points[lines.segments + 1] - lines.points[lines.segments]
    pieces = np.minimum(np.ceil(np.hypot(*steps.T) / spacing), 2000).astype(np.intp)
    owner = np.repeat(np.arange(len(pieces)), pieces)
    shares = (np.arange(len(owner)) - (pieces.cumsum() - pieces)[owner] + 0.5) / pieces[owner]
    samples = cKDTree(starts[owner] + steps[owner] * shares[:, None], balanced_tree=False, compact_nodes=False)
    close = cKDTree(points).sparse_distance_matrix(samples, metres + spacing / 2, output_type="ndarray")
    which, near = np.divmod(np.unique(close["i"] * len(pieces) + owner[close["j"]]), max(len(pieces), 1))
    shares = ((points[which] - starts[near]) * steps[near]).sum(axis=1) / (steps[near] ** 2).sum(axis=1)
    feet = starts[near] + steps[near] * shares.clip(0, 1)[:, None]
    gaps = np.hypot(*(points[which] - feet).T)
    within = gaps <= metres
    return which[within], lines.segments[near[within]], feet[within], gaps[within]


def least_of_groups(groups: Ints, scores: Floats) -> Ints:
    """The position of the least score of each group, where that is finite."""
    order = np.lexsort((scores, groups))
    firsts = order[np.unique(groups[order], return_index=True)[1]]
    return firsts[np.isfinite(scores[firsts])]


def _in_main_part(lines: Lines, which: Ints, segments: Ints, scores: Floats, connection: str) -> np.ndarray:
    """Whether each segment is in the connected part of the streets that is near the most stops."""
    ones, others = lines.nodes[lines.segments], lines.nodes[lines.segments + 1]
    forward, backward = (lines.kmh[lines.line[lines.segments]] > 0).T
    tails, heads = np.concatenate([ones[forward], others[backward]]), np.concatenate([others[forward], ones[backward]])
    part = _components(tails, heads, len(lines.points), connection)
    first, second = part[lines.nodes[segments]], part[lines.nodes[segments + 1]]
    usable = (first == second) & np.isfinite(scores)
    votes = np.unique(which[usable] * len(part) + first[usable]) % len(part)
    main = (np.bincount(votes, minlength=part.max() + 1) + np.bincount(part) / (len(part) + 1)).argmax()
    return (first == main) & (second == main)


def _components(tails: Ints, heads: Ints, size: int, connection: str) -> Ints:
    graph = coo_matrix((np.ones(len(tails), bool), (tails, heads)), (size, size)).tocsr()
    return connected_components(graph, connection=connection)[1].astype(np.intp)
