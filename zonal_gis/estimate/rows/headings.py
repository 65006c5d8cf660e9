"""Today's schedule by route and direction, which is what counts are set against."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.corridor import Corridor
from ...model.period import DAY_MINUTES, Period
from ...model.places import Direction, Floats
from ...model.schedule import FeedRoute, ListedTrip, Pattern
from ...read.tables.stops import StopIndex
from ..stops.matching import CountedStop


@dataclass(frozen=True, eq=False)
class Heading:
    """One route in one direction. A route through downtown is inbound the way that it has more stops to come in by."""

    route: FeedRoute
    direction: Direction
    patterns: tuple[Pattern, ...]
    listed: tuple[ListedTrip, ...]
    """Its trips on any day and at any time."""
    other_starts: Floats
    """When its trips outside the period start on the designed day, as `around` gives times."""

    @property
    def name(self) -> str:
        return f"route {self.route.name} {self.direction.word}"

    @property
    def starts(self) -> Floats:
        """When its trips in the period start, pattern by pattern."""
        return np.concatenate([pattern.starts for pattern in self.patterns]).astype(float)

    def minutes_to(self, stops: Sequence[CountedStop]) -> Floats:
        """Minutes from a trip's start to each stop, by the commonest pattern that calls there, or else NaN."""
        minutes = {
            call.stop.id: call.minutes
            for pattern in sorted(self.patterns, key=lambda pattern: len(pattern.starts))
            for call in reversed(pattern.calls)
        }
        return np.array([next((minutes[key] for key in stop.found if key in minutes), np.nan) for stop in stops], float)


def around(minutes: Floats, period: Period) -> Floats:
    """Times of day, moved by whole days into the 24 hours that have the period in their middle."""
    first = (period.start + period.end - DAY_MINUTES) / 2
    return minutes - DAY_MINUTES * np.floor((minutes - first) / DAY_MINUTES)


def within(minutes: Floats, period: Period) -> np.ndarray:
    return (minutes >= period.start) & (minutes < period.end)


def headings_of(corridor: Corridor, index: StopIndex) -> list[Heading]:
    """The routes and directions that have trips in the period; none where the corridor has no feed."""
    schedule = corridor.schedule
    if schedule is None:
        return []
    headings = []
    for route in schedule.routes:
        patterns = [pattern for pattern in schedule.patterns if pattern.route == route]
        by_id = _directions_by_id(patterns)
        ways = [by_id.get(pattern.direction_id, _main_direction([pattern])) for pattern in patterns]
        listed = {
            trip: ListedTrip(trip, route.id, pattern.direction_id, "", "", (start,), True)
            for pattern in patterns
            for trip, start in zip(pattern.trip_ids, pattern.starts, strict=False)
        } | {trip.id: trip for trip in schedule.route_trips if trip.route_id == route.id}
        ways_by_trip = {trip: way for pattern, way in zip(patterns, ways, strict=True) for trip in pattern.trip_ids}
        by_ends = {(p.calls[0].stop.id, p.calls[-1].stop.id): way for p, way in zip(patterns, ways, strict=True)}
        for trip in listed.values():
            if trip.id not in ways_by_trip:
                known = by_id if trip.direction_id in by_id else {}
                ways_by_trip[trip.id] = known.get(trip.direction_id, _by_ends(trip, by_ends, corridor, index))
        for direction in sorted(set(ways)):
            own = tuple(
                trip
                for trip in listed.values()
                if ways_by_trip[trip.same_as if trip.same_as in listed else trip.id] is direction
            )
            starts = around(
                np.array([start for trip in own if trip.runs for start in trip.starts], float), schedule.period
            )
            same_way = tuple(pattern for pattern, way in zip(patterns, ways, strict=True) if way is direction)
            headings.append(Heading(route, direction, same_way, own, starts[~within(starts, schedule.period)]))
    return headings


def _main_direction(patterns: Sequence[Pattern]) -> Direction:
    """The way in which these trips make the most calls."""
    calls: Counter[Direction] = Counter()
    for pattern in patterns:
        for leg in pattern.legs:
            calls[leg.direction] += len(pattern.starts) * (len({call.place for call in leg.calls}) - 1)
    if calls[Direction.IN] == calls[Direction.OUT]:
        return Direction.IN if patterns[0].calls[0].place >= patterns[0].calls[-1].place else Direction.OUT
    return max(calls, key=calls.__getitem__)


def _directions_by_id(patterns: Sequence[Pattern]) -> dict[str, Direction]:
    """What the feed's direction ids 0 and 1 mean, unless they fail to tell the directions apart."""
    groups = {key: own for key in "01" if (own := [pattern for pattern in patterns if pattern.direction_id == key])}
    found = {key: _main_direction(own) for key, own in groups.items()}
    if len(found) == 1 and len({_main_direction([pattern]) for pattern in patterns}) == 1:
        [(key, direction)] = found.items()
        found["1" if key == "0" else "0"] = direction.opposite
    return found if len(set(found.values())) == 2 else {}


def _by_ends(
    trip: ListedTrip, known: dict[tuple[str, str], Direction], corridor: Corridor, index: StopIndex
) -> Direction:
    """The direction of a trip with no direction id. An end that is off the corridor is taken to be far out."""
    ends = trip.first_stop, trip.last_stop
    first, last = (
        min((len(corridor.paths[n]) for n in index.places.get(stop, ())), default=len(corridor)) for stop in ends
    )
    return known.get(ends, Direction.IN if first >= last else Direction.OUT)
