"""The one rule by which any timetable is given its buses, and by which those buses and their hours are counted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model.corridor import Corridor
from ..model.places import DOWNTOWN, Floats, Ints
from ..model.policy import Policy
from ..timetable.deadheads import deadhead_minutes
from .chains import OUT_OF_SERVICE_MINUTES, Work, fewest_buses

_NO_WAY_MINUTES = 1e4


@dataclass(frozen=True, eq=False)
class Journey:
    """What one bus must run without a break. Its times are minutes of the service day, and its ends are places."""

    start: float
    end: float
    origin: int
    destination: int
    corridor: Corridor
    """It gives the time of a deadhead that follows."""
    round_trips: float = 0.5
    """The share of a round trip's fixed layover that it owes."""
    spur_minutes: tuple[float, float] = (0.0, 0.0)
    """How far off the corridor it begins and ends."""
    vehicle: str | None = None
    """Journeys of different vehicle types share no bus."""


@dataclass(frozen=True, eq=False)
class Blocking:
    """The buses of some journeys. Each array has a row for each journey, in the order in which they were given."""

    buses: Ints
    """Numbered from 0, in the order in which they come out."""
    deadhead_minutes: Floats
    """To the start of the bus's next journey."""
    layover_minutes: Floats
    """What the journey and that deadhead owe."""
    in_service: Floats
    """From when and until when it holds its bus. That is until the next journey, unless the bus goes in."""


def block(journeys: Sequence[Journey], policy: Policy) -> Blocking:
    """Run one or more journeys with the fewest buses, and among those with the least deadhead.

    A journey or a deadhead owes the policy's share of its run time, and its share of a round trip's fixed layover.
    The bus may stand for that before a journey or after it, so a design needs no more than its own buses.
    """
    order = np.argsort([journey.start for journey in journeys], kind="stable")
    journeys = [journeys[number] for number in order]
    starts, ends, round_trips = np.array([(journey.start, journey.end, journey.round_trips) for journey in journeys]).T
    layovers = policy.layover_share * (ends - starts) + policy.layover_minutes * round_trips
    empty = _deadheads(journeys)
    downtown = np.array([(journey.origin == DOWNTOWN, journey.destination == DOWNTOWN) for journey in journeys])
    owed = policy.layover_share * empty + policy.layover_minutes / 2 * (downtown[:, 1, None] != downtown[:, 0])
    chains = fewest_buses(Work(starts, ends, layovers, empty + owed))

    joined, following = chains.links
    deadheads, after = np.zeros(len(journeys)), chains.after()
    deadheads[joined] = empty[joined, following]
    held = np.column_stack([starts - (layovers - after), ends + after])
    stays_out = chains.work.stands[joined, following] < OUT_OF_SERVICE_MINUTES
    moved = held[joined, 1] + chains.work.deadheads[joined, following]
    held[joined, 1] = np.where(stays_out, held[following, 0], moved)
    layovers = layovers + np.bincount(joined, owed[joined, following], len(journeys))
    given = np.argsort(order)
    return Blocking(chains.blocks()[given], deadheads[given], layovers[given], held[given])


def _deadheads(journeys: Sequence[Journey]) -> Floats:
    """``[journey, next journey]``: the minutes from the end of one to the start of the other."""
    origins, columns = np.unique([journey.origin for journey in journeys], return_inverse=True)
    rows = {
        (corridor, place): np.array([deadhead_minutes(corridor, place, origin) for origin in origins.tolist()])[columns]
        for corridor, place in {(journey.corridor, journey.destination) for journey in journeys}
    }
    minutes = np.array([rows[journey.corridor, journey.destination] for journey in journeys])
    spurs = np.array([journey.spur_minutes for journey in journeys])
    minutes += np.where(minutes > 0, spurs[:, 1, None] + spurs[:, 0], 0.0)
    vehicles = np.array([journey.vehicle or "" for journey in journeys])
    return np.where(vehicles[:, None] == vehicles, minutes, _NO_WAY_MINUTES)
