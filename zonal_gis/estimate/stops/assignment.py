"""Placing rows of counts on a corridor."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...messages import Caution
from ...model.corridor import Corridor
from ...model.places import Flags, Floats, Ints
from ...read.counts import Counts
from ...read.tables.stops import Found, StopIndex
from ..fitting import Tally
from ..rows.routes import Routes
from .directions import sequences_counted
from .lines import Line
from .matching import CountedStop
from .sequences import StopSequence, mirrored, sequences_of, through_sequences


class Assignment:
    """Each row's stop, route and direction, found once, from which any riders of those rows become trips."""

    def __init__(
        self,
        counts: Counts,
        corridor: Corridor,
        index: StopIndex,
        stops: Sequence[CountedStop],
        routes: Routes,
        sequences: Sequence[StopSequence],
    ) -> None:
        self.stops, self.stop_of_row = stops, counts.numbers("stop_number").astype(np.intp)
        self.placed: Flags = np.zeros(len(counts), bool)
        self.moved: Flags = np.zeros(len(counts), bool)
        """The rows whose riders were given to a stop nearby."""
        self.mixes_directions = False
        self._size = len(corridor)
        self._lines: dict[str, list[tuple[Line, Ints, Ints]]] = {}
        matches = np.fromiter((stop.found for stop in stops), object, len(stops))
        directions = len(set(counts.labels("direction")[0]) - {""})
        ons, offs, groups = counts.numbers("ons"), counts.numbers("offs"), counts.groups("route", "direction")
        for group in range(groups.max() + 1):
            members = np.flatnonzero(groups == group)
            route, direction = (counts.rows[name].array[members[0]] for name in ("route", "direction"))
            slots, found = pd.factorize(matches[self.stop_of_row[members]])
            found = found.tolist()
            own = [sequence for sequence in sequences if route not in routes or sequence.route in routes[route]]
            totals = _by_stop(ons[members], slots), _by_stop(offs[members], slots)
            own = sequences_counted(corridor, own, found, *totals, directions if direction else 0)
            line = Line(own, _unambiguous(found, own, index), index)
            self.placed[members] = line.placed[slots]
            self.moved[members] = line.placed[slots] & np.isin(slots, line.guests)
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


def assigned(
    counts: Counts, corridor: Corridor, index: StopIndex, stops: Sequence[CountedStop], routes: Routes
) -> tuple[Assignment, list[str]]:
    """The rows placed along the corridor, and notes.

    With no feed, the side that traffic keeps to was a guess, which counts that fit the other far better overrule.
    """
    sequences = sequences_of(corridor)
    sequences += through_sequences(corridor, sequences)
    assignment = Assignment(counts, corridor, index, stops, routes, sequences)
    if corridor.schedule or all(place.stops[0] == place.stops[1] for place in corridor.places):
        return assignment, []
    other = Assignment(counts, corridor, index, stops, routes, mirrored(sequences))
    ons, offs = counts.numbers("ons"), counts.numbers("offs")
    if 2 * other.misfit(ons, offs) >= assignment.misfit(ons, offs) - 1e-6:
        return assignment, []
    return other, [
        Caution(
            "The counts fit only if traffic keeps to the other side of the street, so they were read that way. "
            "The results name the stop opposite each true one."
        )
    ]


def _unambiguous(stops: Sequence[Found], sequences: Sequence[StopSequence], index: StopIndex) -> list[Found]:
    """Of stops that share a name, those that these buses call at; or none, where those still lie apart."""
    called = {call.stop.id for sequence in sequences for call in sequence.calls}
    narrowed = [tuple(stop for stop in found if stop in called) or found for found in stops]
    return [found if index.is_one_stop(found) else () for found in narrowed]


def _by_stop(riders: Floats, slots: Ints) -> Floats:
    return np.bincount(slots, riders).astype(float)
