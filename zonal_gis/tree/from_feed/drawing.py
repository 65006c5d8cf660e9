"""Draw the tree by laying each leg along those before it, the main ones first."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model.places import Direction, Flags, Floats
from .downtown import Downtown
from .fitting import BRANCH_STOPS, ENDS_METRES, Fit, Match, best_fit
from .legs import LegDraft
from .points import along, apart, away, off_line, shares_along
from .sketch import Laid, Node, Sketch, points_of

REGULAR_SHARE = 0.25
REGULAR_PER_HOUR = 2.0
"""A stop shapes the tree if it has this share of its route's trips in the busier direction, or this many an hour."""

KERB_METRES = 40.0
"""A leg has not yet left the tree while its stops are this near the line."""

DETOUR_RATIO = 1.3
"""A way between two stops that is this many times as long as the tree's is a deviation."""


def draw(drafts: Sequence[LegDraft], downtown: Downtown, hours: float) -> Sketch:
    """The tree of some legs, of which one or more leave downtown."""
    sketch = Sketch(downtown.terminal, downtown.point)
    left = _TripsLeft(drafts, hours)
    for draft in sorted(drafts, key=left.precedence):
        regular = left.regular(draft)
        left.remove(draft)
        fit = best_fit(sketch, draft, regular)
        if not draft.within:
            turned = best_fit(sketch, draft.turned(), regular[::-1])
            if len(turned.matches) > 1 and turned.score > fit.score:
                fit, regular = turned, regular[::-1]
        sketch.laid.append(_Layer(sketch, fit, regular).lay())
    return sketch


class _TripsLeft:
    """The trips at each stop that are still to be laid."""

    def __init__(self, drafts: Sequence[LegDraft], hours: float) -> None:
        self._calling = Counter[tuple[Direction, str]]()
        trips = Counter[tuple[str, Direction]]()
        for draft in drafts:
            self._calling.update({(draft.direction, stop.id): draft.trips for stop in draft.stops})
        for course, direction in {(draft.course, draft.direction) for draft in drafts}:
            trips[course.pattern.route.name, direction] += course.trips
        self._enough = {
            name: min(REGULAR_SHARE * max(trips[name, d] for d in Direction), max(REGULAR_PER_HOUR * hours, 2))
            for name, _ in trips
        }
        ranked = sorted(drafts, key=lambda draft: (draft.within > 0, _calls_made(draft)))
        self._mains = set({draft.route.name: draft for draft in ranked}.values())

    def regular(self, draft: LegDraft) -> Flags:
        """Which of a leg's calls have enough service to shape the tree. All do on a route's main leg."""
        trips = np.array([self._calling[draft.direction, stop.id] for stop in draft.stops])
        return (trips >= self._enough[draft.route.name]) | (draft in self._mains)

    def remove(self, draft: LegDraft) -> None:
        self._calling.subtract({(draft.direction, stop.id): draft.trips for stop in draft.stops})

    def precedence(self, draft: LegDraft) -> tuple[bool, bool, Direction, int]:
        return not draft.within, not self.regular(draft)[draft.within :].all(), draft.direction, -_calls_made(draft)


def _calls_made(draft: LegDraft) -> int:
    return draft.trips * (len(draft.calls) - draft.within)


