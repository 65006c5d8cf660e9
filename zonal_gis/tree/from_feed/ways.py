"""The scheduled time and the line of each link and each stretch."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...geo import Plane, cut_line, join_lines, line_metres
from ...model.feed import FeedPattern
from ...model.places import Direction, Floats, Stretch, Way
from .drawing import KERB_METRES
from .legs import LegDraft
from .points import off_line, shares_along
from .sketch import Laid, Node, Sketch, points_of

SKIPPED_STOPS = 3
"""A bus that passes more stops than this in a row is an express, and its time is not the local links'."""


@dataclass(frozen=True, eq=False)
class _Span:
    """A leg between two of its calls."""

    draft: LegDraft
    inner: int
    outer: int

    def minutes(self, pattern: FeedPattern) -> float:
        """Its mean time on these trips of its pattern."""
        times, calls = pattern.minutes, self.draft.calls
        return abs(times[calls[self.outer]] - times[calls[self.inner]])

    @cached_property
    def line(self) -> Floats:
        """Listed outward."""
        first, last = sorted((self.draft.calls[self.inner], self.draft.calls[self.outer]))
        stop, lines = self.draft.stops[self.inner], self.draft.course.pattern.lines[first:last]
        line = lines[0] if len(lines) == 1 else join_lines(lines or [np.array([(stop.lon, stop.lat)])])
        return line if self.draft.direction is Direction.OUT else line[::-1]


@dataclass(frozen=True, eq=False)
class _Piece:
    """The part of a span that lies on one link."""

    span: _Span
    start: float
    end: float
    """As shares of the span."""
    skipped: int
    """The stops of the tree that the span passes or goes round."""
    local: bool

    @property
    def line(self) -> Floats:
        line = self.span.line
        if self.end - self.start == 1:
            return line
        metres = line_metres(line)
        return cut_line(line, self.start * metres, self.end * metres)


class Ways:
    """A finished sketch's links and stretches. A direction with no buses takes the other's time and line."""

    def __init__(self, sketch: Sketch, plane: Plane) -> None:
        self._sketch, self._plane = sketch, plane
        self._pieces: dict[tuple[Node, Direction], list[_Piece]] = defaultdict(list)
        self._trips: Mapping[FeedPattern, FeedPattern] = {}
        self._lines: dict[tuple[Node, Direction], Floats] = {}
        for laid in sketch.laid:
            for node, piece in self._cut(laid):
                self._pieces[node, laid.draft.direction].append(piece)
        for node in sketch.nodes()[1:]:
            for direction in Direction:
                self._lines[node, direction] = self._line(node, direction)

    def retimed(self, trips: Mapping[FeedPattern, FeedPattern]) -> "Ways":
        """The same lines, timed by only some trips of some patterns wherever those run. `trips` maps all to some."""
        ways = copy(self)
        ways._trips = trips
        return ways

    def is_served(self, node: Node, direction: Direction) -> bool:
        """Whether any bus runs on a node's link in a direction."""
        return bool(self._pieces[node, direction])

    def link(self, node: Node, direction: Direction) -> Way:
        minutes = self._mean([(piece.span, piece.end - piece.start) for piece in self._chosen(node, direction)])
        return _way(minutes, self._lines[node, direction], direction)

    def stretch(self, node: Node, direction: Direction) -> Stretch:
        """The part within downtown of the arc that begins at a node."""
        main = self._chosen(node, direction)[0].span.draft
        spans = [_within(piece.span.draft) for piece in self._pieces[node, main.direction]]
        stops = main.stops[: main.within] if main.direction is direction else []
        line = join_lines([_within(main).line, self._lines[node, direction][:1]])
        way = _way(self._mean([(span, 1.0) for span in spans]), line, direction)
        return Stretch(tuple(stops if direction is Direction.OUT else stops[::-1]), way)

    def _mean(self, shares: Sequence[tuple[_Span, float]]) -> float:
        """The mean over trips of a share of each span's time."""
        whole = [(span, share, span.draft.course.pattern) for span, share in shares]
        timed = [(span, share, self._trips[all_trips]) for span, share, all_trips in whole if all_trips in self._trips]
        minutes = sum(span.minutes(pattern) * share * len(pattern.trips) for span, share, pattern in timed or whole)
        return minutes / sum(len(pattern.trips) for *_, pattern in timed or whole)

    def _cut(self, laid: Laid) -> Iterator[tuple[Node, _Piece]]:
        """A leg's pieces. Between two of its calls on the tree, the links share its time by their lengths."""
        draft = laid.draft
        calls = [call for call in range(max(draft.within - 1, 0), len(draft.calls)) if call not in laid.aside]
        for inner, outer in pairwise(calls):
            span = _Span(draft, inner, outer)
            nodes = self._sketch.path(laid.nodes[outer], laid.nodes[inner])[1:]
            if len(nodes) == 1:
                yield nodes[0], _Piece(span, 0.0, 1.0, 0, True)
            elif nodes:
                skipped = [node for node in nodes[:-1] if draft.direction in node.stops]
                local = self._is_local(span, skipped)
                points = np.concatenate([draft.points[[inner]], points_of(nodes, draft.direction)])
                for node, (start, end) in zip(nodes, pairwise(shares_along(points).tolist()), strict=True):
                    yield node, _Piece(span, start, end, len(skipped), local)

    def _is_local(self, span: _Span, skipped: Sequence[Node]) -> bool:
        """Whether a span keeps to the tree's own street, and skips few of its stops."""
        if not 0 < len(skipped) <= SKIPPED_STOPS:
            return not skipped
        gaps = off_line(points_of(skipped, span.draft.direction), self._plane.to_metres(span.line))
        return bool(gaps.max() <= KERB_METRES)

    def _chosen(self, node: Node, direction: Direction) -> list[_Piece]:
        """The pieces whose mean is a link's time. The first gives it its line."""
        pieces = self._pieces[node, direction] or self._pieces[node, direction.opposite]
        if len(pieces) == 1:
            return pieces
        pieces = sorted(pieces, key=lambda p: (p.skipped, p.span.outer - p.span.inner, -p.span.draft.trips))
        return [piece for piece in pieces if piece.local or piece.skipped == pieces[0].skipped]

    def _line(self, node: Node, direction: Direction) -> Floats:
        """A link's line, listed outward from the very point where the next link's ends."""
        line = self._chosen(node, direction)[0].line
        before = self._lines.get((self._sketch.next(node), direction))
        return line if before is None or (before[-1] == line[0]).all() else join_lines([before[-1:], line])


def _within(draft: LegDraft) -> _Span:
    return _Span(draft, 0, draft.within - 1)


def _way(minutes: float, outward: Floats, direction: Direction) -> Way:
    return Way(minutes, line_metres(outward), outward if direction is Direction.OUT else outward[::-1])
