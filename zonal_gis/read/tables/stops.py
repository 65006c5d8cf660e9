"""Finding the stops that a table's cells mean."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from ...geo import metres_between
from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Stop
from .names import id_key, name_key

Found = tuple[str, ...]
"""The ids of the stops that a cell may mean: one, or the bays of a station, or all that share a name, or none."""

_IDS_AND_NAMES = (
    re.compile(r"(?P<id>\w+)(?:\s*[-–:|]|\s)\s*(?P<name>.+)"),
    re.compile(r"(?P<name>.+?)\s*(?:[(\[]#?|[-–#]\s*)(?P<id>\w+)[)\]]?"),
    re.compile(r"(?P<name>.+)[:_](?P<id>[^\W_]+)"),
)
_ONE_STOP_METRES = 300.0


class _Lookup:
    """Stops by one of their attributes: as it is written, else as a spreadsheet may have changed it."""

    def __init__(self, stops: Iterable[Stop], attribute: str, loosen: Callable[[str], str] = id_key) -> None:
        self._loosen = loosen
        self._exact: dict[str, list[str]] = defaultdict(list)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for stop in stops:
            if text := getattr(stop, attribute):
                self._exact[text].append(stop.id)
                self._loose[loosen(text)].append(stop.id)

    def __call__(self, text: str) -> Found:
        return tuple(self._exact.get(text) or self._loose.get(self._loosen(text) or "\0", ()))


class _Same:
    """A feed's stops as a key, which is equal only for the very same mapping."""

    def __init__(self, stops: Mapping[str, Stop]) -> None:
        self.stops = stops

    def __hash__(self) -> int:
        return id(self.stops)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.stops is self.stops


@lru_cache(maxsize=2)
def _feed_lookup(feed: _Same, attribute: str) -> _Lookup:
    """Made once for all the corridors of a screening, which share their feed's stops."""
    return _Lookup(feed.stops.values(), attribute)


class StopIndex:
    """A corridor's stops: those of its places, of downtown's stretches, and of patterns that leave the tree."""

    def __init__(self, corridor: Corridor) -> None:
        self.stops: dict[str, Stop] = {}
        self.places: dict[str, list[int]] = {}
        """For each stop's id, the places that it stands at: nearly always one."""
        for number, place in enumerate(corridor.places):
            for stop in filter(None, place.stops):
                self._add(stop, number)
            for stretch in place.stretch:
                for stop in stretch.stops:
                    self._add(stop, DOWNTOWN)
        for pattern in corridor.schedule.patterns if corridor.schedule else ():
            for leg in pattern.legs:
                for call in leg.calls:
                    self._add(call.stop, call.place)
        for number, place in enumerate(corridor.places):
            if place.id not in self.stops:
                self._add(Stop(place.id, place.name), number)
        self._feed_stops = corridor.schedule.feed_stops if corridor.schedule else {}
        ours = list(self.stops.values())
        self._by_id, self._by_code = _Lookup(ours, "id"), _Lookup(ours, "code")
        self._by_station, self._by_name = _Lookup(ours, "station"), _Lookup(ours, "name", _street_key)

    def _add(self, stop: Stop, place: int) -> None:
        self.stops.setdefault(stop.id, stop)
        if place not in self.places.setdefault(stop.id, []):
            self.places[stop.id].append(place)

    def match(self, texts: Sequence[str], column: str = "") -> dict[str, Found]:
        """What each cell of a column of stops means: an id, else a stop code, else a station's id, else a name.

        A column holds one kind of thing, so where more of its cells are codes than ids, codes come first, and the
        `column`'s name settles a tie. A cell that means a stop of the feed that the corridor lacks gives that stop, and
        is not tried as another kind.
        """
        kinds = [("id", self._by_id), ("code", self._by_code)]
        kinds.sort(key=lambda kind: (-sum(bool(kind[1](text)) for text in texts), kind[0] not in column.casefold()))
        attribute, first = kinds[0]
        in_feed = _feed_lookup(_Same(self._feed_stops), attribute)

        def find(text: str) -> Found:
            known = in_feed(text)
            ours = tuple(stop for stop in known if stop in self.stops) if known else first(text)
            return ours or self._by_station(text) or known or kinds[1][1](text) or self.named(text)

        found = {text: find(text) for text in texts}
        return found | self.labelled([text for text in texts if not found[text]])

    def labelled(self, texts: Sequence[str]) -> dict[str, Found]:
        """What cells such as "1101-MAIN ST", "Main St (1101)" and "agency:1101" mean, by the id or code in them.

        A number may as well be an address. So it counts only beside the stop's own name, or where it is the custom.
        """
        found: dict[str, Found] = {}
        sure: dict[str, Found] = {}
        for text in texts:
            for pattern in _IDS_AND_NAMES:
                parts = pattern.fullmatch(text)
                if parts and (stops := self._by_id(parts["id"]) or self._by_code(parts["id"])):
                    found.setdefault(text, stops)
                    if not set(stops).isdisjoint(self.named(parts["name"])):
                        sure[text] = stops
        is_custom = len(found) >= min(len(texts), len(self.stops) / 2) / 2
        return found | sure if is_custom else sure

    def stop(self, stop_id: str) -> Stop:
        return self.stops.get(stop_id) or self._feed_stops[stop_id]

    def named(self, name: str) -> Found:
        return self._by_name(name)

    def is_one_stop(self, found: Found) -> bool:
        """Whether these are one stop, or the sides of a street or bays of a station, rather than namesakes."""
        if len(found) < 2 or len(self.places_of(found)) == 1:
            return True
        points = np.array([(stop.lon, stop.lat) for stop in map(self.stop, found)], float)
        return bool(metres_between(*points[0], *points.T).max() <= _ONE_STOP_METRES)

    def places_of(self, found: Found) -> list[int]:
        return list(dict.fromkeys(place for stop in found for place in self.places.get(stop, ())))


def _street_key(name: str) -> str:
    """The same for "Main St & 1st", "MAIN ST @ 1ST" and "Main St at 1st"."""
    return name_key(" ".join(word for word in name.split() if word.casefold() not in ("at", "and")))
