"""A feed's routes, their modes, and the ones that a user means."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ...errors import InputError
from ...messages import Caution, Message, Remedy
from ...model.schedule import FeedRoute
from ...phrases import count, listing
from .files import FeedFiles
from .scan import scan
from .table import FeedTable
from .values import number

BUS = "bus"
_UNKNOWN = "unknown"
_BASIC_MODES = {0: "tram", 1: "metro", 2: "rail", 3: BUS, 4: "ferry", 5: "cable tram", 6: "aerial lift"}
_BASIC_MODES |= {7: "funicular", 11: BUS, 12: "monorail"}
_EXTENDED_MODES = {1: "rail", 2: BUS, 3: "rail", 4: "metro", 5: "metro", 6: "metro", 7: BUS, 8: BUS, 9: "tram"}
_EXTENDED_MODES |= {10: "ferry", 11: "air", 12: "ferry", 13: "aerial lift", 14: "funicular", 15: "taxi"}
"""By hundreds. Coaches and trolleybuses are buses."""


@dataclass(frozen=True, eq=False)
class Routes:
    """A feed's routes. Each mapping is by route id, in the order of the routes' names."""

    by_id: Mapping[str, FeedRoute]
    modes: Mapping[str, str]
    agency_ids: Mapping[str, str]
    faults: Mapping[str, InputError]
    """The routes whose mode cannot be read."""
    unlisted: frozenset[str]
    """The routes that have trips but no row in routes.txt. They are taken to be buses."""
    trips: FeedTable
    """All of trips.txt."""

    @classmethod
    def read(cls, files: FeedFiles) -> "Routes":
        names = ("route_short_name", "route_long_name", "route_type", "agency_id")
        table = scan(files, "routes.txt", ("route_id",), names, keep_overlong=True)
        trips = scan(
            files,
            "trips.txt",
            ("trip_id", "route_id", "service_id"),
            ("direction_id", "shape_id", "block_id"),
            keep_overlong=True,
        )
        unlisted = frozenset(trips["route_id"].values) - set(table["route_id"].values)
        by_id, modes, agency_ids, faults = {}, {}, {}, {}
        rows = [*table.rows("route_id", *names), *((key, key, "", "", "") for key in sorted(unlisted) if key)]
        for row in sorted(range(len(rows)), key=lambda row: _natural(rows[row][1]) + _natural(rows[row][0])):
            key, short_name, long_name, route_type, agency_id = rows[row]
            if key not in by_id:
                by_id[key], agency_ids[key] = FeedRoute(key, short_name, long_name), agency_id
                modes[key] = _UNKNOWN if row in table.overlong else _mode(route_type)
                if modes[key] == _UNKNOWN:
                    faults[key] = table.overlong.get(row) or table.fault(
                        row, "route_type", "a number, which is 3 for a bus"
                    )
        return cls(by_id, modes, agency_ids, faults, unlisted, trips)

    @property
    def buses(self) -> list[str]:
        """The bus routes' ids. A feed with none is refused."""
        if found := [key for key, mode in self.modes.items() if mode == BUS]:
            return found
        for fault in self.faults.values():
            raise fault
        held = f"only {listing(dict.fromkeys(self.modes.values()))} routes" if self.modes else "no routes"
        raise InputError(f"routes.txt lists {held}. Give a feed with bus routes.", "source")

    def examples(self) -> str:
        """Some bus routes, as a user would name them."""
        return listing(dict.fromkeys(self.by_id[key].short_name or key for key in self.buses), 12)

    def names(self, ids: Iterable[str]) -> str:
        """Such as ``route 71`` or ``routes 71 and 73``."""
        names = list(dict.fromkeys(self.by_id[key].name for key in ids))
        return f"{'routes' if len(names) > 1 else 'route'} {listing(names, 5)}"

    def choose(self, wanted: Sequence[str]) -> tuple[list[str], list[str]]:
        """The ids of the bus routes that a user means by ids or names, or all, and notes on what was in doubt."""
        ids = set() if wanted else set(self.buses)
        notes: list[str] = []
        for text in wanted:
            found = self._matches(text)
            ids.update(found)
            if len(found) > 1:
                notes.append(self._shared_name_note(text, found))
            elif found == [text] and self.by_id[text].short_name != text:
                notes += [
                    f'"{text}" is taken as the id of {self.names(found)}. The route named {text} has the id {key}.'
                    for key in self.buses
                    if self.by_id[key].short_name == text
                ][:1]
        return [key for key in self.by_id if key in ids], notes

    def _shared_name_note(self, name: str, ids: Sequence[str]) -> str:
        """One agency's routes of one name are mostly one line. Several agencies' seldom are."""
        agencies = len({self.agency_ids[key] for key in ids})
        whose = f"of {count(agencies, 'agency', 'agencies')}" if agencies > 1 else "in the feed"
        return (Caution if agencies > 1 else Message)(
            f'"{name}" is the name of {count(len(ids), "route")} {whose} (ids {listing(ids, 5)}), and all are used. ',
            "To choose among them, give their ids as ",
            Remedy("routes"),
            ".",
        )

    def _matches(self, text: str) -> list[str]:
        routes = self.by_id.values()
        tries = (
            [route.id for route in routes if route.id == text],
            [route.id for route in routes if route.short_name == text],
            [route.id for route in routes if text.casefold() in (route.short_name.casefold(), route.id.casefold())],
            [route.id for route in routes if route.long_name.casefold() == text.casefold()],
        )
        for found in tries:
            if buses := [key for key in found if self.modes[key] == BUS]:
                return buses
        if other := next((found[0] for found in tries if found), None):
            raise self.faults.get(other) or InputError(
                f"The feed lists route {text} as {self.modes[other]}, and only bus routes can be designed. "
                f"Its bus routes are {self.examples()}.",
                "routes",
            )
        near = self._near(text)
        offer = f"Did you mean {listing(near, joint='or')}?" if near else f"Its bus routes are {self.examples()}."
        raise InputError(f'The feed has no route "{text}". {offer}', "routes")

    def _near(self, text: str) -> list[str]:
        routes = [self.by_id[key] for key in self.buses]
        labels = {(route.short_name or route.id).casefold(): route.short_name or route.id for route in routes}
        wanted = text.casefold()
        near = [label for key, label in labels.items() if wanted.lstrip("0") in re.split(r"\W+", key.lstrip("0"))]
        near += [labels[key] for key in difflib.get_close_matches(wanted, labels, 4)]
        near += [route.short_name or route.id for route in routes if wanted in route.long_name.casefold()]
        return list(dict.fromkeys(near))[:4]


def route_words(given: object) -> list[str]:
    """The routes that a user gives as a list, as one route, or as one text with commas."""
    items = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    return list(dict.fromkeys(filter(None, (str(item).strip() for item in items if item is not None))))


def _mode(route_type: str) -> str:
    kind = number(route_type or "3")
    if not 0 <= kind < 10_000:
        return _UNKNOWN
    return _BASIC_MODES.get(int(kind)) or _EXTENDED_MODES.get(int(kind) // 100, "other")


def _natural(name: str) -> list[tuple[str, int, str]]:
    """A key that sorts 9 before 10, and a name before those that it begins."""
    return [(text.casefold(), len(digits), digits) for text, digits in re.findall(r"(\D*)0*(\d*)", name)]
