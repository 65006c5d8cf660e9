"""The simulated days, all run at once: in each step, every bus that is about due makes its next call."""

import math
import sys
from dataclasses import dataclass

import numpy as np

from ..model.corridor import Corridor
from ..model.places import Flags, Floats, Ints
from ..model.policy import Policy
from ..model.solution import Route
from ..model.timetable import Trip
from ..timetable import deadhead_minutes
from .queues import Queues
from .riders import SEED, Window
from .rides import Rides
from .roster import Roster

STEP_MINUTES = 1.0
"""A step takes the calls that are due within this time of a day's next one. A bus is served out of turn only if, within
it, another comes from two stops back and passes it. With 0, every call is made in its exact order."""


class Calls:
    """Every visit of every trip, block after block, as arrays."""

    def __init__(self, corridor: Corridor, policy: Policy, roster: Roster) -> None:
        blocks = roster.blocks
        self.trips = [trip for block in blocks for trip in block]
        self.before: list[Trip | None] = [trip for block in blocks for trip in (None, *block[:-1])]
        """For each trip, the one that its bus makes before it."""
        numbers = {trip: number for number, series in enumerate(roster.series) for trip in series.trips}
        tables = [_call_table(corridor, policy, series.trips[0]) for series in roster.series]
        counts = [len(trip.pass_.visits) for trip in self.trips]
        self.firsts = np.cumsum([0, *counts[:-1]])
        """Each trip's first call."""
        self.trip = np.repeat(np.arange(len(counts)), counts)
        self.visit = np.arange(len(self.trip)) - self.firsts[self.trip]
        self.series = np.array([numbers[trip] for trip in self.trips])[self.trip]
        columns = np.concatenate([tables[numbers[trip]] for trip in self.trips]).T.copy()
        self.stop, self.room = columns[:2].astype(np.intp)
        self.onward_minutes, self.boarding_minutes, self.alighting_minutes, self.stopping_minutes = columns[2:]
        self.lead_minutes = np.array([trip.pass_.visits[0].arrival_minutes for trip in self.trips])
        """For each trip, the moving time before its first call."""
        self.between_minutes = np.array(
            [_between(corridor, before, trip) for before, trip in zip(self.before, self.trips, strict=True)]
        )
        """For each trip, its bus's time from the end of the trip before; infinite for a bus's first."""


def _call_table(corridor: Corridor, policy: Policy, trip: Trip) -> Floats:
    """For each visit: its stop, the most riders aboard, the moving time on from it, and the three rates of dwell."""
    pass_, route = trip.pass_, trip.route
    braking_seconds = sum(policy.cruise_kmh / 3.6 / rate / 2 for rate in (policy.acceleration, policy.deceleration))
    boarding, alighting, doors = (_rate(policy, route, f"{name}_seconds") for name in ("boarding", "alighting", "door"))
    room = math.ceil(policy.crush_factor * route.capacity - 1e-9)
    reaches = [*(visit.arrival_minutes for visit in pass_.visits[1:]), pass_.minutes]
    rates = boarding / 60, alighting / 60, (braking_seconds + doors) / 60
    return np.array(
        [
            (pass_.direction * len(corridor) + visit.place, room, max(reached - visit.departure_minutes, 0), *rates)
            for visit, reached in zip(pass_.visits, reaches, strict=True)
        ]
    )


def _rate(policy: Policy, route: Route, name: str) -> float:
    """The route's vehicle's own, or else the policy's."""
    own = next((getattr(vehicle, name) for vehicle in policy.vehicles if vehicle.name == route.vehicle), None)
    return float(getattr(policy, name) if own is None else own)


def _between(corridor: Corridor, before: Trip | None, trip: Trip) -> float:
    """A deadhead that the timetable does not list takes no longer than the timetable leaves for it."""
    if before is None:
        return math.inf
    return min(deadhead_minutes(corridor, before.destination, trip.origin), max(trip.start - before.end, 0))


