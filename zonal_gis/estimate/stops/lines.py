"""The counted stops of one route in one direction, placed along its buses' stops."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ...geo import metres_between
from ...model.places import DOWNTOWN, Direction, Floats, Ints
from ...model.schedule import Call
from ...read.tables.stops import Found, StopIndex
from ..fitting import Flow
from .sequences import StopSequence

NEAR_METRES = 400.0
"""A counted stop that the route does not serve in the period gives its riders to a stop this near."""


class Line:
    """Counted stops, placed along the sequences that they are counts of.

    Arrays have an entry for each stop, and one more that stands for both ends of a sequence.
    """

    def __init__(self, sequences: Sequence[StopSequence], stops: Sequence[Found], index: StopIndex) -> None:
        called = {call.stop.id for sequence in sequences for call in sequence.calls if _is_open(call)}
        self.guests = [row for row, found in enumerate(stops) if found and called.isdisjoint(found)]
        """The stops at which these buses do not call, or are closed to riders."""
        size = len(stops) + 1
        self.placed = np.zeros(size, bool)
        self._origins, self._destinations = np.full((2, size, size), -1, np.intp)
        self._placings: list[tuple[StopSequence, Ints, Ints]] = []
        rows: dict[str, list[int]] = {}
        for row, found in enumerate(stops):
            for stop in found:
                rows.setdefault(stop, []).append(row)
        for row in self.guests:
            for stop in _hosts(stops[row][0], sequences, index):
                rows.setdefault(stop, []).append(row)
        # Where sequences place a stop differently, the last wins: the one that reaches downtown, with the most trips.
        for sequence in sorted(
            sequences, key=lambda sequence: (-min(call.place for call in sequence.calls), sequence.trips)
        ):
            self._add(sequence, rows)

    def _add(self, sequence: StopSequence, rows: Mapping[str, list[int]]) -> None:
        calls, ends = sequence.calls, len(self.placed) - 1
        boards, alights = {ends: 0}, {ends: len(calls) - 1}
        for position, call in enumerate(calls):
            for row in rows.get(call.stop.id, ()):
                self.placed[row] = True
                if call.boards and position < len(calls) - 1:
                    boards.setdefault(row, position)
                if call.alights and position > 0:
                    alights[row] = position
        places = np.array([call.place for call in calls])
        (starts, first), (finishes, last) = (np.array(list(found.items())).T for found in (boards, alights))
        block = np.ix_(starts, finishes)
        onward = (first[:, None] < last) & (starts[:, None] != finishes)
        self._origins[block] = np.where(onward, places[first][:, None], self._origins[block])
        self._destinations[block] = np.where(onward, places[last], self._destinations[block])
        self._placings.append((sequence, starts[1:], finishes[1:]))

    def mixes_directions(self) -> bool:
        """Whether riders can go both ways between some two stops away from downtown."""
        origins, destinations = self._origins[:-1, :-1], self._destinations[:-1, :-1]
        return bool(((origins > destinations) & (destinations > DOWNTOWN) & (origins.T >= 0)).any())

    def flows(self, ons: Floats, offs: Floats) -> list[Flow]:
        """These stops' ons and offs, for each set of sequences that share stops: two if directions are mixed."""
        ons, offs = np.append(ons, 0.0), np.append(offs, 0.0)
        flows = []
        for sequences, boards, alights in self._sets:
            block, direction = np.ix_(boards, alights), _downtown_direction(sequences)
            origins, destinations = self._origins[block], self._destinations[block]
            flows.append(Flow(direction, ons[boards], offs[alights], origins, destinations, sequences))
        return flows

    @cached_property
    def _sets(self) -> list[tuple[tuple[StopSequence, ...], list[int], list[int]]]:
        """The sequences that share stops, the stops where their riders board, and those where they alight."""
        sets: list[tuple[tuple[StopSequence, ...], set[int], set[int]]] = []
        for sequence, starts, finishes in self._placings:
            sequences: tuple[StopSequence, ...] = (sequence,)
            boards, alights = set(starts.tolist()), set(finishes.tolist())
            for other in [other for other in sets if other[1] & boards or other[2] & alights]:
                sets.remove(other)
                sequences, boards, alights = (*other[0], *sequences), other[1] | boards, other[2] | alights
            sets += [(sequences, boards, alights)] if boards or alights else []
        return [(sequences, [*sorted(boards), -1], [*sorted(alights), -1]) for sequences, boards, alights in sets]


def _is_open(call: Call) -> bool:
    return call.boards or call.alights


def _downtown_direction(sequences: Sequence[StopSequence]) -> Direction | None:
    directions = {leg.direction for sequence in sequences for leg in sequence.legs}
    reach_downtown = any(call.place == DOWNTOWN for sequence in sequences for call in sequence.calls)
    return directions.pop() if reach_downtown and len(directions) == 1 else None


def _hosts(stop_id: str, sequences: Sequence[StopSequence], index: StopIndex) -> set[str]:
    """For a stop at which no bus calls: in each direction, a stop at the same place, else the nearest one."""
    stop = index.stop(stop_id)
    hosts = set()
    for direction in Direction:
        calls = [
            call
            for sequence in sequences
            for leg in sequence.legs
            if leg.direction is direction
            for call in leg.calls
            if _is_open(call)
        ]
        beside = [call for call in calls if call.place in index.places.get(stop_id, ())]
        others = [call.stop for call in beside or calls]
        if others and stop.lon is not None:
            points = np.array([(point.lon, point.lat) for point in (stop, *others)], float)
            metres = metres_between(*points[0], *points[1:].T)
            if beside or metres.min() <= NEAR_METRES:
                hosts.add(others[int(metres.argmin())].id)
        elif beside:
            hosts.add(others[0].id)
    return hosts
