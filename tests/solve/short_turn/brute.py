"""Every timed design with whole-minute offsets, listed and priced ride by ride. It shares no code with the library."""

import itertools
import math
from collections import Counter
from typing import NamedTuple

import numpy as np

IN, OUT = 0, 1


class Bus(NamedTuple):
    name: str | None
    capacity: float
    cost: float
    boarding: float
    alighting: float
    door: float


class Tally(NamedTuple):
    routes: int
    by_type: tuple
    minutes: float

    @property
    def buses(self):
        return sum(self.by_type)


def buses_of(policy):
    def rates(vehicle):
        names = ("capacity", "bus_hour_cost", "boarding_seconds", "alighting_seconds", "door_seconds")
        return [
            getattr(policy, name) if getattr(vehicle, name, None) is None else getattr(vehicle, name) for name in names
        ]

    return [Bus(vehicle and vehicle.name, *rates(vehicle)) for vehicle in policy.vehicles or [None]]


def one_pass(case, direction, termini, offsets, headway, route, bus):
    """A route's minutes, its riders' minutes an hour, and whether it has room. An offset of None is a deadhead."""
    path = case.path(termini[route])
    if offsets[route] is None:
        return case.nonstop(path[0], direction), 0.0, True

    def gap(outer):
        rivals = [n for n, at in enumerate(offsets) if at is not None and outer in case.path(termini[n])]
        return min(((offsets[route] - offsets[n]) % headway for n in rivals if n != route), default=headway)

    gaps = {outer: gap(outer) for outer in path[:-1]}
    key = direction, headway, bus, *gaps.items()
    known = vars(case).setdefault("passes", {})
    if key not in known:
        known[key] = with_gaps(case, direction, path, gaps, headway, bus)
    return known[key]


def with_gaps(case, direction, path, gaps, headway, bus):
    """The same, from the route's gap for the riders of each outer end."""
    policy = case.policy

    def aboard(trips):
        rides = ((outer, inner, rate) for (way, outer, inner), rate in trips.items() if way == direction)
        return [(path.index(o), path.index(i), rate * gaps[o] / 60) for o, i, rate in rides if o in gaps]

    def fullest(rides):
        return max(sum(riders for first, last, riders in rides if first <= link < last) for link in range(len(path)))

    rides, ons, offs = aboard(case.trips), Counter(), Counter()
    for first, last, riders in rides:
        ons[first if direction == IN else last] += riders
        offs[last if direction == IN else first] += riders
    stopping = policy.cruise_kmh / 3.6 * (1 / policy.acceleration + 1 / policy.deceleration) / 2 + bus.door
    dwell = [
        (bus.boarding * ons[n] + bus.alighting * offs[n] + (1 - math.exp(-ons[n] - offs[n])) * stopping) / 60
        for n in range(len(path))
    ]
    links = [case.link[stop][direction] for stop in path[:-1]]
    minutes = sum(
        riders * (policy.wait_factor * gaps[path[first]] + sum(links[first:last]) + sum(dwell[first + 1 : last]))
        for first, last, riders in rides
    )
    load = max(fullest(rides), fullest(aboard(case.busiest or {})) / policy.busiest_hour_factor)
    return sum(links) + sum(dwell), minutes * 60 / headway, load <= bus.capacity + 1e-9


def apart(offsets, headway):
    pairs = itertools.permutations([at for at in offsets if at is not None], 2)
    return all((first - second) % headway >= 1 - 1e-9 for first, second in pairs)


def timed(case, termini, deadheads, headway):
    """The least rider-minutes of some routes for each count of buses by type."""
    types, policy, ways = buses_of(case.policy), case.policy, []
    for direction in (IN, OUT):
        each = [[None] if empty and direction != case.peak else range(math.ceil(headway)) for empty in deadheads]
        offsets = [timing for timing in itertools.product(*each) if apart(timing, headway)]
        if not offsets:
            return {}
        passes = [
            [[one_pass(case, direction, termini, timing, headway, n, bus) for timing in offsets] for bus in types]
            for n in range(len(termini))
        ]
        ways.append((np.array(offsets, float).T, *np.moveaxis(np.array(passes, float), 3, 0)))
    (at_in, run_in, minutes_in, room_in), (at_out, run_out, minutes_out, room_out) = ways
    run = run_in[..., None] + run_out[..., None, :]
    stand = np.nan_to_num((at_out[:, None, :] - at_in[:, :, None]) % headway)[:, None]
    buses = np.ceil(np.maximum(run * (1 + policy.layover_share) + policy.layover_minutes, run + stand) / headway - 1e-9)
    minutes = np.where(
        room_in[..., None] * room_out[..., None, :], minutes_in[..., None] + minutes_out[..., None, :], np.inf
    )
    least, routes = {}, range(len(termini))
    for mix in itertools.product(range(len(types)), repeat=len(termini)):
        total = minutes[routes, mix].sum(axis=0).ravel()
        counts = (np.eye(len(types))[:, mix] @ buses[routes, mix].reshape(len(termini), -1)).T.astype(int)
        table = np.full(counts.max(axis=0) + 1, np.inf)
        np.minimum.at(table, tuple(counts.T), total)
        for count in map(tuple, np.argwhere(np.isfinite(table)).tolist()):
            least[count] = min(table[count], least.get(count, math.inf))
    return least


