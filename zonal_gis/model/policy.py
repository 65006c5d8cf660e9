"""The planner's rules and rates. Every default stands here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

from ..errors import InputError

HEADWAYS = (*(quarters / 4 for quarters in range(8, 40)), *(halves / 2 for halves in range(20, 41)))
"""Tried unless the policy lists its own: every quarter minute from 2 to 10, and every half minute on to 20."""

LONG_HEADWAYS = (24.0, 30.0, 40.0, 45.0, 60.0, 90.0, 120.0)
"""Tried too, up to today's headway, so that a thin route is not handed more buses."""


def number(default: Any, meaning: str, least: float = 0.0, most: float = 1e6) -> Any:
    """A numeric field, with its range and the words that forms, reports and errors use for it."""
    return field(default=default, metadata={"meaning": meaning, "least": least, "most": most})


def check_numbers(record: Any, where: str = "") -> None:
    """Refuse a value outside the range of its `number` field."""
    for item in fields(record):
        value = getattr(record, item.name)
        if "least" not in item.metadata or (value is None and item.default is None):
            continue
        least, most, whole = item.metadata["least"], item.metadata["most"], "int" in str(item.type)
        if not (_is_number(value) and least <= value <= most and (not whole or value == int(value))):
            raise InputError(
                f"The policy's {where}{item.name} cannot be {value!r}. "
                f"Give a {'whole ' if whole else ''}number from {least:,.10g} to {most:,.10g}.",
                "policy",
            )
        object.__setattr__(record, item.name, int(value) if whole else float(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """A type of bus. What is left out is taken from the policy."""

    name: str
    available: int | None = number(None, "How many there are")
    capacity: float | None = number(None, "Mean load to design for (riders a bus)", 1, 1e4)
    bus_hour_cost: float | None = number(None, "Cost of a bus for an hour", most=1e9)
    boarding_seconds: float | None = number(None, "Boarding (seconds a rider)", most=120)
    alighting_seconds: float | None = number(None, "Alighting (seconds a rider)", most=120)
    door_seconds: float | None = number(None, "Doors (seconds a stop)", most=600)

    def __post_init__(self) -> None:
        check_numbers(self, f'vehicle "{self.name}": ')


@dataclass(frozen=True, kw_only=True)
class Rail:
    """Local routes end at this station, and riders bound further in change to rail."""

    station: str
    transfer_penalty: float = number(0.0, "What a change of vehicle costs a rider, in money", most=1e9)

    def __post_init__(self) -> None:
        check_numbers(self, "rail: ")


@dataclass(frozen=True, kw_only=True)
class Terminal:
    """A downtown stop to which express routes may run, and how riders with no express get there from the station."""

    name: str
    stop: str
    rail_cost: float = number(0.0, "What a rider costs the railway", most=1e9)
    rail_minutes: float | None = number(None, "The ride from the station (minutes)", most=1440)
    walk_share: float = number(0.0, "The share who walk from the station", most=1)
    walk_minutes: float = number(10.0, "The walk from the station (minutes)", most=1440)
    nonstop_minutes: Mapping[str, float] = field(default_factory=dict)
    """From stops to this terminal, either way."""

    def __post_init__(self) -> None:
        check_numbers(self, f'terminal "{self.name}": ')
        if not all(_is_number(minutes) and minutes >= 0 for minutes in self.nonstop_minutes.values()):
            raise InputError(f'The policy\'s terminal "{self.name}": give nonstop_minutes of 0 or more.', "policy")


@dataclass(frozen=True, kw_only=True)
class ServicePlan:
    """A direct service plan, as in the paper's Table I."""

    name: str
    express: Mapping[str, str] = field(default_factory=dict)
    """For a terminal's name, the innermost stop of its express area. The area is that stop and all beyond it."""


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The planner's rules and rates. Every one is optional; ``docs/policy.md`` gives their meanings and sources."""

    capacity: float = number(50.0, "Mean load to design for (riders a bus)", 1, 1e4)
    headways: tuple[float, ...] | None = field(default=None, metadata={"meaning": "Permitted headways (minutes)"})
    max_headway_minutes: float | None = number(None, "Longest headway (minutes)", 0.1, 1440)
    busiest_hour_factor: float = number(1.2, "Load allowed in the busiest hour, as a multiple of capacity", 1, 100)
    layover_share: float = number(0.1, "Layover, as a share of run time", most=2)
    layover_minutes: float = number(2.0, "Layover on top of that (minutes a cycle)", most=240)
    bus_hour_cost: float = number(150.0, "Cost of a bus for an hour", most=1e9)
    rider_hour_value: float = number(15.0, "Value of a rider's hour", most=1e9)
    wait_factor: float = number(0.6, "Mean wait, as a share of the headway", most=2)
    boarding_seconds: float = number(2.75, "Boarding (seconds a rider)", most=120)
    alighting_seconds: float = number(1.75, "Alighting (seconds a rider)", most=120)
    door_seconds: float = number(4.0, "Doors (seconds a stop)", most=600)
    cruise_kmh: float = number(40.0, "Cruising speed between stops (km/h)", most=200)
    acceleration: float = number(1.04, "Acceleration (m/s²)", 0.01, 1e12)
    deceleration: float = number(1.22, "Deceleration (m/s²)", 0.01, 1e12)
    motorway_kmh: float = number(60.0, "Speed on motorways in the peak (km/h)", 1, 200)
    street_speed_share: float = number(0.6, "With no feed: a bus's speed as a share of the street's", 0.05, 1)
    transfer_minutes: float = number(3.0, "Time to change vehicles, beside the wait (minutes)", most=240)
    express_saving_minutes: float = number(5.0, "Least time that an express must save (minutes)", most=1440)
    plan_boundaries: int = number(8, "Boundaries tried between express and local service", 1, 50)
    assumed_load_share: float = number(0.8, "Assumed demand: how full today's buses are at their fullest", 0.01, 3)
    crush_factor: float = number(1.4, "Simulation: load at which a bus is full, as a multiple of capacity", 1, 1000)
    run_time_variation: float = number(0.1, "Simulation: variation of a trip's moving time, as a share", most=1)
    dispatch_variation_minutes: float = number(1.0, "Simulation: variation of a trip's start (minutes)", most=60)
    days_a_year: float = number(250.0, "Weekdays of service in a year", 1, 366)
    distance_unit: str = field(default="km", metadata={"meaning": "Distances", "choices": ("km", "mi")})
    vehicles: tuple[Vehicle, ...] = ()
    rail: Rail | None = None
    terminals: tuple[Terminal, ...] = ()
    service_plans: tuple[ServicePlan, ...] = ()

    def __post_init__(self) -> None:
        check_numbers(self)
        if self.distance_unit not in ("km", "mi"):
            raise InputError(
                f'The policy\'s distance_unit cannot be {self.distance_unit!r}. Give "km" or "mi".', "policy"
            )
        if self.headways is not None:
            object.__setattr__(self, "headways", _headways(self.headways))
        if self.max_headway_minutes and self.max_headway_minutes < (shortest := (self.headways or HEADWAYS)[0]):
            raise InputError(
                f"The policy's max_headway_minutes, {self.max_headway_minutes:g}, is below its shortest headway, "
                f"{shortest:g}. Raise it, or list shorter headways.",
                "policy",
            )
        for key, kind in (("vehicles", Vehicle), ("terminals", Terminal), ("service_plans", ServicePlan)):
            object.__setattr__(self, key, _named(key, kind, getattr(self, key)))

    def distance(self, metres: float) -> float:
        """Metres in the policy's unit."""
        return metres / (1609.344 if self.distance_unit == "mi" else 1000.0)


def _headways(given: Any) -> tuple[float, ...]:
    values = list(given) if hasattr(given, "__iter__") else []
    if not 0 < len(values) <= 120 or not all(_is_number(value) and 0.1 <= value <= 1440 for value in values):
        raise InputError(
            f"The policy's headways cannot be {given!r}. "
            "List up to 120 headways, each from 0.1 to 1,440 minutes, such as [5, 7.5, 10].",
            "policy",
        )
    return tuple(sorted({float(value) for value in values}))


def _named(key: str, kind: type, given: Any) -> tuple[Any, ...]:
    """A list of records with names of their own, each given as itself or as a mapping of its fields."""
    try:
        records: tuple[Any, ...] = tuple(item if isinstance(item, kind) else kind(**item) for item in given)
    except TypeError:
        keys = ", ".join(item.name for item in fields(kind))
        raise InputError(f"The policy's {key} must be a list of tables with these keys: {keys}.", "policy") from None
    names = [record.name for record in records]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f'Two of the policy\'s {key} are named "{name}". Give each a name of its own.', "policy")
    return records
