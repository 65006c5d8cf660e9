"""The reduction of a feed's patterns to one tree, step by step, and the corridor that is made of it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...geo import Plane, join_lines
from ...model.corridor import Corridor
from ...model.feed import FeedSchedule
from ...model.period import Period
from ...model.places import Direction, Place, Stretch
from ...model.schedule import Call, Leg, Pattern, Schedule
from ...request import DOWNTOWN_RADIUS_METRES
from .blocks import count_blocks
from .checks import check_routes_join, check_routes_leave, check_size, checked_radius
from .courses import Course, main_courses
from .downtown import inferred_downtown, named_downtown
from .drawing import draw
from .legs import cut_into_legs
from .notes import closed_notes, overrun_notes, routes_name, tree_notes, unreached_notes
from .sketch import Laid, Node, Sketch
from .tidying import tidy
from .ways import Ways


def build_corridor(
    feed_schedule: FeedSchedule, *, downtown: str | None = None, downtown_radius: float = DOWNTOWN_RADIUS_METRES
) -> Corridor:
    """Place all of a schedule's patterns, in both directions, along one tree of stops.

    The arguments and the errors are those of `reduce_to_tree`. The corridor's minutes still hold dwell.
    """
    return reduce_to_tree(feed_schedule, downtown, downtown_radius).corridor


def reduce_to_tree(feed_schedule: FeedSchedule, downtown: str | None, downtown_radius: float) -> "FeedTree":
    """Find downtown, cut each pattern into inbound and outbound legs, and lay the legs along one tree.

    Parameters
    ----------
    feed_schedule
        One or more patterns.
    downtown
        A stop's id, code or name, a station, or ``LAT,LON``. With None it is inferred, and a note says so.
    downtown_radius
        In metres. The consecutive stops this near the terminal are downtown.

    Raises
    ------
    InputError
        If downtown cannot be found, or the routes are no corridor.
    """
    radius = checked_radius(downtown_radius)
    check_size(feed_schedule)
    plane = Plane.around(np.array([(stop.lon, stop.lat) for each in feed_schedule.patterns for stop in each.stops]))
    courses = [Course.of(pattern, plane) for pattern in feed_schedule.patterns]
    mains = main_courses(courses)
    if text := "" if downtown is None else str(downtown).strip():
        centre = named_downtown(text, radius, feed_schedule, courses, plane)
    else:
        centre = inferred_downtown(radius, feed_schedule, mains, courses, plane)
    drafts = cut_into_legs(courses, centre)
    check_routes_leave(drafts, centre)
    sketch = draw(drafts, centre, feed_schedule.period.hours)
    check_routes_join(sketch, centre, mains)
    tidy(sketch, centre)
    ways = Ways(sketch, plane)
    closed = [feed_schedule.stops[key] for key, _ in sorted(_closed_stops(sketch.laid))]
    notes = (*feed_schedule.notes, *tree_notes(sketch, ways, centre), *closed_notes(closed))
    return FeedTree(feed_schedule, courses, sketch, ways, routes_name(mains), notes)


@dataclass(frozen=True, eq=False)
class FeedTree:
    """A finished tree with a schedule's legs on it. It gives the corridor of all their trips, or of one period's."""

    feed_schedule: FeedSchedule
    courses: Sequence[Course]
    sketch: Sketch
    ways: Ways
    name: str
    notes: tuple[str, ...]
    """Those that hold in every period."""

    @cached_property
    def corridor(self) -> Corridor:
        source = self.feed_schedule
        closed = _closed_stops(self.sketch.laid)
        return Corridor(
            places=tuple(_places(self.sketch, self.ways, self._numbers, closed)),
            name=self.name,
            schedule=self._schedule(self.courses, self.sketch.laid, source.period),
            holds_dwell=True,
            notes=(*self.notes, *overrun_notes(self.sketch.laid, source.period)),
            credits=(source.agency.name,) if source.agency.name else (),
            closed_stops=closed,
        )

    def during(self, period: Period) -> Corridor | None:
        """The same places, with the trips that start in a period and their times; None if no trip does.

        A link that those trips do not run keeps the time of the whole schedule.
        """
        patterns = {course: course.pattern.during(period) for course in self.courses}
        courses = {course: replace(course, pattern=pattern) for course, pattern in patterns.items() if pattern}
        if not courses:
            return None
        laid = [
            replace(leg, draft=replace(leg.draft, course=courses[leg.draft.course]))
            for leg in self.sketch.laid
            if leg.draft.course in courses
        ]
        ways = self.ways.retimed({course.pattern: own.pattern for course, own in courses.items()})
        return replace(
            self.corridor,
            places=tuple(_places(self.sketch, ways, self._numbers, self.corridor.closed_stops)),
            schedule=self._schedule(list(courses.values()), laid, period),
            notes=(*self.notes, *unreached_notes(self.sketch, laid, period), *overrun_notes(laid, period)),
        )

    @cached_property
    def _numbers(self) -> dict[Node, int]:
        return {node: number for number, node in enumerate(self.sketch.nodes())}

    def _schedule(self, courses: Sequence[Course], laid: Sequence[Laid], period: Period) -> Schedule:
        source = self.feed_schedule
        blocks = count_blocks(source.block_trips, period)
        patterns = tuple(_pattern(course, laid, self._numbers, with_blocks=bool(blocks)) for course in courses)
        return Schedule(
            patterns,
            period,
            source.date,
            source.agency,
            source.stops,
            blocks,
            source.route_trips,
            source.feed_routes,
            source.trip_routes,
        )


def _closed_stops(laid: Sequence[Laid]) -> frozenset[tuple[str, Direction]]:
    """The id and direction of each stop at which every call lets nobody on and nobody off."""
    is_open: dict[tuple[str, Direction], bool] = {}
    for leg in laid:
        pattern = leg.draft.course.pattern
        for call in leg.draft.calls:
            key = pattern.stops[call].id, leg.draft.direction
            is_open[key] = is_open.get(key, False) or pattern.boards[call] or pattern.alights[call]
    return frozenset(key for key, flag in is_open.items() if not flag)


def _places(
    sketch: Sketch, ways: Ways, numbers: Mapping[Node, int], closed: frozenset[tuple[str, Direction]]
) -> Iterator[Place]:
    ids = _unique_ids(list(numbers))
    terminal = sketch.root.stop()
    yield Place(ids[sketch.root], terminal.name, -1, (terminal, terminal), terminus=False)
    for node in list(numbers)[1:]:
        inner = sketch.next(node)
        stretch = [ways.stretch(node, d) if inner is sketch.root else Stretch() for d in Direction]
        side = Direction.IN if ways.is_served(node, Direction.IN) or Direction.IN in node.stops else Direction.OUT
        yield Place(
            id=ids[node],
            name=node.stop().name,
            next=numbers[inner],
            stops=(node.stops.get(Direction.IN), node.stops.get(Direction.OUT)),
            link=(ways.link(node, Direction.IN), ways.link(node, Direction.OUT)),
            terminus=side in node.stops and (node.stops[side].id, side) not in closed,
            stretch=(stretch[Direction.IN], stretch[Direction.OUT]),
        )


def _unique_ids(nodes: Sequence[Node]) -> dict[Node, str]:
    """Each node's stop id, with ``~2``, ``~3`` on its later uses. Inbound stops have the first claim."""
    taken = {node.stop().id for node in nodes}
    uses = Counter[str]()
    ids = {}
    for node in sorted(nodes, key=lambda node: Direction.IN not in node.stops):
        name = own = node.stop().id
        uses[own] += 1
        while uses[own] > 1 and (name := f"{own}~{uses[own]}") in taken:
            uses[own] += 1
        ids[node] = name
    return ids


def _pattern(course: Course, laid: Sequence[Laid], numbers: Mapping[Node, int], *, with_blocks: bool) -> Pattern:
    own = sorted((leg for leg in laid if leg.draft.course is course), key=lambda leg: min(leg.draft.calls))
    source = course.pattern
    return Pattern(
        route=source.route,
        legs=tuple(_leg(leg, numbers) for leg in own),
        starts=source.starts,
        direction_id=source.direction_id,
        trip_ids=tuple(trip.id for trip in source.trips),
        block_ids=tuple(trip.block_id if with_blocks else "" for trip in source.trips),
        arrivals=np.array([trip.arrivals for trip in source.trips]),
        departures=np.array([trip.departures for trip in source.trips]),
        line=join_lines(source.lines),
    )


def _leg(laid: Laid, numbers: Mapping[Node, int]) -> Leg:
    source = laid.draft.course.pattern
    calls = [
        Call(source.stops[call], numbers[node], source.minutes[call], source.boards[call], source.alights[call])
        for call, node in zip(laid.draft.calls, laid.nodes, strict=True)
    ]
    return Leg(laid.draft.direction, tuple(calls if laid.draft.direction is Direction.OUT else calls[::-1]))