class _Layer:
    """Gives each call of one leg a node: one that it matches, a new one, or else the one that it is counted at."""

    def __init__(self, sketch: Sketch, fit: Fit, regular: Flags) -> None:
        self.sketch, self.fit, self.draft, self.regular = sketch, fit, fit.draft, regular
        self.nodes = dict.fromkeys(range(fit.draft.within), sketch.root)

    def lay(self) -> Laid:
        fit, draft = self.fit, self.draft
        for inner, outer in pairwise(fit.matches):
            if outer.call - inner.call > 1:
                self._fill_gap(inner, outer)
        for match in fit.matches:
            node = self.nodes[match.call] = fit.path[match.step]
            if match.step and (self.regular[match.call] or not node.routes[draft.direction]):
                node.take(draft, match.call)
        if fit.matches and fit.matches[-1].call < len(draft.calls) - 1:
            self._add_tail(fit.matches[-1])
        aside = set(range(len(draft.calls))) - set(self.nodes)
        if self.nodes:
            for node in self.sketch.path(self.nodes[max(self.nodes)], self.nodes[min(self.nodes)])[1:]:
                node.routes[draft.direction].add(draft.route.id)
        self._count_aside()
        return Laid(draft, [self.nodes[call] for call in range(len(draft.calls))], aside)

    def _fill_gap(self, inner: Match, outer: Match) -> None:
        """Put on the tree those stops between two matches that belong on its line."""
        fit = self.fit
        calls = np.arange(inner.call + 1, outer.call)
        wanted = np.ones(len(calls), bool)
        if fit.path[outer.step].routes[self.draft.direction]:
            leg_metres, path_metres = fit.lengths(inner, outer)
            nonstop = all(self.draft.direction not in node.stops for node in fit.path[inner.step + 1 : outer.step])
            direct = leg_metres <= DETOUR_RATIO * path_metres
            local = nonstop and (direct or (len(calls) >= BRANCH_STOPS and path_metres > ENDS_METRES))
            wanted = self.regular[calls] & (local or (direct and not fit.off_street(inner, outer).any()))
        shares = shares_along(self.draft.points[inner.call : outer.call + 1])[1:-1]
        marks = shares_along(fit.line(inner, outer))[1:]
        self._thread(calls[wanted].tolist(), shares[wanted], fit.path[inner.step + 1 : outer.step + 1], marks)

    def _thread(self, calls: list[int], positions: Floats, nodes: list[Node], marks: Floats) -> None:
        """Make nodes for calls among those of a path, by their positions and the path's marks on one scale."""
        end = nodes[-1]
        for call, step in zip(calls, np.searchsorted(marks, positions), strict=True):
            node = self.nodes[call] = Node().take(self.draft, call)
            if step < len(nodes):
                self.sketch.insert(node, nodes[step])
            else:
                self.sketch.grow(end, [node])
                end = node

    def _add_tail(self, last: Match) -> None:
        """Draw what lies beyond the last match: along the path while it follows that, and then as a branch."""
        fit, draft = self.fit, self.draft
        calls = list(range(last.call + 1, len(draft.calls)))
        onward = fit.path[last.step + 1 :]
        way_back = fit.is_way_back
        if not way_back:
            while calls and not self.regular[calls[-1]]:
                calls.pop()
        if onward and calls:
            line = fit.line(last, Match(calls[-1], len(fit.path) - 1))
            following = len(calls) if way_back else self._calls_following(calls, line)
            metres = along(draft.points[last.call :])[1 : following + 1]
            self._thread(calls[:following], metres, onward, along(line)[1:])
            calls = calls[following:]
        inner = self.nodes[max(self.nodes)]
        self.nodes.update({call: Node().take(draft, call) for call in calls})
        self.sketch.grow(inner, [self.nodes[call] for call in calls])

    def _calls_following(self, calls: list[int], line: Floats) -> int:
        """How many calls in a row are on a line, and past its start."""
        points = self.draft.points[calls]
        gaps = off_line(points, line)
        return int(np.cumprod((gaps <= KERB_METRES) & (gaps < away(points, line[0]))).sum())

    def _count_aside(self) -> None:
        """Count each call that is off the tree at the nearest node that keeps the leg in order."""
        on_tree = sorted(self.nodes)
        for before, after in pairwise([-1, *on_tree, len(self.draft.calls)]):
            if after - before > 1:
                nodes = self._choices(self.nodes.get(before), self.nodes.get(after))
                nearest = apart(self.draft.points[before + 1 : after], points_of(nodes)).argmin(axis=1)
                self.nodes.update(enumerate((nodes[step] for step in np.maximum.accumulate(nearest)), before + 1))

    def _choices(self, inner: Node | None, outer: Node | None) -> list[Node]:
        """Where calls between two nodes may be counted. Never downtown, where their riders would be lost."""
        if inner and outer:
            nodes = self.sketch.path(outer, inner)
        else:
            only = inner or outer
            nodes = [only] if only and only is not self.sketch.root else self.sketch.path(self.fit.path[-1])
        return [node for node in nodes if node is not self.sketch.root] or nodes
