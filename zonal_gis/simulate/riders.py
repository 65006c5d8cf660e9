"""The riders of the simulated days. They depend on the study alone, so every design meets the same ones."""

from dataclasses import dataclass

import numpy as np

from ..model.findings import Findings
from ..model.places import Direction, Floats, Ints
from ..timetable import period_of

SEED = 1986
_LEAST_MARGIN_MINUTES, _MOST_MARGIN_MINUTES = 20.0, 120.0


@dataclass(frozen=True, eq=False)
class Window:
    """When riders are measured. It moves along the corridor with the buses, so each stop has a clock of its own."""

    opens: Floats
    """``[direction, place]``: the minute of the service day that is 0 on that stop's clock."""
    minutes: float
    """The period's length."""
    warm_up_minutes: float
    """How long before it buses start to run."""
    margin_minutes: float
    """How long riders come before the warm-up, and go on coming after the window: about the longest headway."""

    @classmethod
    def of(cls, findings: Findings) -> "Window":
        period, (inbound, outbound) = period_of(findings), findings.corridor.minutes
        margin = float(np.clip(max(findings.policy.headways or [0]), _LEAST_MARGIN_MINUTES, _MOST_MARGIN_MINUTES))
        opens = period.start + np.stack([inbound.max() - inbound, outbound])
        return cls(opens, period.end - period.start, max(float(inbound.max()), _LEAST_MARGIN_MINUTES), margin)

    @property
    def first_rider(self) -> float:
        return -self.warm_up_minutes - self.margin_minutes

    @property
    def last_rider(self) -> float:
        return self.minutes + self.margin_minutes


@dataclass(frozen=True, eq=False)
class Riders:
    """Each rider of each day, in order of day, then of direction and boarding place, then of time."""

    window: Window
    days: int
    flows: Ints
    """Rows of direction, outer end and inner end."""
    flow: Ints
    """For each rider, a row of `flows`."""
    day: Ints
    minutes: Floats
    """When the rider comes to the stop, on its own clock."""


def draw_riders(findings: Findings, days: int) -> Riders:
    """Riders who come at random, at the period's rates."""
    window, random = Window.of(findings), np.random.default_rng(SEED)
    flows = np.argwhere(findings.demand.riders > 0)
    direction, outer, inner = flows.T
    stop = direction * len(findings.corridor) + np.where(direction == Direction.IN, outer, inner)
    order = np.argsort(stop, kind="stable")
    flows, firsts = flows[order], np.unique(stop[order], return_index=True)[1]
    span = window.last_rider - window.first_rider
    before_flow = np.cumsum(np.append(0, findings.demand.riders[tuple(flows.T)] * span / 60))
    before_stop, each_day = before_flow[firsts], before_flow[-1]
    at_stop = np.diff(before_stop, append=each_day)

    # One Poisson process runs through every day's stops end to end, which gives the riders in order with no sorting.
    points = np.cumsum(random.standard_exponential(random.poisson(days * each_day) + 1))
    points = points[:-1] * (days * each_day / points[-1])
    edges = (each_day * np.arange(days)[:, None] + before_stop).ravel()
    counts = np.diff(np.searchsorted(points, edges), append=len(points))
    expected = np.repeat(np.tile(at_stop, days), counts)
    minutes = window.first_rider + span * (points - np.repeat(edges, counts)) / expected
    draws = np.repeat(np.tile(before_stop, days), counts) + expected * random.random(len(points))
    flow = np.searchsorted(before_flow[1:-1], draws, "right")
    return Riders(window, days, flows, flow, np.repeat(np.arange(days), counts.reshape(days, -1).sum(axis=1)), minutes)
