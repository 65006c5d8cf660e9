"""A pattern's shape on the ground: its ends, where it turns back, and whether it is a circle."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...geo import Plane
from ...model.feed import FeedPattern
from ...model.places import Floats
from ...model.schedule import FeedRoute
from .points import along, apart, away, best_pairs

CLOSED_METRES = 600.0
"""A trip that ends this near its start has come back. Where stops are far apart, up to twice as far will do."""

CLOSED_SHARE = 0.4
"""It must also end within this share of its farthest distance from there."""

BESIDE_METRES = 400.0
"""The way out and the way back are one corridor where they are this near each other."""

DOUBLED_SHARE = 0.2
"""A trip that comes back is a circle unless this share of its length lies beside its own way back."""


@dataclass(frozen=True, eq=False)
class Course:
    """A pattern on the flat map."""

    pattern: FeedPattern
    points: Floats

    @classmethod
    def of(cls, pattern: FeedPattern, plane: Plane) -> "Course":
        return cls(pattern, plane.to_metres(np.array([(stop.lon, stop.lat) for stop in pattern.stops])))

    @property
    def trips(self) -> int:
        return len(self.pattern.starts)

    @cached_property
    def is_closed(self) -> bool:
        reach = away(self.points, self.points[0])
        hop = np.clip(1.1 * np.quantile(np.diff(along(self.points)), 0.75), CLOSED_METRES, 2 * CLOSED_METRES)
        return bool(reach[-1] <= min(hop, CLOSED_SHARE * reach.max()))

    @cached_property
    def is_circle(self) -> bool:
        if not self.is_closed:
            return False
        return 2 * self.retraced_metres(0, len(self.points) - 1) < DOUBLED_SHARE * along(self.points)[-1]

    def retraced_metres(self, first: int, last: int) -> float:
        """How much of the way out lies beside the way back, between two calls that are near each other."""
        ring = self.points[[*range(first, last + 1), first]]
        metres = along(ring)
        marks = np.linspace(0, metres[-1], 200, endpoint=False)
        points = np.column_stack([np.interp(marks, metres, ring[:, axis]) for axis in (0, 1)])
        direct, onward = apart(points, points), abs(marks[:, None] - marks)
        # A zigzag on one side of a circle retraces nothing, so compare only the two ways between the farthest points.
        one_end, other_end = sorted(np.unravel_index(direct.argmax(), direct.shape))
        outward = (marks >= marks[one_end]) & (marks < marks[other_end])
        beside = (direct <= BESIDE_METRES) & (np.minimum(onward, metres[-1] - onward) > 3 * direct)
        doubled = beside & (outward[:, None] != outward)
        return float(doubled.any(axis=1).mean() * metres[-1] / 2)

    @cached_property
    def ends(self) -> tuple[int, int]:
        """The calls at the two ends of its line. A trip that comes back may start anywhere between them."""
        if not self.is_closed:
            return 0, len(self.points) - 1
        far = int(away(self.points, self.points[0]).argmax())
        reach = away(self.points, self.points[far])
        return (0 if reach.max() - reach[0] <= CLOSED_METRES else int(reach.argmax())), far

    def turn(self, first: int, last: int) -> int:
        """The call at which it turns back, between two calls that are near each other and not consecutive."""
        points = self.points[first : last + 1]
        metres = along(points)
        direct, onward = apart(points, points), metres - metres[:, None]
        balanced = abs(metres + metres[:, None] - metres[-1]) < metres[-1] / 4
        opposite = balanced & (onward > 2 * direct) & (direct < BESIDE_METRES)
        pairs = best_pairs(np.where(opposite, 1 - direct / BESIDE_METRES, 0)[:, ::-1])
        out, back = (pairs[-1][0], len(points) - 1 - pairs[-1][1]) if pairs else (0, len(points) - 1)
        return first + out + 1 + int(away(points[out + 1 : back], points[out]).argmax())


def trips_of(courses: Sequence[Course], route: FeedRoute) -> int:
    return sum(course.trips for course in courses if course.pattern.route == route)


def main_courses(courses: Sequence[Course]) -> dict[FeedRoute, Course]:
    """Each route's course that makes the most calls. A route that mostly runs in a circle is refused."""
    mains = {}
    for route in dict.fromkeys(course.pattern.route for course in courses):
        own = [course for course in courses if course.pattern.route == route]
        lines = [course for course in own if not course.is_circle]
        if 2 * trips_of(lines, route) < trips_of(own, route):
            start = max((c for c in own if c.is_circle), key=lambda course: course.trips).pattern.stops[0]
            raise InputError(
                f"Route {route.name} is a circle: it comes back to {start.name} by other streets than it left by, so "
                "it has no outer end to cut into zones. Choose routes that run out and back along a corridor.",
                "routes",
            )
        mains[route] = max(lines, key=lambda course: course.trips * len(course.points))
    return mains
