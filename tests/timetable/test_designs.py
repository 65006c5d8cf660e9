"""A design's trips and blocks."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest

from zonal_gis.model.period import Period
from zonal_gis.model.places import Direction
from zonal_gis.timetable import timetable_of

from ..solve import brute
from . import studies


def downtown_times(timetable, direction):
    trips = [trip for trip in timetable.trips if trip.pass_.direction is direction and not trip.pass_.deadheads]
    return np.sort([trip.end if direction is Direction.IN else trip.start for trip in trips])


def check_blocks(solution, timetable):
    """Each bus goes in and out in turn, and has its layover once a round trip."""
    blocks = defaultdict(list)
    for trip in timetable.trips:
        blocks[trip.block].append(trip)
    assert len(blocks) == solution.buses
    for trips in blocks.values():
        for before, trip in pairwise(trips):
            assert trip.origin == before.destination and trip.route is before.route
            assert trip.start >= before.end - 1e-6
        for before, trip in zip(trips, trips[2:], strict=False):
            assert trip.start - before.start >= trip.route.cycle_minutes - 1e-6


def fork(outer_minutes, **policy):
    """Branches from stops 2 and 3 meet at 1. Most riders are on the trunk."""
    links = [(0, 0), (10, 10), (5, 5), (outer_minutes, outer_minutes)]
    trips = {(direction, stop, 0): 100 if stop == 1 else 10 for stop in (1, 2, 3) for direction in Direction}
    case = brute.Case([-1, 0, 1, 1], links, [(None, None)] * 4, [True] * 4, trips, brute.Policy(**policy), brute.IN)
    return studies.of_case(case, "conventional")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_every_strategy_has_a_block_for_each_bus(seed):
    findings = studies.of_case(brute.random_case(seed, stops=6, express_saving_minutes=0))
    for solution in filter(None, findings.solutions.values()):
        check_blocks(solution, timetable_of(findings, solution))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_timed_routes_keep_their_offsets_and_their_buses(seed):
    findings = studies.random_timed(seed)
    timetable = timetable_of(findings, findings.plan)
    check_blocks(findings.plan, timetable)
    for trip in timetable.trips:
        direction, headway = trip.pass_.direction, trip.route.headway_minutes
        if (offset := trip.route.offsets[direction]) is not None:
            headways = ((trip.end if direction is Direction.IN else trip.start) - 7 * 60 - offset) / headway
            assert headways == pytest.approx(round(headways))


@pytest.mark.parametrize("outer_minutes", [5, 6, 8, 11, 13])
def test_routes_on_one_trunk_are_evenly_spaced_both_ways(outer_minutes):
    findings = studies.with_plan(fork(outer_minutes, layover_minutes=5, **studies.STILL), (2, 12), (3, 12))
    timetable = timetable_of(findings, findings.plan)
    check_blocks(findings.plan, timetable)
    for direction in Direction:
        assert np.diff(downtown_times(timetable, direction))[2:-2] == pytest.approx(6, abs=0.11)


def test_staggering_takes_no_layover_that_a_bus_needs():
    """Each bus has only its share, so their stands are 3 and 4.5 minutes, and only one direction can be even."""
    findings = fork(12.5, layover_share=0.2, layover_minutes=0, **studies.STILL)
    findings = studies.with_plan(findings, (2, 18), (3, 18))
    timetable = timetable_of(findings, findings.plan)
    for trip in timetable.trips:
        later = [other.start for other in timetable.trips if other.block == trip.block and other.start > trip.start]
        assert not later or min(later) - trip.end == pytest.approx(0.2 * trip.pass_.minutes)
    for direction in Direction:
        assert np.diff(downtown_times(timetable, direction))[2:-2] == pytest.approx(9, abs=1.6)


def test_other_hours_and_a_shift_keep_the_pattern():
    findings = studies.random_timed(1)
    own = timetable_of(findings, findings.plan)
    wider = timetable_of(findings, findings.plan, period=Period(300, 700), shift_minutes=1.5)
    check_blocks(findings.plan, wider)
    shifted = {(id(trip.pass_), round(trip.start - 1.5, 6)) for trip in wider.trips}
    assert {(id(trip.pass_), round(trip.start, 6)) for trip in own.trips} < shifted
