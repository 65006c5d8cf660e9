"""Each place's fastest nonstop way to downtown and back, at speeds that agree with the corridor's own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...geo import Plane, cut_line, join_lines, line_metres
from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Floats, Way
from ...model.policy import Policy
from ...phrases import count, listing
from ...progress import Progress, silent
from ...read.streets.reading import not_covering, read_streets, stop_points
from .graph import RELUCTANCE, Graph, Path, Router, lines_near
from .snapping import snap

TURNING_MINUTES = 1.0
"""The time that a U-turn takes."""
LEAST_GAIN_MINUTES = 0.25
"""A path that gains less on the corridor is within the error of matching the corridor to its streets."""
_UNMODELLED = (
    "Turn bans, barriers, and height and weight limits are not modelled: check each nonstop path on the map before "
    "you rely on it."
)


def with_streets(
    corridor: Corridor,
    streets: object,
    policy: Policy,
    *,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Corridor:
    """The same corridor, with each place's nonstop ways over the streets.

    Parameters
    ----------
    corridor
        With coordinates, and with moving times that hold no dwell. Its links stay as they are.
    streets, columns
        Whatever `read_streets` takes.
    policy
        It gives the speed on motorways.
    """
    points = stop_points(corridor)
    progress(0.0, "Reading the streets")
    streets = read_streets(streets, columns=columns, near=points)
    progress(0.5, "Finding nonstop paths")
    plane = Plane.around(points)
    halts = _halts(corridor, plane)
    lines, snaps = snap(lines_near(streets, points, plane), halts.points, halts.headings)
    graph = Graph(lines, snaps.points)
    router = Router(graph, np.where(halts.turns_here, 0, snaps.headings))
    searches = []
    for direction in Direction:
        progress(0.7 + 0.15 * direction, "Finding nonstop paths")
        searches.append(_Search(corridor, direction, graph, router, plane, policy.motorway_kmh))
    ways = [dict(search.ways()) for search in searches]
    if not any(ways):
        raise not_covering(streets.name)
    places = [
        replace(place, nonstop=(_faster(place.nonstop[0], ways[0].get(n)), _faster(place.nonstop[1], ways[1].get(n))))
        for n, place in enumerate(corridor.places)
    ]
    done = replace(corridor, places=tuple(places))
    notes = (*corridor.notes, *streets.notes, *_notes(done, searches, ways, policy))
    return replace(
        done,
        streets=streets,
        backdrop=streets.backdrop(points),
        credits=tuple(dict.fromkeys((*corridor.credits, *streets.credits))),
        notes=tuple(dict.fromkeys(notes)),
        inputs={**corridor.inputs, **streets.inputs},
    )


def _faster(given: Way | None, found: Way | None) -> Way | None:
    return min(filter(None, (found, given)), key=lambda way: way.minutes, default=None)


@dataclass(frozen=True, eq=False)
class _Halts:
    """Where the bus is at the two ends of each link, and which way it points. `_halt` gives their numbers."""

    points: Floats
    headings: np.ndarray
    turns_here: np.ndarray
    """At an extreme or the terminal, a bus may come and go in any direction."""


def _halt(place: int, direction: Direction, inner: bool = False) -> int:
    """The number of the outer or inner end of a place's link."""
    return 4 * (place - 1) + 2 * direction + inner


def _link_line(corridor: Corridor, place: int, direction: Direction) -> Floats:
    return np.asarray(corridor.places[place].link[direction].line)


def _halts(corridor: Corridor, plane: Plane) -> _Halts:
    points, headings, turns_here = [], [], []
    for number, place in enumerate(corridor.places[1:], 1):
        for direction in Direction:
            line, sign = _link_line(corridor, number, direction), 1 if direction is Direction.IN else -1
            at_terminal = place.next == DOWNTOWN and not place.stretch[direction].way.metres
            for inner, turns in ((False, not corridor.beyond[number]), (True, at_terminal)):
                onward = -sign if inner else sign
                start, *_, end = plane.to_metres(cut_line(line[::onward], 0, 30))
                step = onward * complex(*(end - start))
                points.append(start)
                headings.append(step / abs(step) if abs(step) > 1 else 0j)
                turns_here.append(turns)
    return _Halts(np.array(points), np.array(headings), np.array(turns_here))


