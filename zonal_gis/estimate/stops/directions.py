"""Which way the riders of some rows were travelling."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Floats
from ...read.counts import Counts
from ...read.tables.stops import Found, StopIndex
from .sequences import StopSequence, arc_of, sequences_of

_CLEAR_MAJORITY = 3
_MOST_BACKWARD = 0.05


def with_directions(counts: Counts, corridor: Corridor, index: StopIndex) -> Counts:
    """Give rows a direction where the file has none and its stops serve both, if the rows fall into one-way passes.

    A pass is a trip's rows, or a list of stops until it comes to them again. It goes from its ons to its offs.
    """
    rows, label = counts.rows, "stop" if "stop_id" in counts.roles else "name"
    if counts.has("direction").any():
        return counts
    along = rows[label].astype(object).map(_along(corridor, index, rows[label].unique().tolist())).to_numpy(float)
    if np.isnan(along).mean() > 0.5:
        return counts
    trip = [rows["route"], rows["trip"], rows["date"], rows["start"].fillna(-1), rows["begins"].fillna(-1)]
    visit = rows.groupby([*trip, rows[label]], observed=True).cumcount().to_numpy()
    passes = rows.groupby([*trip, visit], observed=True).ngroup().to_numpy()
    ons, offs = (np.where(np.isnan(along), 0, rows[name]) for name in ("ons", "offs"))
    surplus = ons * np.bincount(passes, offs)[passes] - offs * np.bincount(passes, ons)[passes]
    onward = np.bincount(passes, surplus * np.nan_to_num(along))[passes] < 0
    order = pd.Series(np.where(onward, along, -along))
    first, last = ((order == order.groupby(passes).transform(end)).to_numpy() for end in ("min", "max"))
    backward = ons[last].sum() + offs[first].sum()
    if onward.all() or not onward.any() or backward > _MOST_BACKWARD * (ons.sum() + offs.sum()):
        return counts
    return counts.changed(direction=pd.Categorical.from_codes(onward.astype(int), ["back", "onward"])).noting(
        f"{counts.table.subject} names no direction, so each {'trip' if counts.by_trip else 'list of its stops'} was "
        "taken to run from where its riders board to where they alight."
    )


def _along(corridor: Corridor, index: StopIndex, texts: list[str]) -> dict[str, int]:
    """For each stop that serves both directions, its number of stops from downtown: below zero beyond the first arc."""
    legs = [leg for sequence in sequences_of(corridor) for leg in sequence.legs]
    served = [{call.stop.id for leg in legs if leg.direction is way for call in leg.calls} for way in Direction]
    paths = {
        text: corridor.paths[index.places_of(found)[0]]
        for text, found in index.match(texts).items()
        if all(side.intersection(found) for side in served)
    }
    first = corridor.beyond[DOWNTOWN][0]
    return {text: (len(path) - 1) * (1 if first in path else -1) for text, path in paths.items()}


def sequences_counted(
    corridor: Corridor,
    sequences: Sequence[StopSequence],
    stops: Sequence[Found],
    ons: Floats,
    offs: Floats,
    values: int,
) -> list[StopSequence]:
    """The sequences that some rows are counts of. The value's own wording is not trusted, since "inbound" varies.

    On each arc the rows go the way whose stops they hold. Where both ways use the same stops, they go from where
    riders board to where they alight. `values` is the number of different directions that the file names.
    """
    places: dict[int, tuple[dict[str, int], dict[str, int]]] = defaultdict(lambda: ({}, {}))
    for sequence in sequences:
        for leg in sequence.legs:
            places[arc_of(corridor, leg)][leg.direction].update({call.stop.id: call.place for call in leg.calls})
    ways = {arc: _way(corridor, served, stops, ons, offs, values) for arc, served in places.items()}
    kept = [
        sequence
        for sequence in sequences
        if all(ways[arc_of(corridor, leg)] in (leg.direction, None) for leg in sequence.legs)
    ]
    # A trip may turn back before it ends, and then its rows hold a short leg the other way too.
    served = {call.stop.id for sequence in kept for call in sequence.calls}
    left = {stop for found in stops if served.isdisjoint(found) for stop in found}
    return [sequence for sequence in sequences if sequence in kept or _is_mostly_at(sequence, left)]


def _is_mostly_at(sequence: StopSequence, stops: set[str]) -> bool:
    away = [call.stop.id in stops for call in sequence.calls if call.place != DOWNTOWN]
    return sum(away) > len(away) / 2


def _way(
    corridor: Corridor,
    served: tuple[dict[str, int], dict[str, int]],
    stops: Sequence[Found],
    ons: Floats,
    offs: Floats,
    values: int,
) -> Direction | None:
    """The rows' direction on one arc, or None for both."""
    places = [[next((side[stop] for stop in found if stop in side), None) for found in stops] for side in served]
    held = [{row for row, place in enumerate(side) if place not in (None, DOWNTOWN)} for side in places]
    inbound, outbound = len(held[0] - held[1]), len(held[1] - held[0])
    if len(held[0] & held[1]) <= inbound + outbound:
        if values and max(inbound, outbound) > _CLEAR_MAJORITY * min(inbound, outbound):
            return Direction.IN if inbound > outbound else Direction.OUT
        if inbound + outbound:
            return None
    place_of = {row: place for side in places for row, place in enumerate(side) if place is not None}
    if values > 1:
        surplus = ons * offs.sum() - offs * ons.sum()
        inward = sum(surplus[row] * (len(corridor.paths[place]) - 1) for row, place in place_of.items())
        return None if inward == 0 else Direction.IN if inward > 0 else Direction.OUT
    # The rows may be of both directions together. They are of one if nobody uses the ends the other way.
    inner = [row for row, place in place_of.items() if place == DOWNTOWN]
    outer = [row for row, place in place_of.items() if not corridor.beyond[place]]
    inward, outward = ons[outer].sum() + offs[inner].sum(), ons[inner].sum() + offs[outer].sum()
    if min(inward, outward) > (max(inward, outward) / _CLEAR_MAJORITY if values else 0) or inward == outward:
        return None
    return Direction.IN if inward > outward else Direction.OUT
