"""The sequences of stops along which a rider can stay on one bus."""

from dataclasses import dataclass

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction
from ...model.schedule import Call, FeedRoute, Leg, Pattern

_MOST_JOINED = 12


@dataclass(frozen=True, eq=False)
class StopSequence:
    """One leg, or an inbound and an outbound leg that meet downtown."""

    legs: tuple[Leg, ...]
    pattern: Pattern | None = None
    """The pattern that it is a part of, where the corridor has a feed."""

    @property
    def route(self) -> FeedRoute | None:
        return self.pattern.route if self.pattern else None

    @property
    def trips(self) -> int:
        return len(self.pattern.starts) if self.pattern else 0

    @property
    def calls(self) -> tuple[Call, ...]:
        return self.legs[0].calls + tuple(call for leg in self.legs[1:] for call in leg.calls[1:])


def sequences_of(corridor: Corridor) -> list[StopSequence]:
    """Today's patterns, cut where they turn back. With no schedule: all stops between each extreme and downtown."""
    if corridor.schedule is None:
        return [StopSequence((_all_stops(corridor, extreme, d),)) for extreme in corridor.extremes for d in Direction]
    sequences = []
    for pattern in corridor.schedule.patterns:
        parts: list[list[Leg]] = []
        for leg in pattern.legs:
            if parts and _runs_through(corridor, parts[-1][-1], leg):
                parts[-1].append(leg)
            else:
                parts.append([leg])
        sequences += [StopSequence(tuple(legs), pattern) for legs in parts]
    return sequences


def through_sequences(corridor: Corridor, sequences: list[StopSequence]) -> list[StopSequence]:
    """With no schedule to say, a corridor of two arcs may be one line through downtown: its legs joined there."""
    if corridor.schedule or len(corridor.beyond[DOWNTOWN]) != 2 or len(corridor.extremes) > _MOST_JOINED:
        return []
    legs = [sequence.legs[0] for sequence in sequences]
    return [
        StopSequence((first, Leg(Direction.OUT, (first.calls[-1], *second.calls))))
        for first in legs
        for second in legs
        if second.direction is Direction.OUT and _runs_through(corridor, first, second)
    ]


def mirrored(sequences: list[StopSequence]) -> list[StopSequence]:
    """The same stops, each called at by the other direction."""
    return [
        StopSequence(tuple(Leg(leg.direction.opposite, leg.calls[::-1]) for leg in sequence.legs[::-1]))
        for sequence in sequences
    ]


def arc_of(corridor: Corridor, leg: Leg) -> int:
    """The place next to downtown on a leg's path, or downtown for a leg that never leaves it."""
    path = corridor.paths[max(call.place for call in leg.calls)]
    return path[-2] if len(path) > 1 else DOWNTOWN


def _runs_through(corridor: Corridor, first: Leg, second: Leg) -> bool:
    arcs = arc_of(corridor, first), arc_of(corridor, second)
    return first.direction is Direction.IN and len({DOWNTOWN, *arcs}) == 3


def _all_stops(corridor: Corridor, extreme: int, direction: Direction) -> Leg:
    path = corridor.paths[extreme][:-1]
    places = corridor.places
    calls = [Call(places[n].stop(direction), n, 0.0) for n in path if places[n].stops[direction] or n == extreme]
    stretch = corridor.stretch(extreme, direction).stops or (places[DOWNTOWN].stop(direction),)
    downtown = [Call(stop, DOWNTOWN, 0.0) for stop in stretch]
    return Leg(direction, tuple(calls + downtown if direction is Direction.IN else downtown + calls[::-1]))
