"""The blocks against a brute force, which tries every bus for every trip."""

from itertools import pairwise

import numpy as np
import pytest

from zonal_gis.day.chains import Work, fewest_buses


def brute(work):
    """The fewest buses and their least deadhead. A bus pays each layover as early as it can, and carries the rest."""
    best = (len(work) + 1, 0.0)

    def give(trip, buses, deadhead):
        nonlocal best
        if (len(buses), deadhead) >= best:
            return
        if trip == len(work):
            best = len(buses), deadhead
            return
        for number, (last, debt) in enumerate(buses):
            spare = work.starts[trip] - work.ends[last] - work.deadheads[last, trip] - debt
            if spare >= -1e-9:
                bus = trip, max(work.layovers[trip] - spare, 0)
                give(trip + 1, [*buses[:number], bus, *buses[number + 1 :]], deadhead + work.deadheads[last, trip])
        give(trip + 1, [*buses, (trip, 0)], deadhead)

    give(0, [], 0.0)
    return best


def random_work(seed):
    """Trips between downtown and two termini."""
    chance, minutes = np.random.default_rng(seed), np.array([0, 12, 20])
    size = chance.integers(1, 12)
    starts, termini = np.sort(chance.integers(0, 130, size)).astype(float), chance.integers(1, 3, size)
    inbound, runs = chance.random(size) < 0.5, minutes[termini] + chance.integers(0, 4, size)
    origins, destinations = np.where(inbound, termini, 0), np.where(inbound, 0, termini)
    return Work(starts, starts + runs, 0.2 * runs + 1, 0.8 * abs(minutes[destinations][:, None] - minutes[origins]))


def check_layovers(work, chains):
    for bus in range(chains.buses):
        trips, debt = np.flatnonzero(chains.blocks() == bus), 0.0
        for last, trip in pairwise(trips):
            spare = work.starts[trip] - work.ends[last] - work.deadheads[last, trip] - debt
            assert spare >= -1e-4
            debt = max(work.layovers[trip] - spare, 0)


@pytest.mark.slow
def test_the_buses_and_the_deadhead_are_the_least():
    for seed in range(150):
        work = random_work(seed)
        chains = fewest_buses(work)
        check_layovers(work, chains)
        assert (chains.buses, work.deadheads[chains.links].sum()) == pytest.approx(brute(work)), seed


@pytest.mark.parametrize("turn", [0, 1.5, 4, 6])
def test_a_round_trips_layover_may_fall_at_either_end(turn):
    """Two passes of 22 minutes and a layover of 6 just fill five buses at 10 minutes, however long the turn."""
    inbound = 10.0 * np.arange(20)
    starts, outbound = np.concatenate([inbound, inbound + 22 + turn]), np.arange(40) >= 20
    order = np.argsort(starts)
    starts, outbound = starts[order], outbound[order]
    deadheads = 18.0 * (outbound[:, None] == outbound)
    assert fewest_buses(Work(starts, starts + 22, np.full(40, 3.0), deadheads)).buses == 5
    assert fewest_buses(Work(starts, starts + 22, np.full(40, 4.5), deadheads)).buses == 6
