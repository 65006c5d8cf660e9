"""The counted stops of one route in one direction, and the trips that their ons and offs make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from ...geo import metres_between
from ...model.places import DOWNTOWN, Direction, Floats, Ints, Stop
from ..runs import Run
from ..tables.stops import Found, StopIndex
from .fitting import fit_trips

NEAR_METRES = 400.0
"""A counted stop that the route does not serve in the period gives its riders to a stop this near."""

RUN_ON_SHARE = 0.2
"""A surplus of this share of a direction's riders is no error of counting: the buses run on through downtown."""


@dataclass
class Tally:
    """Trips between places, and what became of the boardings that make none."""

    trips: list[tuple[int, int, float]] = field(default_factory=list)
    stranded: float = 0.0
    """Ons where no bus takes riders further."""
    stay_aboard: float = 0.0
    """Surplus ons, who were taken to alight downtown."""
    come_aboard: float = 0.0
    """Surplus offs, who were taken to board downtown."""
    balanced_ons: float = 0.0
    imbalance: float = 0.0
    """How far offs had to be changed, in all, to match those ons."""


class Line:
    """Counted stops, placed along the runs that they are counts of.

    Arrays have an entry for each stop, and one more that stands for both ends of a run.
    """

    def __init__(self, runs: Sequence[Run], stops: Sequence[Found], index: StopIndex) -> None:
        called = {call.stop.id for run in runs for call in run.calls}
        self.guests = [row for row, found in enumerate(stops) if found and called.isdisjoint(found)]
        """The stops at which these runs do not call."""
        size = len(stops) + 1
        self.placed = np.zeros(size, bool)
        self._origins, self._destinations = np.full((2, size, size), -1, np.int32)
        self._runs: list[tuple[Run, Ints, Ints]] = []
        rows: dict[str, list[int]] = {}
        for row, found in enumerate(stops):
            for stop in found:
                rows.setdefault(stop, []).append(row)
        hosts = {row: _hosts(stops[row][0], runs, index) for row in self.guests}
        for row, found in hosts.items():
            for stop in found:
                rows.setdefault(stop, []).append(row)
        for run in sorted(runs, key=lambda run: run.trips):
            self._add(run, rows)

    def _add(self, run: Run, rows: Mapping[str, list[int]]) -> None:
        calls, ends = run.calls, len(self.placed) - 1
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
        self._runs.append((run, starts[1:], finishes[1:]))

    def has_counts(self, run: Run) -> bool:
        """Whether the rows hold more of a run than its first stop, which the other direction may share."""
        return any(len(starts) > 1 or len(starts) == len(run.calls) - 1 for one, starts, _ in self._runs if one is run)

    @property
    def mixes_directions(self) -> bool:
        """Whether riders can go both ways between some two stops away from downtown."""
        onward = (self._origins[:-1, :-1] > DOWNTOWN) & (self._origins != self._destinations)[:-1, :-1]
        return bool((onward & (self._origins[:-1, :-1].T >= 0)).any())

    def add_trips(self, ons: Floats, offs: Floats, tally: Tally) -> None:
        """Turn these stops' ons and offs into trips."""
        ons, offs = (np.append(riders, 0.0) * self.placed for riders in (ons, offs))
        trips = np.zeros(self._origins.shape)
        for runs, starts, finishes in self._directions():
            block = np.ix_(starts, finishes)
            trips[block] += _balanced_trips(runs, self._origins[block] >= 0, ons[starts], offs[finishes], tally)
        tally.stranded += max(0.0, ons.sum() - trips[:-1].sum())
        made = np.nonzero(trips)
        tally.trips += zip(
            self._origins[made].tolist(), self._destinations[made].tolist(), trips[made].tolist(), strict=True
        )

    def _directions(self) -> list[tuple[list[Run], list[int], list[int]]]:
        """The runs that share stops, with where their riders board and alight. Each set is balanced by itself."""
        graph = nx.Graph()
        for run, starts, finishes in self._runs:
            graph.add_edges_from((run, ("on", row)) for row in starts.tolist())
            graph.add_edges_from((run, ("off", row)) for row in finishes.tolist())
        found = []
        for nodes in nx.connected_components(graph):
            stops = sorted(node for node in nodes if isinstance(node, tuple))
            boards, alights = ([*(row for kind, row in stops if kind == one), -1] for one in ("on", "off"))
            found.append(([node for node in nodes if isinstance(node, Run)], boards, alights))
        return found


def _balanced_trips(runs: list[Run], possible: np.ndarray, ons: Floats, offs: Floats, tally: Tally) -> Floats:
    """One direction's trips. The last row and column stand for the start and the end of its runs."""
    ways = {leg.direction for run in runs for leg in run.legs}
    reaches_downtown = any(call.place == DOWNTOWN for run in runs for call in run.calls)
    surplus = ons.sum() - offs.sum()
    if reaches_downtown and abs(surplus) > RUN_ON_SHARE * max(ons.sum(), offs.sum()):
        if surplus > 0 and ways == {Direction.IN}:
            offs[-1] = surplus
            tally.stay_aboard += surplus
        elif surplus < 0 and ways == {Direction.OUT}:
            ons[-1] = -surplus
            tally.come_aboard -= surplus
    trips = fit_trips(possible, ons, offs)
    no_offs_ahead = possible[:, -1] & ~trips.any(axis=1)
    trips[no_offs_ahead, -1] = ons[no_offs_ahead]
    tally.balanced_ons += trips.sum()
    tally.imbalance += np.abs(trips.sum(axis=0) - offs).sum()
    return trips


def _hosts(stop_id: str, runs: Sequence[Run], index: StopIndex) -> set[str]:
    """For a stop at which no run calls: in each direction, a stop at the same place, else the nearest one."""
    stop: Stop = index.stops.get(stop_id) or index.elsewhere[stop_id]
    hosts = set()
    for direction in Direction:
        calls = [call for run in runs for leg in run.legs if leg.direction is direction for call in leg.calls]
        beside = [call for call in calls if call.place in index.places.get(stop_id, ())]
        others = [call.stop for call in beside or calls]
        if others and stop.lon is not None:
            metres = metres_between(stop.lon, stop.lat, [one.lon for one in others], [one.lat for one in others])
            if beside or metres.min() <= NEAR_METRES:
                hosts.add(others[int(metres.argmin())].id)
        elif beside:
            hosts.add(others[0].id)
    return hosts
