"""Which path of the tree a leg follows, at which nodes it calls, and where it parts from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...model.places import Flags, Floats
from .legs import ACROSS_METRES, LegDraft
from .points import along, apart, away, best_pairs, off_line
from .sketch import Node, Sketch, points_of

OPPOSITE_METRES = 300.0
"""Stops of opposite directions, or of one name or station, may pair up to this far apart."""

STREET_METRES = 150.0
"""A stop farther than this from the tree's line is on another street."""

BRANCH_METRES = 800.0
"""Anything shorter is a deviation or a terminal loop, and no branch."""

BRANCH_STOPS = 3
"""A way that meets the tree again needs this many stops of its own to be a branch."""

REJOINED_RATIO = 3.0
"""It is a deviation, however long, if it then shares the tree for this many times as far."""

ENDS_METRES = 1000.0
"""The two directions' outer ends are one terminus if they are this near each other."""


@dataclass(frozen=True)
class Match:
    """A call of a leg, and the step along a path at which it is made."""

    call: int
    step: int


@dataclass(frozen=True, eq=False)
class Fit:
    """How a leg follows one path of the tree. A higher `score` is a closer fit."""

    draft: LegDraft
    path: list[Node]
    """From downtown to an extreme."""
    matches: list[Match]
    """In order. A leg that reaches downtown begins with its last call there."""
    score: float = 0.0

    @cached_property
    def points(self) -> Floats:
        return points_of(self.path, self.draft.direction)

    def is_open(self, step: int) -> bool:
        """Whether the leg is the way back for a link that so far has buses in the other direction only."""
        routes, direction = self.path[step].routes, self.draft.direction
        return not routes[direction] and (self.draft.route.id in routes[direction.opposite] or self.ends_meet)

    @property
    def is_way_back(self) -> bool:
        """Whether the leg is the other direction of the path, right to its end."""
        return self.ends_meet and self.is_open(-1)

    @cached_property
    def ends_meet(self) -> bool:
        """Whether the leg ends about where the path does, for the distance that they have been apart."""
        last = self.matches[-1] if self.matches else Match(0, 0)
        tails = along(self.draft.points[last.call :])[-1], along(self.points[last.step :])[-1]
        return len(self.path) > 1 and self.end_metres <= max(ENDS_METRES, max(tails) / 2)

    @cached_property
    def end_metres(self) -> float:
        return float(away(self.draft.points[-1], self.points[-1]))

    def lengths(self, inner: Match, outer: Match) -> tuple[float, float]:
        """The leg's and the path's metres between two matches."""
        line = self.line(inner, outer)
        return along(self.draft.points[inner.call : outer.call + 1])[-1], along(line)[-1]

    def line(self, inner: Match, outer: Match) -> Floats:
        """The path's points between two matches. Downtown is wide, so the leg's own stop stands for it."""
        start = self.points[inner.step] if inner.step else self.draft.points[inner.call]
        return np.concatenate([[start], self.points[inner.step + 1 : outer.step + 1]])

    def off_street(self, inner: Match, outer: Match) -> Flags:
        """For each call between two matches, whether it is on another street than the path."""
        return off_line(self.draft.points[inner.call + 1 : outer.call], self.line(inner, outer)) > STREET_METRES


def best_fit(sketch: Sketch, draft: LegDraft, regular: Flags) -> Fit:
    """The path that a leg follows best. `regular` says which of its calls have the service to make a branch."""
    column = {node: number for number, node in enumerate(sketch)}
    scores = _scores(draft, list(column))
    start = [Match(draft.within - 1, 0)] if draft.within else []
    fits = []
    for extreme in sketch.extremes():
        path = sketch.path(extreme)
        own = scores[:, [column[node] for node in path]]
        pairs = best_pairs(own[draft.within :, 1:])
        fit = Fit(draft, path, start + [Match(call + draft.within, step + 1) for call, step in pairs])
        fit = replace(fit, matches=fit.matches[: _matches_before_parting(fit, regular)])
        fits.append(replace(fit, score=sum(own[m.call, m.step] for m in fit.matches[len(start) :])))
    fits.sort(key=lambda fit: (-round(fit.score, 6), not fit.is_way_back, fit.end_metres))
    if fits[0].ends_meet or any(match.call == len(draft.calls) - 1 for match in fits[0].matches):
        return fits[0]
    # Rather than branch off the best path, return along one that awaits its other direction.
    return next((fit for fit in fits if fit.is_way_back), fits[0])


def _scores(draft: LegDraft, nodes: Sequence[Node]) -> Floats:
    """``scores[call, node]``: most for the same stop, then for the same name or station, then for being near."""
    direction = draft.direction
    stops = [node.stop(direction) for node in nodes]
    metres = apart(draft.points, points_of(nodes, direction))
    limits = np.array([ACROSS_METRES if node.routes[direction] else OPPOSITE_METRES for node in nodes])

    def same(ones: list[str], others: list[str]) -> Flags:
        return (np.array(ones)[:, None] == np.array(others)) & np.array([bool(text) for text in others])

    kin = same([s.name for s in draft.stops], [s.name for s in stops])
    kin |= same([s.station for s in draft.stops], [s.station for s in stops])
    scores = (1 - metres / limits).clip(0) ** 2 + (kin & (metres <= OPPOSITE_METRES)) / 2
    scores += 2 * same([s.id for s in draft.stops], [s.id for s in stops])
    return scores * [1.1 if any(draft.route.id in routes for routes in node.routes) else 1.0 for node in nodes]


def _matches_before_parting(fit: Fit, regular: Flags) -> int:
    """How many matches hold. Those after the leg has become a branch are only crossings, or a meeting again."""
    unmatched = regular.copy()
    unmatched[[match.call for match in fit.matches]] = False
    metres = along(fit.draft.points)
    kept, shared_metres = len(fit.matches), 0.0
    for number, (inner, outer) in reversed(list(enumerate(pairwise(fit.matches), 1))):
        apart_metres = 0.0
        if unmatched[inner.call + 1 :].sum() >= BRANCH_STOPS and not fit.is_open(outer.step):
            apart_metres = _metres_apart(fit, inner, outer, regular)
        if apart_metres > max(BRANCH_METRES, shared_metres / REJOINED_RATIO):
            kept, shared_metres = number, 0.0
        elif not apart_metres:
            shared_metres += metres[outer.call] - metres[inner.call]
    return kept


def _metres_apart(fit: Fit, inner: Match, outer: Match, regular: Flags) -> float:
    """How far a leg goes its own way between two matches, or how much of a roundabout path it cuts off."""
    if outer.call - inner.call == outer.step - inner.step == 1:
        return 0.0
    leg_metres, path_metres = fit.lengths(inner, outer)
    own = fit.off_street(inner, outer) & regular[inner.call + 1 : outer.call]
    rival = any(fit.draft.direction in node.stops for node in fit.path[inner.step + 1 : outer.step])
    elsewhere = leg_metres * own.mean() if rival and own.sum() >= BRANCH_STOPS else 0.0
    return max(elsewhere, path_metres - 1.5 * leg_metres, 0.0)
