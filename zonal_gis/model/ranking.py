"""What screening a network found, which is all that its writers need."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from .period import Period
from .places import Floats
from .policy import Policy
from .schedule import FeedRoute


@dataclass(frozen=True)
class Figures:
    """A study in brief. Where there is no saving to quote, `reason` says why."""

    buses_saved: int | None = field(default=None, metadata={"label": "Buses saved"})
    rider_hours_per_bus_saved: float | None = field(default=None, metadata={"label": "Price (rider-hours a bus)"})
    baseline: str | None = field(default=None, metadata={"label": "Saved against"})
    conventional_buses: int | None = field(default=None, metadata={"label": "Buses, all-stop"})
    recommended_buses: int | None = field(default=None, metadata={"label": "Buses, best design"})
    today_buses: int | None = field(default=None, metadata={"label": "Buses today"})
    strategy: str | None = field(default=None, metadata={"label": "Best design's strategy"})
    trip_change_minutes: float | None = field(default=None, metadata={"label": "Change in the mean trip (min)"})
    trip_minutes: float | None = field(default=None, metadata={"label": "Mean trip, best design (min)"})
    peak_volume_ratio: float | None = field(default=None, metadata={"label": "PV/UB, or PV/UA outbound"})
    peak: str | None = field(default=None, metadata={"label": "Peak direction"})
    riders_per_hour: float | None = field(default=None, metadata={"label": "Riders an hour"})
    downtown: str | None = field(default=None, metadata={"label": "Downtown"})
    busiest_hour_overloads: int | None = field(
        default=None, metadata={"label": "Routes overloaded in the busiest hour"}
    )
    reason: str | None = field(default=None, metadata={"label": "Why there is no saving to quote"})

    @property
    def real_saving(self) -> int:
        """The buses saved that run today. Those that only an overloaded route lacks would free no money."""
        return max(min(self.buses_saved or 0, (self.today_buses or 0) - (self.recommended_buses or 0)), 0)

    def worth_it(self, policy: Policy) -> bool:
        """Whether there is a saving that is worth what it costs riders, at the policy's rates."""
        price = self.rider_hours_per_bus_saved
        return price is not None and price * policy.rider_hour_value <= policy.bus_hour_cost


@dataclass(frozen=True, eq=False)
class Screened:
    """One route, or one group of routes."""

    routes: tuple[FeedRoute, ...]
    figures: Figures
    lines: tuple[Floats, ...] = ()
    """Where its trips run. If it was designed, the first begins at its outer end."""
    idle: bool = False
    """Whether it has no trips in the period."""
    headline: str = ""
    """Its own finding, where it was designed."""
    estimate: str = ""
    """Why its riders are only an estimate, in a few words."""
    doubtful: bool = False
    """Whether reading its feed or its counts gave a warning."""

    @property
    def finding(self) -> str:
        """Its headline, or why it has none."""
        return self.headline or self.figures.reason or ""

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(route.name for route in self.routes))

    @property
    def ids(self) -> str:
        """As ``--routes`` takes them."""
        return ",".join(route.id for route in self.routes)


@dataclass(frozen=True, eq=False)
class Ranking:
    """A feed's bus routes and their groups, in one period of one day."""

    routes: tuple[Screened, ...]
    """From the greatest saving down; those with none to quote come last."""
    groups: tuple[Screened, ...]
    """In the same order. No route is in two."""
    period: Period
    date: datetime.date
    assumed: bool
    policy: Policy
    notes: tuple[str, ...]
    credits: tuple[str, ...]
    inputs: Mapping[str, object]
    """What made it, as plain data under the names of `Request`'s fields."""

    @property
    def estimate(self) -> str:
        """Why the riders are only an estimate, in a few words; nothing where they were counted in the period."""
        return next((row.estimate for row in self.routes if row.estimate), "")
