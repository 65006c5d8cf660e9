"""What is to be solved, and what is asked of the answer."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.places import Direction
from ..model.policy import HEADWAYS, Policy
from ..model.solution import Solution
from .evaluate.rides import Rides
from .evaluate.route_model import Options


@dataclass(frozen=True, eq=False)
class Problem:
    corridor: Corridor
    """With moving times."""
    demand: Demand
    policy: Policy
    peak: Direction
    own_headways: tuple[float, ...] = ()
    """Those of a planner's own plan, which the policy need not list."""
    priced: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)
    """The zones and headways priced so far, which strategies, limits and direct service plans share."""

    @property
    def headways(self) -> tuple[float, ...]:
        return self.policy.headways or HEADWAYS

    @cached_property
    def options(self) -> Options:
        return Options.of(self.policy, tuple(sorted({*self.headways, *self.own_headways})))

    @cached_property
    def heavier(self) -> Direction:
        return self.demand.heavier(self.corridor)

    @cached_property
    def rides(self) -> Rides:
        return Rides.of(self.demand)


@dataclass(frozen=True)
class Goal:
    objective: str = "buses"
    fleet: int | None = None
    max_routes: int | None = None

    def score(self, solution: Solution, policy: Policy) -> tuple[float, float]:
        """The objective's value, then what breaks its ties."""
        minutes = solution.rider_minutes_per_hour
        if self.objective == "buses":
            return solution.buses, minutes
        if self.objective == "cost":
            return solution.operating_cost_per_hour + policy.rider_hour_value * minutes / 60, solution.buses
        return minutes, solution.buses

    def best(self, solutions: list[Solution], policy: Policy) -> Solution | None:
        """The first of those that are as good as any, to within rounding."""
        for part in (0, 1):
            least = min((self.score(one, policy)[part] for one in solutions), default=0.0)
            solutions = [one for one in solutions if self.score(one, policy)[part] <= least * (1 + 1e-9)]
        return solutions[0] if solutions else None
