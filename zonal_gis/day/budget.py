"""A day's timetable, counted in buses and hours."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..model.corridor import Corridor
from ..model.day import Budget, Outlay
from ..model.findings import Findings
from ..model.period import Period
from ..model.places import DOWNTOWN
from ..model.policy import Policy
from ..model.schedule import Call
from ..model.solution import Solution
from ..model.timetable import KeptTrip, Timetable
from ..strategies import TODAY
from .blocks import Journey, block
from .joining import join


def budget_of(
    whole: Corridor,
    roads: Sequence[tuple[Period, Corridor]],
    running: Sequence[tuple[Findings, Solution]],
    policy: Policy,
) -> Budget:
    """Join what the periods run into one timetable, give it its buses, and count them.

    Parameters
    ----------
    whole
        With all the day's trips.
    roads
        For each period, the corridor that times a deadhead after one of today's trips. At other hours `whole` does.
    running
        Each period that has a study, with what runs in it.
    policy
        For the layover and the cost.
    """
    assert whole.schedule
    designs = [(findings, solution) for findings, solution in running if solution.strategy != TODAY]
    timetable = join(whole.schedule, designs)
    corridors = {id(route): findings.corridor for findings, solution in designs for route in solution.routes}
    journeys = [
        Journey(
            trip.start, trip.end, trip.origin, trip.destination, corridors[id(trip.route)], vehicle=trip.route.vehicle
        )
        for trip in timetable.trips
    ]
    vehicles = Counter(journey.vehicle for journey in journeys)
    commonest = max(vehicles, key=vehicles.__getitem__, default=None)
    for trip in timetable.kept:
        road = next((corridor for period, corridor in roads if period.start <= trip.start < period.end), whole)
        journeys.append(_journey(trip, road, commonest))
    blocking = block(journeys, policy)

    runs = np.array([journey.end - journey.start for journey in journeys])
    rates = [trip.route.bus_hour_cost for trip in timetable.trips] + [policy.bus_hour_cost] * len(timetable.kept)
    return Budget(
        _with_blocks(timetable, blocking.buses.tolist()),
        peak_buses=int(blocking.buses.max()) + 1,
        run_hours=float(runs.sum()) / 60,
        deadhead_hours=float(blocking.deadhead_minutes.sum()) / 60,
        layover_hours=float(blocking.layover_minutes.sum()) / 60,
        cost=float((runs + blocking.deadhead_minutes + blocking.layover_minutes) @ rates) / 60,
        modelled=sum((Outlay.of(findings, solution) for findings, solution in running), Outlay()),
        spells=blocking.in_service,
        spell_buses=blocking.buses,
    )


def round_trips(trip: KeptTrip) -> float:
    """A trip that comes back to where it began owes a whole round trip's layover, and any other half."""
    return 1.0 if trip.origin == trip.destination and len(trip.pattern.legs) > 1 else 0.5


def _journey(trip: KeptTrip, corridor: Corridor, vehicle: str | None) -> Journey:
    calls = trip.pattern.calls
    spurs = _spur_minutes(calls), _spur_minutes(calls[::-1])
    return Journey(trip.start, trip.end, trip.origin, trip.destination, corridor, round_trips(trip), spurs, vehicle)


def _spur_minutes(calls: Sequence[Call]) -> float:
    """The time from the first of some calls to the last at the same place, where the trip joins the corridor."""
    joins = next((number for number, call in enumerate(calls) if call.place != calls[0].place), len(calls)) - 1
    return 0.0 if calls[0].place == DOWNTOWN else abs(calls[joins].minutes - calls[0].minutes)


def _with_blocks(timetable: Timetable, buses: list[int]) -> Timetable:
    """`buses` has a number for each designed trip, and then for each kept one."""
    names = iter(f"bus-{bus + 1}" for bus in buses)
    trips = tuple(replace(trip, block=next(names)) for trip in timetable.trips)
    return Timetable(timetable.period, trips, tuple(replace(trip, block=next(names)) for trip in timetable.kept))
