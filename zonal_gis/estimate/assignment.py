"""Placing rows of counts on a corridor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..model.corridor import Corridor
from ..model.places import Flags, Floats, Ints
from ..read.counts.counts import Counts
from ..read.tables.stops import Found, StopIndex
from .directions import sequences_counted
from .fitting import Tally
from .lines import Line
from .routes import Routes
from .sequences import StopSequence


@dataclass(frozen=True)
class CountedStop:
    """A stop as the counts name it."""

    label: str
    found: Found
    by_name: bool


class Assignment:
    """Each row's stop, route and direction, found once, from which any riders of those rows become trips."""

    def __init__(
        self, counts: Counts, corridor: Corridor, index: StopIndex, sequences: Sequence[StopSequence], routes: Routes
    ) -> None:
        rows = counts.rows
        self.stops, self.stop_of_row = _counted_stops(rows, index)
        self.placed: Flags = np.zeros(len(rows), bool)
        self.moved: Flags = np.zeros(len(rows), bool)
        """The rows whose riders were given to a stop nearby."""
        self.sequences: set[StopSequence] = set()
        """The runs that have counts."""
        self.mixes_directions = False
        self._size = len(corridor)
        self._lines: dict[str, list[tuple[Line, Ints, Ints]]] = {}
        matches = np.fromiter((stop.found for stop in self.stops), object, len(self.stops))
        directions = len(set(rows["direction"].unique()) - {""})
        ons, offs = rows["ons"].to_numpy(), rows["offs"].to_numpy()
        for (route, direction), members in rows.groupby(["route", "direction"], observed=True).indices.items():
            slots, found = pd.factorize(matches[self.stop_of_row[members]])
            found = found.tolist()
            own = [sequence for sequence in sequences if route not in routes or sequence.route in routes[route]]
            totals = _by_stop(ons[members], slots), _by_stop(offs[members], slots)
            own = sequences_counted(corridor, own, found, *totals, directions if direction else 0)
            line = Line(own, _unambiguous(found, own, index), index)
            self.placed[members] = line.placed[slots]
            self.moved[members] = line.placed[slots] & np.isin(slots, line.guests)
            self.sequences.update(sequence for sequence in own if line.has_counts(sequence))
            self.mixes_directions |= (directions < 2 or not direction) and line.mixes_directions()
            self._lines.setdefault(route, []).append((line, members, slots))

    def tally(self, ons: Floats, offs: Floats) -> Tally:
        """The trips that these ons and offs make, with an entry in each for every row."""
        tally = Tally(np.zeros((self._size, self._size)))
        for lines in self._lines.values():
            flows = []
            for line, members, slots in lines:
                flows += line.flows(_by_stop(ons[members], slots), _by_stop(offs[members], slots))
            tally.add(flows)
        return tally

    def misfit(self, ons: Floats, offs: Floats) -> float:
        """How many ons and offs had to be dropped, changed or made up to make trips of them."""
        tally = self.tally(ons, offs)
        dropped = ons.sum() + tally.come_aboard - tally.trips.sum()
        return float(dropped + tally.imbalance + tally.stay_aboard + tally.come_aboard)

    def labels(self, flags: Flags, riders: Floats) -> list[str]:
        """The stops of some rows, the busiest first."""
        totals = pd.Series(riders[flags]).groupby(self.stop_of_row[flags]).sum()
        return [self.stops[number].label for number in totals.sort_values(ascending=False, kind="stable").index]


def _unambiguous(stops: Sequence[Found], sequences: Sequence[StopSequence], index: StopIndex) -> list[Found]:
    """Of stops that share a name, those that these runs call at; or none, where those still lie apart."""
    called = {call.stop.id for sequence in sequences for call in sequence.calls}
    narrowed = [tuple(stop for stop in found if stop in called) or found for found in stops]
    return [found if index.is_one_stop(found) else () for found in narrowed]


def _by_stop(riders: Floats, slots: Ints) -> Floats:
    return np.bincount(slots, riders).astype(float)


def _counted_stops(rows: pd.DataFrame, index: StopIndex) -> tuple[list[CountedStop], Ints]:
    groups = rows.groupby(["stop", "name"], observed=True).indices
    by_id = index.match(list({text for text, _ in groups if text}))
    stops: list[CountedStop] = []
    numbers = np.zeros(len(rows), np.intp)
    for text, name in sorted(groups):
        found = by_id.get(text) or index.named(name)
        numbers[groups[text, name]] = len(stops)
        known = name or next((index.stop(stop).name for stop in found), "")
        label = f"{known} ({text})" if known and text and known != text else text or known
        stops.append(CountedStop(label, found, not by_id.get(text)))
    return stops, numbers
