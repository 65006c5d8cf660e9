"""A tree of stops whose root is downtown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .. import limits
from ..errors import InputError
from ..phrases import listing
from .places import DOWNTOWN, Direction, Flags, Floats, Place, Stop, Stretch, Way
from .schedule import Schedule


@dataclass(frozen=True, eq=False, repr=False)
class Corridor:
    """A tree of stops whose root is downtown, with the time of each link in each direction.

    Make one with `read_gtfs`, `read_stops` or `read_corridor`. Then give it to `read_counts`, `read_od` or
    `assume_demand` for its riders, and to `design` or `evaluate`. Its attributes are not part of the public interface.

    Its nodes are `places`, and a place's number is its index there. Downtown is number 0.
    """

    places: tuple[Place, ...]
    """Downtown first, and each place after its next one."""
    name: str
    """Such as "Route 32" or "Routes 71 and 73"."""
    schedule: Schedule | None = None
    """Today's service, where the corridor comes from a feed."""
    holds_dwell: bool = False
    """Whether the links' and stretches' minutes are still scheduled times, from which dwell has to be taken out."""
    termini_named: bool = False
    """Whether the planner has said where a bus can turn, and has not merely left every stop open."""
    notes: tuple[str, ...] = ()
    inputs: Mapping[str, object] = field(default_factory=dict)
    """What made it, as plain data under the names of `Request`'s fields."""
    streets: object = None
    """The streets that it was drawn on or has taken its nonstop ways from."""
    backdrop: tuple[Floats, ...] = ()
    """The lines of the main streets nearby, for maps."""
    credits: tuple[str, ...] = ()
    """Whose data it holds, each as it should be printed under a map."""
    closed_stops: frozenset[tuple[str, Direction]] = frozenset()
    """The id and direction of each stop at which today's buses call, but neither pick up nor drop off."""

    def __post_init__(self) -> None:
        if len(self.places) > limits.STOPS:
            raise InputError(
                f"{self.name} has {len(self.places):,} stops, and a corridor may have {limits.STOPS:,}. "
                "Design fewer routes or branches at a time."
            )

    def __len__(self) -> int:
        return len(self.places)

    def __repr__(self) -> str:
        return f"<Corridor {self.name}: {len(self)} stops, {len(self.extremes)} extremes>"

    @cached_property
    def beyond(self) -> tuple[tuple[int, ...], ...]:
        """For each place, the places just beyond it."""
        found: list[list[int]] = [[] for _ in self.places]
        for number, place in enumerate(self.places[1:], 1):
            found[place.next].append(number)
        return tuple(map(tuple, found))

    @cached_property
    def extremes(self) -> tuple[int, ...]:
        """The places with none beyond them: the outer ends of the line."""
        return tuple(number for number in range(1, len(self)) if not self.beyond[number])

    @cached_property
    def junctions(self) -> tuple[int, ...]:
        """The places, other than downtown, with two or more just beyond them."""
        return tuple(number for number in range(1, len(self)) if len(self.beyond[number]) > 1)

    @cached_property
    def candidates(self) -> Flags:
        """For each place, whether a route may begin there."""
        flags = np.array([place.terminus for place in self.places])
        flags[list(self.extremes)] = True
        flags[DOWNTOWN] = False
        return flags

    def is_closed(self, stop: Stop, direction: Direction) -> bool:
        """Whether a stop is closed to riders today, and so in every design."""
        return (stop.id, direction) in self.closed_stops

    @cached_property
    def closed(self) -> Flags:
        """``closed[direction, place]``: whether the place's stop is closed to riders. Downtown never is."""
        flags = np.zeros((2, len(self)), bool)
        for number, place in enumerate(self.places[1:], 1):
            flags[:, number] = [
                bool(stop and self.is_closed(stop, d)) for d, stop in zip(Direction, place.stops, strict=True)
            ]
        return flags

    def sector_starts(self, terminal: int = DOWNTOWN) -> Flags:
        """For each place, whether a sector begins there: at a candidate, a junction, downtown or `terminal`."""
        flags = self.candidates.copy()
        flags[[*self.junctions, terminal, DOWNTOWN]] = True
        return flags

    @cached_property
    def paths(self) -> tuple[tuple[int, ...], ...]:
        """For each place, the places from it to downtown, both included."""
        found: list[tuple[int, ...]] = [(DOWNTOWN,)]
        for number, place in enumerate(self.places[1:], 1):
            found.append((number, *found[place.next]))
        return tuple(found)

    @cached_property
    def on_path(self) -> Flags:
        """``on_path[outer, inner]``: whether the path from `outer` to downtown holds `inner`."""
        flags = np.zeros((len(self), len(self)), bool)
        for number, path in enumerate(self.paths):
            flags[number, list(path)] = True
        return flags

    @cached_property
    def minutes(self) -> Floats:
        """``minutes[direction, place]``: the links' time between a place and downtown."""
        return np.array([[place.link[d].minutes for place in self.places] for d in Direction], float) @ self.on_path.T

    @cached_property
    def nonstop_minutes(self) -> Floats:
        """``nonstop_minutes[direction, place]``: by the place's own way, or by its link and on from the next place."""
        found = np.zeros((2, len(self)))
        for number, place in enumerate(self.places[1:], 1):
            for d in Direction:
                own = place.nonstop[d]
                found[d, number] = min(place.link[d].minutes + found[d, place.next], own.minutes if own else np.inf)
        return found

    def nonstop_ways(self, number: int, direction: Direction) -> list[Way]:
        """The ways that make up the nonstop path between a place and downtown, in the order of travel."""
        ways = []
        for step in self.paths[number][:-1]:
            own = self.places[step].nonstop[direction]
            if own and own.minutes <= self.nonstop_minutes[direction, step]:
                ways.append(own)
                break
            ways.append(self.places[step].link[direction])
        return ways if direction is Direction.IN else ways[::-1]

    def ways(self, outer: int, inner: int, direction: Direction, *, nonstop: bool = False) -> list[Way]:
        """The ways between two places, in the order of travel. Only a nonstop path to downtown leaves the links."""
        if nonstop and inner == DOWNTOWN:
            return self.nonstop_ways(outer, direction)
        path = self.paths[outer]
        links = [self.places[number].link[direction] for number in path[: path.index(inner)]]
        return links if direction is Direction.IN else links[::-1]

    def stretch(self, number: int, direction: Direction) -> Stretch:
        """The part within downtown of the arc that a place lies on or beyond."""
        return self.places[self.paths[number][-2]].stretch[direction]

    def junction_of(self, one: int, other: int) -> int:
        """The first place that two places' paths to downtown share."""
        return next(number for number in self.paths[one] if self.on_path[other, number])

    @cached_property
    def mapped(self) -> bool:
        """Whether it has coordinates. If so, every stop has them and every link has a line."""
        return all(place.stop(Direction.IN).lon is not None for place in self.places)

    def find(self, text: str, option: str | None = None) -> list[int]:
        """The places that a user means by a place's id, a stop's id or a name; the first kind that matches wins."""
        wanted = text.strip()
        stops = [(number, stop) for number, place in enumerate(self.places) for stop in place.stops if stop]
        for pattern in self.schedule.patterns if self.schedule else ():
            stops += [(call.place, call.stop) for leg in pattern.legs for call in leg.calls]
        found = (
            [number for number, place in enumerate(self.places) if place.id == wanted]
            or [number for number, stop in stops if wanted in (stop.id, stop.station or None)]
            or [number for number, place in enumerate(self.places) if place.name.casefold() == wanted.casefold()]
            or [number for number, stop in stops if stop.name.casefold() == wanted.casefold()]
        )
        if not found:
            alike = [number for number, place in enumerate(self.places) if wanted.casefold() in place.name.casefold()]
            examples = listing(map(self.label, alike or self.extremes), 2, "or")
            raise InputError(
                f'"{text}" is not a stop of {self.name}. Give a stop id or name, such as {examples}.', option
            )
        return list(dict.fromkeys(found))

    def label(self, number: int) -> str:
        """A place's name, with its id where that says more."""
        place = self.places[number]
        return place.name if place.name == place.id else f"{place.name} ({place.id})"

    def unnamed(self, number: int) -> bool:
        """Whether a plan passes over a place when it names a zone's end: an outbound stop that begins no sector."""
        return not (self.places[number].stops[Direction.IN] or self.candidates[number] or number in self.junctions)

    def with_termini(self, numbers: Iterable[int]) -> "Corridor":
        """The same corridor, on which routes may begin only at these places and the extremes."""
        allowed = set(numbers)
        return replace(self, places=tuple(replace(p, terminus=n in allowed) for n, p in enumerate(self.places)))
