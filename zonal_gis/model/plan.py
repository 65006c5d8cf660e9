"""Routes as a planner would draw them, before they are priced."""

from dataclasses import dataclass
from enum import StrEnum

from .places import DOWNTOWN


class Service(StrEnum):
    """The kind of route in a plan's row. Timed routes call at every stop, overlap, and keep set gaps between them."""

    ALL_STOP = "all-stop"
    LOCAL = "local"
    EXPRESS = "express"
    TIMED = "timed"

    @property
    def zoned(self) -> bool:
        """Whether such routes have zones, which may not overlap. The others serve their whole path."""
        return self in (Service.LOCAL, Service.EXPRESS)


@dataclass(frozen=True)
class PlannedRoute:
    """One row of a plan. Its stops are numbers of the corridor's places."""

    service: Service
    terminus: int
    peak_zone_end: int
    """The innermost place of the zone. An all-stop or timed route's zone is its whole path, downtown excluded."""
    light_zone_end: int | None
    """None where the route deadheads."""
    headway_minutes: float | None = None
    """None leaves it to be chosen."""
    vehicle: str | None = None
    """The name of one of the policy's vehicles. None leaves it to be chosen, where there are any."""
    terminal: int = DOWNTOWN
    """Where it turns at its inner end."""
    offsets: tuple[float | None, float | None] = (None, None)
    """A timed route's minute of each headway at which its inbound pass ends, and at which its outbound pass begins.
    A deadhead has none. Where both are None, they are left to be chosen."""


Plan = tuple[PlannedRoute, ...]
