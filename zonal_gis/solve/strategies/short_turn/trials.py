"""Layouts at headways, each with the timings to try, and their passes priced."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....model.places import Direction, Flags, Floats, Ints
from ...evaluate.overlap import AS_IT_IS, WhatIf
from ...evaluate.route_model import TOLERANCE
from .layouts import Layouts
from .passes import Gaps, dwell_and_wait, fullest_loads
from .timings import Timings


@dataclass(frozen=True, eq=False)
class Passes:
    """One direction of some rows, under each timing that overloads no bus. Indexing picks timings."""

    row: Ints
    """Of each timing, in rising order."""
    offsets: Floats
    """``[route, timing]``."""
    minutes: Floats
    """``[route, vehicle, timing]``: the pass's run time; infinite where that vehicle may not run it."""
    rider_minutes: Floats
    """``[route, vehicle, timing]``: an hour's waiting and sitting at stops; infinite likewise."""

    def __getitem__(self, timings: Ints) -> "Passes":
        return Passes(*(array.take(timings, axis=-1) for array in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Trials:
    """Rows to search, each a layout at a headway."""

    layouts: Layouts
    layout: Ints
    headways: Floats
    timings: Timings
    room: Floats
    """``[route, vehicle]``: the load that a bus may have; below 0 where the route may not use that vehicle."""
    timings_a_row: Floats | float
    """Roughly, to size the batches by."""
    what_if: WhatIf = AS_IT_IS
    offsets_given: bool = False
    """If not, the outbound offsets may all move together, to shorten the stands downtown."""

    @cached_property
    def least(self) -> tuple[Floats, Floats]:
        """Bounds on ``[route, vehicle, row]`` buses and on each row's rider-minutes.

        A search raises them as it prices rows, so that later searches need price few.
        """
        ways = [self.layouts.least(way, self.layout, self.headways, self.what_if) for way in Direction]
        run_minutes, wait_minutes = (inbound + outbound for inbound, outbound in zip(*ways, strict=True))
        buses = np.where(self.room[..., None] < 0, np.inf, self.buses(slice(None), run_minutes))
        return buses, wait_minutes + self.moving_rider_minutes

    @property
    def moving_rider_minutes(self) -> float:
        """An hour's, which no design changes."""
        return self.layouts.arc.moving_rider_minutes * self.what_if.demand * self.what_if.moving_time

    def buses(self, rows: Ints | slice, run_minutes: Floats, stand_minutes: Floats | float = 0.0) -> Floats:
        """For round trips whose last axis goes with these rows."""
        return replace(self.layouts.arc.vehicles, headway=self.headways[rows]).buses(run_minutes, stand_minutes)

    def least_passes(self, direction: Direction, rows: Ints) -> Passes:
        """In place of each row's timings in one direction, a single one that is no worse than any."""
        minutes, wait_minutes = self.layouts.least(direction, self.layout[rows], self.headways[rows], self.what_if)
        return Passes(rows, np.zeros((0, len(rows))), minutes, wait_minutes[None, None])

    def routes(self, rows: Ints) -> tuple[Ints, Flags]:
        """``[row, route]``: the termini, and which routes deadhead."""
        return self.layouts.termini[self.layout[rows]], self.layouts.deadheads[self.layout[rows]]

    def gaps(self, direction: Direction, rows: Ints) -> tuple[Ints, Ints, Floats, Gaps]:
        """The timings of some rows. Rows that differ only in the other direction share them, as one *case*.

        Returns each row's case; each timing's case; ``offsets[timing, route]``; and the gaps.
        """
        arc = self.layouts.arc
        termini, headways = arc.calling(direction, *self.routes(rows)), self.headways[rows]
        order = np.lexsort((headways, *termini.T))
        termini, headways = termini[order], headways[order]
        new_layout = np.append(True, (termini[1:] != termini[:-1]).any(axis=1))
        new_case = new_layout | np.append(True, headways[1:] != headways[:-1])
        case_of_row = np.empty_like(order)
        case_of_row[order] = new_case.cumsum() - 1
        case, offsets = self.timings(direction, termini[new_case], headways[new_case])
        layout = (new_layout.cumsum() - 1)[new_case][case]
        return case_of_row, case, offsets, Gaps.of(arc, termini[new_layout], layout, headways[new_case][case], offsets)

    def loads(self, direction: Direction, gaps: Gaps) -> Floats:
        """``[route, timing]``: a bus's load at its fullest, or less where it has room in any vehicle."""
        demand = self.what_if.demand
        return fullest_loads(self.layouts.arc, direction, gaps, self.room[self.room > 0].min() / demand) * demand

    def passes(self, direction: Direction, rows: Ints) -> Passes:
        """Some rows' passes in one direction."""
        arc, what_if = self.layouts.arc, self.what_if
        case_of_row, case, offsets, gaps = self.gaps(direction, rows)
        fits = self.loads(direction, gaps)[:, None] <= self.room[..., None] + TOLERANCE
        kept = np.flatnonzero(fits.any(axis=1).all(axis=0))
        barred = np.where(fits.take(kept, axis=2), 0, np.inf)
        dwell, rider_minutes = dwell_and_wait(arc, direction, gaps.only(kept), what_if.demand)
        row, timing = matches(case_of_row, case[kept])
        moving = self.layouts.moving_minutes[direction, self.layout[rows]].T[:, None] * what_if.moving_time
        return Passes(
            rows[row],
            offsets.T.take(kept[timing], axis=1),
            (dwell + barred).take(timing, axis=2) + moving.take(row, axis=2),
            (rider_minutes + barred).take(timing, axis=2),
        )


def matches(keys: Ints, rising: Ints) -> tuple[Ints, Ints]:
    """Every pair of positions, one in each array, that hold the same number."""
    first = np.searchsorted(rising, keys)
    counts = np.searchsorted(rising, keys, "right") - first
    own = np.repeat(np.arange(len(keys)), counts)
    return own, np.arange(len(own)) + (first - counts.cumsum() + counts)[own]
