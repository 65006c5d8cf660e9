"""All that a study found, which is all that a writer needs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from .corridor import Corridor
from .demand import Demand
from .places import Direction, Floats
from .policy import Policy
from .solution import Solution


@dataclass(frozen=True)
class Overload:
    route: str
    load: float
    capacity: float

    @classmethod
    def of(cls, solution: Solution) -> "tuple[Overload, ...]":
        return tuple(cls(route.key, route.peak_load, route.capacity) for route in solution.routes if route.overloaded)


@dataclass(frozen=True)
class Headroom:
    """How solid the recommended design is. Its zones are kept throughout, and its headways may be retuned."""

    demand_growth: float
    """The share by which demand can grow before it needs another bus, up to `MOST`."""
    run_time_growth: float
    """The same for moving times."""
    buses_saved_at_lower: int | None
    """Against `conventional` with demand lower by `SWING`; None where one of the two cannot be run."""
    buses_saved_at_higher: int | None
    least_buses_saved: int | None = None
    """At any of some steps between those two."""
    carries_higher: bool = True
    """Whether its zones can carry the higher demand at some headways."""
    busiest_hour: str | None = None
    """Where counts are by trip."""
    busiest_hour_overloads: tuple[Overload, ...] = ()
    """At the design's own headways."""

    MOST = 1.0
    SWING = 0.1


@dataclass(frozen=True)
class FrontierPoint:
    """The least rider time with this many buses, where it is less than with any fewer."""

    buses: int
    rider_minutes_per_hour: float
    trip_minutes: float
    strategy: str


@dataclass(frozen=True)
class PlanTried:
    """One direct service plan of section 5, with each of its services zoned."""

    kind: str
    """"all-local", "a", "b" or "c"."""
    express_area: str
    local_area: str
    buses: int | None
    """None where it cannot be run."""
    trip_minutes: float | None
    transfers_per_hour: float
    best: bool


@dataclass(frozen=True)
class TerminalPlan:
    """One of the planner's direct service plans of section 8, with each of its services zoned."""

    name: str
    transfers_per_hour: float
    """Riders with no direct bus, who change to rail or walk."""
    rail_cost_per_hour: float
    solution: Solution | None
    best: bool = False


@dataclass(frozen=True, eq=False)
class Findings:
    corridor: Corridor
    """With moving times, and with nonstop ways where there are streets."""
    demand: Demand
    policy: Policy
    """With the headways that were tried."""
    peak: Direction
    objective: str
    solutions: Mapping[str, Solution | None]
    """By strategy, in the order to show them; None where a design cannot be run, and a note says why."""
    recommended: Solution | None
    """None only where no design that carries every rider can be run."""
    baseline: Solution | None
    """What savings are quoted against: `conventional`, or the same beyond the limits on buses and routes."""
    peak_volume_ratio: float
    """PV/UB, or PV/UA where the peak is outbound (section 2)."""
    headroom: Headroom | None = None
    terminal_plans: tuple[TerminalPlan, ...] = ()
    notes: tuple[str, ...] = ()
    """Every note: the corridor's, the demand's and the designs'."""
    inputs: Mapping[str, object] = field(default_factory=dict)
    """What made it, as plain data under the names of `Request`'s fields."""
    find_plans_tried: Callable[[], tuple[PlanTried, ...]] = tuple
    find_frontier: Callable[[], tuple[FrontierPoint, ...]] = tuple

    @cached_property
    def plans_tried(self) -> tuple[PlanTried, ...]:
        """The direct service plans of `express-local`. Those that could not win are zoned when first asked for."""
        return self.find_plans_tried()

    @cached_property
    def frontier(self) -> tuple[FrontierPoint, ...]:
        """Buses against rider time, from the fewest buses up. It is solved when first asked for."""
        return self.find_frontier()

    @property
    def shown(self) -> Solution:
        """The design that maps and figures show: the planner's own, else the recommended one, else the last one run."""
        runnable = [solution for solution in self.solutions.values() if solution]
        return self.solutions.get("plan") or self.recommended or runnable[-1]

    def change(self, solution: Solution) -> tuple[Floats, Floats] | None:
        """Who gains and who loses: a rider's minutes of wait and of ride less the baseline's.

        Each is ``[direction, place]``, by the rider's outer end, and NaN where there are no riders to compare.
        """
        base = self.baseline
        if base is None or not solution.carries_all:
            return None
        riders = base.stop_riders.copy()
        riders[riders <= 1e-9] = float("nan")
        return (solution.stop_wait - base.stop_wait) / riders, (solution.stop_ride - base.stop_ride) / riders
