"""The model of one bus route (section 4), as arrays over the ways that a route can be run."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ...model.places import Flags, Floats, Ints
from ...model.policy import Policy, Vehicle

TOLERANCE = 1e-9
"""Allowed in the rounding of buses and in the load test."""


@dataclass(frozen=True, eq=False)
class Options:
    """Ways to run a route: a type of bus at a headway. Indexing picks from every array at once, as numpy would."""

    policy: Policy
    vehicle: Ints
    """A number among the policy's vehicles; 0 where it has none."""
    headway: Floats
    capacity: Floats
    bus_hour_cost: Floats
    boarding_seconds: Floats
    alighting_seconds: Floats
    door_seconds: Floats

    @classmethod
    def of(cls, policy: Policy, headways: tuple[float, ...]) -> "Options":
        """Each of the policy's vehicles at each headway, the shortest headway first."""
        vehicles = policy.vehicles or (Vehicle(name=""),)
        number = np.tile(np.arange(len(vehicles)), len(headways))

        def rate(name: str) -> Floats:
            own = [getattr(vehicle, name) for vehicle in vehicles]
            return np.array([getattr(policy, name) if value is None else value for value in own], float)[number]

        rates = {item.name: rate(item.name) for item in fields(cls)[3:]}
        return cls(policy, number, np.repeat(np.array(headways, float), len(vehicles)), **rates)

    def __len__(self) -> int:
        return len(self.headway)

    def __getitem__(self, index: Any) -> "Options":
        return Options(self.policy, *(array[index] for array in list(vars(self).values())[1:]))

    def vehicle_name(self, option: int) -> str | None:
        return self.policy.vehicles[self.vehicle[option]].name if self.policy.vehicles else None

    def rider_minutes(self, ons: Floats, offs: Floats) -> Floats:
        """w1 of equation 8: the time that one bus's riders take to board and alight."""
        return (self.boarding_seconds * ons + self.alighting_seconds * offs) / 60

    @property
    def stopping_minutes(self) -> Floats:
        """w2 + w3 of equation 8: what a bus loses by stopping at all."""
        policy = self.policy
        braking_seconds = policy.cruise_kmh / 3.6 * (1 / policy.acceleration + 1 / policy.deceleration) / 2
        return (braking_seconds + self.door_seconds) / 60

    def dwell_minutes(self, ons: Floats, offs: Floats) -> Floats:
        """Equation 8, for the riders that one bus boards and lets off at a stop."""
        return self.rider_minutes(ons, offs) + (1 - chance_of_passing(ons + offs)) * self.stopping_minutes

    @property
    def wait_minutes(self) -> Floats:
        return self.policy.wait_factor * self.headway

    @property
    def most_load(self) -> Floats:
        """The highest `design_load` that one bus may have."""
        return self.capacity + TOLERANCE

    def carries(self, load: Floats) -> Flags:
        """Whether one bus has room for this `design_load`."""
        return load <= self.most_load

    def buses(self, run_minutes: Floats, turn_minutes: Floats | float = 0.0) -> Floats:
        """For a round trip's run time. A timed route's stand downtown counts where it is longer than the layover."""
        return whole_buses(
            np.maximum(cycle_minutes(self.policy, run_minutes), run_minutes + turn_minutes) / self.headway
        )


def design_load(policy: Policy, mean: Floats, busiest: Floats | float) -> Floats:
    """The load that must fit a bus's capacity, from its loads with the mean riders and with the busiest hour's."""
    return np.maximum(mean, busiest / policy.busiest_hour_factor)


def chance_of_passing(riders: Floats) -> Floats:
    """One less equation 7: the chance that nobody boards or alights, where this many are expected to."""
    chance = np.negative(riders)
    return np.exp(chance, out=chance)


def cycle_minutes(policy: Policy, run_minutes: Any, cycles: float = 1.0) -> Any:
    """Run time with the layover of that many round trips."""
    return run_minutes * (1 + policy.layover_share) + policy.layover_minutes * cycles


def whole_buses(buses: Any) -> Any:
    return np.ceil(buses - TOLERANCE)