class _Search:
    """One direction's nonstop ways.

    Street speeds are free-flow and the corridor's are not. So for each place, streets are slowed until the corridor's
    own streets from there to downtown take the corridor's own time, and a path wins only by being shorter or on
    better roads. Motorways keep their own speed, except those that the corridor itself runs on.
    """

    def __init__(
        self, corridor: Corridor, direction: Direction, graph: Graph, router: Router, plane: Plane, motorway_kmh: float
    ) -> None:
        self._corridor, self._direction = corridor, direction
        self._graph, self._router, self._plane = graph, router, plane
        self._minutes = graph.minutes(motorway_kmh)
        self._own = np.zeros(len(graph.kmh), bool)
        self._free_flow = corridor.on_path @ self._match_links()
        """For each place, the free-flow minutes of the corridor's own streets to downtown."""
        self._slowed = self._own | ~graph.motorway
        self.slowing = self._slowing(list(corridor.extremes))
        self.turning: list[int] = []
        """The places whose paths have a U-turn."""

    def _slowing(self, places: list[int]) -> float:
        moving = self._corridor.minutes[self._direction, places].sum()
        return float(max(1.0, moving / max(self._free_flow[places].sum(), 1e-9)))

    def _match_links(self) -> Floats:
        """Each link's free-flow minutes: those of the path between its ends, where that is about as long as it is."""
        corridor, inbound = self._corridor, self._direction is Direction.IN
        turns = self._router.weighted(self._graph.metres / 500)
        minutes, metres = np.full(len(corridor), np.nan), np.zeros(len(corridor))
        for place in range(1, len(corridor)):
            line = _link_line(corridor, place, self._direction)
            metres[place] = line_metres(line)
            longest = metres[place] * (2.0 if len(line) == 2 else 1.25) + 30
            start, end = _halt(place, self._direction, not inbound), _halt(place, self._direction, inbound)
            (path,) = self._router.paths_from(turns, start, [end], longest / 500 + 2)
            if path and 0 < (length := self._graph.metres[path.edges].sum()) <= longest:
                self._own[path.edges] = True
                minutes[place] = self._minutes[path.edges].sum() * (
                    1 if len(line) == 2 else _cut(metres[place], length)
                )
        matched = np.isfinite(minutes)
        pace = minutes[matched].sum() / metres[matched].sum() if metres[matched].any() else 0.06 / 50
        return np.where(matched, minutes, pace * metres)

    def ways(self) -> Iterator[tuple[int, Way]]:
        """The way of each place that the streets join to downtown."""
        weights = self._minutes * np.where(self._slowed, self.slowing, 1)
        turns = self._router.weighted(weights * np.where(self._own, 1, RELUCTANCE[self._graph.ranks]))
        search = self._router.paths_to if self._direction is Direction.IN else self._router.paths_from
        for last, places in self._by_gate().items():
            halts = [_halt(place, self._direction) for place in places]
            for place, path in zip(places, search(turns, _halt(last, self._direction, True), halts), strict=True):
                if path:
                    yield place, self._way(place, last, path)

    def _by_gate(self) -> dict[int, list[int]]:
        """The places under the last link of their paths that ends on the streets: nearly always the one to downtown."""
        found = defaultdict(list)
        for place in range(1, len(self._corridor)):
            inward = self._corridor.paths[place][:-1]
            on_streets = [link for link in inward if self._graph.stop_nodes[_halt(link, self._direction, True)] >= 0]
            if on_streets:
                found[on_streets[-1]].append(place)
        return found

    def _way(self, place: int, last: int, path: Path) -> Way:
        """A path, and then the links from its end to downtown."""
        corridor, direction = self._corridor, self._direction
        order = 1 if direction is Direction.IN else -1
        rest = corridor.paths[last][1:]
        minutes = (self._minutes[path.edges] * np.where(self._slowed[path.edges], self._slowing([place]), 1)).sum()
        minutes += TURNING_MINUTES * path.u_turns + corridor.minutes[direction, rest[0]]
        if minutes > corridor.minutes[direction, place] - LEAST_GAIN_MINUTES:
            minutes = max(minutes, corridor.minutes[direction, place] + 1e-6)
        elif path.u_turns:
            self.turning.append(place)
        parts = [
            _link_line(corridor, place, direction)[::order][:1],
            *([self._plane.to_degrees(self._graph.line(path.edges))[::order]] if len(path.edges) else []),
            _link_line(corridor, last, direction)[::order][-1:],
            *(_link_line(corridor, link, direction)[::order] for link in rest[:-1]),
        ]
        line = join_lines(parts)[::order]
        return Way(float(minutes), line_metres(line), line)


def _cut(link_metres: float, path_metres: float) -> float:
    """A link that goes farther round than the path between its ends takes longer in proportion."""
    return link_metres / path_metres if link_metres > 1.25 * path_metres + 30 else 1.0


def _notes(corridor: Corridor, searches: list[_Search], ways: list[dict[int, Way]], policy: Policy) -> Iterator[str]:
    inbound, outbound = (f"{1 / search.slowing:.0%}" for search in searches)
    shares = inbound if inbound == outbound else f"{inbound} inbound and {outbound} outbound"
    yield (
        f"Nonstop buses take the fastest streets. To match the corridor's own times, these run at about {shares} of "
        f"their free-flow speed; motorways run at up to {policy.motorway_kmh:g} km/h. {_UNMODELLED}"
    )
    if lost := [corridor.label(place) for place in range(1, len(corridor)) if not all(place in own for own in ways)]:
        yield (
            f"The streets do not join {count(len(lost), 'stop')} to downtown both ways, so nonstop paths from there "
            f"begin along the corridor itself: {listing(lost)}."
        )
    turning = {
        place: corridor.label(place)
        for direction, search in zip(Direction, searches, strict=True)
        for place in search.turning
        if ways[direction][place].minutes <= corridor.nonstop_minutes[direction, place]
    }
    if turning:
        yield f"The nonstop path of {listing(turning.values(), 4)} has a U-turn; check that a bus can make it."
