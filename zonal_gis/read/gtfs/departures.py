"""The starts of trips within a period, and which of them are real service."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...messages import Caution
from ...model.feed import BlockTrip
from ...model.schedule import FeedRoute
from ...phrases import count, listing
from .times import run_minutes
from .trips import Trip

WHOLESALE_SHARE = 0.1
"""Where this share of a route's starts are listed twice, and more than one is, the feed has been copied into itself."""
NOTABLE_SHARE = 0.05
"""A fault in fewer than this share of the trips hardly changes the answer."""


def note_on(faulty: int, of_trips: int, text: str) -> str:
    """A note on a fault in some of so many trips, which is a warning if they are enough to change the answer."""
    return Caution(text) if faulty >= NOTABLE_SHARE * of_trips else text


class Departures(NamedTuple):
    """A trip, each time that it starts within a period."""

    trip: Trip
    starts: tuple[float, ...]
    """In the period's own minutes."""
    next_start: float = math.inf
    """In the same minutes, when its block's next trip starts, on any route."""

    def block_trips(self) -> list[BlockTrip]:
        day = round(self.starts[0] - self.trip.starts[0])
        block, minutes = self.trip.block_id and f"{day} {self.trip.block_id}", run_minutes(self.trip.calls)
        return [BlockTrip(block, start, start + minutes, self.next_start) for start in self.starts]


@dataclass(eq=False)
class SiftedTrips:
    """Some routes' departures, with those that are no service to riders set apart."""

    in_service: dict[FeedRoute, list[Departures]] = field(default_factory=dict)
    closed: list[Departures] = field(default_factory=list)
    """Those on which no ride is possible."""
    duplicates: list[tuple[Trip, Trip]] = field(default_factory=list)
    """For each start that repeats another, its trip and the trip that is kept."""
    twins: list[tuple[Trip, Trip]] = field(default_factory=list)
    """The same for each that is taken to be a second bus, and is kept, though no block says so."""

    @classmethod
    def of(cls, by_route: Mapping[FeedRoute, Iterable[Departures]]) -> "SiftedTrips":
        """Set apart the closed trips, and those that only repeat the stops and start of another of the same route.

        Two buses may really leave together, as at a school. So within one service a repeat is kept if it has a block
        of its own, or if it has no block and the route has few such repeats.
        """
        found = cls({route: [] for route in by_route})
        together: dict[str, dict[tuple[bytes, float], list[Trip]]] = defaultdict(lambda: defaultdict(list))
        for route, departures in by_route.items():
            for departure in departures:
                if _is_closed(departure.trip):
                    found.closed.append(departure)
                    continue
                found.in_service[route].append(departure)
                for start in departure.starts:
                    together[route.name][departure.trip.calls["stop"].tobytes(), start].append(departure.trip)
        dropped = {repeat for starts in together.values() for repeat in found._repeats(starts)}
        for departures in found.in_service.values() if dropped else ():
            left = ((own, tuple(at for at in own.starts if (own.trip.id, at) not in dropped)) for own in departures)
            departures[:] = [departure._replace(starts=starts) for departure, starts in left if starts]
        return found

    def _repeats(self, together: Mapping[tuple[bytes, float], list[Trip]]) -> Iterator[tuple[str, float]]:
        """The id and start of each duplicate, among one route's trips by their stops and their start."""
        shared = {key: trips for key, trips in together.items() if len(trips) > 1}
        wholesale = len(shared) >= min(max(WHOLESALE_SHARE * len(together), 2), len(together))
        for (_, start), (first, *others) in shared.items():
            blocks = {first.block_id}
            for trip in others:
                same_service = trip.service_id == first.service_id
                if same_service and trip.block_id and first.block_id and trip.block_id not in blocks:
                    blocks.add(trip.block_id)
                elif same_service and not (trip.block_id and first.block_id) and not wholesale:
                    self.twins.append((trip, first))
                else:
                    self.duplicates.append((trip, first))
                    yield trip.id, start

    @property
    def kept(self) -> list[Departures]:
        return [departure for departures in self.in_service.values() for departure in departures]

    def aliases(self) -> dict[str, str]:
        """For each id that is no longer a trip of its own, the id of the trip that stands for it."""
        kept = [departure.trip for departure in self.kept]
        own = {trip.id for trip in kept}
        pairs = [*((trip, trip) for trip in kept), *self.duplicates]
        return {part.id: to.id for trip, to in pairs for part in (trip, *trip.later_parts) if part.id not in own}

    def block_trips(self) -> list[BlockTrip]:
        """A bus that runs empty is out too, so a closed trip counts where it has a block."""
        departures = [*self.kept, *(departure for departure in self.closed if departure.trip.block_id)]
        return [trip for departure in departures for trip in departure.block_trips()]

    def notes(self) -> list[str]:
        notes: list[str] = []
        trips = sum(len(departure.starts) for departure in self.kept)
        services = sorted({trip.service_id for pair in self.duplicates for trip in pair})
        cause = f" The services {listing(services, 4)} all run that day." if len(services) > 1 else ""
        for pairs, outcome in (
            (self.duplicates, f"Each is counted once.{cause} If two buses do leave together, today has more buses."),
            (self.twins, "Each is taken to be one more bus. If it is only a copy, today has fewer buses."),
        ):
            if pairs:
                repeats = f"{count(len(pairs), 'trip')} with the same stops and start"
                example = f"such as {pairs[0][0].id} and {pairs[0][1].id}"
                notes.append(note_on(len(pairs), trips, f"The feed repeats {repeats} ({example}). {outcome}"))
        if self.closed:
            closed = count(sum(len(departure.starts) for departure in self.closed), "trip")
            notes.append(
                f"Left out as empty running, since pickup_type and drop_off_type let nobody ride: {closed} "
                f"(such as {self.closed[0].trip.id})."
            )
        if joined := [departure.trip for departure in self.kept if departure.trip.later_parts]:
            notes.append(
                f"The feed splits {count(len(joined), 'trip')} into parts that one bus runs on end (such as "
                f"{joined[0].id} and {joined[0].later_parts[0].id}). They are joined, since riders stay aboard."
            )
        return notes


def _is_closed(trip: Trip) -> bool:
    """Whether no call at which riders may board comes before one at which they may alight."""
    boards, alights = trip.calls["boards"].tolist(), trip.calls["alights"].tolist()
    return len(boards) > 1 and not (True in boards and True in alights[boards.index(True) + 1 :])
