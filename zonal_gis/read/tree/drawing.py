"""Draw the tree by laying each run along those before it, the main ones first."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model.places import Direction, Flags, Floats
from .downtown import Downtown
from .fitting import BRANCH_STOPS, ENDS_METRES, Fit, Match, best_fit
from .points import along, apart, away, off_line, shares_along
from .runs import Run
from .sketch import Laid, Node, Sketch, points_of

REGULAR_SHARE = 0.25
REGULAR_PER_HOUR = 2.0
"""A stop shapes the tree if it has this share of its route's trips in the busier direction, or this many an hour."""

KERB_METRES = 40.0
"""A run has not yet left the tree while its stops are this near the line."""

DETOUR_RATIO = 1.3
"""A way between two stops that is this many times as long as the tree's is a deviation."""


def draw(runs: Sequence[Run], downtown: Downtown, hours: float) -> Sketch:
    """The tree of some runs, of which one or more leave downtown."""
    sketch = Sketch(downtown.terminal, downtown.point)
    service = _Service(runs, hours)
    for run in sorted(runs, key=service.precedence):
        regular = service.regular(run)
        service.remove(run)
        fit = best_fit(sketch, run, regular)
        if not run.within:
            turned = best_fit(sketch, run.turned(), regular[::-1])
            if len(turned.matches) > 1 and turned.score > fit.score:
                fit, regular = turned, regular[::-1]
        sketch.laid.append(_Layer(sketch, fit, regular).lay())
    return sketch


class _Service:
    """The trips at each stop that are still to be laid."""

    def __init__(self, runs: Sequence[Run], hours: float) -> None:
        self._calling = Counter[tuple[Direction, str]]()
        trips = Counter[tuple[str, Direction]]()
        for run in runs:
            self._calling.update({(run.direction, stop.id): run.trips for stop in run.stops})
        for course, direction in {(run.course, run.direction) for run in runs}:
            trips[course.pattern.route.name, direction] += course.trips
        self._enough = {
            name: min(REGULAR_SHARE * max(trips[name, d] for d in Direction), max(REGULAR_PER_HOUR * hours, 2))
            for name, _ in trips
        }
        ranked = sorted(runs, key=lambda run: (run.within > 0, _calls_made(run)))
        self._mains = set({run.route.name: run for run in ranked}.values())

    def regular(self, run: Run) -> Flags:
        """Which of a run's calls have enough service to shape the tree. All do on a route's main run."""
        trips = np.array([self._calling[run.direction, stop.id] for stop in run.stops])
        return (trips >= self._enough[run.route.name]) | (run in self._mains)

    def remove(self, run: Run) -> None:
        self._calling.subtract({(run.direction, stop.id): run.trips for stop in run.stops})

    def precedence(self, run: Run) -> tuple[bool, bool, Direction, int]:
        return not run.within, not self.regular(run)[run.within :].all(), run.direction, -_calls_made(run)


def _calls_made(run: Run) -> int:
    return run.trips * (len(run.calls) - run.within)


