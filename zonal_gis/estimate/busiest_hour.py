"""The hour of a period in which the corridor's fullest link is fullest."""

import numpy as np

from ..messages import Caution, Remedy
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.period import Period
from ..read.counts import Counts
from .between import demand_between
from .rows.headings import within
from .stops.assignment import Assignment

_STEP_MINUTES = 15
_FAR_ABOVE = 1.5
"""The hour's load over the period's mean, beyond which the period is no one thing to design for."""
_FEWEST_RIDERS = 100.0
"""On a link in the hour. With fewer, one bus more or less makes the peak."""


def busiest_hour(
    counts: Counts, corridor: Corridor, assignment: Assignment, period: Period
) -> tuple[str, Demand] | None:
    """That hour, of those that begin a whole number of quarters into the period, and its riders.

    `counts` are rows by trip, in riders an hour over the period. A period of an hour or less has no busiest hour.
    """
    hours = []
    for start in np.arange(period.start, period.end - 59.5, _STEP_MINUTES).tolist() if period.hours > 1 else ():
        hour = Period(start, start + 60)
        weights = within(counts.numbers("start"), hour) * period.hours
        ons, offs = counts.numbers("ons") * weights, counts.numbers("offs") * weights
        hours.append((str(hour), demand_between(corridor, assignment.tally(ons, offs).trips, float(ons.sum()))))
    return max(hours, key=lambda pair: round(pair[1].loads(corridor).max(), 6), default=None)


def peak_advice(demand: Demand, corridor: Corridor, period: Period) -> list[str]:
    """A warning where the busiest hour is far above the period's mean."""
    if demand.busiest_hour is None:
        return []
    hour, riders = demand.busiest_hour
    peak, mean = riders.loads(corridor).max(), demand.loads(corridor).max()
    if peak < max(_FAR_ABOVE * mean, _FEWEST_RIDERS):
        return []
    return [
        Caution(
            f"The fullest link carries {peak / mean - 1:.0%} more riders in {hour} than over {period}, so buses "
            "that are enough for that hour are too many for the rest. Design a shorter period, such as "
            + Remedy("period", hour)
            + "."
        )
    ]
