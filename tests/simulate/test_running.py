"""The days that are run all at once, against the same days run one call at a time in plain loops."""

import heapq
from collections import defaultdict

import numpy as np
import pytest

from zonal_gis.model.policy import Vehicle
from zonal_gis.simulate.measuring import measure
from zonal_gis.simulate.riders import draw_riders
from zonal_gis.simulate.rides import rides_of
from zonal_gis.simulate.roster import roster_of
from zonal_gis.simulate.running import Calls, run_days, variations

from ..solve import brute
from ..timetable import studies

ROUGH = {"crush_factor": 1, "run_time_variation": 0.25, "dispatch_variation_minutes": 2}


def laid_out(findings, solution, days):
    riders = draw_riders(findings, days)
    roster = roster_of(findings, solution, riders.window)
    calls = Calls(findings.corridor, findings.policy, roster)
    rides = rides_of(findings.corridor, roster, riders, by_rail=False)
    return roster, calls, rides, riders.window, *variations(findings.policy, days, len(calls.trips))


def plain_day(findings, roster, calls, rides, window, day, pace, delay):
    """Each trip's arrival, load and refusals at each visit."""
    policy, numbers = findings.policy, {trip: number for number, trip in enumerate(calls.trips)}
    series = {trip: number for number, each in enumerate(roster.series) for trip in each.trips}
    waiting, events, found = defaultdict(list), [], {}
    for ride in np.flatnonzero(rides.day == day):
        waiting[rides.stop[ride]].append((window.opens.flat[rides.stop[ride]] + rides.minutes[ride], rides.flow[ride]))

    def start(trips, back):
        if trips:
            number = numbers[trips[0]]
            time = max(trips[0].start + delay[number], back) + trips[0].pass_.visits[0].arrival_minutes * pace[number]
            heapq.heappush(events, (time, number, 0, trips, []))

    for trips in roster.blocks:
        start(trips, -np.inf)
    while events:
        time, number, at, trips, aboard = heapq.heappop(events)
        trip, visits = trips[0], trips[0].pass_.visits
        queue = waiting[trip.pass_.direction * len(findings.corridor) + visits[at].place]
        staying = [end for end in aboard if end != at]
        wanting = [rider for rider in queue if rider[0] <= time and rides.alighting[series[trip], rider[1]] >= 0]
        ons, offs = wanting[: int(trip.route.capacity) - len(staying)], len(aboard) - len(staying)
        for rider in ons:
            queue.remove(rider)
            staying.append(rides.alighting[series[trip], rider[1]])
        found[number, at] = time, len(staying), len(wanting) - len(ons)
        if ons or offs:
            boarding = 4 if trip.route.vehicle == "long" else policy.boarding_seconds
            braking = policy.cruise_kmh / 3.6 * (1 / policy.acceleration + 1 / policy.deceleration) / 2
            time += (boarding * len(ons) + policy.alighting_seconds * offs + braking + policy.door_seconds) / 60
        if at + 1 < len(visits):
            time += (visits[at + 1].arrival_minutes - visits[at].departure_minutes) * pace[number]
            heapq.heappush(events, (time, number, at + 1, trips, staying))
        else:
            start(trips[1:], time + (trip.pass_.minutes - visits[at].departure_minutes) * pace[number])
    return np.array([found[key] for key in sorted(found)]).T


def check(findings, solution):
    roster, calls, rides, window, pace, delay = laid_out(findings, solution, 2)
    days = run_days(calls, rides, window, pace, delay, step_minutes=0)
    assert days.left_behind.any()
    for day in range(2):
        arrivals, loads, refused = plain_day(findings, roster, calls, rides, window, day, pace[day], delay[day])
        assert days.arrivals[day] == pytest.approx(arrivals)
        assert (days.loads[day] == loads).all() and (days.left_behind[day] == refused).all()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_overlapping_routes_that_fill_and_overtake(seed):
    findings = studies.random_timed(seed, riders=200, capacity=40, headways=(1, 4), **ROUGH)
    check(findings, findings.plan)


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["zonal-deadhead", "express-local"])
def test_zones_and_vehicle_types(strategy):
    vehicles = [Vehicle(name="short", capacity=30), Vehicle(name="long", capacity=60, boarding_seconds=4)]
    case = brute.random_case(1, stops=6, riders=150, vehicles=vehicles, express_saving_minutes=0, **ROUGH)
    findings = studies.of_case(case, strategy)
    assert "long" in {route.vehicle for route in findings.solutions[strategy].routes}
    check(findings, findings.solutions[strategy])


@pytest.mark.slow
def test_taking_many_calls_in_a_step_changes_less_than_the_margins():
    findings = studies.line(stops=20, minutes=0.4, riders=40, headways=(3,), **ROUGH)
    roster, calls, rides, window, pace, delay = laid_out(findings, findings.conventional, 60)
    exact, stepped = (
        measure(roster, calls, rides, window, run_days(calls, rides, window, pace, delay, **step))
        for step in ({"step_minutes": 0}, {})
    )
    for name, margin in vars(exact.margins).items():
        assert getattr(stepped, name) == pytest.approx(getattr(exact, name), abs=margin), name
