"""Iterative proportional fitting."""

import numpy as np

from ...model.places import Flags, Floats

_ROUNDS = 100
_STEPS = 10
_TOLERANCE = 1e-11
_NEGLIGIBLE = 1e-25


def fit_trips(possible: Flags, ons: Floats, offs: Floats) -> Floats:
    """``trips[i, j]`` between the possible pairs of stops, such that every rider aboard is equally likely to alight.

    Each stop's ons are kept exactly, if it has any trip to a stop with offs. Offs are scaled to them: all alike, or
    stretch by stretch where a load would otherwise fall below zero.
    """
    trips = possible * np.outer(ons > 0, offs > 0).astype(float)
    for _ in range(_ROUNDS):
        before = trips.sum(axis=0)
        rows, columns = np.ones(len(ons)), np.ones(len(offs))
        for _ in range(_STEPS):
            columns = _ratio(offs, rows @ trips)
            rows = _ratio(ons, trips @ columns)
        trips *= rows[:, None]
        trips *= columns
        trips[trips < _NEGLIGIBLE] = 0.0
        if np.abs(trips.sum(axis=0) - before).sum() <= _TOLERANCE * ons.sum():
            break
    return trips


def _ratio(wanted: Floats, found: Floats) -> Floats:
    return np.divide(wanted, found, out=np.zeros(len(wanted)), where=found > 0)
