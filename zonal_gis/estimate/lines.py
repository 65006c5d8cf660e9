"""The counted stops of one route in one direction, placed along its runs."""

from collections.abc import Mapping, Sequence

import networkx as nx
import numpy as np

from ..geo import metres_between
from ..model.places import DOWNTOWN, Direction, Floats, Ints
from ..read.tables.stops import Found, StopIndex
from .fitting import Flow
from .sequences import StopSequence

NEAR_METRES = 400.0
"""A counted stop that the route does not serve in the period gives its riders to a stop this near."""


class Line:
    """Counted stops, placed along the runs that they are counts of.

    Arrays have an entry for each stop, and one more that stands for both ends of a run.
    """

    def __init__(self, sequences: Sequence[StopSequence], stops: Sequence[Found], index: StopIndex) -> None:
        called = {call.stop.id for sequence in sequences for call in sequence.calls}
        self.guests = [row for row, found in enumerate(stops) if found and called.isdisjoint(found)]
        """The stops at which these runs do not call."""
        size = len(stops) + 1
        self.placed = np.zeros(size, bool)
        self._origins, self._destinations = np.full((2, size, size), -1, np.intp)
        self._runs: list[tuple[StopSequence, Ints, Ints]] = []
        rows: dict[str, list[int]] = {}
        for row, found in enumerate(stops):
            for stop in found:
                rows.setdefault(stop, []).append(row)
        for row in self.guests:
            for stop in _hosts(stops[row][0], sequences, index):
                rows.setdefault(stop, []).append(row)
        # Where runs place a stop differently, the last one wins: the one that reaches downtown, with the most trips.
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
        self._runs.append((sequence, starts[1:], finishes[1:]))

    def has_counts(self, sequence: StopSequence) -> bool:
        """Whether the rows hold a stop where its riders board, and one where they alight."""
        return any(len(starts) and len(finishes) for one, starts, finishes in self._runs if one is sequence)

    def mixes_directions(self) -> bool:
        """Whether riders can go both ways between some two stops away from downtown."""
        origins, destinations = self._origins[:-1, :-1], self._destinations[:-1, :-1]
        return bool(((origins > destinations) & (destinations > DOWNTOWN) & (origins.T >= 0)).any())

    def flows(self, ons: Floats, offs: Floats) -> list[Flow]:
        """These stops' ons and offs, for each set of runs that share stops. There are two if directions are mixed."""
        graph = nx.Graph()
        for sequence, starts, finishes in self._runs:
            graph.add_edges_from((sequence, ("on", row)) for row in starts.tolist())
            graph.add_edges_from((sequence, ("off", row)) for row in finishes.tolist())
        ons, offs = np.append(ons, 0.0), np.append(offs, 0.0)
        flows = []
        for nodes in nx.connected_components(graph):
            stops = sorted(node for node in nodes if isinstance(node, tuple))
            boards, alights = ([*(row for kind, row in stops if kind == one), -1] for one in ("on", "off"))
            block = np.ix_(boards, alights)
            direction = _downtown_direction([node for node in nodes if isinstance(node, StopSequence)])
            flows.append(Flow(direction, ons[boards], offs[alights], self._origins[block], self._destinations[block]))
        return flows


def _downtown_direction(sequences: Sequence[StopSequence]) -> Direction | None:
    directions = {leg.direction for sequence in sequences for leg in sequence.legs}
    reach_downtown = any(call.place == DOWNTOWN for sequence in sequences for call in sequence.calls)
    return directions.pop() if reach_downtown and len(directions) == 1 else None


def _hosts(stop_id: str, sequences: Sequence[StopSequence], index: StopIndex) -> set[str]:
    """For a stop at which no run calls: in each direction, a stop at the same place, else the nearest one."""
    stop = index.stop(stop_id)
    hosts = set()
    for direction in Direction:
        calls = [
            call for sequence in sequences for leg in sequence.legs if leg.direction is direction for call in leg.calls
        ]
        beside = [call for call in calls if call.place in index.places.get(stop_id, ())]
        others = [call.stop for call in beside or calls]
        if others and stop.lon is not None:
            points = np.array([(one.lon, one.lat) for one in (stop, *others)], float)
            metres = metres_between(*points[0], *points[1:].T)
            if beside or metres.min() <= NEAR_METRES:
                hosts.add(others[int(metres.argmin())].id)
        elif beside:
            hosts.add(others[0].id)
    return hosts
