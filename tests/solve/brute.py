"""The judge of the optimiser: small random corridors, and every design on them listed and priced in plain loops.

It shares no code with the library's solver.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from zonal_gis.model.corridor import Corridor
from zonal_gis.model.demand import Demand
from zonal_gis.model.places import Place, Stop, Way
from zonal_gis.model.policy import Policy, Vehicle

IN, OUT = 0, 1


@dataclass
class Case:
    """Stops are numbers, and 0 is downtown. Trips are keyed by direction, outer end and inner end."""

    next: list
    link: list
    own_nonstop: list
    terminus: list
    trips: dict
    policy: Policy
    peak: int
    busiest: dict | None = None
    """The trips of the busiest hour, where there is one."""

    def path(self, stop):
        return [0] if stop == 0 else [stop, *self.path(self.next[stop])]

    def beyond(self, stop):
        return [other for other in range(1, len(self.next)) if self.next[other] == stop]

    @property
    def stops(self):
        return set(range(1, len(self.next)))

    def nonstop(self, stop, d):
        if stop == 0:
            return 0
        return min(self.own_nonstop[stop][d] or math.inf, self.link[stop][d] + self.nonstop(self.next[stop], d))

    def library(self):
        places = tuple(
            Place(
                f"s{n}",
                f"Stop {n}",
                self.next[n],
                (Stop(f"s{n}", f"Stop {n}"),) * 2,
                tuple(Way(minutes) for minutes in self.link[n]),
                self.terminus[n],
                tuple(minutes and Way(minutes) for minutes in self.own_nonstop[n]),
            )
            for n in range(len(self.next))
        )
        corridor = Corridor(places, "Random")

        def demand(trips, **facts):
            rows = [(*((a, b) if d == IN else (b, a)), float(rate)) for (d, a, b), rate in trips.items()]
            return Demand.of_trips(corridor, rows, counted_per_hour=sum(self.trips.values()), **facts)

        hour = self.busiest and ("07:30-08:30", demand(self.busiest))
        return corridor, demand(self.trips, busiest_hour=hour), self.policy


def random_case(seed, stops=7, branching=0.25, candidates=0.55, riders=90, **policy):
    rng = random.Random(seed)
    parents = [-1] + [rng.randrange(n) if rng.random() < branching else n - 1 for n in range(1, stops + 1)]
    link = [(0, 0)] + [(rng.uniform(1, 7), rng.uniform(1, 7)) for _ in range(stops)]
    nonstop = [tuple(rng.uniform(3, 12) if n and rng.random() < 0.3 else None for _ in "io") for n in range(stops + 1)]
    terminus = [n > 0 and (n not in parents or rng.random() < candidates) for n in range(stops + 1)]
    rules = Policy(**{"headways": (4, 7.5, 15), "capacity": 55, "layover_minutes": rng.choice([0, 3]), **policy})
    case = Case(parents, link, nonstop, terminus, {}, rules, rng.choice([IN, IN, OUT]))
    for outer in sorted(case.stops):
        for inner, d in itertools.product(case.path(outer)[1:], (IN, OUT)):
            if rng.random() < 0.85:
                most = (riders if inner == 0 else riders / 12) * (1 if d == case.peak else 0.3)
                case.trips[d, outer, inner] = rng.uniform(0, most) * 1.6
    return case


def with_busiest_hour(case, seed):
    """The same case with an hour in which most trips are heavier, some lighter, and a few are new."""
    rng = random.Random(seed)
    busiest = {trip: rate * rng.uniform(0.6, 2.2) for trip, rate in case.trips.items()}
    for outer in case.stops:
        busiest.setdefault((case.peak, outer, 0), rng.uniform(0, 80))
    return replace(case, busiest=busiest)


def both_hours(case):
    """A trip's riders as one complex number: the mean, plus i times the busiest hour's. So both are shared alike."""
    busiest = case.busiest or {}
    return {trip: complex(case.trips.get(trip, 0), busiest.get(trip, 0)) for trip in {**case.trips, **busiest}}


@dataclass(frozen=True)
class Tally:
    buses: int = 0
    minutes: float = 0.0
    routes: int = 0
    cost: float = 0.0
    vehicles: tuple = ()

    def __add__(self, other):
        return Tally(*(mine + theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)))


def options(case):
    """Each headway with each vehicle, whose blanks are filled from the policy."""
    for vehicle in case.policy.vehicles or [Vehicle(name="")]:
        own = {key: value for key, value in vars(vehicle).items() if value is not None and hasattr(case.policy, key)}
        for headway in case.policy.headways:
            yield vehicle.name, replace(case.policy, **own), headway


def one_pass(stops, hops, trips, bus, headway):
    """Run minutes and riders' minutes aboard, or None if overloaded. `stops` run inward."""
    ons, offs = Counter(), Counter()
    for (d, outer, inner), rate in trips.items():
        ons[outer if d == IN else inner] += rate.real * headway / 60
        offs[inner if d == IN else outer] += rate.real * headway / 60
    lost = bus.cruise_kmh / 3.6 * (1 / bus.acceleration + 1 / bus.deceleration) / 2 + bus.door_seconds
    dwell = [
        (bus.boarding_seconds * ons[s] + bus.alighting_seconds * offs[s] + (1 - math.exp(-ons[s] - offs[s])) * lost)
        / 60
        for s in stops
    ]
    ride, loads = 0, [0] * len(hops)
    for (_, outer, inner), rate in trips.items():
        a, b = stops.index(outer), stops.index(inner)
        ride += rate.real * (sum(hops[a:b]) + sum(dwell[a + 1 : b]))
        for hop in range(a, b):
            loads[hop] += rate * headway / 60
    fullest = max(max(load.real, load.imag / bus.busiest_hour_factor) for load in loads)
    return None if fullest > bus.capacity + 1e-9 else (sum(hops) + sum(dwell), ride)


