"""Which stops stand opposite each other, and which of them is the inbound one. Points are complex metres."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...model.places import Direction
from ...read.streets.network import Lines
from ...read.tables import name_key
from ..streets.snapping import Snaps

FACING_METRES = 40.0
STAGGERED_METRES = 150.0
NAMESAKE_METRES = 300.0
"""Two stops are a pair within the first distance; within the second if they are on opposite sides of the street; and
within the third if they share a name and are not on the same side."""
PAIRED_SHARE = 1 / 3
"""Where fewer of the stops have partners, the layer has one stop for both directions."""
CENTRE_METRES = 1.0
"""A stop this near the centre line is on neither side."""

Site = tuple[int, ...]
"""One stop or a pair, by their rows."""


def pair_stops(points: np.ndarray, names: Sequence[str], snaps: Snaps) -> list[Site]:
    """Every stop, with its opposite where it has one. The nearest are paired first."""
    side = np.sign(snaps.right_metres) * (np.abs(snaps.right_metres) > CENTRE_METRES)
    facing = snaps.headings * np.where(snaps.one_way, 1, side)
    keys = np.array([name_key(name) for name in names])
    flat = np.column_stack([points.real, points.imag])
    ones, others = cKDTree(flat).query_pairs(NAMESAKE_METRES, output_type="ndarray").T
    gaps, agreement = np.abs(points[ones] - points[others]), (facing[ones] * facing[others].conj()).real
    namesakes = (keys[ones] == keys[others]) & (agreement < 0.5)
    fit = (gaps <= FACING_METRES) | ((gaps <= STAGGERED_METRES) & (agreement < -0.3)) | namesakes
    alone, pairs = set(range(len(points))), []
    for _, one, other in sorted(
        zip((gaps / (1 + namesakes))[fit], ones[fit].tolist(), others[fit].tolist(), strict=True)
    ):
        if {one, other} <= alone:
            alone -= {one, other}
            pairs.append((one, other))
    if 2 * len(pairs) < PAIRED_SHARE * len(points):
        return [(row,) for row in range(len(points))]
    return sorted([*pairs, *((row,) for row in alone)])


def keeps_left(lines: Lines) -> bool:
    """Whether traffic keeps left: on divided roads, the opposite carriageway is then on a driver's right."""
    forward, backward = (lines.kmh[lines.line[lines.segments]] > 0).T
    segments, places = lines.segments[forward != backward], lines.points @ (1, 1j)
    steps = (places[segments + 1] - places[segments]) * np.where(forward, 1, -1)[forward != backward]
    steps /= np.maximum(np.abs(steps), 1e-9)
    middles = (lines.points[segments] + lines.points[segments + 1]) / 2
    ones, others = cKDTree(middles).query_pairs(40, output_type="ndarray").T
    across = ((middles[others] - middles[ones]) @ (1, 1j) * steps[ones].conj()).imag
    opposed = ((steps[ones] * steps[others].conj()).real < -0.95) & (np.abs(across) > 3)
    return bool(np.sign(across[opposed]).sum() < 0)


def directions(site: Site, inbound: complex, snaps: Snaps, left: bool) -> tuple[int | None, int | None]:
    """A site's inbound and outbound stop, given the heading toward downtown there.

    A stop on a one-way street serves that way, and any other serves the side that it stands on.
    """
    rows = list(site)
    along = np.sign((snaps.headings[rows] * inbound.conjugate()).real)
    kerb = np.clip(snaps.right_metres[rows], -10, 10) * (-1 if left else 1)
    scores = along * np.where(snaps.one_way[rows], 20, kerb)
    if len(site) == 2:
        return (site[0], site[1]) if scores[0] >= scores[1] else (site[1], site[0])
    serves = {Direction.IN: scores[0] >= -CENTRE_METRES, Direction.OUT: scores[0] <= CENTRE_METRES}
    return site[0] if serves[Direction.IN] else None, site[0] if serves[Direction.OUT] else None
