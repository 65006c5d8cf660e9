"""Where a pass goes on the ground."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from ...geo import join_lines, line_metres
from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Floats, Stretch, Way
from ...model.policy import Policy
from ...model.solution import Operation, Pass, Visit


@dataclass(frozen=True, eq=False)
class Hop:
    """A pass from one visit to the next."""

    start: Visit
    end: Visit
    operation: Operation
    ways: tuple[Way, ...]


def hops(corridor: Corridor, pass_: Pass) -> list[Hop]:
    """A pass's hops in the order of travel, without the stretch within downtown."""
    found = []
    for start, end in pairwise(pass_.visits):
        outer, inner = (start.place, end.place) if pass_.direction is Direction.IN else (end.place, start.place)
        operation = start.operation or Operation.LOCAL
        ways = corridor.ways(outer, inner, pass_.direction, nonstop=operation.nonstop)
        found.append(Hop(start, end, operation, tuple(ways)))
    return found


def outer_place(pass_: Pass) -> int:
    """Where a pass begins inbound, or ends outbound."""
    return pass_.visits[0 if pass_.direction is Direction.IN else -1].place


def stretch_of(corridor: Corridor, pass_: Pass) -> Stretch:
    """The pass's run within downtown, which is empty if it does not get there."""
    if outer_place(pass_) == DOWNTOWN or all(visit.place != DOWNTOWN for visit in pass_.visits):
        return Stretch()
    return corridor.stretch(outer_place(pass_), pass_.direction)


def pass_line(corridor: Corridor, pass_: Pass) -> Floats | None:
    """The whole of a pass, the stretch included."""
    ways = [way for hop in hops(corridor, pass_) for way in hop.ways]
    stretch = stretch_of(corridor, pass_).way
    return line_of([*ways, stretch] if pass_.direction is Direction.IN else [stretch, *ways])


def line_of(ways: Iterable[Way]) -> Floats | None:
    """The ways end to end; None with no coordinates."""
    lines = [way.line for way in ways if way.line is not None]
    return join_lines(lines) if lines else None


def distance_of(ways: Iterable[Way], policy: Policy) -> float | None:
    """The ways' length in the policy's unit; None where none of them has one."""
    lengths = [line_metres(way.line) if way.metres is None and way.line is not None else way.metres for way in ways]
    known = [metres for metres in lengths if metres is not None]
    return policy.distance(sum(known)) if known else None
