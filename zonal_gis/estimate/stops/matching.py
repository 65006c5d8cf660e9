"""Which stops the rows of counts mean."""

from dataclasses import dataclass

import numpy as np

from ...model.corridor import Corridor
from ...model.places import Flags, Ints
from ...read.counts import Counts
from ...read.counts.labels import VISITS, first_rows
from ...read.counts.names import name_words
from ...read.tables.stops import Found, StopIndex

_LEAST_SHARE = 0.5
_STOP_WORDS = frozenset({"stop", "location", "station", "gtfs", "code"})


@dataclass(frozen=True)
class CountedStop:
    """A stop as the counts name it."""

    label: str
    found: Found
    by_name: bool


def counted_stops(counts: Counts, index: StopIndex) -> tuple[list[CountedStop], Ints]:
    """The different stops of some rows, and each row's position among them.

    An id outranks a name, unless most of the ids mean other stops than their names do, and so are not the feed's.
    """
    numbers = counts.groups("stop", "name")
    firsts = first_rows(numbers)
    ids, names = (list(counts.rows[column].array[firsts]) for column in ("stop", "name"))
    by_id = index.match([text for text in dict.fromkeys(ids) if text], counts.roles.get("stop_id", ""))
    by_name = {name: index.named(name) for name in names}
    if not by_id:
        by_name |= index.labelled([name for name, found in by_name.items() if not found])
    both = [(by_id[text], by_name[name]) for text, name in zip(ids, names, strict=True) if by_id.get(text)]
    agree = [index.is_one_stop((*first, other)) for first, second in both for other in second[:1]]
    if sum(agree) < len(agree) / 2 > 1:
        by_id = {}
    stops = []
    for text, name in zip(ids, names, strict=True):
        found = by_id.get(text) or by_name[name]
        known = name or next((index.stop(stop).name for stop in found), "")
        label = f"{known} ({text})" if known and text and known != text else text or known
        stops.append(CountedStop(label, found, not by_id.get(text)))
    return stops, numbers


def with_feeds_stops(counts: Counts, corridor: Corridor, index: StopIndex) -> Counts:
    """Where the column of stop ids reaches little of the corridor and another reaches most of it: that other."""
    others = [
        name
        for name in counts.table.columns
        if name not in counts.roles.values()
        and name_words(name) & _STOP_WORDS
        and not name_words(name) & VISITS
        and len(counts.table.values(name)) >= _LEAST_SHARE * len(corridor)
    ]
    if not others or counts.is_given("stop_id"):
        return counts

    def reach(name: str) -> float:
        found = index.match(counts.table.values(name)).values()
        return len({place for stops in found for place in index.places_of(stops)}) / len(corridor)

    column = counts.roles.get("stop_id") or counts.roles["stop_name"]
    if reach(column) < _LEAST_SHARE <= reach(best := max(others, key=reach)):
        return counts.with_ids("stop", best, f"the stops of {corridor.name}")
    return counts


def on_corridor(stops: list[CountedStop], index: StopIndex) -> Flags:
    return np.array([bool(index.places_of(stop.found)) for stop in stops], bool)