def tally(passes, wait, name, bus, headway):
    if None in passes:
        return None
    cycle = sum(run for run, _ in passes) * (1 + bus.layover_share) + bus.layover_minutes
    buses = math.ceil(cycle / headway - 1e-9)
    return Tally(buses, wait + sum(ride for _, ride in passes), 1, buses * bus.bus_hour_cost, (name,) * buses)


def route_tallies(case, trips, peak_zone, light_zone, express=False, calls_at=None):
    """A zonal route at each option that can carry its riders. An empty light zone is a deadhead."""
    found, path = [], case.path(peak_zone[0])
    for name, bus, headway in options(case):
        passes, wait = [], 0
        for d, zone in ((case.peak, peak_zone), (1 - case.peak, light_zone)):
            own = {trip: rate for trip, rate in trips.items() if trip[0] == d and trip[1] in zone}
            wait += sum(own.values()).real * bus.wait_factor * headway
            if not zone:
                passes.append((case.nonstop(path[0], d), 0))
            elif express:
                called = path[: max(len(zone), path.index(calls_at or path[0]) + 1)]
                hops = [case.link[s][d] for s in called[:-1]] + [case.nonstop(called[-1], d)]
                passes.append(one_pass([*called, 0], hops, own, bus, headway))
            else:
                passes.append(one_pass(path, [case.link[s][d] for s in path[:-1]], own, bus, headway))
        found.append(tally(passes, wait, name, bus, headway))
    return [one for one in found if one]


def outer_ends(case, area):
    return [stop for stop in sorted(area) if not area & set(case.beyond(stop))]


def zonings(case, area, termini, deadheads):
    """Every list of (peak zone, light zone) that covers an area."""
    ends, forks = outer_ends(case, area), [s for s in sorted(area) if len(area & set(case.beyond(s))) > 1]
    for carried_on in itertools.product(*(sorted(area & set(case.beyond(fork))) for fork in forks)):
        by_path = []
        for end in ends:
            line = [end]
            while case.next[line[-1]] in area and (case.next[line[-1]] not in forks or line[-1] in carried_on):
                line.append(case.next[line[-1]])
            roles = [("none", "serves", "deadheads")[: 2 + deadheads] if s in termini else ("none",) for s in line[1:]]
            by_path.append([list(_zones(line, ("serves", *role))) for role in itertools.product(*roles)])
        for paths in itertools.product(*by_path):
            yield [zones for path in paths for zones in path]


def _zones(line, roles):
    for at, role in enumerate(roles):
        if role != "none":
            peak_end = next((n for n in range(at + 1, len(line)) if roles[n] != "none"), len(line))
            light_end = next((n for n in range(at + 1, len(line)) if roles[n] == "serves"), len(line))
            yield tuple(line[at:peak_end]), tuple(line[at:light_end]) if role == "serves" else ()


def least(tallies):
    """Of tallies that use the same buses, routes and vehicles, the one with the fewest rider-minutes."""
    kept = {}
    for one in sorted(tallies, key=lambda one: one.minutes):
        kept.setdefault((one.routes, tuple(sorted(one.vehicles))), one)
    return list(kept.values())


