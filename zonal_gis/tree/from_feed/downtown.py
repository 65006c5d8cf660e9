"""Which place is downtown: the one that the planner names, or the one that the routes point to."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from ...errors import InputError
from ...geo import Plane
from ...model.feed import FeedSchedule
from ...model.places import Floats, Stop
from ...model.schedule import FeedRoute
from ...phrases import listing
from .courses import Course, trips_of
from .points import apart, away

FRINGE_METRES = 600.0
"""How far beyond the radius a route may end, or run on, and still belong to downtown."""

PASSING_METRES = 600.0
"""A route passes through the feed's busiest place if it calls this near it."""

SAME_END_METRES = 1200.0
"""Routes that end this near each other share that end."""

BLOCK_METRES = 200.0
"""Patterns that end this near each other have the very same end."""

THROUGH_METRES = 2500.0
THROUGH_SHARE = 0.2
"""A trip runs through if its nearer end is this far from there, and this share of the two ends' distances."""

THROUGH_TRIPS_SHARE = 0.25
"""A route runs through if this share of its trips do."""

HUB_METRES = 1000.0
HUB_STOPS = 3
"""The busiest place is a centre to run through only if it has this many stops of other routes this near it."""


@dataclass(frozen=True, eq=False)
class Downtown:
    """The root of the tree: its terminal, its middle on the flat map, and its radius in metres."""

    terminal: Stop
    point: Floats
    radius: float
    reason: str = ""
    """Why it was inferred, as a clause. Empty where the planner named it."""


def named_downtown(
    text: str, radius: float, feed_schedule: FeedSchedule, courses: Sequence[Course], plane: Plane
) -> Downtown:
    """Downtown at a stop's id, code or name, a station, or ``LAT,LON``."""
    served = [stop for course in courses for stop in course.pattern.stops]
    points = np.concatenate([course.points for course in courses])
    meant = stops_called(text, served, feed_schedule.stops.values()) or stop_at_position(text)
    if not meant:
        close = get_close_matches(text, sorted({stop.name for stop in served}))
        main = max(courses, key=lambda course: course.trips)
        ends = [main.pattern.stops[call].name for call in main.ends]
        examples = listing((f'"{name}"' for name in close or ends), joint="or")
        raise InputError(
            f'The feed has no stop "{text}" to be downtown. Give a stop id, LAT,LON or a name, such as {examples}.',
            "downtown",
        )
    centres = plane.to_metres(np.array([(stop.lon, stop.lat) for stop in meant]))
    gaps = np.array([away(points, centre) for centre in centres])
    chosen, nearest = np.unravel_index(gaps.argmin(), gaps.shape)
    if gaps.min() > radius + FRINGE_METRES:
        raise InputError(
            f'Downtown "{text}" is {gaps.min() / 1000:,.1f} km from the nearest stop of these routes, '
            f"{served[nearest].name} ({served[nearest].id}). Give one of their stops, or LAT,LON in that order.",
            "downtown",
        )
    rivals = {stop.id: stop for stop, gap in zip(meant, gaps.min(axis=1), strict=True) if gap == 0}
    if (away(centres[gaps.min(axis=1) == 0], centres[chosen]) > radius + FRINGE_METRES).any():
        choices = listing((f"{stop.id} ({stop.name})" for stop in rivals.values()), 4, "or")
        raise InputError(f'"{text}" fits stops that are far apart. Give downtown by its id: {choices}.', "downtown")
    terminal = meant[chosen] if meant[chosen] in served else served[nearest]
    return Downtown(terminal, centres[chosen] if gaps.min() <= radius else points[nearest], radius)


