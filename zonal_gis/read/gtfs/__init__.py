"""GTFS feeds, as agencies publish them. Start at `reader.read_schedule`.

`files` finds the files, and `scan` reads the wanted rows of one. `routes`, `calendar`, `trips`, `frequencies`, `stops`
and `shapes` each read their own. `feed` picks a period's trips, which `joining`, `unlisted` and `departures` mend, and
`patterns` groups those that make the same calls. `tree.from_feed` makes a corridor of them.
"""

from .files import is_feed
from .listing import list_routes
from .reader import read_schedule

__all__ = ["is_feed", "list_routes", "read_schedule"]