def combined(*lists):
    found = [Tally()]
    for tallies in lists:
        found = least(one + other for one in found for other in tallies)
    return found


def zonal(case, trips, area, *, deadheads=False, express=False, local_area=None):
    termini = {stop for stop in area if case.terminus[stop] and (local_area is None or stop in local_area)}
    priced, found = {}, []
    for zoning in zonings(case, area, termini, deadheads):
        for zones in zoning:
            if zones not in priced:
                hub = local_area and next((s for s in case.path(zones[0][0]) if s in local_area), None)
                priced[zones] = route_tallies(case, trips, *zones, express, hub)
        found += combined(*(priced[zones] for zones in zoning))
    return least(found)


def conventional(case, trips, area):
    ends, found = outer_ends(case, area), []
    for chosen in itertools.product(list(options(case)), repeat=len(ends)):
        frequency = defaultdict(float)
        for end, (_, _, headway) in zip(ends, chosen, strict=True):
            for stop in case.path(end):
                frequency[stop] += 1 / headway
        total = Tally(
            minutes=sum(rate.real * case.policy.wait_factor / frequency[trip[1]] for trip, rate in trips.items())
        )
        for end, (name, bus, headway) in zip(ends, chosen, strict=True):
            path, passes = case.path(end), []
            for d in (IN, OUT):
                own = {t: rate / headway / frequency[t[1]] for t, rate in trips.items() if t[0] == d and t[1] in path}
                passes.append(one_pass(path, [case.link[s][d] for s in path[:-1]], own, bus, headway))
            route = tally(passes, 0, name, bus, headway)
            total = total + route if total and route else None
        found += [total] if total else []
    return least(found)


def direct_service_plans(case):
    """Every (local area, express area). A boundary is a time from downtown, and cuts at the nearest candidates."""

    def minutes(stop):
        return sum(case.link[s][case.peak] for s in case.path(stop))

    inside = []
    for boundary in sorted((stop for stop in case.stops if case.terminus[stop]), key=minutes):
        area = set()
        for end in outer_ends(case, case.stops):
            cut = min(
                (s for s in case.path(end) if case.terminus[s]), key=lambda s: abs(minutes(s) - minutes(boundary))
            )
            area |= set(case.path(cut)[:-1])
        inside += [area] if area not in inside else []
    n = len(inside)
    yield case.stops, set()
    for u, v, w in itertools.product(range(1, n + 1), repeat=3):
        if 2 <= w <= v and n in (u, v) and u >= w - 1:
            yield inside[u - 1], inside[v - 1] - inside[w - 2]


def express_local(case):
    found = []
    for local_area, express_area in direct_service_plans(case):
        local, express, changing = Counter(), Counter(), 0
        for (d, outer, inner), rate in both_hours(case).items():
            path = case.path(outer)
            hub = next(stop for stop in path if stop in local_area)
            if (inner == 0 and outer in express_area) or path.index(inner) <= path.index(hub):
                express[d, outer, inner] += rate
                continue
            local[d, hub, inner] += rate
            if hub != outer:
                express[d, outer, hub] += rate
                changing += rate.real * case.policy.transfer_minutes
        locals_ = conventional(case, local, local_area) + zonal(case, local, local_area, deadheads=True)
        expresses = zonal(case, express, express_area, express=True, local_area=local_area)
        found += combined([Tally(minutes=changing)], least(locals_), expresses)
    return least(found)


def every_design(case, strategy):
    trips = both_hours(case)
    if strategy == "conventional":
        return conventional(case, trips, case.stops)
    if strategy == "express-local":
        return express_local(case)
    if strategy == "zonal-express":
        return zonal(case, {trip: rate for trip, rate in trips.items() if trip[2] == 0}, case.stops, express=True)
    return zonal(case, trips, case.stops, deadheads=strategy == "zonal-deadhead")


def score(case, one, objective):
    cost = one.cost + case.policy.rider_hour_value * one.minutes / 60
    return {"buses": (one.buses, one.minutes), "cost": (cost,), "time": (one.minutes,)}[objective]


def best(case, tallies, objective="buses", fleet=None, max_routes=None):
    stock = {vehicle.name: vehicle.available for vehicle in case.policy.vehicles if vehicle.available is not None}
    allowed = (
        one
        for one in tallies
        if one.buses <= (fleet or math.inf)
        and one.routes <= (max_routes or math.inf)
        and all(one.vehicles.count(name) <= most for name, most in stock.items())
    )
    return min(allowed, key=lambda one: score(case, one, objective), default=None)
