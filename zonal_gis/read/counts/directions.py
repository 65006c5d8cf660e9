"""Which way the rows that share a value of the direction column were travelling."""

from collections import defaultdict
from collections.abc import Sequence

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Floats
from ..runs import Run, arc_of
from ..tables.stops import Found

_CLEAR_MAJORITY = 3


def runs_counted(
    corridor: Corridor, runs: Sequence[Run], stops: Sequence[Found], ons: Floats, offs: Floats, values: int
) -> list[Run]:
    """The runs that some rows are counts of. The value's own wording is not trusted, since "inbound" varies.

    On each arc the rows go the way whose stops they hold. Where both ways use the same stops, they go from where
    riders board to where they alight. `values` is the number of different directions that the file names.
    """
    places: dict[int, tuple[dict[str, int], dict[str, int]]] = defaultdict(lambda: ({}, {}))
    for run in runs:
        for leg in run.legs:
            places[arc_of(corridor, leg)][leg.direction].update({call.stop.id: call.place for call in leg.calls})
    ways = {arc: _way(corridor, served, stops, ons, offs, values) for arc, served in places.items()}
    kept = [run for run in runs if all(ways[arc_of(corridor, leg)] in (leg.direction, None) for leg in run.legs)]
    # A trip may turn back before it ends, and then its rows hold a short run the other way too.
    served = {call.stop.id for run in kept for call in run.calls}
    left = {stop for found in stops if served.isdisjoint(found) for stop in found}
    return [run for run in runs if run in kept or _is_mostly_at(run, left)]


def _is_mostly_at(run: Run, stops: set[str]) -> bool:
    away = [call.stop.id in stops for call in run.calls if call.place != DOWNTOWN]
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
