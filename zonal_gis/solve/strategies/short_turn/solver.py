"""The strategy's solver: which designs are tried on each arc, and what to say of those that are not."""

from functools import partial

import numpy as np

from ....model.places import Floats, Ints
from ....model.solution import Solution
from ....progress import Progress, part
from ...evaluate.route_model import cycle_minutes, whole_buses
from ...optimise.valuation import Valuation, ValueTable
from ...problem import Problem
from .arcs import Arc, arcs_of
from .layouts import Layouts
from .records import Records, side_by_side
from .search import search
from .shortlist import shortlist, spread_places
from .timings import LEAST_GAP_MINUTES, LONGEST_EXACT_MINUTES, Timings, improved, remembered, whole_minutes
from .trials import Trials

EXACT_EXTREMES = 2
"""Up to this many on an arc, every design with one more route and whole-minute offsets is tried."""


def short_turn(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    """The best timed designs. The same ones are on trial under every valuation, which only prunes them."""
    arcs = problem.shared(_arc_solvers)
    steps = [part(progress, done / len(arcs), (done + 1) / len(arcs)) for done in range(len(arcs))]
    return side_by_side(valuation, [partial(arc.best, progress=step) for arc, step in zip(arcs, steps, strict=True)])


def notes(problem: Problem, solution: Solution) -> list[str]:
    """Where the search was not exhaustive."""
    if (ends := max(len(arc.extremes) for arc in problem.shared(arcs_of))) > EXACT_EXTREMES:
        return [
            f"Short turns: with {ends} branches on one trunk there are too many designs to try them all. "
            "The most promising termini and timings were searched, so a slightly better design may exist."
        ]
    longest = (
        f" and a headway of up to {LONGEST_EXACT_MINUTES} min" if problem.headways[-1] > LONGEST_EXACT_MINUTES else ""
    )
    return [
        f"Short turns: no design with one extra route, timed in whole minutes{longest}, is better. "
        "A second extra route and finer timing were searched only where they looked most promising."
    ]


class _ArcSolver:
    """One arc's trials, each made when it is first needed."""

    def __init__(self, arc: Arc) -> None:
        self.arc = arc
        self._trials: dict[tuple[int, bool], Trials] = {}
        self._stages = [(0, False), (1, False), (2, False)]
        """The extra routes, and whether the stage is exhaustive. Good designs from the first prune the last."""
        if len(arc.extremes) <= EXACT_EXTREMES:
            self._stages = [(0, True), *self._stages[len(arc.extremes) == 1 :], (1, True)]

    def best(self, valuation: Valuation, progress: Progress) -> ValueTable:
        records = Records(self.arc, valuation)
        for done, stage in enumerate(self._stages):
            tick = partial(progress, done / len(self._stages), "Timing short turns")
            tick()
            if self._has_a_chance(records, stage[0]):
                if stage not in self._trials:
                    self._trials[stage] = self._make(*stage)
                search(self._trials[stage], records, tick)
        return records.table()

    def _has_a_chance(self, records: Records, extra: int) -> bool:
        """Whether any design with so many extra routes might matter, from moving times and the fullest link alone."""
        arc, routes = self.arc, len(self.arc.extremes) + extra
        headways = np.array(arc.problem.headways)
        headways = headways[(headways >= routes * LEAST_GAP_MINUTES) | (routes == 1)]
        headways = headways[headways * arc.fullest.max() <= routes * arc.vehicles.capacity.max() + 1e-6]
        cycles = cycle_minutes(arc.problem.policy, arc.moving_minutes[:, arc.extremes].sum(axis=0))
        buses = whole_buses(np.append(cycles, [arc.problem.policy.layover_minutes] * extra)[:, None, None] / headways)
        riders = 60 * arc.riders[:, arc.extremes].sum(axis=0).max()
        rider_minutes = arc.moving_rider_minutes + arc.problem.policy.wait_factor * riders * headways / routes
        return len(records.hopeful(np.repeat(buses, len(arc.vehicles), axis=1), rider_minutes)) > 0

    def _make(self, extra: int, exhaustive: bool) -> Trials:
        arc, capacity = self.arc, self.arc.vehicles.capacity
        layouts = Layouts.adding(arc, extra, spread_places(arc) if extra > 1 else arc.candidates)
        routes = layouts.termini.shape[1]

        def trials(layout: Ints, headways: Floats, timings: Timings, timings_a_row: Floats | float) -> Trials:
            return Trials(layouts, layout, headways, timings, np.tile(capacity, (routes, 1)), timings_a_row)

        if exhaustive:
            layout, headways = layouts.rows(arc.problem.headways, capacity.max())
            return trials(layout, headways, whole_minutes, (routes + 1) / 2 * headways ** (routes - 1))
        capacities = np.unique(capacity).tolist()
        return trials(*shortlist(layouts), remembered(improved(arc, capacities)), 4.0 * routes**2 * len(capacities))


def _arc_solvers(problem: Problem) -> list[_ArcSolver]:
    return [_ArcSolver(arc) for arc in problem.shared(arcs_of)]
