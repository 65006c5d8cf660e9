"""What the planner asks of a design."""

from dataclasses import dataclass

from .policy import Policy
from .solution import Solution


@dataclass(frozen=True)
class Goal:
    """An objective (``buses``, ``cost`` or ``time``), and the most buses and routes that a design may use."""

    objective: str = "buses"
    fleet: int | None = None
    max_routes: int | None = None

    def score(self, solution: Solution, policy: Policy) -> tuple[float, float]:
        """The objective's value, then what breaks its ties. Less is better."""
        minutes = solution.rider_minutes_per_hour
        if self.objective == "buses":
            return solution.buses, minutes
        if self.objective == "cost":
            return solution.total_cost_per_hour(policy), solution.buses
        return minutes, solution.buses

    def best(self, solutions: list[Solution], policy: Policy) -> Solution | None:
        """The first of those that are as good as any, to within rounding."""
        for part in (0, 1):
            least = min((self.score(solution, policy)[part] for solution in solutions), default=0.0)
            solutions = [solution for solution in solutions if self.score(solution, policy)[part] <= least * (1 + 1e-9)]
        return solutions[0] if solutions else None
