"""The groups of routes that share a trunk into one downtown."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ..geo import metres_between
from ..model.corridor import Corridor
from ..model.places import DOWNTOWN, Direction

TRUNK_STOPS = 3
"""Routes share a trunk if they share this many stops outside downtown, opposite stops counting once."""
GATE_STOPS = 5
"""One of those must be among this many that are nearest to downtown, on both routes."""
DOWNTOWN_METRES = 1500.0
"""And their terminals must be this near each other."""
MOST_ROUTES, MOST_BRANCHES = 6, 3
"""In one group. A main street's dozens of routes are not one corridor that a planner would redesign, and each further
branch multiplies the time that `conventional` takes by the number of headways."""

Branch = tuple[frozenset[str], ...]
"""The places from the one next to downtown out to an extreme, each as its stops' ids, or their stations'."""


@dataclass(frozen=True, eq=False)
class Approach:
    """How a route comes into its downtown."""

    terminal: tuple[float, float]
    """Its longitude and latitude."""
    branches: tuple[Branch, ...]

    @classmethod
    def of(cls, corridor: Corridor) -> "Approach":
        terminal = corridor.places[DOWNTOWN].stop(Direction.IN)
        ids = [frozenset(stop.station or stop.id for stop in place.stops if stop) for place in corridor.places]
        branches = tuple(tuple(ids[place] for place in corridor.paths[end][-2::-1]) for end in corridor.extremes)
        return cls((terminal.lon or 0.0, terminal.lat or 0.0), branches)

    @cached_property
    def places(self) -> set[frozenset[str]]:
        return {place for branch in self.branches for place in branch}

    @cached_property
    def stops(self) -> frozenset[str]:
        return frozenset().union(*self.places)

    def trunk_stops(self, other: "Approach") -> int:
        """How many stops two routes share, if they share a downtown."""
        if metres_between(*self.terminal, *other.terminal) > DOWNTOWN_METRES:
            return 0
        return min(sum(bool(place & two.stops) for place in one.places) for one, two in ((self, other), (other, self)))


def find_groups(approaches: Mapping[str, Approach]) -> list[tuple[str, ...]]:
    """Route ids in groups of two or more, with no route in two. The longest trunks are joined first."""
    by_gate: dict[str, set[str]] = defaultdict(set)
    for key, approach in approaches.items():
        for stop in (stop for branch in approach.branches for place in branch[:GATE_STOPS] for stop in place):
            by_gate[stop].add(key)
    pairs = {pair for keys in by_gate.values() for pair in combinations(sorted(keys), 2)}
    trunks = {(one, other): approaches[one].trunk_stops(approaches[other]) for one, other in sorted(pairs)}
    group_of: dict[str, tuple[str, ...]] = {key: (key,) for key in approaches}
    for one, other in sorted(trunks, key=lambda pair: -trunks[pair]):
        joined = group_of[one] + group_of[other]
        fits = trunks[one, other] >= TRUNK_STOPS and other not in group_of[one] and len(joined) <= MOST_ROUTES
        if fits and (len(joined) == 2 or _branches([approaches[key] for key in joined]) <= MOST_BRANCHES):
            group_of |= dict.fromkeys(joined, joined)
    return [group for group in dict.fromkeys(group_of.values()) if len(group) > 1]


def _branches(approaches: Sequence[Approach]) -> int:
    """How many outer ends some routes have together. One that lies along a longer branch is none."""
    passed: set[str] = set()
    ends = 0
    for branch in sorted((branch for one in approaches for branch in one.branches), key=len, reverse=True):
        ends += not branch[-1] & passed
        passed.update(*branch)
    return ends
