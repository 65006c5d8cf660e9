"""Routes as lines on paper, set side by side so that none hides another.

The layers' lanes hold at any zoom, so they part only lines on one street. Here the scale is known, and a motorway that
is two points from the corridor on paper is kept clear of it too.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...model.solution import Operation, Pass, Route, Solution
from ..layers.hops import Hop, hops, outer_place
from .labels import Box, evenly

OPERATIONS = tuple(Operation)
SAME_WAY = 6.0
"""Where a pass is no further than this from another of its route, doing the same, it is not drawn again. In points."""
LEAST_SHARED, LEAST_APART, LEAD = 30, 8, 6
"""Passes are drawn as one, or apart, only for at least so many points, and a line takes `LEAD` more to branch off."""
STEP = 0.5
"""Offsets are tried, and taken paper is recorded, to this many points."""
HIDING, SWERVING, STRAYING = 1.0, 1.5, 0.016
"""What a line pays for each point along it that hides another, for each point sideways, and for being offset."""


@dataclass(frozen=True, eq=False)
class Strand:
    """A pass, or a part of one, on paper: points about one apart, from its outer end to its inner one."""

    route: Route
    direction: Direction
    points: Floats
    operations: Ints
    """At each point, as a number in `OPERATIONS`."""
    in_zone: Flags
    one_way: Flags
    """False where it stands for the route's other direction too."""
    joins: tuple[bool, bool] = (False, False)
    """Whether it begins, and whether it ends, on an earlier line of its route."""

    def parts(self) -> Iterator[tuple[Operation, Floats]]:
        """The line, cut where its operation changes."""
        start = 0
        for number, same in groupby(self.operations):
            end = start + len(list(same))
            yield OPERATIONS[number], self.points[start : end + 1]
            start = end

    def beside(self, other: "Strand") -> Flags:
        """Which of its points lie beside a part of the other line that has the same operation.

        An all-stop route's pattern that passes a few stops by, or takes a street nearby, counts as the same.
        """
        kinds = np.array([n if self.route.service.zoned else kind.nonstop for n, kind in enumerate(OPERATIONS)])
        (x, y), (other_x, other_y) = self.points.T[:, :, None], other.points[::2].T
        near = (x - other_x) ** 2 + (y - other_y) ** 2 <= (SAME_WAY if self.route.service.zoned else 2 * SAME_WAY) ** 2
        return (near & (kinds[self.operations, None] == kinds[other.operations[::2]])).any(axis=1)

    def cut(self, span: slice) -> "Strand":
        """A part of it, which joins another line wherever it stops short of the whole's end."""
        return replace(
            self,
            points=self.points[span],
            operations=self.operations[span],
            in_zone=self.in_zone[span],
            one_way=self.one_way[span],
            joins=(span.start > 0, span.stop < len(self.points)),
        )


def spans(flags: Flags, least: int = 1) -> list[slice]:
    """The unbroken runs of at least so many true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
    return [slice(start, stop) for start, stop in edges.tolist() if stop - start >= least]


def strands(findings: Findings, solution: Solution, on_sheet: Callable[[Floats], Floats]) -> list[Strand]:
    """Each route's lines where they truly run: its peak direction's, then its other passes where they differ."""
    found: list[Strand] = []
    for route in solution.routes:
        own: list[Strand] = []
        for pass_ in sorted(route.passes, key=lambda pass_: (pass_.direction is not findings.peak, -len(pass_.zone))):
            new = _strand(findings.corridor, route, pass_, on_sheet)
            shared = np.any([np.zeros(len(new.points), bool), *(new.beside(old) for old in own)], axis=0)
            apart = np.ones_like(shared)
            for span in spans(shared, min(LEAST_SHARED, len(shared))):
                apart[span] = False
            for span in spans(apart) if not apart.all() else ():
                apart[span] = span.stop - span.start >= LEAST_APART
            for span in spans(~apart):
                merged = new.cut(span)
                own = [
                    old if old.direction is new.direction else replace(old, one_way=old.one_way & ~old.beside(merged))
                    for old in own
                ]
            own += [new.cut(slice(max(span.start - LEAD, 0), span.stop + LEAD)) for span in spans(apart)]
        found += own
    return found


def _strand(corridor: Corridor, route: Route, pass_: Pass, on_sheet: Callable[[Floats], Floats]) -> Strand:
    """A pass from the mark of its outer end to its innermost stop. Downtown's loops would be a knot at this scale."""
    inward = slice(None, None, 1 if pass_.direction is Direction.IN else -1)
    drawn = [
        (on_sheet(way.line[inward]), hop.operation, _in_zone(pass_, hop))
        for hop in hops(corridor, pass_)
        for way in hop.ways
        if way.line is not None
    ][inward]
    place = pass_.visits[inward][-1].place
    stop = corridor.places[place].stop(Direction.IN if place == DOWNTOWN else pass_.direction)
    _, operation, zoned = drawn[-1] if drawn else (None, Operation.LOCAL, False)
    drawn.append((on_sheet(np.array([(stop.lon, stop.lat)] * 2)), operation, zoned))
    outer = corridor.places[outer_place(pass_)].stop(Direction.IN)
    drawn.insert(0, (on_sheet(np.array([(outer.lon, outer.lat)])), *drawn[0][1:]))
    line = np.concatenate([line for line, _, _ in drawn])
    facts = np.repeat(
        [(OPERATIONS.index(op), zoned) for _, op, zoned in drawn], [len(part[0]) for part in drawn], axis=0
    )
    points, along = evenly(line, 1.0), np.cumsum(np.hypot(*np.diff(line, axis=0).T))
    operations, in_zone = facts[np.searchsorted(along[:-1], np.linspace(0, along[-1], len(points)), "right")].T
    return Strand(route, pass_.direction, points, operations, in_zone.astype(bool), np.ones(len(points), bool))


