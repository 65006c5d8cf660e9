"""Which bus runs which trip: the fewest buses, then the least deadhead, then the least standing.

Each trip owes a layover, which its bus may take before the trip, after it, or partly each. So a round trip's layover
may fall at either end. Once it is settled how much follows each trip, the best blocks are an assignment problem, which
scipy solves exactly. Once the blocks are settled, the room for each layover follows. The two steps are taken in turn.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..model.places import Floats, Ints

OUT_OF_SERVICE_MINUTES = 45.0
"""A bus that stands this long is taken to have gone in."""
TOLERANCE_MINUTES = 1e-6
ROUNDS = 8
"""How often the layovers are moved, in search of blocks with one bus fewer."""
LEAST_GAIN_MINUTES = 0.002
NONE = -1
_NEVER = 1e9
_ROUNDING = TOLERANCE_MINUTES / 1000


@dataclass(frozen=True, eq=False)
class Work:
    """Some trips, in the order of their starts. All times are minutes."""

    starts: Floats
    ends: Floats
    layovers: Floats
    deadheads: Floats
    """``[trip, next trip]``: the empty run between them, with the layover that it owes."""

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def stands(self) -> Floats:
        """``[trip, next trip]``: the time left for layover between them. It is negative where no bus can run both."""
        stands = self.starts - self.ends[:, None] - self.deadheads + TOLERANCE_MINUTES
        stands[np.tril_indices(len(self))] = -1.0
        return stands

    @cached_property
    def prices(self) -> Floats:
        """``[trip, next trip]``: the deadhead. Ties go to the fewest minutes in service, then to even stands."""
        standing = np.clip(self.stands, 0, OUT_OF_SERVICE_MINUTES)
        return self.deadheads + 1e-4 * standing + 1e-8 * standing**2

    def lacking(self, after: Floats) -> Floats:
        """``[trip, next trip]``: the layover for which there is no time, where this much follows each trip."""
        return after[:, None] + (self.layovers - after) - self.stands


@dataclass(frozen=True, eq=False)
class Chains:
    """Trips joined into blocks."""

    work: Work
    following: Ints
    """For each trip, the next that its bus runs, or `NONE`."""

    @property
    def buses(self) -> int:
        return int((self.following == NONE).sum())

    @cached_property
    def links(self) -> tuple[Ints, Ints]:
        """The trips that have a next one, in order, and those next ones."""
        trips = np.flatnonzero(self.following != NONE)
        return trips, self.following[trips]

    @property
    def price(self) -> float:
        return float(self.work.prices[self.links].sum())

    @cached_property
    def room(self) -> tuple[Floats, Floats]:
        """The least and the most of each trip's layover that can follow it."""
        layovers = self.work.layovers.tolist()
        least, most = [0.0] * len(layovers), list(layovers)
        links = list(zip(*(part.tolist() for part in (*self.links, self.work.stands[self.links])), strict=True))
        for trip, following, stand in links:
            least[following] = max(layovers[following] - max(stand - least[trip], 0.0), 0.0)
        for trip, following, stand in reversed(links):
            most[trip] = min(max(stand - layovers[following] + most[following], 0.0), layovers[trip])
        return np.array(least), np.array(most)

    @property
    def can_be_run(self) -> bool:
        """Whether every trip gets its layover."""
        return bool((self.room[0][self.links[0]] <= self.work.stands[self.links] + TOLERANCE_MINUTES).all())

    def after(self, share: float = 0.5) -> Floats:
        """The layover that follows each trip, at a share of the way from the least to the most."""
        least, most = self.room
        return least + share * (most - least)

    def blocks(self) -> Ints:
        """Each trip's bus. Buses are numbered from 0, in the order in which they come out."""
        buses = np.full(len(self.work), NONE)
        first_trips = np.setdiff1d(np.arange(len(buses)), self.following)
        buses[first_trips] = np.arange(len(first_trips))
        for trip, following in zip(*self.links, strict=True):
            buses[following] = buses[trip]
        return buses


