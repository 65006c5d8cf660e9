"""Today's timetable: the feed's departures, on the model's passes."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..model.corridor import Corridor
from ..model.places import Direction
from ..model.policy import Policy
from ..model.schedule import Pattern
from ..model.solution import Solution
from ..model.timetable import Trip

Journey = list[Trip]
"""One of the feed's trips: a trip for each of its legs, and then any empty return."""


def todays_trips(corridor: Corridor, policy: Policy, today: Solution) -> list[Trip]:
    """A trip for each start of each pass, in the agency's block. Those that have none share the fewest buses."""
    journeys: dict[tuple[Pattern, int], Journey] = defaultdict(list)
    for route in today.routes:
        for pass_ in route.passes:
            pattern = pass_.pattern
            assert pattern is not None
            first_call = sum(len(leg.calls) - 1 for leg in pattern.legs[: pass_.leg])
            for number, start in enumerate(pattern.starts):
                journey = journeys[pattern, number]
                leaves = start + float(pattern.departures[number, first_call])
                if pass_.direction is not pattern.legs[pass_.leg].direction:
                    leaves = journey[-1].end
                journey.append(Trip(route, pass_, leaves, pattern.block_ids[number]))
    blocked = [trip for journey in journeys.values() if journey[0].block for trip in journey]
    return blocked + _in_fewest_blocks(corridor, policy, [trips for trips in journeys.values() if not trips[0].block])


def _in_fewest_blocks(corridor: Corridor, policy: Policy, journeys: list[Journey]) -> list[Trip]:
    """Join as many journeys as can follow one another, and among those ways choose the one with the least deadhead.

    After a journey a bus takes the policy's share of its time, and half of a cycle's fixed layover for each trip.
    """
    if not journeys:
        return []
    from scipy.optimize import linear_sum_assignment

    journeys = sorted(journeys, key=lambda journey: journey[0].start)
    starts, ends = np.array([(journey[0].start, journey[-1].end) for journey in journeys]).T
    layovers = policy.layover_share * (ends - starts) + policy.layover_minutes / 2 * np.array(list(map(len, journeys)))
    origins, destinations = [trips[0].origin for trips in journeys], [trips[-1].destination for trips in journeys]
    between = {(a, b): deadhead_minutes(corridor, a, b) for a in set(destinations) for b in set(origins)}
    deadheads = np.array([[between[a, b] for b in origins] for a in destinations])
    spare = starts - (ends + layovers)[:, None] - deadheads
    follows = np.triu(spare >= -1e-9, 1)
    # Squaring the spare time sends a terminal's buses out in the order in which they came.
    costs = np.where(follows, deadheads + 1e-7 * spare**2 - 1e6, 0.0)
    before = {int(b): int(a) for a, b in zip(*linear_sum_assignment(costs), strict=True) if follows[a, b]}
    blocks: list[str] = []
    for number in range(len(journeys)):
        blocks.append(blocks[before[number]] if number in before else f"today-bus-{len(set(blocks)) + 1}")
    return [replace(trip, block=block) for journey, block in zip(journeys, blocks, strict=True) for trip in journey]


def deadhead_minutes(corridor: Corridor, origin: int, destination: int) -> float:
    """Along the corridor, or by way of downtown where that is quicker."""
    junction, minutes, nonstop = corridor.junction_of(origin, destination), corridor.minutes, corridor.nonstop_minutes
    along = minutes[Direction.IN, origin] + minutes[Direction.OUT, destination] - minutes[:, junction].sum()
    return float(min(along, nonstop[Direction.IN, origin] + nonstop[Direction.OUT, destination]))
