"""Placing rows of counts on a corridor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...model.corridor import Corridor
from ...model.places import Flags, Floats, Ints
from ..runs import Run
from ..tables.stops import Found, StopIndex
from .directions import runs_counted
from .lines import Line, Tally
from .loading import Counts
from .routes import Routes


@dataclass(frozen=True)
class CountedStop:
    """A stop as the counts name it."""

    label: str
    found: Found
    by_name: bool


class Assignment:
    """Each row's stop, route and direction, found once, from which any riders of those rows become trips."""

    def __init__(
        self, counts: Counts, corridor: Corridor, index: StopIndex, runs: Sequence[Run], routes: Routes
    ) -> None:
        rows = counts.rows
        self.stops, self.stop_of_row = _counted_stops(rows, index)
        self.placed: Flags = np.zeros(len(rows), bool)
        self.moved: Flags = np.zeros(len(rows), bool)
        """The rows whose riders were given to a stop nearby."""
        self.runs: set[Run] = set()
        """The runs that have counts."""
        self.mixes_directions = False
        self._lines: list[tuple[Line, Ints, Ints]] = []
        matches = np.fromiter((stop.found for stop in self.stops), object, len(self.stops))
        directions = len(set(rows["direction"].unique()) - {""})
        ons, offs = rows["ons"].to_numpy(), rows["offs"].to_numpy()
        for (route, direction), members in rows.groupby(["route", "direction"], observed=True).indices.items():
            slots, found = pd.factorize(matches[self.stop_of_row[members]])
            found = found.tolist()
            own = [run for run in runs if route not in routes or run.route in routes[route]]
            totals = np.bincount(slots, ons[members]), np.bincount(slots, offs[members])
            own = runs_counted(corridor, own, found, *totals, directions if direction else 0)
            line = Line(own, found, index)
            self.placed[members] = line.placed[slots]
            self.moved[members] = line.placed[slots] & np.isin(slots, line.guests)
            self.runs.update(run for run in own if line.has_counts(run))
            self.mixes_directions |= line.mixes_directions
            self._lines.append((line, members, slots))

    def tally(self, ons: Floats, offs: Floats) -> Tally:
        """The trips that these ons and offs make, with an entry in each for every row."""
        tally = Tally()
        for line, members, slots in self._lines:
            line.add_trips(np.bincount(slots, ons[members]), np.bincount(slots, offs[members]), tally)
        return tally

    def labels(self, flags: Flags, riders: Floats) -> list[str]:
        """The stops of some rows, the busiest first."""
        totals = pd.Series(riders[flags]).groupby(self.stop_of_row[flags]).sum()
        return [self.stops[number].label for number in totals.sort_values(ascending=False, kind="stable").index]


def _counted_stops(rows: pd.DataFrame, index: StopIndex) -> tuple[list[CountedStop], Ints]:
    groups = rows.groupby(["stop", "name"], observed=True).indices
    by_id = index.match(list({text for text, _ in groups if text}))
    stops, numbers = [], np.zeros(len(rows), np.intp)
    for text, name in sorted(groups):
        found = by_id.get(text) or index.named(name)
        numbers[groups[text, name]] = len(stops)
        label = f"{name} ({text})" if name and text and name != text else text or name
        stops.append(CountedStop(label, found if index.is_one_stop(found) else (), not by_id.get(text)))
    return stops, numbers
