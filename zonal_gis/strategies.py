"""The registry of strategies: all that the rest of the product knows about each one.

To add a strategy, write its solver in `solve.strategies` and list it here. The options, the JSON, the report, the
layers and the plugin all follow from this list. It imports no solver until one is used, so ``--help`` stays quick.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

TODAY, CONVENTIONAL, EXPRESS_RAIL, PLAN = "today", "conventional", "express-rail", "plan"
"""Those that others are measured against, or that the planner gives. No other name is needed outside this file."""


@dataclass(frozen=True)
class Strategy:
    """A family of designs. Functions are named as ``module.function`` within `solve`, and `load` finds them."""

    name: str
    """As options, JSON keys and layers have it."""
    label: str
    """As a planner reads it."""
    description: str
    solver: str | None = None
    """A `solve.optimise.search.Solver`. None where the designs come from the feed, the policy or the planner."""
    special_case_of: str | None = None
    """A strategy whose designs include every one of this one's."""
    service: str | None = None
    """The `Service` of the plan rows that need this strategy's own `retuner`, in a planner's plan too."""
    retuner: str = "optimise.headways.Headways"
    """A `solve.optimise.retuning.Retuner`: it keeps a plan's routes, and chooses what the plan leaves open."""
    notes: str | None = None
    """A function of a `Problem` and the strategy's `Solution`, for what to say about how it was searched."""
    plans_tried: str | None = None
    """A function of a `Problem`, a `Valuation` and a progress callback, for the table of direct service plans."""
    downtown_only: bool = False
    """Whether it carries only the riders to and from downtown."""
    zones: bool = False
    """Whether it gives each rider one route only, by the zone of their outer end."""


REGISTRY = {
    strategy.name: strategy
    for strategy in (
        Strategy(TODAY, "Today's service", "The feed's own routes at their own frequencies"),
        Strategy(
            CONVENTIONAL,
            "All-stop service",
            "An all-stop route from each end, at the best headways",
            "strategies.conventional.conventional",
            special_case_of="express-local",
            notes="strategies.conventional.notes",
        ),
        Strategy(
            "short-turn",
            "Short turns",
            "All-stop routes that overlap, some turning back early, timed to share the riders",
            "strategies.short_turn.solver.short_turn",
            service="timed",
            retuner="strategies.short_turn.retuning.TimedPlan",
            notes="strategies.short_turn.solver.notes",
        ),
        Strategy(
            "zonal-local",
            "Local zones",
            "A route for each zone, which serves only its own riders on the way to and from downtown",
            "strategies.zonal.zonal_local",
            special_case_of="zonal-deadhead",
            zones=True,
        ),
        Strategy(
            "zonal-deadhead",
            "Zones with empty returns",
            "Local zones whose inner routes may return empty",
            "strategies.zonal.zonal_deadhead",
            special_case_of="express-local",
            zones=True,
        ),
        Strategy(
            "zonal-express",
            "Express zones",
            "A route for each zone, nonstop to downtown, for downtown riders only",
            "strategies.zonal.zonal_express",
            downtown_only=True,
            zones=True,
        ),
        Strategy(
            "express-local",
            "Express plus local",
            "Express zones for downtown riders, and local service for the rest",
            "strategies.express_local.express_local",
            notes="strategies.express_local.notes",
            plans_tried="strategies.express_local.plans_tried",
            zones=True,
        ),
        Strategy(
            EXPRESS_RAIL,
            "Express plus rail",
            "Express to several terminals, and local service to the rail station",
            zones=True,
        ),
        Strategy(PLAN, "Your plan", "Your own routes"),
    )
}
"""From the simplest, which is the order in which they are shown and in which they win a tie."""

SOLVED = tuple(name for name, strategy in REGISTRY.items() if strategy.solver)
STRATEGIES = (TODAY, *SOLVED)
"""The names that the option `strategies` takes."""


def special_cases(name: str) -> list[str]:
    """The strategies whose every design is also one of this strategy's."""
    direct = [other.name for other in REGISTRY.values() if other.special_case_of == name]
    return [*direct, *(further for other in direct for further in special_cases(other))]


def load(function: str) -> Any:
    """The function or class that a `Strategy` names."""
    module, _, name = function.rpartition(".")
    return getattr(import_module(f".solve.{module}", __package__), name)
