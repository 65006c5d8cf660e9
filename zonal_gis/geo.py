"""Distances and lines on the ground. A line is an array whose rows are longitude and latitude, in degrees."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from .model.places import Floats

EARTH_RADIUS_METRES = 6_371_008.8
METRES_PER_DEGREE = EARTH_RADIUS_METRES * np.pi / 180
_FEW_POINTS = 16
"""A line with no more, as most between two stops are, is measured sooner without numpy."""


def metres_between(lon1: ArrayLike, lat1: ArrayLike, lon2: ArrayLike, lat2: ArrayLike) -> Floats:
    """The great-circle distance between points, which may be numbers or arrays that broadcast."""
    x1, y1, x2, y2 = (np.radians(degrees) for degrees in (lon1, lat1, lon2, lat2))
    haversine = np.sin((y2 - y1) / 2) ** 2 + np.cos(y1) * np.cos(y2) * np.sin((x2 - x1) / 2) ** 2
    return 2 * EARTH_RADIUS_METRES * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def metres_along(line: Floats) -> Floats:
    """The distance from a line's start to each of its points."""
    steps = metres_between(line[:-1, 0], line[:-1, 1], line[1:, 0], line[1:, 1])
    return np.concatenate([[0.0], np.cumsum(steps)])


def line_metres(line: Floats) -> float:
    """A line's length."""
    if len(line) > _FEW_POINTS:
        return float(metres_along(line)[-1])
    metres = 0.0
    for (x1, y1), (x2, y2) in pairwise(np.radians(line).tolist()):
        haversine = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
        metres += 2 * EARTH_RADIUS_METRES * math.asin(math.sqrt(min(haversine, 1.0)))
    return metres


def join_lines(lines: Iterable[Floats]) -> Floats:
    """One or more lines, end to end, as one of two or more points. A point that repeats the one before is left out."""
    points = np.concatenate(list(lines))
    points = points[np.concatenate([[True], (points[1:] != points[:-1]).any(axis=1)])]
    return points if len(points) > 1 else points[[0, 0]]


def cut_line(line: Floats, start_metres: float, end_metres: float) -> Floats:
    """The part of a line between two distances from its start."""
    along = metres_along(line)
    ends = np.column_stack([np.interp([start_metres, end_metres], along, line[:, axis]) for axis in (0, 1)])
    return np.concatenate([ends[:1], line[(along > start_metres) & (along < end_metres)], ends[1:]])


@dataclass(frozen=True)
class Plane:
    """A flat map in metres east and north of one point, good across a city."""

    lon: float
    lat: float

    @classmethod
    def around(cls, points: ArrayLike) -> "Plane":
        """The plane whose origin is at the first point's longitude and the points' mean latitude."""
        rows = np.asarray(points, float).reshape(-1, 2)
        return cls(float(rows[0, 0]), float(rows[:, 1].mean()))

    @property
    def _scale(self) -> Floats:
        return METRES_PER_DEGREE * np.array([np.cos(np.radians(self.lat)), 1.0])

    def to_metres(self, points: ArrayLike) -> Floats:
        """Longitude and latitude, on the last axis, as metres east and north."""
        offsets = np.asarray(points, float) - (self.lon, self.lat)
        offsets[..., 0] -= 360 * np.round(offsets[..., 0] / 360)
        return offsets * self._scale

    def to_degrees(self, points: ArrayLike) -> Floats:
        """Metres east and north, on the last axis, as longitude and latitude."""
        degrees = np.asarray(points, float) / self._scale + (self.lon, self.lat)
        degrees[..., 0] -= 360 * np.round(degrees[..., 0] / 360)
        return degrees
