"""The tree reduction: a feed's patterns, placed along one tree of stops.

Start at `building.reduce_to_tree`, which takes the steps in order:

1. `courses` finds each pattern's ends and turns on the map.
2. `downtown` finds the root.
3. `legs` cuts each pattern into inbound and outbound legs.
4. `drawing` lays the legs one by one on a `sketch`, where `fitting` says that they follow it.
5. `tidying` removes what is no branch.
6. `ways` gives each link its time and its line.

`reading` has the functions that start from a feed's files.
"""

from .building import build_corridor
from .reading import CorridorDay, read_day, read_gtfs

__all__ = ["CorridorDay", "build_corridor", "read_day", "read_gtfs"]