def _in_zone(pass_: Pass, hop: Hop) -> bool:
    return max(hop.start.place, hop.end.place) in pass_.zone and not hop.operation.nonstop


def side_by_side(lines: list[Strand], frame: Box, gap: float) -> list[Strand]:
    """Move each line in turn, as little and as seldom as can be, to where it is `gap` from those before it."""
    origin = np.array([frame.left, frame.top])
    taken = np.zeros((int((frame.right - frame.left) / STEP) + 1, int((frame.bottom - frame.top) / STEP) + 1), bool)
    reach = int(gap / STEP) + 1
    disc = np.argwhere(np.hypot(*np.mgrid[-reach : reach + 1, -reach : reach + 1]) < gap / STEP) - reach

    def cells(points: Floats, around: Ints | int = 0) -> tuple[Ints, ...]:
        found = np.rint((points - origin) / STEP).astype(int) + around
        return tuple(np.moveaxis(np.clip(found, 0, np.array(taken.shape) - 1), -1, 0))

    moved: list[Strand] = []
    for number, strand in enumerate(lines):
        most = int(min(number, 2 if all(strand.joins) else 8) * gap / STEP) + 2
        offsets = np.linspace(-most * STEP, most * STEP, 2 * most + 1, dtype=float)
        middle, ahead = (
            _eased(strand.points, 1.5 + 0.35 * min(len(lines), 12)),
            np.gradient(_eased(strand.points, 6 + min(len(lines), 12)), axis=0),
        )
        aside = ahead[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*ahead.T), 0.3)[:, None]
        choices = middle[:, None] + offsets[:, None] * aside[:, None]
        chosen = offsets[_cheapest(HIDING * taken[cells(choices)] + STRAYING * np.abs(offsets))]
        points = _eased(middle + _eased(chosen[:, None], 2.5) * aside, 1.2)
        outer_end, inner_end = strand.points[0], strand.points[-1] + 0.2 * (points[-1] - strand.points[-1])
        if any(strand.joins):
            own = np.concatenate([placed.points for placed in moved if placed.route is strand.route])
            outer_end, inner_end = (
                own[np.hypot(*(own - end).T).argmin()] if joins else end
                for end, joins in zip((outer_end, inner_end), strand.joins, strict=True)
            )
        points = _led_to(points, outer_end)
        taken[cells(points[:, None], disc)] = True
        points = _led_to(points[::-1], inner_end)[::-1]
        moved.append(replace(strand, points=points))
    return moved


def _led_to(points: Floats, start: Floats) -> Floats:
    """The line, bent so that it starts here: lines set side by side must still meet at their terminus and downtown."""
    shift = start - points[0]
    reach = min(4 + 1.6 * np.hypot(*shift), len(points) / 2)
    return points + shift * np.maximum(1 - np.arange(len(points)) / reach, 0)[:, None] ** 2


def _cheapest(costs: Floats) -> Ints:
    """For each row a column, moving by at most one from row to row, at the least cost in all."""
    swerves = SWERVING * STEP * np.array([1, 0, 1])[:, None]
    totals = np.full((len(costs), costs.shape[1] + 2), np.inf)
    totals[0, 1:-1] = costs[0]
    for row, before in enumerate(totals[:-1], 1):
        totals[row, 1:-1] = costs[row] + np.minimum(before[1:-1], np.minimum(before[:-2], before[2:]) + swerves[0])
    columns = [int(totals[-1].argmin())]
    for before in totals[-2::-1]:
        columns.append(columns[-1] - 1 + int((before[columns[-1] - 1 : columns[-1] + 2] + swerves[:, 0]).argmin()))
    return np.array(columns[::-1]) - 1


def _eased(rows: Floats, reach: float) -> Floats:
    """A moving mean that leaves the two ends where they are. Without it, an offset throws loops at tight bends."""
    half = int(3 * reach)
    weights = np.exp(-0.5 * (np.arange(-half, half + 1) / reach) ** 2)
    padded = np.pad(rows, ((half, half), (0, 0)), "reflect", reflect_type="odd")
    return np.column_stack([np.convolve(column, weights / weights.sum(), "valid") for column in padded.T])
