"""What a design's timetable did on simulated days."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Simulation:
    """Means over the simulated days."""

    wait_minutes: float
    ride_minutes: float
    left_behind_share: float
