"""The groups of routes that share a trunk into one downtown."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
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
MOST_ROUTES = 6
"""In one group. A main street's dozens of routes are not one corridor that a planner would redesign."""


@dataclass(frozen=True, eq=False)
class Approach:
    """How a route comes into its downtown."""

    terminal: tuple[float, float]
    """Its longitude and latitude."""
    places: Mapping[str, tuple[int, int]]
    """By stop, or by station: the number of its place, and how many stops that is from downtown."""

    @classmethod
    def of(cls, corridor: Corridor) -> "Approach":
        terminal = corridor.places[DOWNTOWN].stop(Direction.IN)
        places = {
            stop.station or stop.id: (number, len(corridor.paths[number]) - 1)
            for number, place in enumerate(corridor.places[1:], 1)
            for stop in place.stops
            if stop
        }
        return cls((terminal.lon or 0.0, terminal.lat or 0.0), places)

    def trunk_stops(self, other: "Approach") -> int:
        """How many stops two routes share, if they share a downtown."""
        if metres_between(*self.terminal, *other.terminal) > DOWNTOWN_METRES:
            return 0
        shared = self.places.keys() & other.places.keys()
        return min(len({one.places[key][0] for key in shared}) for one in (self, other))


def find_groups(approaches: Mapping[str, Approach]) -> list[tuple[str, ...]]:
    """Route ids in groups of two or more, with no route in two. The longest trunks are joined first."""
    by_gate: dict[str, list[str]] = defaultdict(list)
    for key, approach in approaches.items():
        for stop, (_, depth) in approach.places.items():
            if depth <= GATE_STOPS:
                by_gate[stop].append(key)
    pairs = {pair for keys in by_gate.values() for pair in combinations(keys, 2)}
    trunks = {(one, other): approaches[one].trunk_stops(approaches[other]) for one, other in sorted(pairs)}
    group_of: dict[str, tuple[str, ...]] = {key: (key,) for key in approaches}
    for one, other in sorted(trunks, key=lambda pair: -trunks[pair]):
        joined = group_of[one] + group_of[other]
        if trunks[one, other] >= TRUNK_STOPS and other not in group_of[one] and len(joined) <= MOST_ROUTES:
            group_of |= dict.fromkeys(joined, joined)
    return [group for group in dict.fromkeys(group_of.values()) if len(group) > 1]
