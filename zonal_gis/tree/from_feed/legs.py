"""Patterns cut into legs toward downtown and away from it. A feed's direction_id plays no part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from ...model.places import Direction, Floats, Stop
from ...model.schedule import FeedRoute
from .courses import BESIDE_METRES, Course
from .downtown import FRINGE_METRES, Downtown
from .points import away

ACROSS_METRES = 100.0
"""The two sides of a street, or two bays of a terminal, are no farther apart."""

RETRACED_METRES = 1500.0
"""A trip that starts or ends by going this far out and back again runs both ways. Less is a terminal loop."""

INTERLINED_METRES = 4000.0
"""A route's two directions may have their downtown ends this far apart."""


@dataclass(frozen=True, eq=False)
class LegDraft:
    """Part of a course, in one direction. Its calls are listed outward from downtown, whichever way it travels."""

    course: Course
    direction: Direction
    calls: range
    within: int = 0
    """How many of its first calls are downtown. None are if it turns short of there."""

    @property
    def route(self) -> FeedRoute:
        return self.course.pattern.route

    @property
    def trips(self) -> int:
        return self.course.trips

    @cached_property
    def stops(self) -> list[Stop]:
        return [self.course.pattern.stops[call] for call in self.calls]

    @cached_property
    def points(self) -> Floats:
        return self.course.points[list(self.calls)]

    def turned(self) -> "LegDraft":
        """The same travel, taken to be in the other direction."""
        return replace(self, direction=self.direction.opposite, calls=self.calls[::-1])


@dataclass(frozen=True)
class _Visit:
    """A course's consecutive calls downtown. Arrival gives way to departure at `middle`."""

    first: int
    middle: int
    last: int


def cut_into_legs(courses: Sequence[Course], downtown: Downtown) -> list[LegDraft]:
    """Every course's legs, in the order of travel."""
    gaps = {course: away(course.points, downtown.point) for course in courses}
    visits = {course: _visits(gaps[course], downtown.radius) for course in courses}
    passed = {
        stop.id
        for course in courses
        if gaps[course].min() <= downtown.radius
        for call, stop in enumerate(course.pattern.stops)
        if not any(visit.first <= call <= visit.last for visit in visits[course])
    }
    drafts = []
    for course in courses:
        nearest = course.pattern.stops[int(gaps[course].argmin())]
        turns = course.is_closed or all(visit.middle in (0, len(course.points) - 1) for visit in visits[course])
        turns_short = turns and gaps[course].min() > downtown.radius and nearest.id in passed
        if visits[course] and not turns_short:
            drafts += _around_visits(course, visits[course])
        else:
            drafts += _outside(course, gaps[course])
    return _with_own_terminals(_with_tails_downtown(drafts, downtown), downtown)


def _with_tails_downtown(drafts: list[LegDraft], downtown: Downtown) -> list[LegDraft]:
    """Where one direction alone runs on beyond downtown, make that part of the stretch, and no arc of its own."""
    reach = {draft: float(away(draft.points[-1], downtown.point)) for draft in drafts}

    def has_way_back(draft: LegDraft) -> bool:
        opposite = (other for other in drafts if other.direction is not draft.direction)
        return any(away(other.points, draft.points[-1]).min() <= reach[draft] / 2 for other in opposite)

    kept = drafts[:1]
    for draft in drafts[1:]:
        tail, main = sorted((kept[-1], draft), key=reach.__getitem__)
        through = tail.course is main.course and tail.within and main.within and tail.calls[0] == main.calls[0]
        if through and reach[tail] <= INTERLINED_METRES and has_way_back(main) and not has_way_back(tail):
            calls = range(tail.calls[-1], main.calls.stop, main.calls.step)
            kept[-1] = replace(main, calls=calls, within=main.within + len(tail.calls) - 1)
            reach[kept[-1]] = reach[main]
        else:
            kept.append(draft)
    return kept


def _with_own_terminals(drafts: list[LegDraft], downtown: Downtown) -> list[LegDraft]:
    """Where a route reaches downtown in one direction only, let the other's innermost stop be downtown too.

    Buses that go on through the centre as another route change their number on the way in.
    """
    gaps = {draft: float(away(draft.points[0], downtown.point)) for draft in drafts}
    reaching = {(draft.route, draft.direction) for draft in drafts if draft.within}

    def ends_at_terminal(draft: LegDraft) -> bool:
        if (draft.route, draft.direction) in reaching or (draft.route, draft.direction.opposite) not in reaching:
            return False
        nearest = min(
            gaps[other] for other in drafts if (other.route, other.direction) == (draft.route, draft.direction)
        )
        whole = len(draft.calls) == len(draft.course.points)
        return whole and gaps[draft] <= min(nearest + ACROSS_METRES, INTERLINED_METRES)

    return [replace(draft, within=1) if ends_at_terminal(draft) else draft for draft in drafts]


