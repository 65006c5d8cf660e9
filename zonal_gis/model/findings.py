"""All that a study found, which is all that a writer needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..messages import Caution, Remedy
from ..strategies import PLAN, TODAY
from .corridor import Corridor
from .demand import Demand
from .goal import Goal
from .places import Direction, Floats
from .policy import Policy
from .simulation import Simulation
from .solution import Solution


@dataclass(frozen=True)
class Overload:
    """A route whose fullest bus carries more than it may. `capacity` is the limit that it breaks."""

    route: str
    load: float
    capacity: float

    @classmethod
    def of(cls, solution: Solution) -> "tuple[Overload, ...]":
        return tuple(cls(route.key, route.peak_load, route.capacity) for route in solution.routes if route.overloaded)


@dataclass(frozen=True)
class Headroom:
    """How solid the planner's plan is, or else the recommended design. Its routes are kept, and may be retuned."""

    demand_growth: float
    """The share by which demand can grow before it needs another bus, up to `MOST`."""
    run_time_growth: float
    """The same for moving times."""
    buses_saved_at_lower: int | None
    """Against the baseline with demand lower by `SWING`; None where one of the two cannot be run."""
    buses_saved_at_higher: int | None
    least_buses_saved: int | None = None
    """At any of some steps between those two."""
    carries_higher: bool = True
    """Whether its routes can carry the higher demand at some headways."""
    busiest_hour: str | None = None
    """Where counts are by trip."""
    busiest_hour_overloads: tuple[Overload, ...] = ()
    """The routes above the busiest hour's own limit, which only a planner's plan can be."""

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


@dataclass(frozen=True)
class Saving:
    """A design against the baseline."""

    buses: int
    """The baseline's buses less the design's, which may be negative."""
    rider_hours_per_bus: float | None
    """The riders' extra hours an hour, over the buses saved, or None where none is. It is negative where they gain."""
    worth_it: bool | None
    """Whether those hours are worth no more than the bus costs, at the policy's rates."""


@dataclass(frozen=True, eq=False)
class Pick:
    """A point of the frontier that is worth a planner's attention."""

    name: str
    """``fewest-buses``, ``least-cost`` or ``todays-buses``."""
    solution: Solution
    """For ``todays-buses`` it is `today` itself where no design is quicker."""
    options: tuple[Remedy, ...]
    """What to set, beside the study's other options, to get it as the recommended design. `today` has none."""


@dataclass(frozen=True, eq=False)
class Findings:
    """One corridor in one period, with every strategy's best design. It is plain data, and can be pickled."""

    corridor: Corridor
    """With moving times, and with nonstop ways where there are streets."""
    demand: Demand
    policy: Policy
    """With the headways that were tried."""
    peak: Direction
    goal: Goal
    solutions: Mapping[str, Solution | None]
    """By strategy, in the order to show them; None where a design cannot be run, and a note says why."""
    recommended: Solution | None
    """The objective's best design that carries every rider, `today` aside. None where there is no such design."""
    conventional: Solution | None
    """All-stop service under the objective, or with its fewest buses where it cannot keep to the limits."""
    today_keeps_to_policy: bool
    """Whether there is a `today` that is not overloaded, and runs as often as `max_headway_minutes` asks."""
    peak_volume_ratio: float
    """PV/UB, or PV/UA where the peak is outbound (section 2)."""
    headroom: Headroom | None = None
    frontier: tuple[FrontierPoint, ...] = ()
    """Buses against rider time, from the fewest buses up. Empty where vehicle types are limited."""
    picks: tuple[Pick, ...] = ()
    plans_tried: tuple[PlanTried, ...] = ()
    """The direct service plans of section 5."""
    terminal_plans: tuple[TerminalPlan, ...] = ()
    simulations: Mapping[str, Simulation] = field(default_factory=dict)
    """By strategy, for `today`, `conventional`, the recommended design and the planner's plan, once simulated."""
    notes: tuple[str, ...] = ()
    """Every note: the corridor's, the demand's and the designs'. Those that are a `Caution` are warnings."""
    inputs: Mapping[str, object] = field(default_factory=dict)
    """What made it, as plain data under the names of `Request`'s fields."""

    @property
    def today(self) -> Solution | None:
        return self.solutions.get(TODAY)

    @property
    def plan(self) -> Solution | None:
        """The planner's own, where one was priced."""
        return self.solutions.get(PLAN)

    @property
    def shown(self) -> Solution:
        """The design that maps and figures show: the planner's own, else the recommended one, else the last one run."""
        return self.plan or self.recommended or [solution for solution in self.solutions.values() if solution][-1]

    @property
    def cautions(self) -> tuple[str, ...]:
        """The notes that could change the answer."""
        return tuple(note for note in self.notes if isinstance(note, Caution))

    @property
    def baseline(self) -> Solution | None:
        """What savings are counted against: `conventional`, or `today` where that is fit to run with fewer buses."""
        today, conventional = self.today if self.today_keeps_to_policy else None, self.conventional
        return today if today and (conventional is None or today.buses < conventional.buses) else conventional

    @property
    def keeps_today(self) -> bool:
        """Whether today's service keeps to the policy and the limits, and no design beats it under the objective."""
        today, goal = self.today, self.goal
        if today is None or not self.today_keeps_to_policy or today.buses > (goal.fleet or today.buses):
            return False
        if self.recommended is None:
            return True
        # Riders whom no one trip of today's serves are given the mean trip, so that leaving them out gains nothing.
        scale = self.demand.assigned_per_hour / (today.riders_per_hour or 1)
        whole = replace(today, stop_wait=today.stop_wait * scale, stop_ride=today.stop_ride * scale)
        return goal.best([whole, self.recommended], self.policy) is whole

    def saving(self, solution: Solution, against: Solution | None = None) -> Saving | None:
        """Against the baseline, unless another design is given.

        It is None for `today`, for a design whose buses do not carry every rider all the way, and with no baseline.
        """
        base, policy = against or self.baseline, self.policy
        if base is None or solution is self.today or not solution.carries_all or solution.uses_rail:
            return None
        saved = base.buses - solution.buses
        if saved <= 0:
            return Saving(saved, None, None)
        hours = (solution.trip_minutes - base.trip_minutes) * solution.riders_per_hour / 60 / saved
        return Saving(saved, hours, hours * policy.rider_hour_value <= policy.bus_hour_cost)

    def change(self, solution: Solution, against: Solution | None = None) -> tuple[Floats, Floats] | None:
        """Who gains and who loses: a rider's minutes of wait and of ride, less those in `against` or the baseline.

        Each is ``[direction, place]``, by the rider's outer end, and NaN where there are no riders to compare.
        """
        base = against or self.baseline
        if base is None or not (solution.carries_all or solution is self.today):
            return None
        before, after = (np.where(one.stop_riders > 1e-9, one.stop_riders, np.nan) for one in (base, solution))
        return (
            solution.stop_wait / after - base.stop_wait / before,
            solution.stop_ride / after - base.stop_ride / before,
        )
