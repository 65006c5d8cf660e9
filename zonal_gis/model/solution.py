"""A design with everything about it priced."""

from dataclasses import dataclass
from enum import StrEnum

from .places import DOWNTOWN, Direction, Floats
from .plan import Plan, Service
from .policy import Policy
from .schedule import Pattern


class Operation(StrEnum):
    """What a bus may do along a stretch: the legend of the paper's figure 6."""

    LOCAL = "local"
    RESTRICTED = "restricted"
    COLLECTION = "collection"
    EXPRESS = "express"
    DEADHEAD = "deadhead"

    @property
    def nonstop(self) -> bool:
        return self in (Operation.EXPRESS, Operation.DEADHEAD)


@dataclass(frozen=True)
class Visit:
    """A pass at one place. Riders are an hour's, and minutes count from the start of the pass."""

    place: int
    boards: bool
    alights: bool
    ons: float
    offs: float
    load: float
    """On leaving."""
    arrival_minutes: float
    departure_minutes: float
    operation: Operation | None
    """From here to the next visit; None at the last."""


@dataclass(frozen=True)
class Pass:
    """A route's journey in one direction.

    The visits are in the order of travel, and leave out only the places that an express or a deadhead skips. A pass
    that reaches downtown also runs the stretch there: after its last visit inbound, before its first outbound.
    """

    direction: Direction
    visits: tuple[Visit, ...]
    zone: tuple[int, ...]
    """The places whose riders it serves, from the outermost; empty for a deadhead."""
    minutes: float
    """Its run time, the stretch included."""
    metres: float | None
    trips_per_hour: float
    busiest_hour_load: float | None = None
    """On one bus at its fullest, with the busiest hour's riders. None where counts are not by trip."""
    pattern: Pattern | None = None
    """In `today`: the feed's pattern that makes it."""
    leg: int = 0
    """Which of that pattern's legs it is, or is the empty return from."""

    @property
    def deadheads(self) -> bool:
        return not self.zone

    @property
    def peak_load(self) -> float:
        """On one bus."""
        return max(visit.load for visit in self.visits) / self.trips_per_hour


@dataclass(frozen=True)
class Route:
    """One route of a design, priced. Its stops are numbers of the corridor's places."""

    key: str
    """"A", "B" and so on, from the longest route; in `today`, the feed's name for the route."""
    service: Service
    terminus: int
    peak_zone_end: int
    light_zone_end: int | None
    passes: tuple[Pass, ...]
    """Inbound, then outbound. In `today`, one for each leg of each pattern."""
    headway_minutes: float
    buses: int
    run_minutes: float
    cycle_minutes: float
    """Run time and the least layover. The buses' rounding adds ``buses * headway_minutes - cycle_minutes`` to it."""
    capacity: float
    bus_hour_cost: float
    vehicle: str | None
    riders_per_hour: float
    wait_minutes: float
    ride_minutes: float
    offsets: tuple[float | None, float | None] = (None, None)
    """As in `PlannedRoute`. Only a timed route has them."""

    @property
    def deadheads(self) -> bool:
        return self.light_zone_end is None

    @property
    def peak_load(self) -> float:
        """On one bus at its fullest, with the period's mean riders."""
        return max(pass_.peak_load for pass_ in self.passes)

    @property
    def busiest_hour_load(self) -> float | None:
        """The same with the busiest hour's riders. None where counts are not by trip."""
        return max((load for pass_ in self.passes if (load := pass_.busiest_hour_load) is not None), default=None)

    @property
    def overloaded(self) -> bool:
        return self.peak_load > self.capacity + 1e-9


@dataclass(frozen=True, eq=False)
class Solution:
    """One strategy's design with its routes priced. `Design` is what a script sees of it."""

    strategy: str
    routes: tuple[Route, ...]
    riders_per_hour: float
    """The riders that it carries, each once."""
    carries_all: bool
    transfers_per_hour: float
    stop_riders: Floats
    """``[direction, place]``: the riders an hour whose outer end is that place."""
    stop_wait: Floats
    """Their minutes of waiting in an hour, all together, transfers included."""
    stop_ride: Floats
    """Their minutes aboard in an hour, all together."""
    plan: Plan = ()
    """A row for each route, in the same order. `today` has none."""
    notes: tuple[str, ...] = ()
    rail_cost_per_hour: float = 0.0
    bound: float | None = None
    """Where vehicle types are limited: what no design can beat, in the objective's unit."""
    gap: float | None = None
    """How far above the bound this design is."""

    @property
    def buses(self) -> int:
        return sum(route.buses for route in self.routes)

    @property
    def uses_rail(self) -> bool:
        """Whether its local routes end short of downtown, so that its buses do not do the whole job."""
        return any(row.terminal != DOWNTOWN and row.service is not Service.EXPRESS for row in self.plan)

    @property
    def operating_cost_per_hour(self) -> float:
        return sum(route.buses * route.bus_hour_cost for route in self.routes) + self.rail_cost_per_hour

    def total_cost_per_hour(self, policy: Policy) -> float:
        """The operator's cost, and the value of the riders' time."""
        return self.operating_cost_per_hour + policy.rider_hour_value * self.rider_minutes_per_hour / 60

    @property
    def rider_minutes_per_hour(self) -> float:
        return float(self.stop_wait.sum() + self.stop_ride.sum())

    @property
    def wait_minutes(self) -> float:
        return float(self.stop_wait.sum()) / self.riders_per_hour if self.riders_per_hour else 0.0

    @property
    def ride_minutes(self) -> float:
        return float(self.stop_ride.sum()) / self.riders_per_hour if self.riders_per_hour else 0.0

    @property
    def trip_minutes(self) -> float:
        return self.wait_minutes + self.ride_minutes

    @property
    def overloaded(self) -> bool:
        return any(route.overloaded for route in self.routes)