def stops_called(text: str, served: Iterable[Stop], everywhere: Iterable[Stop]) -> list[Stop]:
    """The stops that fit in the first way that any does. Part of a name fits only the routes' own stops."""
    name = text.casefold()
    own = list(dict.fromkeys(served))
    stops = [*own, *(stop for stop in everywhere if stop.lon is not None)]
    return (
        [stop for stop in stops if stop.id == text]
        or [stop for stop in stops if text in (stop.station, stop.code)]
        or [stop for stop in stops if stop.name.casefold() == name]
        or [stop for stop in own if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", stop.name.casefold())]
    )


def stop_at_position(text: str) -> list[Stop]:
    number = r"([-+]?\d+(?:\.\d*)?)"
    match = re.fullmatch(rf"\(?{number}\s*,\s*{number}\)?", text)
    if match and abs(float(match[1])) <= 90 and abs(float(match[2])) <= 180:
        return [Stop(text, text, float(match[2]), float(match[1]))]
    return []


def inferred_downtown(
    radius: float,
    feed_schedule: FeedSchedule,
    mains: Mapping[FeedRoute, Course],
    courses: Sequence[Course],
    plane: Plane,
) -> Downtown:
    """The end that the routes share, else the busiest place if they run through it, else the end nearer to it."""
    busiest = feed_schedule.busiest
    centre = plane.to_metres(np.array([busiest.lon, busiest.lat]))
    lines = list(mains.values())
    ends = [(course, call) for course in lines for call in course.ends]
    shared = [_sharing(course.points[call], lines, radius) for course, call in ends]
    best = [end for end, share in zip(ends, shared, strict=True) if share == max(shared)]
    neighbours = _other_stops_near(feed_schedule, centre, plane)
    if not neighbours:
        two_way = _two_way_ends(courses)
        ending = [(away(two_way, course.points[call]) <= BLOCK_METRES).sum() for course, call in best]
        best = [end for end, patterns in zip(best, ending, strict=True) if patterns == max(ending)]
    terminal, point = _arrival(*min(best, key=lambda end: float(away(end[0].points[end[1]], centre))), courses)
    alone = all(away(course.points[call], point) <= SAME_END_METRES for course, call in best)
    if alone and max(shared) == (len(lines), len(lines)) and (len(lines) > 1 or not neighbours):
        return Downtown(terminal, point, radius, f"it is the end that the {'routes' if lines[1:] else 'trips'} share")
    through = [course for course in courses if _runs_through(course, centre)]
    mostly = all(trips_of(through, route) >= THROUGH_TRIPS_SHARE * trips_of(courses, route) for route in mains)
    if mostly and (neighbours >= HUB_STOPS or max(shared)[0] < len(lines)):
        course = max(through, key=lambda course: course.trips)
        call = int(away(course.points, centre).argmin())
        reason = "the feed's busiest place is there, well short of both ends"
        return Downtown(course.pattern.stops[call], course.points[call], radius, reason)
    if alone and len(lines) > 1:
        return Downtown(terminal, point, radius, "the routes meet there")
    return Downtown(terminal, point, radius, f"it is the end nearer the feed's busiest place, {busiest.name}")


def _other_stops_near(feed_schedule: FeedSchedule, centre: Floats, plane: Plane) -> int:
    """How many stops other routes have by the busiest place. With none, it is merely the middle of the line."""
    own = {text for pattern in feed_schedule.patterns for stop in pattern.stops for text in (stop.id, stop.station)}
    south, north = (plane.to_degrees([centre[0], centre[1] + metres])[1].item() for metres in (-HUB_METRES, HUB_METRES))
    near = [stop for stop in feed_schedule.stops.values() if stop.lat is not None and south <= stop.lat <= north]
    others = [(stop.lon, stop.lat) for stop in near if stop.id not in own]
    points = plane.to_metres(np.array(others).reshape(-1, 2))
    return int((away(points, centre) <= HUB_METRES).sum())


def _two_way_ends(courses: Sequence[Course]) -> Floats:
    """Both ends of each course that has a way back, as a branch's or a short turn's has."""
    firsts, lasts = (np.array([course.points[call] for course in courses]) for call in (0, -1))
    meets = apart(lasts, firsts) <= BLOCK_METRES
    two_way = (meets & meets.T).any(axis=1) & ~meets.diagonal()
    return np.concatenate([firsts[two_way], lasts[two_way]])


def _sharing(point: Floats, courses: Sequence[Course], radius: float) -> tuple[int, int]:
    """How many courses reach a point, and how many of them end there."""
    reaching = ending = 0
    for course in courses:
        gaps = away(course.points, point)
        reaching += bool(gaps.min() <= max(radius, PASSING_METRES) + FRINGE_METRES)
        ending += bool(gaps[list(course.ends)].min() <= min(SAME_END_METRES, gaps.max() / 2))
    return reaching, ending


def _runs_through(course: Course, centre: Floats) -> bool:
    gaps = away(course.points, centre)
    ends = gaps[list(course.ends)]
    return bool(gaps.min() <= PASSING_METRES and ends.min() >= max(THROUGH_METRES, THROUGH_SHARE * ends.sum()))


def _arrival(course: Course, call: int, courses: Sequence[Course]) -> tuple[Stop, Floats]:
    """The stop at which most trips finish, at one end of a course."""
    end = course.points[call]
    limit = min(FRINGE_METRES, away(course.points, end).max() / 3)
    arriving = [other for other in courses if away(other.points[-1], end) <= limit]
    if arriving:
        course, call = max(arriving, key=lambda other: other.trips), -1
    return course.pattern.stops[call], course.points[call]