class _Layer:
    """Gives each call of one run a node: one that it matches, a new one, or else the one that it is counted at."""

    def __init__(self, sketch: Sketch, fit: Fit, regular: Flags) -> None:
        self.sketch, self.fit, self.run, self.regular = sketch, fit, fit.run, regular
        self.nodes = dict.fromkeys(range(fit.run.within), sketch.root)

    def lay(self) -> Laid:
        fit, run = self.fit, self.run
        for inner, outer in pairwise(fit.matches):
            if outer.call - inner.call > 1:
                self._fill_gap(inner, outer)
        for match in fit.matches:
            node = self.nodes[match.call] = fit.path[match.step]
            if match.step and (self.regular[match.call] or not node.routes[run.direction]):
                node.take(run, match.call)
        if fit.matches and fit.matches[-1].call < len(run.calls) - 1:
            self._add_tail(fit.matches[-1])
        aside = set(range(len(run.calls))) - set(self.nodes)
        if self.nodes:
            for node in self.sketch.path(self.nodes[max(self.nodes)], self.nodes[min(self.nodes)])[1:]:
                node.routes[run.direction].add(run.route.id)
        self._count_aside()
        return Laid(run, [self.nodes[call] for call in range(len(run.calls))], aside)

    def _fill_gap(self, inner: Match, outer: Match) -> None:
        """Put on the tree those stops between two matches that belong on its line."""
        fit = self.fit
        calls = np.arange(inner.call + 1, outer.call)
        wanted = np.ones(len(calls), bool)
        if fit.path[outer.step].routes[self.run.direction]:
            run_metres, path_metres = fit.lengths(inner, outer)
            nonstop = all(self.run.direction not in node.stops for node in fit.path[inner.step + 1 : outer.step])
            direct = run_metres <= DETOUR_RATIO * path_metres
            local = nonstop and (direct or (len(calls) >= BRANCH_STOPS and path_metres > ENDS_METRES))
            wanted = self.regular[calls] & (local or (direct and not fit.off_street(inner, outer).any()))
        shares = shares_along(self.run.points[inner.call : outer.call + 1])[1:-1]
        marks = shares_along(fit.line(inner, outer))[1:]
        self._thread(calls[wanted].tolist(), shares[wanted], fit.path[inner.step + 1 : outer.step + 1], marks)

    def _thread(self, calls: list[int], positions: Floats, nodes: list[Node], marks: Floats) -> None:
        """Make nodes for calls among those of a path, by their positions and the path's marks on one scale."""
        end = nodes[-1]
        for call, step in zip(calls, np.searchsorted(marks, positions), strict=True):
            node = self.nodes[call] = Node().take(self.run, call)
            if step < len(nodes):
                self.sketch.insert(node, nodes[step])
            else:
                self.sketch.grow(end, [node])
                end = node

    def _add_tail(self, last: Match) -> None:
        """Draw what lies beyond the last match: along the path while it follows that, and then as a branch."""
        fit, run = self.fit, self.run
        calls = list(range(last.call + 1, len(run.calls)))
        onward = fit.path[last.step + 1 :]
        way_back = fit.is_way_back
        if not way_back:
            while calls and not self.regular[calls[-1]]:
                calls.pop()
        if onward and calls:
            line = fit.line(last, Match(calls[-1], len(fit.path) - 1))
            following = len(calls) if way_back else self._calls_following(calls, line)
            metres = along(run.points[last.call :])[1 : following + 1]
            self._thread(calls[:following], metres, onward, along(line)[1:])
            calls = calls[following:]
        inner = self.nodes[max(self.nodes)]
        self.nodes.update({call: Node().take(run, call) for call in calls})
        self.sketch.grow(inner, [self.nodes[call] for call in calls])

    def _calls_following(self, calls: list[int], line: Floats) -> int:
        """How many calls in a row are on a line, and past its start."""
        points = self.run.points[calls]
        gaps = off_line(points, line)
        return int(np.cumprod((gaps <= KERB_METRES) & (gaps < away(points, line[0]))).sum())

    def _count_aside(self) -> None:
        """Count each call that is off the tree at the nearest node that keeps the run in order."""
        on_tree = sorted(self.nodes)
        for before, after in pairwise([-1, *on_tree, len(self.run.calls)]):
            if after - before > 1:
                nodes = self._choices(self.nodes.get(before), self.nodes.get(after))
                nearest = apart(self.run.points[before + 1 : after], points_of(nodes)).argmin(axis=1)
                self.nodes.update(enumerate((nodes[step] for step in np.maximum.accumulate(nearest)), before + 1))

    def _choices(self, inner: Node | None, outer: Node | None) -> list[Node]:
        """Where calls between two nodes may be counted. Never downtown, where their riders would be lost."""
        if inner and outer:
            nodes = self.sketch.path(outer, inner)
        else:
            only = inner or outer
            nodes = [only] if only and only is not self.sketch.root else self.sketch.path(self.fit.path[-1])
        return [node for node in nodes if node is not self.sketch.root] or nodes
