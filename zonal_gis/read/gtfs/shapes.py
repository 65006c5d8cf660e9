"""The path of a pattern from each stop to the next, cut from its shape."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from ...geo import Plane, join_lines
from ...model.places import Flags, Floats, Ints
from ...progress import Progress
from .files import FeedFiles
from .scan import scan
from .stops import are_positions
from .table import grouped
from .values import number

OFF_SHAPE_METRES = 150.0
"""A stop that is farther than this from its place on a shape is not on it."""
_LEAST_SHARE_ON = 0.6
"""With a smaller share of the stops on it, a shape is some other path's."""
_LENGTH_COST = 0.01
"""Per metre of shape between the first stop and the last, so that a spare lap or way back is left out."""


def read_shapes(files: FeedFiles, ids: Container[str], progress: Progress) -> dict[str, Floats]:
    """These shapes, as lines. Points that cannot be read are passed over."""
    names = ("shape_id", "shape_pt_lon", "shape_pt_lat", "shape_pt_sequence")
    table = scan(files, "shapes.txt", names, only=ids, progress=progress)
    lons, lats, sequence = (table[name].map(number) for name in names[1:])
    good = are_positions(lons, lats) & np.isfinite(sequence)
    order, bounds = grouped(table["shape_id"].codes[good], sequence[good])
    points = np.column_stack([lons, lats])[good][order]
    spans = zip(table["shape_id"].values, bounds, bounds[1:], strict=False)
    return {key: join_lines([points[start:end]]) for key, start, end in spans if end - start > 1}


@dataclass(frozen=True, eq=False)
class _Fit:
    """Where each stop lies on a shape."""

    shape: Floats
    segments: Ints
    shares: Floats
    """How far along its segment."""
    on: Flags

    @property
    def points(self) -> Floats:
        starts = self.shape[self.segments]
        return starts + self.shares[:, None] * (self.shape[self.segments + 1] - starts)


def cut_at_stops(shape: Floats | None, stops: Floats) -> tuple[tuple[Floats, ...], Flags]:
    """The line from each stop to the next, and whether each stop is on the shape. Links to the others are straight."""
    fit = None if shape is None else _fit(shape, stops)
    if shape is not None and fit is not None and not fit.on.all():
        fit = max(fit, _fit(shape[::-1], stops), key=lambda tried: tried.on.sum())
    if fit is None or fit.on.mean() < _LEAST_SHARE_ON:
        return tuple(stops[link : link + 2] for link in range(len(stops) - 1)), np.zeros(len(stops), bool)
    points = np.where(fit.on[:, None], fit.points, stops)
    lines = []
    for link, (first, last) in enumerate(zip(fit.segments, fit.segments[1:], strict=False)):
        between = fit.shape[first + 1 : last + 1 if fit.on[link] and fit.on[link + 1] else 0]
        lines.append(join_lines([points[link : link + 1], between, points[link + 1 : link + 2]]))
    return tuple(lines), fit.on


def _fit(shape: Floats, stops: Floats) -> _Fit:
    """Place the stops along the shape, in order, so that their distances from it add up to the least.

    The nearest point alone would be wrong wherever a shape doubles back or passes a stop twice.
    """
    plane = Plane.around(stops)
    line, points = plane.to_metres(shape), plane.to_metres(stops)
    (xs, ys), (dxs, dys) = line[:-1].T.copy(), np.diff(line, axis=0).T.copy()
    squares = np.maximum(dxs**2 + dys**2, 1e-12)
    lengths, numbers = np.sqrt(squares), np.arange(len(xs))
    starts = np.cumsum(lengths) - lengths

    def project(x: Floats, y: Floats, at: Ints | slice) -> tuple[Floats, Floats]:
        east, north = x - xs[at], y - ys[at]
        shares = ((east * dxs[at] + north * dys[at]) / squares[at]).clip(0, 1)
        return shares, np.sqrt((east - shares * dxs[at]) ** 2 + (north - shares * dys[at]) ** 2)

    shares, gaps = project(points[0, 0], points[0, 1], slice(None))
    costs = np.minimum(gaps, OFF_SHAPE_METRES) - _tilt(starts + shares * lengths, gaps)
    came_from = []
    for x, y in points[1:]:
        before, (shares, gaps) = shares, project(x, y, slice(None))
        least = np.minimum.accumulate(costs)
        where = np.maximum.accumulate(np.where(costs == least, numbers, 0))
        advancing = np.append(np.inf, least[:-1])
        staying = costs + np.minimum(np.maximum(before - shares, 0) * lengths, OFF_SHAPE_METRES)
        came_from.append(np.where(staying <= advancing, numbers, np.append(0, where[:-1])).astype(np.int32))
        costs = np.minimum(staying, advancing) + np.minimum(gaps, OFF_SHAPE_METRES)
    path = [int(np.argmin(costs + _tilt(starts + shares * lengths, gaps)))]
    for earlier in reversed(came_from):
        path.append(earlier[path[-1]])
    segments = np.array(path[::-1], np.intp)
    shares, gaps = project(points[:, 0], points[:, 1], segments)
    along = starts[segments] + shares * lengths[segments]
    on = gaps < OFF_SHAPE_METRES
    on &= along > np.maximum.accumulate(np.where(on, along, 0)) - OFF_SHAPE_METRES
    return _Fit(shape, segments, shares, on)


def _tilt(along: Floats, gaps: Floats) -> Floats:
    """The cost of an end stop's place along the shape, where the shape passes it more than once."""
    near = along[gaps < OFF_SHAPE_METRES]
    return np.zeros(len(along)) if not near.size else _LENGTH_COST * along.clip(near.min(), near.max())
