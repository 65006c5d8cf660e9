"""Routes as a planner would draw them, before they are priced."""

from dataclasses import dataclass
from enum import StrEnum

from .places import DOWNTOWN


class Service(StrEnum):
    ALL_STOP = "all-stop"
    LOCAL = "local"
    EXPRESS = "express"


@dataclass(frozen=True)
class PlannedRoute:
    """One row of a plan. Its stops are numbers of the corridor's places."""

    service: Service
    terminus: int
    peak_zone_end: int
    """The innermost place of the zone. An all-stop route's zone is its whole path, downtown excluded."""
    light_zone_end: int | None
    """None where the route deadheads."""
    headway_minutes: float | None = None
    """None leaves it to be chosen."""
    vehicle: str | None = None
    """The name of one of the policy's vehicles. None leaves it to be chosen, where there are any."""
    terminal: int = DOWNTOWN
    """Where it turns at its inner end."""


Plan = tuple[PlannedRoute, ...]
