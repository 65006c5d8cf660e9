"""The starts of trips within a period, and which of them are real service."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...messages import Caution
from ...model.feed import BlockTrip
from ...model.schedule import FeedRoute
from ...phrases import count, listing
from .times import run_minutes
from .trips import Trip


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
class Sorted:
    """Some routes' departures, with those that are no service to riders set apart."""

    in_service: dict[FeedRoute, list[Departures]] = field(default_factory=dict)
    closed: list[Departures] = field(default_factory=list)
    """Those on which no ride is possible."""
    duplicates: list[tuple[Trip, Trip]] = field(default_factory=list)
    """For each start that repeats another, its trip and the trip that is kept."""

    @classmethod
    def of(cls, by_route: Mapping[FeedRoute, Iterable[Departures]]) -> "Sorted":
        """A trip is a duplicate if another, of a route of the same name, has its stops and its start."""
        found = cls()
        seen: dict[tuple[str, bytes, float], list[Trip]] = {}
        for route, departures in by_route.items():
            kept = found.in_service[route] = []
            for departure in departures:
                trip, starts = departure.trip, []
                if _is_closed(trip):
                    found.closed.append(departure)
                    continue
                stops = trip.calls["stop"].tobytes()
                for start in departure.starts:
                    alike = seen.setdefault((route.name, stops, start), [])
                    if original := next((other for other in alike if not _are_two_buses(trip, other)), None):
                        found.duplicates.append((trip, original))
                    else:
                        alike.append(trip)
                        starts.append(start)
                if starts:
                    kept.append(departure._replace(starts=tuple(starts)))
        return found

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
        if self.duplicates:
            copy, original = self.duplicates[0]
            services = sorted({trip.service_id for pair in self.duplicates for trip in pair})
            cause = f" The services {listing(services, 4)} all run that day." if len(services) > 1 else ""
            notes.append(
                Caution(
                    f"The feed repeats {count(len(self.duplicates), 'trip')} with the same stops and start (such as "
                    f"{copy.id} and {original.id}), and each is counted once.{cause} If two buses do leave together, "
                    "today's service is understated."
                )
            )
        if self.closed:
            trips = count(sum(len(departure.starts) for departure in self.closed), "trip")
            notes.append(
                f"Left out as empty running, since pickup_type and drop_off_type let nobody ride: {trips} "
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


def _are_two_buses(trip: Trip, other: Trip) -> bool:
    """Whether two like trips are meant to leave together, as school trips may: one service gives them two blocks."""
    return trip.service_id == other.service_id and "" != trip.block_id != other.block_id != ""