def every_design(case):
    """The best design for each count of routes and of buses by type, with up to one extra route on each arc."""
    whole = {(0, (0,) * len(buses_of(case.policy))): 0.0}
    for first in case.beyond(0):
        stops = [stop for stop in sorted(case.stops) if first in case.path(stop)]
        ends = [stop for stop in stops if not case.beyond(stop)]
        extras = [[], *([(stop, empty)] for stop in stops if case.terminus[stop] for empty in (False, True))]
        joined = {}
        for extra, headway in itertools.product(extras, case.policy.headways):
            termini, deadheads = zip(*[(end, False) for end in ends], *extra, strict=True)
            own = timed(case, termini, deadheads, headway)
            for (counts, minutes), ((routes, others), rest) in itertools.product(own.items(), whole.items()):
                key = routes + len(termini), tuple(a + b for a, b in zip(counts, others, strict=True))
                joined[key] = min(minutes + rest, joined.get(key, math.inf))
        whole = joined
    return [Tally(*key, minutes) for key, minutes in whole.items()]


def priced(case, routes):
    """The tally of routes given as (terminus, headway, offsets, vehicle). It fails if they break a rule."""
    types, policy = buses_of(case.policy), case.policy
    counts, total = [0] * len(types), 0.0
    for first in case.beyond(0):
        termini, headways, offsets, vehicles = zip(*(r for r in routes if first in case.path(r[0])), strict=True)
        (headway,), ways = set(headways), list(zip(*offsets, strict=True))
        assert headway in policy.headways
        assert all(case.terminus[terminus] for terminus in termini)
        assert None not in ways[case.peak]
        assert all(apart(way, headway) and all(at is None or 0 <= at < headway for at in way) for way in ways)
        ends = {stop for stop in case.stops if first in case.path(stop) and not case.beyond(stop)}
        assert ends <= {terminus for terminus, own in zip(termini, offsets, strict=True) if None not in own}
        assert len(termini) <= len(ends) + 2
        for route, vehicle in enumerate(vehicles):
            number = [bus.name for bus in types].index(vehicle)
            passes = [one_pass(case, way, termini, ways[way], headway, route, types[number]) for way in (IN, OUT)]
            run, minutes, rooms = map(sum, zip(*passes, strict=True))
            assert rooms == 2
            stand = 0 if None in offsets[route] else (offsets[route][OUT] - offsets[route][IN]) % headway
            cycle = run * (1 + policy.layover_share) + policy.layover_minutes
            counts[number] += math.ceil(max(cycle, run + stand) / headway - 1e-9)
            total += minutes
    return Tally(len(routes), tuple(counts), total)


def score(case, tally, objective):
    if objective == "cost":
        fleet = sum(bus.cost * count for bus, count in zip(buses_of(case.policy), tally.by_type, strict=True))
        return fleet + case.policy.rider_hour_value * tally.minutes / 60, tally.buses
    return (tally.buses, tally.minutes) if objective == "buses" else (tally.minutes, tally.buses)


def within(case, tally, fleet=None, max_routes=None):
    stock = [vehicle.available for vehicle in case.policy.vehicles] or [None]
    used = zip((tally.buses, tally.routes, *tally.by_type), (fleet, max_routes, *stock), strict=True)
    return all(most is None or count <= most for count, most in used)


def best(case, tallies, objective="buses", **limits):
    allowed = [tally for tally in tallies if within(case, tally, **limits)]
    return min(allowed, key=lambda tally: score(case, tally, objective), default=None)