def _visits(gaps: Floats, radius: float) -> list[_Visit]:
    """Where a course is downtown, given each call's distance from there."""
    end = len(gaps) - 1
    if gaps.max() <= radius:
        return [_Visit(0, end, end)]
    fringe = radius + min(FRINGE_METRES, (gaps.max() - radius) / 2)
    visits = []
    for near, group in groupby(range(len(gaps)), lambda call: gaps[call] <= fringe):
        calls = list(group)
        first = middle = last = calls[int(gaps[calls].argmin())]
        if not near or (gaps[middle] > max(radius, gaps.min() + ACROSS_METRES) and 0 < calls[0] <= calls[-1] < end):
            continue
        while first > 0 and gaps[first - 1] <= radius:
            first -= 1
        while last < end and gaps[last + 1] <= radius:
            last += 1
        if calls[0] == 0:
            first = middle = 0
        elif calls[-1] == end:
            middle = last = end
        visits.append(_Visit(first, middle, last))
    return _without_near_misses(visits, gaps, fringe)


def _without_near_misses(visits: list[_Visit], gaps: Floats, fringe: float) -> list[_Visit]:
    """Leave out a pass by downtown from which the course only winds about before it reaches its terminal."""
    winding = min(fringe + RETRACED_METRES, gaps.max() / 2)
    kept = visits[:1]
    for visit in visits[1:]:
        before = kept[-1]
        if gaps[before.last : visit.first].max() > winding:
            kept.append(visit)
        elif visit.last == len(gaps) - 1:
            kept[-1] = visit
        elif before.first > 0:
            kept[-1] = min(before, visit, key=lambda either: gaps[either.middle])
    return kept


def _inbound(course: Course, start: int, visit: _Visit) -> LegDraft:
    return LegDraft(course, Direction.IN, range(visit.middle, start - 1, -1), visit.middle - visit.first + 1)


def _outbound(course: Course, visit: _Visit, end: int) -> LegDraft:
    return LegDraft(course, Direction.OUT, range(visit.middle, end + 1), visit.last - visit.middle + 1)


def _around_visits(course: Course, visits: Sequence[_Visit]) -> list[LegDraft]:
    end = len(course.points) - 1
    drafts = []
    if visits[0].middle > 0:
        turn = _turn_near_end(course, range(visits[0].first))
        if turn is not None:
            drafts.append(LegDraft(course, Direction.OUT, range(turn + 1)))
        drafts.append(_inbound(course, turn or 0, visits[0]))
    for leaving, returning in pairwise(visits):
        turn = course.turn(leaving.last, returning.first)
        drafts += [_outbound(course, leaving, turn), _inbound(course, turn, returning)]
    if visits[-1].middle < end:
        turn = _turn_near_end(course, range(end, visits[-1].last, -1))
        drafts.append(_outbound(course, visits[-1], turn or end))
        if turn is not None:
            drafts.append(LegDraft(course, Direction.IN, range(end, turn - 1, -1)))
    return drafts


def _turn_near_end(course: Course, calls: range) -> int | None:
    """Where a course turns that starts or ends part of the way along its line. `calls` are listed from that end."""
    if not calls:
        return None
    gaps = away(course.points[list(calls)], course.points[calls[0]])
    back = np.flatnonzero((gaps <= BESIDE_METRES) & (np.maximum.accumulate(gaps) > RETRACED_METRES))
    if not len(back):
        return None
    first, last = sorted((calls[0], calls[back[0]]))
    return (
        course.turn(first, last) if course.is_closed or course.retraced_metres(first, last) > RETRACED_METRES else None
    )


def _outside(course: Course, gaps: Floats) -> list[LegDraft]:
    """The legs of a course that stays out of downtown. The directions are a first guess, which the tree may turn."""
    end = len(gaps) - 1
    breaks = [0, course.turn(0, end), end] if course.is_closed and end > 1 else [0, end]
    drafts = [LegDraft(course, Direction.OUT, range(first, last + 1)) for first, last in pairwise(breaks)]
    return [draft if gaps[draft.calls[0]] <= gaps[draft.calls[-1]] else draft.turned() for draft in drafts]
