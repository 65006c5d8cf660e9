"""Made-up riders, for a planner who has no counts."""

import numpy as np

from ..errors import InputError
from ..messages import Remedy
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.period import DAY_MINUTES
from ..model.places import Direction, Floats
from ..model.policy import Policy
from ..model.schedule import Leg
from .stops.sequences import sequences_of

_DOWNTOWN_SHARE = 0.6
"""Of the riders whose outer end is a stop, those whose other end is the leg's inner end."""

_OUTERMOST_WEIGHT = 0.5
"""The riders of a leg's outermost stop, as a share of its innermost stop's."""

_LIGHT_SHARE = 0.3
"""The light direction's fullest load, as a share of the peak direction's."""

_HEADWAY_MINUTES = 10.0
"""Today's service on each branch, where there is no feed to give it."""


def assume_demand(corridor: Corridor, *, policy: Policy | None = None) -> Demand:
    """Make up riders that fill today's buses, for a first look at a corridor that has no counts.

    Riders thin out away from downtown, and most travel to or from it. The fullest bus in the peak direction
    carries the policy's ``assumed_load_share`` of its ``capacity``. Every result then says that the riders are assumed.

    Parameters
    ----------
    corridor
        With a feed, the riders fill its trips. With none, they fill a bus every 10 minutes from each extreme.
    policy
        The capacity and the share of it to fill; by default, those of ``Policy()``.

    Returns
    -------
    Demand
        Its ``assumed`` is true, and its note says what was assumed.
    """
    policy = policy or Policy()
    schedule = corridor.schedule
    after_noon = schedule is not None and (schedule.period.start + schedule.period.end) / 2 % DAY_MINUTES > 12 * 60
    riders = np.array([_one_to_a_bus(corridor, direction) for direction in Direction])
    peak = Direction.OUT if after_noon else Direction.IN
    if not riders[peak].any():
        peak = peak.opposite
    full = policy.assumed_load_share * policy.capacity
    riders *= full
    riders[peak.opposite] *= _LIGHT_SHARE
    if not riders.any():
        raise InputError(
            f"No trip of {corridor.name} takes riders between two of its stops, so none can be assumed. "
            + ("Try a smaller " + Remedy("downtown_radius") + ", or another period."),
            "assume_demand",
        )
    buses = "today's buses" if schedule else f"a bus every {_HEADWAY_MINUTES:g} minutes from each end"
    note = (
        f"The riders are assumed, not counted: {riders.sum():,.0f} an hour, enough to fill {buses} to "
        f"{full:,.3g} riders ({policy.assumed_load_share:.0%} of capacity) {peak.word}. They thin out away from "
        f"downtown, and {_DOWNTOWN_SHARE:.0%} travel to or from it. Get counts before acting on the result."
    )
    ids = tuple(place.id for place in corridor.places)
    return Demand(riders, ids, float(riders.sum()), assumed=True, notes=(note,), inputs={"assume_demand": True})


def _one_to_a_bus(corridor: Corridor, direction: Direction) -> Floats:
    """``riders[outer, inner]`` an hour that put one rider on the fullest bus, when each takes the first that serves."""
    schedule = corridor.schedule
    legs = [
        (*_shape(leg), sequence.trips / schedule.period.hours if schedule else 60 / _HEADWAY_MINUTES)
        for sequence in sequences_of(corridor)
        for leg in sequence.legs
        if leg.direction is direction
    ]
    riders, buses = np.zeros((2, len(corridor), len(corridor)))
    for places, shape, trips_per_hour in legs:
        riders[np.ix_(places, places)] += shape * trips_per_hour
        buses[np.ix_(places, places)] += (shape > 0) * trips_per_hour
    each = riders / np.where(buses > 0, buses, 1)
    fullest = max((_fullest(each[np.ix_(places, places)] * (shape > 0)) for places, shape, _ in legs), default=0)
    return riders / (fullest or 1)


def _fullest(riders: Floats) -> float:
    """The greatest load along one path, whose places are listed from the outermost."""
    return float(np.cumsum(riders.sum(axis=1) - riders.sum(axis=0)).max())


def _shape(leg: Leg) -> tuple[list[int], Floats]:
    """A leg's places from the outermost, and ``riders[outer, inner]`` among them for a fullest load of one rider."""
    places = sorted({call.place for call in leg.calls}, reverse=True)
    boards = np.isin(places, [call.place for call in leg.calls if call.boards])
    alights = np.isin(places, [call.place for call in leg.calls if call.alights])
    outer, inner = (boards, alights) if leg.direction is Direction.IN else (alights, boards)
    possible = np.triu(np.outer(outer, inner), 1).astype(float)
    if not possible.any():
        return places, possible
    end = np.flatnonzero(inner)[-1]
    on_the_way = possible[:, :end].sum(axis=1, keepdims=True)
    riders = possible * (1 - _DOWNTOWN_SHARE) / np.maximum(on_the_way, 1)
    riders[:, end] = possible[:, end] * np.where(on_the_way[:, 0] > 0, _DOWNTOWN_SHARE, 1.0)
    riders[:-1] *= np.linspace(_OUTERMOST_WEIGHT, 1, len(places) - 1)[:, None]
    return places, riders / _fullest(riders)
