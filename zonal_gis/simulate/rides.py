"""Which buses each rider can take, read from where a timetable's passes pick up and drop off."""

from dataclasses import dataclass

import numpy as np

from ..model.corridor import Corridor
from ..model.places import Direction, Flags, Floats, Ints
from ..model.plan import Service
from .riders import Riders
from .roster import Roster


@dataclass(frozen=True, eq=False)
class Rides:
    """Each ride of each day, in order of day, then of stop, then of time. A *stop* is a direction and a place."""

    day: Ints
    stop: Ints
    """Where it begins: ``direction * places + place``."""
    minutes: Floats
    """When its rider comes, on the stop's clock."""
    flow: Ints
    """A column of `alighting`."""
    weight: Floats
    """What it counts for among the rides of one period. It is 0 outside the window, and near 1 within."""
    alighting: Ints
    """``[series, flow]``: the visit at which those riders leave that bus, or -1 where they do not take it."""


def rides_of(corridor: Corridor, roster: Roster, riders: Riders, *, by_rail: bool) -> Rides:
    """The riders' rides. One with no direct bus changes once, and each of the two rides is a rider by itself.

    With `by_rail`, a rider whom no bus takes all the way rides as far as one does. Other such riders are left out.
    """
    passes = _Passes(corridor, roster)
    flows, parts = _split(passes, riders.flows, by_rail)
    direction, outer, inner = flows.T
    boards, alights = np.where(direction == Direction.IN, [outer, inner], [inner, outer])
    takes = passes.takes(flows)
    stops = direction * len(corridor) + boards

    # Riders begin to come one gap before their first bus, so that it is as full as any other.
    window, frequency = riders.window, takes.T / [series.gap_minutes for series in roster.series]
    first_bus = np.where(takes, passes.first_arrivals[:, boards], np.inf).min(axis=0) - window.opens.flat[stops]
    begins = np.minimum(first_bus - 1 / frequency.sum(axis=1), 0)
    # The window is cut to whole repeats of the service, or the part of a gap at its end would bias the wait.
    lengths = np.array([series.repeat_minutes for series in roster.series])[frequency.argmax(axis=1)]
    lengths = np.minimum(lengths, window.last_rider)

    found = []
    for part in parts if parts[1].max() >= 0 else parts[:1]:
        comes = riders.minutes >= np.append(begins, np.inf)[part][riders.flow]
        found.append((riders.day[comes], riders.minutes[comes], part[riders.flow[comes]]))
    day, minutes, flow = found[0] if len(found) == 1 else map(np.concatenate, zip(*found, strict=True))
    if len(found) > 1 or by_rail:
        order = np.lexsort((minutes, stops[flow], day))
        day, minutes, flow = day[order], minutes[order], flow[order]
    length = lengths[flow]
    weight = np.where((minutes >= 0) & (minutes < length), window.minutes / length, 0.0)
    return Rides(day, stops[flow], minutes, flow, weight, np.where(takes, passes.visits[:, alights], -1))


class _Passes:
    """Where each series may be used, as arrays ``[series, place]``."""

    def __init__(self, corridor: Corridor, roster: Roster) -> None:
        trips = [series.trips[0] for series in roster.series]
        shape = len(trips), len(corridor)
        self.on_path = corridor.on_path
        self.direction = np.array([trip.pass_.direction for trip in trips])
        self.express = np.array([trip.route.service is Service.EXPRESS for trip in trips])
        self.terminal = np.array([min(trip.origin, trip.destination) for trip in trips])
        self.visits, self.first_arrivals = np.full(shape, -1), np.zeros(shape)
        self.outer_end, self.inner_end = np.zeros(shape, bool), np.zeros(shape, bool)
        for row, trip in enumerate(trips):
            for number, visit in enumerate(trip.pass_.visits):
                at, ends = (row, visit.place), (visit.boards, visit.alights)
                self.visits[at], self.first_arrivals[at] = number, trip.start + visit.arrival_minutes
                self.outer_end[at], self.inner_end[at] = ends if trip.pass_.direction is Direction.IN else ends[::-1]

    def takes(self, flows: Ints) -> Flags:
        """``[series, flow]``: whether it serves both ends. Riders who have an express wait for it."""
        direction, outer, inner = flows.T
        serves = (self.direction[:, None] == direction) & self.outer_end[:, outer] & self.inner_end[:, inner]
        express = serves & self.express[:, None]
        return np.where(express.any(axis=0), express, serves)

    def changes(self, flows: Ints) -> tuple[Flags, Flags]:
        """``[flow, place]``: whether a bus links a place on the way with the outer end, and with the inner end.

        An express takes to its terminal only those who are bound there.
        """
        direction, outer, inner = flows.T
        same_way = direction[:, None] == self.direction
        on_the_way = self.on_path[outer] & ~self.on_path[inner]
        on_the_way[np.arange(len(flows)), outer] = False
        inner_end = self.inner_end.copy()
        inner_end[self.express, self.terminal[self.express]] = False
        outer_part = (same_way & self.outer_end[:, outer].T) @ inner_end
        return on_the_way & outer_part, (same_way & self.inner_end[:, inner].T) @ self.outer_end


def _split(passes: _Passes, flows: Ints, by_rail: bool) -> tuple[Ints, Ints]:
    """The flows of single rides, and ``[part, flow]``: which of them make up each of the riders' flows, or -1."""
    direct = passes.takes(flows).any(axis=0)
    others = np.flatnonzero(~direct)
    outer_part, inner_part = passes.changes(flows[others])
    goes_on = np.count_nonzero(outer_part & inner_part, axis=1) > 0
    places = np.where(goes_on[:, None], outer_part & inner_part, outer_part & by_rail)
    parts = np.stack([flows, flows])
    parts[0, others, 2] = parts[1, others, 1] = places.argmax(axis=1)
    used = np.stack([direct, np.zeros_like(direct)])
    used[:, others] = places.any(axis=1), goes_on
    return parts[used], np.where(used, np.cumsum(used).reshape(used.shape) - 1, -1)
