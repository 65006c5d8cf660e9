"""Joining the rows of trips.txt that one bus runs as one trip, with its riders aboard."""

from collections.abc import Container, Mapping, Sequence
from contextlib import suppress

import numpy as np

from ...errors import InputError
from ...geo import Plane
from ...model.places import Floats
from .files import FeedFiles
from .scan import scan
from .times import run_minutes
from .trips import Trip
from .values import number

PAUSE_MINUTES = 5.0
"""A bus that stands longer between two trips is laying over."""
SAME_PLACE_METRES = 100.0
RETRACED_SHARE = 0.3
"""A bus has turned back if this share of one trip's stops lie beside the other trip."""

Links = Mapping[tuple[str, str], bool]
"""For the ids of two trips in a row: whether riders may stay aboard."""


def read_links(files: FeedFiles, trip_ids: Container[str]) -> Links:
    """The linked trips of transfers.txt, which overrule blocks. A file without them, or a faulty one, gives none."""
    names = ("from_trip_id", "to_trip_id", "transfer_type")
    with suppress(InputError):
        rows = scan(files, "transfers.txt", names, only=trip_ids).rows(*names)
        return {(first, second): number(kind) == 4 for first, second, kind in rows if number(kind) in (4, 5)}
    return {}


def join_split_trips(trips: Sequence[Trip], links: Links, positions: Floats) -> list[Trip]:
    """One route's trips of one day, with each that only continues another made part of it.

    `positions` has a row of longitude and latitude for each stop that calls refer to, or NaN.
    """
    linked = {first for (first, _), aboard in links.items() if aboard}
    ordered = sorted((trip for trip in trips if trip.starts), key=lambda trip: (trip.starts, trip.id))
    if not linked and not any(trip.block_id for trip in ordered):
        return ordered
    joined: list[Trip] = []
    under_way: dict[int, float] = {}
    """When each trip that may yet be continued ends, by its index in `joined`."""
    for trip in ordered:
        start = trip.starts[0]
        under_way = {index: end for index, end in under_way.items() if start <= end + PAUSE_MINUTES}
        ended = (index for index, end in under_way.items() if end <= start + 1e-6 and len(trip.starts) == 1)
        index = next((index for index in ended if _continues(joined[index], trip, links, positions)), len(joined))
        if index == len(joined):
            joined.append(trip)
        else:
            first = joined[index]
            joined[index] = first._replace(
                shape_ids=first.shape_ids + trip.shape_ids,
                calls=np.concatenate([first.calls, trip.calls]),
                later_parts=(*first.later_parts, trip),
            )
        if len(trip.starts) == 1 and (trip.block_id or trip.id in linked):
            under_way[index] = start + run_minutes(trip.calls)
        else:
            under_way.pop(index, None)
    return joined


def _continues(first: Trip, second: Trip, links: Links, positions: Floats) -> bool:
    """Whether the bus of a trip that has just ended goes on the same way as another."""
    last_part = (first, *first.later_parts)[-1]
    same_bus = links.get((last_part.id, second.id), bool(second.block_id) and last_part.block_id == second.block_id)
    if not same_bus or first.direction_id != second.direction_id:
        return False
    before, after = (
        points[~np.isnan(points[:, 0])] for points in (positions[t.calls["stop"]] for t in (first, second))
    )
    if len(before) < 2 or len(after) < 2:
        return False
    plane = Plane.around(after)
    before, after = plane.to_metres(before), plane.to_metres(after)
    metres = np.linalg.norm(before[:, None] - after, axis=2)
    is_loop = min(metres[0, 0], metres[-1, -1]) <= metres[-1, 0] + SAME_PLACE_METRES
    if is_loop or metres[-1, 0] > SAME_PLACE_METRES:
        return False
    # A stop lies beside the other trip if it is much nearer to that than to the place where the two meet.
    beside = (2 * metres.min(axis=1) < metres[:, 0])[:-1].mean(), (2 * metres.min(axis=0) < metres[-1])[1:].mean()
    comes_round = 2 * metres[0, -1] < max(metres[:, 0].max(), metres[-1].max())
    return max(beside) < RETRACED_SHARE and not comes_round
