"""What a design's timetable did on simulated days."""

from dataclasses import dataclass

import numpy as np

from .places import Floats
from .timetable import Trip

LATE_MINUTES = 3.0
"""A trip starts late if it starts more than this long after its time."""


@dataclass(frozen=True, eq=False)
class Measures:
    """Figures over all the simulated days. A rider who changes buses counts once for each ride."""

    wait_minutes: float
    """The mean wait at the stop."""
    wait_90_minutes: float
    """Nine waits in ten are no longer than this."""
    ride_minutes: float
    """The mean time aboard."""
    left_behind_share: float
    """The share of riders whom at least one bus passed for want of room."""
    late_start_share: float
    """The share of trips that start more than `LATE_MINUTES` late. Deadheads do not count."""


@dataclass(frozen=True, eq=False)
class SimulatedTrip:
    """One trip as it ran on one day. Each array has a value for each visit of its pass."""

    trip: Trip
    arrivals: Floats
    """In minutes of the service day."""
    departures: Floats
    loads: Floats
    """The riders aboard on leaving."""
    left_behind: Floats
    """The riders for whom it had no room."""


@dataclass(frozen=True, eq=False)
class Simulation(Measures):
    """A design, simulated. Its arrays are ``[direction, place]``, by the place where riders board."""

    margins: Measures
    """Each figure's margin of error: half of its 95% confidence interval. It does not cover the assumptions."""
    days: int
    stop_riders_per_hour: Floats
    stop_wait_minutes: Floats
    """NaN where nobody boards, as are the next two."""
    stop_wait_90_minutes: Floats
    stop_left_behind_share: Floats
    day: tuple[SimulatedTrip, ...]
    """The timetable's trips, in its order, on the day whose mean wait is the median."""

    @property
    def stop_left_behind_per_hour(self) -> Floats:
        """0 where nobody boards."""
        return np.nan_to_num(self.stop_left_behind_share) * self.stop_riders_per_hour
