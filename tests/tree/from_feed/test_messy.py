"""A seeded family of messy networks: each gives a sound corridor, or the project's own error."""

import random
from collections import Counter

import pytest

from zonal_gis.errors import InputError

from .invariants import built
from .networks import feed_schedule, pattern, stop, street

pytestmark = pytest.mark.slow


def _walk(chance, start, steps):
    corners = [start]
    for _ in range(steps):
        east, north = chance.choice([(1, 0), (1, 0), (0, 1), (0, -1), (1, 1), (-1, 0)])
        metres = chance.choice([400, 800, 1600])
        corners.append((corners[-1][0] + east * metres, corners[-1][1] + north * metres))
    return corners


def _variant(chance, corners):
    """A pattern's stops, with some of the things that real ones do."""
    out, back = street(*corners, side=chance.choice(["o", "o", ""])), street(*corners)[::-1]
    other_side = street(*_walk(chance, (0, 0), 3))
    stops = list(chance.choice([out, back, out, back, out + back[1:], back + out[1:], back + other_side[1:]]))
    for _ in range(chance.randrange(3)):
        first, last = sorted(chance.choices(range(len(stops) + 1), k=2))
        stray = stop(chance.randrange(-500, 4000), chance.randrange(-1500, 1500))
        changed = chance.choice(
            [
                stops[first:],
                stops[:last],
                stops[:first] + stops[last:],
                stops[:last] + stops[first:],
                [*stops[:first], stray, *stops[first:]],
            ]
        )
        stops = changed if len(changed) > 1 else stops
    return stops


def messy(seed):
    chance = random.Random(seed)
    trunk = _walk(chance, (0, 0), chance.randint(1, 4))
    patterns = []
    for route in "123"[: chance.randint(1, 3)]:
        shared = trunk[: chance.randint(1, len(trunk))]
        corners = shared[:-1] + _walk(chance, shared[-1], chance.randint(1, 4))
        for _ in range(chance.randint(1, 4)):
            patterns.append(pattern(_variant(chance, corners), route, chance.choice([1, 2, 6, 12])))
    options = {
        "downtown": chance.choice([None, None, chance.choice(patterns[0].stops).id]),
        "downtown_radius": chance.choice([600, 600, 0, 1500]),
    }
    return feed_schedule(*patterns), options


def test_messy_networks_give_sound_corridors_or_a_reason():
    outcomes = Counter()
    for seed in range(250):
        network, options = messy(seed)
        try:
            outcomes["branched" if built(network, **options).junctions else "plain"] += 1
        except InputError:
            outcomes["refused"] += 1
    assert outcomes["branched"] > 30
    assert outcomes["refused"] < 50
