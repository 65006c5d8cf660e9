"""All that the design of a whole day found, which is all that a writer needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ..messages import Caution
from ..strategies import TODAY
from .corridor import Corridor
from .findings import Findings
from .goal import Goal
from .period import Period
from .places import Floats, Ints
from .policy import Policy
from .schedule import Schedule
from .solution import Solution
from .timetable import Timetable


def new_termini(corridor: Corridor, solution: Solution) -> frozenset[int]:
    """The places, other than the extremes, at which a design's routes begin."""
    if solution.strategy == TODAY:
        return frozenset()
    return frozenset(route.terminus for route in solution.routes) - set(corridor.extremes)


@dataclass(frozen=True, eq=False)
class DayPeriod:
    """One period of the day, and what runs in it. Its three solutions are None where it has no study."""

    period: Period
    name: str
    """What the counts call it, or nothing."""
    todays_buses: int
    findings: Findings | None = None
    """Of the hours in which buses run. None where today's trips stay for want of counts or of trips."""
    solution: Solution | None = None
    """What runs, with the day's termini. It is `today` where today's trips stay."""
    retuned: Solution | None = None
    """What would run with all-stop service only."""
    unlimited: Solution | None = None
    """What would run if the period chose its own termini."""
    why_kept: str = ""
    """Why today's trips stay, in a few words, such as ``no counts``."""

    @property
    def kept(self) -> bool:
        return self.strategy == TODAY

    @property
    def strategy(self) -> str:
        return self.solution.strategy if self.solution else TODAY

    @property
    def buses(self) -> int:
        return self.solution.buses if self.solution else self.todays_buses

    @property
    def buses_saved(self) -> int:
        """Against the period's baseline. Today's trips save none."""
        saving = self.findings.saving(self.solution) if self.findings and self.solution else None
        return saving.buses if saving else 0


@dataclass(frozen=True)
class Outlay:
    """What a service takes of the agency and of its riders in some hours, by the model of one period."""

    buses: int = 0
    """In the period that has most."""
    bus_hours: float = 0.0
    """Each period's buses for all its hours."""
    bus_cost: float = 0.0
    riders: float = 0.0
    rider_hours: float = 0.0

    @classmethod
    def of(cls, findings: Findings, solution: Solution) -> "Outlay":
        """Riders whom no one trip of today's serves are given the mean trip, so that leaving them out gains nothing."""
        assert findings.corridor.schedule
        hours = findings.corridor.schedule.period.hours
        riders, cost = findings.demand.assigned_per_hour * hours, solution.operating_cost_per_hour * hours
        return cls(solution.buses, solution.buses * hours, cost, riders, riders * solution.trip_minutes / 60)

    def __add__(self, other: "Outlay") -> "Outlay":
        return Outlay(
            max(self.buses, other.buses),
            self.bus_hours + other.bus_hours,
            self.bus_cost + other.bus_cost,
            self.riders + other.riders,
            self.rider_hours + other.rider_hours,
        )

    @property
    def trip_minutes(self) -> float:
        return 60 * self.rider_hours / self.riders if self.riders else 0.0

    def total_cost(self, policy: Policy) -> float:
        """The operator's cost, and the value of the riders' time."""
        return self.bus_cost + policy.rider_hour_value * self.rider_hours


@dataclass(frozen=True, eq=False)
class Budget:
    """A whole day's timetable with its blocks, and what it takes to run."""

    timetable: Timetable
    peak_buses: int
    run_hours: float
    deadhead_hours: float
    layover_hours: float
    """What the policy asks for. Any longer stand is not counted."""
    cost: float
    """Of the day's bus-hours."""
    modelled: Outlay
    """The periods that have a study, all together. It gives the riders and their time."""
    spells: Floats
    """For each trip, from when and until when it holds its bus."""
    spell_buses: Ints

    @property
    def bus_hours(self) -> float:
        return self.run_hours + self.deadhead_hours + self.layover_hours

    @property
    def trips(self) -> int:
        return len(self.spells)

    def total_cost(self, policy: Policy) -> float:
        """The bus-hours' cost, and the value of the riders' time."""
        return self.cost + policy.rider_hour_value * self.modelled.rider_hours

    @property
    def peak_minute(self) -> float:
        """The quarter hour of the day at which most buses are first out together."""
        edges = range(int(self.spells.min() // 15) * 15, int(self.spells.max()) + 30, 15)
        return edges[int(np.argmax(self.buses_in_service(edges))) + 1]

    def buses_in_service(self, edges: Sequence[float]) -> list[int]:
        """How many buses are out at some time between each minute of the day and the next one given."""
        return [
            len(np.unique(self.spell_buses[(self.spells[:, 0] < end) & (self.spells[:, 1] > start)]))
            for start, end in pairwise(edges)
        ]


@dataclass(frozen=True, eq=False)
class DayFindings:
    """One corridor for one service day. It is plain data, and can be pickled."""

    corridor: Corridor
    """With all the day's trips."""
    policy: Policy
    goal: Goal
    periods: tuple[DayPeriod, ...]
    """In order. At least one has a study. Today's trips stay outside them."""
    max_termini: int
    today: Budget
    retuned: Budget
    """With all-stop service only. It is `today` itself where no period would change."""
    design: Budget
    """It is `retuned` itself where the designs add nothing."""
    notes: tuple[str, ...] = ()
    """Those that are a `Caution` are warnings."""
    inputs: Mapping[str, object] = field(default_factory=dict)
    """What made it, as plain data under the names of `Request`'s fields."""

    @property
    def schedule(self) -> Schedule:
        assert self.corridor.schedule
        return self.corridor.schedule

    @property
    def keeps_today(self) -> bool:
        return all(period.kept for period in self.periods)

    @property
    def studied(self) -> list[tuple[DayPeriod, Findings, Solution]]:
        """The periods that have a study, each with its findings and what runs."""
        return [(part, part.findings, part.solution) for part in self.periods if part.findings and part.solution]

    @property
    def shown(self) -> tuple[DayPeriod, Findings, Solution]:
        """The period that the map shows: of those that change, if any does, the one with the most buses."""
        return max(self.studied, key=lambda found: (not found[0].kept, found[0].buses))

    @property
    def termini(self) -> list[int]:
        """The places that the day adds as termini, from the outermost."""
        return self._termini([solution for *_, solution in self.studied])

    @property
    def unlimited_termini(self) -> list[int]:
        """Those that it would add if each period chose its own."""
        return self._termini([period.unlimited for period in self.periods if period.unlimited])

    @property
    def unlimited(self) -> Outlay:
        """The studied periods, if each chose its own termini."""
        return sum((Outlay.of(findings, part.unlimited or runs) for part, findings, runs in self.studied), Outlay())

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(note for note in self.notes if isinstance(note, Caution))

    def _termini(self, solutions: list[Solution]) -> list[int]:
        places = {place for solution in solutions for place in new_termini(self.corridor, solution)}
        return sorted(places, key=lambda place: -self.corridor.minutes[0, place])
