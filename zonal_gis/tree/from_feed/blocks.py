"""The agency's own count of its buses and their layover, from the feed's blocks."""

import math
from collections.abc import Sequence

from ...model.feed import BlockTrip
from ...model.period import Period
from ...model.schedule import Blocks

LAYOVER_MINUTES = 45.0
"""A bus that stands this long after a trip is out of service."""
OVERLAP_MINUTES = 2.0
"""A block's next trip may seem to start this long before the last one ends, through rounding."""
SOUND_SHARE = 0.8
"""Blocks are counted only if this share of the period's trips are in one that a single bus could run."""


def count_blocks(trips: Sequence[BlockTrip], period: Period) -> Blocks | None:
    """The most buses that are out at once in a period, and their layover. A trip with no block has a bus of its own.

    None where too few trips have blocks, where the trips of a block overlap, or where no block has a second trip.
    """
    own = [trip for trip in trips if period.start <= trip.start < period.end]
    sound = [trip for trip in own if trip.block and trip.next_start >= trip.end - OVERLAP_MINUTES]
    run_minutes = sum(trip.end - trip.start for trip in sound)
    if not run_minutes or len(sound) < SOUND_SHARE * len(own) or all(math.isinf(trip.next_start) for trip in trips):
        return None
    spells = [(trip.block or number, trip.start, _off_duty(trip)) for number, trip in enumerate(trips)]
    moments = {period.start, *(trip.start for trip in own)}
    buses = max(len({bus for bus, start, end in spells if start <= moment < end - 1e-6}) for moment in moments)
    return Blocks(buses, sum(max(_off_duty(trip) - trip.end, 0) for trip in sound) / run_minutes)


def _off_duty(trip: BlockTrip) -> float:
    """When the bus is done with a trip and with its layover."""
    return trip.next_start if 0 < trip.next_start - trip.end < LAYOVER_MINUTES - 1e-6 else trip.end