@dataclass(frozen=True, eq=False)
class Days:
    """What happened. Times are minutes of the service day."""

    starts: Floats
    """``[day, trip]``."""
    arrivals: Floats
    """``[day, call]``, as are the next three."""
    departures: Floats
    loads: Ints
    left_behind: Ints
    boarded: Ints
    """For each ride, the call at which it began, as an index of the flattened ``[day, call]``; -1 if it never did."""
    alighted: Ints
    passed: Flags
    """For each ride, whether a bus had no room for it."""


def variations(policy: Policy, days: int, trips: int) -> tuple[Floats, Floats]:
    """``[day, trip]``: each trip's moving time as a multiple of the mean, and how late it is sent out."""
    pace, delay = np.random.default_rng(SEED + 1).standard_normal((2, days, trips))
    spread = math.sqrt(math.log1p(policy.run_time_variation**2))
    return np.exp(spread * pace - spread**2 / 2), policy.dispatch_variation_minutes * delay


def run_days(
    calls: Calls, rides: Rides, window: Window, pace: Floats, delay: Floats, step_minutes: float = STEP_MINUTES
) -> Days:
    """Run the buses until each has made its last call. `pace` and `delay` are as `variations` gives them."""
    days, size = len(pace), len(calls.trip)
    leads = calls.lead_minutes * pace
    sent_out = [trip.start for trip in calls.trips] + delay + leads
    # For each call of each day: the bus's moving time to its next call, and the time before which it will not make it.
    onward: Floats = calls.onward_minutes * pace.take(calls.trip, axis=1)
    not_before: Floats = np.full((days, size), -np.inf)
    onward[:, calls.firsts - 1] += calls.between_minutes + leads
    not_before[:, calls.firsts - 1] = sent_out
    onward, not_before, next_stop = onward.ravel(), not_before.ravel(), np.roll(calls.stop, -1)

    # Each bus of each day has its next call, the time at which it is due there, and its load.
    first_trips = np.flatnonzero(np.isinf(calls.between_minutes))
    due, next_call = sent_out[:, first_trips].ravel(), np.tile(calls.firsts[first_trips], days)
    bus_day, load = np.repeat(np.arange(days), len(first_trips)), np.zeros(len(due), np.intp)
    arrivals, departures = np.zeros((2, days * size))
    offs, loads, left_behind = np.zeros((3, days * size), np.intp)
    queues, alighted = Queues(rides, window, days), np.full(len(rides.day), -1)
    while True:
        by_day = due.reshape(days, -1)
        horizon = np.minimum(by_day.min(axis=1) + step_minutes, sys.float_info.max)
        bus = np.flatnonzero(by_day <= horizon[:, None])
        if not len(bus):
            break
        day, call, time = bus_day[bus], next_call[bus], due[bus]
        at = day * size + call
        first = queues.first_to_come(day, calls.stop[call], time, next_stop[call], time + onward[at])
        bus, day, call, time, at = bus[first], day[first], call[first], time[first], at[first]
        leaving = offs[at]
        staying = load[bus] - leaving
        ride, taken_by, visit, refused_by = queues.board(
            at, day, calls.stop[call], time, calls.series[call], calls.room[call] - staying
        )
        alighted[ride] = ends = (at - calls.visit[call])[taken_by] + visit
        np.add.at(offs, ends, 1)
        np.add.at(left_behind, at[refused_by], 1)
        ons = np.bincount(taken_by, minlength=len(bus))
        leaves = time + calls.boarding_minutes[call] * ons + calls.alighting_minutes[call] * leaving
        leaves += calls.stopping_minutes[call] * (ons + leaving > 0)
        arrivals[at], departures[at] = time, leaves
        loads[at] = load[bus] = staying + ons
        due[bus] = np.maximum(leaves + onward[at], not_before[at])
        next_call[bus] = call + 1

    return Days(
        arrivals.reshape(days, size)[:, calls.firsts] - leads,
        arrivals.reshape(days, size),
        departures.reshape(days, size),
        loads.reshape(days, size),
        left_behind.reshape(days, size),
        queues.boarded,
        alighted,
        queues.passed,
    )
