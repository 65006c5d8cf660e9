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
    conventional_buses: int | None = field(default=None, metadata={"label": "Buses, conventional"})
    recommended_buses: int | None = field(default=None, metadata={"label": "Buses, recommended"})
    today_buses: int | None = field(default=None, metadata={"label": "Buses today"})
    strategy: str | None = field(default=None, metadata={"label": "Recommended strategy"})
    trip_change_minutes: float | None = field(default=None, metadata={"label": "Change in the mean trip (min)"})
    trip_minutes: float | None = field(default=None, metadata={"label": "Mean trip, recommended (min)"})
    peak_volume_ratio: float | None = field(default=None, metadata={"label": "PV/UB, or PV/UA outbound"})
    peak: str | None = field(default=None, metadata={"label": "Peak direction"})
    riders_per_hour: float | None = field(default=None, metadata={"label": "Riders an hour"})
    downtown: str | None = field(default=None, metadata={"label": "Downtown"})
    busiest_hour_overloads: int | None = field(
        default=None, metadata={"label": "Routes overloaded in the busiest hour"}
    )
    reason: str | None = field(default=None, metadata={"label": "Why there is no saving to quote"})


@dataclass(frozen=True, eq=False)
class Screened:
    """One route, or one group of routes."""

    routes: tuple[FeedRoute, ...]
    figures: Figures
    lines: tuple[Floats, ...] = ()
    """Where its trips run. If it was designed, the first begins at its outer end."""
    idle: bool = False
    """Whether it has no trips in the period."""

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(route.name for route in self.routes))

    @property
    def ids(self) -> str:
        """As ``--routes`` takes them."""
        return ",".join(route.id for route in self.routes)


@dataclass(frozen=True, eq=False)
class Ranking:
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
