"""From a timetable to a corridor."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...geo import Plane
from ...model.corridor import Corridor
from ...model.feed import FeedSchedule
from ...model.places import Direction, Place, Stretch
from ...model.schedule import Call, Leg, Pattern, Schedule
from ...request import DOWNTOWN_RADIUS_METRES
from .checks import check_routes_join, check_routes_leave, check_size, checked_radius
from .courses import Course, main_courses
from .downtown import inferred_downtown, named_downtown
from .drawing import draw
from .legs import cut_into_legs
from .notes import routes_name, tree_notes
from .sketch import Laid, Node, Sketch
from .tidying import tidy
from .ways import Ways


def build_corridor(
    feed_schedule: FeedSchedule, *, downtown: str | None = None, downtown_radius: float = DOWNTOWN_RADIUS_METRES
) -> Corridor:
    """Place all of a timetable's patterns, in both directions, along one tree of stops.

    Parameters
    ----------
    timetable
        One or more patterns.
    downtown
        A stop's id, code or name, a station, or ``LAT,LON``. By default it is inferred, and a note says so.
    downtown_radius
        In metres. The consecutive stops this near the terminal are downtown.

    Returns
    -------
    Corridor
        Its minutes are scheduled times, which hold dwell.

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
    numbers = {node: number for number, node in enumerate(sketch.nodes())}
    patterns = tuple(_pattern(course, sketch, numbers) for course in courses)
    return Corridor(
        places=tuple(_places(sketch, ways, numbers)),
        name=routes_name(mains),
        schedule=Schedule(
            patterns, feed_schedule.period, feed_schedule.date, feed_schedule.agency, feed_schedule.stops
        ),
        holds_dwell=True,
        notes=(*feed_schedule.notes, *tree_notes(sketch, ways, centre)),
        credits=(feed_schedule.agency.name,) if feed_schedule.agency.name else (),
    )


def _places(sketch: Sketch, ways: Ways, numbers: Mapping[Node, int]) -> Iterator[Place]:
    ids = _unique_ids(list(numbers))
    terminal = sketch.root.stop()
    yield Place(ids[sketch.root], terminal.name, -1, (terminal, terminal), terminus=False)
    for node in list(numbers)[1:]:
        inner = sketch.next(node)
        stretch = [ways.stretch(node, d) if inner is sketch.root else Stretch() for d in Direction]
        yield Place(
            id=ids[node],
            name=node.stop().name,
            next=numbers[inner],
            stops=(node.stops.get(Direction.IN), node.stops.get(Direction.OUT)),
            link=(ways.link(node, Direction.IN), ways.link(node, Direction.OUT)),
            terminus=Direction.IN in node.stops or not ways.is_served(node, Direction.IN),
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


def _pattern(course: Course, sketch: Sketch, numbers: Mapping[Node, int]) -> Pattern:
    own = sorted((laid for laid in sketch.laid if laid.draft.course is course), key=lambda laid: min(laid.draft.calls))
    source = course.pattern
    legs = tuple(_leg(laid, numbers) for laid in own)
    return Pattern(source.route, legs, source.starts, source.direction_id, source.trip_ids)


def _leg(laid: Laid, numbers: Mapping[Node, int]) -> Leg:
    source = laid.draft.course.pattern
    calls = [
        Call(source.stops[call], numbers[node], source.minutes[call], source.boards[call], source.alights[call])
        for call, node in zip(laid.draft.calls, laid.nodes, strict=True)
    ]
    return Leg(laid.draft.direction, tuple(calls if laid.draft.direction is Direction.OUT else calls[::-1]))
