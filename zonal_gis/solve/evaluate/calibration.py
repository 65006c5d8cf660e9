"""The moving times that make the model give back a feed's schedule."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ...model.corridor import Corridor
from ...model.demand import Demand
from ...model.places import DOWNTOWN, Direction, Flags, Floats, Way
from ...model.policy import Policy
from ...model.schedule import Leg, Pattern
from ...model.solution import Operation
from .itinerary import Itinerary, load
from .rides import Rides
from .route_model import Options

BYPASS_WEIGHT = 1e-9
"""A pattern that skips others' stops may be on another road, so it counts only for links that no other runs."""


@dataclass(frozen=True, eq=False)
class CalibratedLeg:
    """One leg of a pattern, with the dwell taken out of its times."""

    pattern: Pattern
    leg: int
    """Its number among the pattern's legs."""
    itinerary: Itinerary
    """With moving times."""
    bus: Options
    dwell_taken: Floats
    """What came out of each of the itinerary's scheduled times."""
    bypasses: bool


def calibrate(corridor: Corridor, demand: Demand, policy: Policy) -> tuple[Corridor, list[CalibratedLeg]]:
    """Take the dwell that the model predicts out of the scheduled times, so that it is not counted twice."""
    schedule = corridor.schedule
    if schedule is None:
        return corridor, []
    called, has_stop = np.zeros((2, 2, len(corridor)), bool)
    legs = [(pattern, leg) for pattern in schedule.patterns for leg in pattern.legs]
    for _, leg in legs:
        called[leg.direction, [call.place for call in leg.calls]] = True
    for direction in Direction:
        has_stop[direction] = called[direction] & [place.stops[direction] is not None for place in corridor.places]
    plain = replace(policy, vehicles=())
    itineraries = [
        (
            _itinerary(corridor, leg, has_stop[leg.direction]),
            Options.of(plain, (60 / schedule.trips_per_hour(pattern),))[0],
        )
        for pattern, leg in legs
    ]
    calibrated = []
    for (pattern, leg), loaded in zip(legs, load(corridor, Rides.of(demand), itineraries), strict=True):
        # More riders than today's buses can hold must not make the road look faster.
        fullest = loaded.loads.max(initial=0) * loaded.bus.headway / 60
        dwell = loaded.dwell_minutes(policy.capacity / max(fullest, policy.capacity)) * corridor.holds_dwell
        moving = _without(loaded.itinerary.minutes, dwell)
        bypasses = called[leg.direction, loaded.itinerary.places].sum() > len({call.place for call in leg.calls})
        itinerary = replace(loaded.itinerary, minutes=moving)
        calibrated.append(
            CalibratedLeg(
                pattern,
                pattern.legs.index(leg),
                itinerary,
                loaded.bus,
                loaded.itinerary.minutes - moving,
                bool(bypasses),
            )
        )
    return _moving(corridor, calibrated), calibrated


def _itinerary(corridor: Corridor, leg: Leg, has_stop: Flags) -> Itinerary:
    """A leg over every place on its way, with scheduled times.

    It serves the places that have no stop of their own, as every design does. Riders there were moved onto the line.
    """
    inbound = leg.direction is Direction.IN
    calls = leg.calls if inbound else leg.calls[::-1]
    path = corridor.paths[calls[0].place]
    places = np.array(path[: path.index(calls[-1].place) + 1])
    position = {place: at for at, place in enumerate(places.tolist())}
    outer_end, inner_end = ~has_stop[places], ~has_stop[places]
    clock: dict[int, float] = {}
    for call in calls:
        at = position[call.place]
        outer_end[at] |= call.boards if inbound else call.alights
        inner_end[at] |= call.alights if inbound else call.boards
        # The time at a place is that of its call nearest to the rest of the run.
        if at == 0 or at not in clock:
            clock[at] = abs(call.minutes - calls[0].minutes)
    outer_end[-1] = inner_end[0] = False
    along = -corridor.minutes[leg.direction, places] + 1e-9 * np.arange(len(places))
    times = np.interp(along, along[list(clock)], list(clock.values()))
    minutes = np.diff(times, prepend=0, append=abs(calls[-1].minutes - calls[0].minutes))
    operations = (Operation.LOCAL if outer_end[at] else Operation.RESTRICTED for at in range(len(places) - 1))
    return Itinerary(leg.direction, places, outer_end, inner_end, np.maximum(minutes, 0), tuple(operations))


def _without(minutes: Floats, dwell: Floats) -> Floats:
    """Take each place's dwell from the time on its inner side. What a short time cannot give, the others share."""
    left = minutes - np.append(0, dwell)
    if len(left) > 2 and left[-1] < 0:
        left[-2:] = left[-2] + left[-1], 0
    kept = np.maximum(left, 0)
    return kept * max(left.sum(), 0) / kept.sum() if kept.any() else kept


def _moving(corridor: Corridor, calibrated: list[CalibratedLeg]) -> Corridor:
    """Each link and stretch, less the trip-weighted mean of what its patterns gave up."""
    taken: dict[tuple[str, Direction, int], list[tuple[float, float]]] = defaultdict(list)
    for leg in calibrated:
        itinerary, weight = leg.itinerary, len(leg.pattern.starts) * (BYPASS_WEIGHT if leg.bypasses else 1)
        places, by_link = itinerary.places.tolist(), leg.dwell_taken[1:-1].copy()
        by_link[:1] += leg.dwell_taken[0]
        if places[-1] == DOWNTOWN and len(places) > 1:
            taken["stretch", itinerary.direction, places[-2]].append((leg.dwell_taken[-1], weight))
        for place, minutes in zip(places, by_link.tolist(), strict=False):
            taken["link", itinerary.direction, place].append((minutes, weight))

    def less(way: Way, part: str, direction: Direction, place: int) -> Way:
        found = taken.get((part, direction, place), [(0.0, 1.0)])
        mean = sum(minutes * weight for minutes, weight in found) / sum(weight for _, weight in found)
        return replace(way, minutes=max(way.minutes - mean, 0.0))

    places = []
    for number, place in enumerate(corridor.places):
        link_in, link_out = (less(place.link[d], "link", d, number) for d in Direction)
        ins, outs = (replace(place.stretch[d], way=less(place.stretch[d].way, "stretch", d, number)) for d in Direction)
        places.append(replace(place, link=(link_in, link_out), stretch=(ins, outs)))
    return replace(corridor, places=tuple(places), holds_dwell=False)
