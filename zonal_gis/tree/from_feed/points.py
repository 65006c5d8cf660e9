"""Sequences of points on a flat map, in metres."""

import numpy as np

from ...model.places import Floats


def apart(ones: Floats, others: Floats) -> Floats:
    """``apart[one, other]``: the distance between each point of one sequence and each of another."""
    return np.hypot(ones[:, None, 0] - others[:, 0], ones[:, None, 1] - others[:, 1])


def away(points: Floats, origin: Floats) -> Floats:
    """Each point's distance from one origin."""
    return np.hypot(points[..., 0] - origin[0], points[..., 1] - origin[1])


def along(points: Floats) -> Floats:
    """The distance from the first point to each, by way of those between."""
    steps = points[1:] - points[:-1]
    return np.concatenate([[0.0], np.hypot(steps[:, 0], steps[:, 1]).cumsum()])


def shares_along(points: Floats) -> Floats:
    """`along`, from 0 to 1. Points that all coincide are spaced evenly."""
    metres = along(points)
    return metres / metres[-1] if metres[-1] else np.linspace(0, 1, len(points))


def off_line(points: Floats, line: Floats) -> Floats:
    """Each point's distance from a line of two or more points."""
    steps = line[1:] - line[:-1]
    offsets = points[:, None] - line[:-1]
    shares = ((offsets * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-9)).clip(0, 1)
    return np.linalg.norm(offsets - shares[..., None] * steps, axis=2).min(axis=1)


def best_pairs(scores: Floats) -> list[tuple[int, int]]:
    """The pairs of row and column, both rising, whose scores have the greatest sum. A score of 0 pairs nothing."""
    totals = np.zeros((scores.shape[0] + 1, scores.shape[1] + 1))
    for row, gains in enumerate(scores):
        np.maximum.accumulate(np.maximum(totals[row, 1:], totals[row, :-1] + gains), out=totals[row + 1, 1:])
    pairs = []
    row, column = scores.shape
    while totals[row, column] > 0:
        if totals[row, column] == totals[row, column - 1]:
            column -= 1
        elif totals[row, column] == totals[row - 1, column]:
            row -= 1
        else:
            row, column = row - 1, column - 1
            pairs.append((row, column))
    return pairs[::-1]
