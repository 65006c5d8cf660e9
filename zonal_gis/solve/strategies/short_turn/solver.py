"""The strategy's solver and its notes."""

import numpy as np

from ....model.solution import Solution
from ....progress import Progress
from ...evaluate.overlap import AS_IT_IS
from ...optimise.valuation import Valuation, ValueTable
from ...problem import Problem
from .arcs import arcs_of
from .search import best
from .timings import timings


def short_turn(problem: Problem, valuation: Valuation, progress: Progress) -> ValueTable:
    tables = []
    for arc in problem.shared(arcs_of):
        progress(0, "Timing short turns")
        ends, candidates = len(arc.extremes), arc.candidates[:: 1 + len(arc.candidates) // 40]
        more = np.column_stack([np.tile(arc.extremes, (len(candidates), 1)), candidates])
        layouts = [(arc.extremes[None], ends), (more, ends + 1), (more, ends)]
        headways = [headway for headway in problem.headways if headway <= 30]
        tables.append(
            best(arc, valuation, AS_IT_IS, layouts, headways, lambda h, n, _: timings(h, n), arc.vehicles.capacity)
        )
    return valuation.together(tables)


def notes(problem: Problem, solution: Solution) -> list[str]:
    return []
