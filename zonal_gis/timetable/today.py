"""Today's timetable: the feed's departures, on the model's passes."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..model.corridor import Corridor
from ..model.policy import Policy
from ..model.solution import Solution
from ..model.timetable import Trip
from .deadheads import deadhead_minutes

Journey = list[Trip]
"""One of the feed's trips: a trip for each of its legs, and then any empty return."""


def todays_trips(corridor: Corridor, policy: Policy, today: Solution) -> list[Trip]:
    """A trip for each start of each pass, in the agency's block. Those that have none share the fewest buses."""
    journeys: dict[tuple[int, int], Journey] = defaultdict(list)
    for route in today.routes:
        for pass_ in route.passes:
            pattern = pass_.pattern
            assert pattern is not None
            first_call = sum(len(leg.calls) - 1 for leg in pattern.legs[: pass_.leg])
            for number, start in enumerate(pattern.starts):
                journey = journeys[id(pattern), number]
                leaves = start + float(pattern.departures[number, first_call])
                if pass_.direction is not pattern.legs[pass_.leg].direction:
                    leaves = journey[-1].end
                journey.append(Trip(route, pass_, leaves, pattern.block_ids[number]))
    blocked = [trip for journey in journeys.values() if journey[0].block for trip in journey]
    return blocked + _in_fewest_blocks(corridor, policy, [trips for trips in journeys.values() if not trips[0].block])


def _in_fewest_blocks(corridor: Corridor, policy: Policy, journeys: list[Journey]) -> list[Trip]:
    """Join as many journeys as can follow one another. A bus deadheads only where that saves one.

    After a journey a bus takes the policy's share of its time, and half of a cycle's fixed layover for each trip.
    `blocks` counts buses more tightly, by letting a layover come before a trip instead. That would leave today's buses
    no time to recover where a design's have some, and so more late starts.
    """
    if not journeys:
        return []
    journeys = sorted(journeys, key=lambda journey: journey[0].start)
    starts, ends = np.array([(journey[0].start, journey[-1].end) for journey in journeys]).T
    ready = ends + policy.layover_share * (ends - starts) + policy.layover_minutes / 2 * np.array([*map(len, journeys)])
    origins, destinations = [trips[0].origin for trips in journeys], [trips[-1].destination for trips in journeys]
    between = {(a, b): deadhead_minutes(corridor, a, b) for a in set(destinations) for b in set(origins)}
    deadheads = np.array([[between[a, b] for b in origins] for a in destinations])
    follows = np.triu(ready[:, None] + deadheads <= starts + 1e-9, 1)
    after: dict[int, int] = {}
    for allowed in (follows & (deadheads == 0), follows):
        # A trip is offered first the nearest buses, and of those the one that has stood longest.
        offers = [
            [int(bus) for bus in np.lexsort((ready, deadheads[:, number])) if allowed[bus, number]]
            for number in range(len(journeys))
        ]
        for number in sorted(set(range(len(journeys))) - set(after.values())):
            _find_bus(number, offers, after)
    before = {later: earlier for earlier, later in after.items()}
    blocks: list[str] = []
    for number in range(len(journeys)):
        blocks.append(blocks[before[number]] if number in before else f"today-bus-{len(set(blocks)) + 1}")
    return [replace(trip, block=block) for journey, block in zip(journeys, blocks, strict=True) for trip in journey]


def _find_bus(journey: int, offers: list[list[int]], after: dict[int, int]) -> None:
    """Put a journey after another if any chain of exchanges allows it: an augmenting path of a bipartite matching.

    `offers` has the journeys that each could follow, and `after` the one that follows each so far. scipy could do this,
    but importing it takes longer than a simulation.
    """
    wanted_by: dict[int, int] = {}
    gives_up: dict[int, int | None] = {journey: None}
    seekers = [journey]
    for seeker in seekers:
        for earlier in offers[seeker]:
            if earlier in wanted_by:
                continue
            wanted_by[earlier] = seeker
            if earlier not in after:
                free: int | None = earlier
                while free is not None:
                    after[free] = wanted_by[free]
                    free = gives_up[wanted_by[free]]
                return
            gives_up[after[earlier]] = earlier
            seekers.append(after[earlier])