def fewest_buses(work: Work) -> Chains:
    """Blocks in which every trip has its layover, with the fewest buses and then the least deadhead."""
    best = min((_best_with(work, share * work.layovers) for share in (0.5, 0.0, 1.0)), key=_rank)
    while best.buses > 1 and (fewer := _fitted(best, best.buses - 1, deadhead_weight=0.0)):
        best = fewer
    best = _improved(best)
    for weight in (10.0, 1.0):
        if best.work.deadheads[best.links].any() and (other := _fitted(best, best.buses, weight)):
            best = min(best, _improved(other), key=_rank)
    return best


def _rank(chains: Chains) -> tuple[int, float]:
    return chains.buses, chains.price


def _best_with(work: Work, after: Floats) -> Chains:
    """The best blocks where this much layover follows each trip, and the rest comes before it."""
    joinable = work.lacking(after) <= _ROUNDING
    bus_price = 1 + len(work) * float(work.prices.max())
    trips, following = linear_sum_assignment(np.where(joinable, work.prices - bus_price, 0.0))
    return Chains(work, np.where(joinable[trips, following], following, NONE))


def _improved(chains: Chains) -> Chains:
    """Move the layovers within the room that they have, and join the trips anew, while that saves anything."""
    while True:
        before = chains
        for share in (0.5, 0.0, 1.0):
            chains = min(chains, _best_with(chains.work, chains.after(share)), key=_rank)
        chains = min(chains, _exchanged(chains), key=_rank)
        if chains.buses == before.buses and chains.price > before.price - LEAST_GAIN_MINUTES:
            return chains


def _exchanged(chains: Chains) -> Chains:
    """Go through the day, and before each trip deal what is left of the blocks to the buses anew.

    Each bus owes the least that it can, and each remainder asks the least that it can, so no room goes unused.
    """
    work, size = chains.work, len(chains.work)
    # One more row stands for a bus that has yet to come out, and one more column for a block with nothing left.
    stands, prices = np.pad(work.stands, (0, 1), constant_values=np.inf), np.pad(work.prices, (0, 1))
    prices[NONE, NONE] = -_NEVER / size
    asked, owed = np.append(work.layovers - chains.room[1], 0), np.zeros(size + 1)
    next_trips = np.setdiff1d(np.arange(size), chains.following)
    last_trips, following = np.full(len(next_trips), NONE), np.full(size + 1, NONE)
    for trip in range(size):
        pairs = last_trips[:, None], next_trips
        possible = owed[last_trips, None] + asked[next_trips] <= stands[pairs] + _ROUNDING
        next_trips = next_trips[linear_sum_assignment(np.where(possible, prices[pairs], _NEVER))[1]]
        bus = int(np.argmax(next_trips == trip))
        last = last_trips[bus]
        owed[trip] = max(work.layovers[trip] - max(stands[last, trip] - owed[last], 0), 0)
        following[last], last_trips[bus], next_trips[bus] = trip, trip, chains.following[trip]
    return Chains(work, following[:size])


def _fitted(start: Chains, buses: int, deadhead_weight: float) -> Chains | None:
    """Blocks for so many buses, found by first letting layovers fall short. None if some still do in the end."""
    work, trips = start.work, len(start.work)
    costs = np.zeros((trips + buses, trips + buses))
    costs[trips:, trips:] = _NEVER
    for after, margin in ((work.layovers / 2, float(work.layovers.max())), (start.after(), 0.0)):
        for round_ in range(ROUNDS):
            lacking = np.maximum(work.lacking(after) + margin / 2**round_, 0)
            wanted = 2**round_ * lacking**2 + (deadhead_weight + 1e-3) * work.deadheads
            costs[:trips, :trips] = np.where(work.stands >= 0, wanted, _NEVER)
            rows, following = linear_sum_assignment(costs)
            if costs[rows, following].max() >= _NEVER:
                return None
            chains = Chains(work, np.where(following[:trips] < trips, following[:trips], NONE))
            if chains.can_be_run:
                return chains
            after = chains.after()
    return None
