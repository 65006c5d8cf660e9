"""Who rides which service, given the places that each one serves (sections 5 and 8)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Direction, Flags, Floats, Ints
from ...model.plan import Plan, PlannedRoute, Service
from ..problem import Problem
from .rail import nonstop_minutes_to, onward_from_station
from .rides import Rides


@dataclass(frozen=True, eq=False)
class Market:
    """One service and its riders."""

    corridor: Corridor
    rides: Rides
    terminal: int = DOWNTOWN
    nonstop: Floats | None = None
    """Only an express has these: ``[direction, place]`` minutes between a place and the terminal."""
    hub: Ints | None = None
    """``[direction, terminus]``: where an express must still call, for riders who change to the local there."""

    @property
    def express(self) -> bool:
        return self.nonstop is not None

    def path(self, terminus: int) -> Ints:
        """The places from a terminus to the terminal."""
        path = self.corridor.paths[terminus]
        return np.array(path[: len(path) - len(self.corridor.paths[self.terminal]) + 1])

    def last_call(self, terminus: int, direction: Direction) -> int:
        """How many places along its path a bus must keep to the corridor, however short its zone."""
        paths = self.corridor.paths
        if self.nonstop is None:
            return len(paths[terminus]) - len(paths[self.terminal])
        return 0 if self.hub is None else len(paths[terminus]) - len(paths[self.hub[direction, terminus]])

    def stretch_minutes(self, terminus: int, direction: Direction) -> float:
        return self.corridor.stretch(terminus, direction).way.minutes if self.terminal == DOWNTOWN else 0.0

    def deadhead_minutes(self, terminus: int, direction: Direction) -> float:
        """An empty bus's time between a terminus and the terminal."""
        if self.nonstop is not None:
            return float(self.nonstop[direction, terminus])
        if self.terminal == DOWNTOWN:
            return float(self.corridor.nonstop_minutes[direction, terminus])
        return float(self.corridor.minutes[direction, terminus] - self.corridor.minutes[direction, self.terminal])


@dataclass(frozen=True, eq=False)
class Assignment:
    """Every rider's way through a direct service plan."""

    local: Market
    express: Mapping[int, Market]
    """By terminal."""
    carried: Floats
    """``[direction, place]``: the riders who are carried, by their outer end."""
    other_wait: Floats
    """Their minutes of changing vehicles and walking."""
    other_ride: Floats
    """Their minutes on rail."""
    transfers_per_hour: float
    rail_cost_per_hour: float

    def market(self, route: PlannedRoute) -> Market:
        return self.express[route.terminal] if route.service is Service.EXPRESS else self.local


def assign(problem: Problem, local: Flags, express: Mapping[int, Flags], station: int = DOWNTOWN) -> Assignment:
    """Share the riders among the services, whose areas are flags by ``[direction, place]``.

    Riders to a terminal ride its express where their outer end has one. The rest ride local, to `station` at the
    furthest. Beyond the local area they take the downtown express to the outermost local stop, and change there.
    """
    corridor, size = problem.corridor, len(problem.corridor)
    rest, direct = problem.rides, {}
    for terminal, area in express.items():
        taken = area[rest.direction, rest.outer] & (rest.inner == terminal)
        direct[terminal], rest = rest[taken], rest[~taken]

    hub = _hubs(corridor, local)
    in_reach = local[rest.direction, rest.outer]
    hubs = hub[rest.direction, rest.outer]
    fed = ~in_reach & (hubs != rest.outer) & express.get(DOWNTOWN, np.zeros_like(local))[rest.direction, rest.outer]
    change = fed & ~corridor.on_path[rest.inner, hubs]
    first_part = replace(rest, inner=np.where(change, hubs, rest.inner))[fed]
    second_part = replace(rest, outer=hubs)[change]

    carried = sum((rides.by_home(size) for rides in direct.values()), rest[in_reach | fed].by_home(size))
    if DOWNTOWN in direct:
        direct[DOWNTOWN] += first_part
    onward = onward_from_station(problem, rest[in_reach] + second_part, station)
    markets = {
        terminal: Market(
            corridor, rides, terminal, nonstop_minutes_to(problem, terminal), hub if terminal == DOWNTOWN else None
        )
        for terminal, rides in direct.items()
    }
    return Assignment(
        Market(corridor, onward.by_bus, station),
        markets,
        carried,
        onward.wait + second_part.by_home(size, problem.policy.transfer_minutes),
        onward.ride,
        onward.riders_per_hour + float(second_part.riders.sum()),
        onward.cost_per_hour,
    )


def _hubs(corridor: Corridor, local: Flags) -> Ints:
    """For each direction and place, the first place with local service on its path; itself where there is none."""
    hub = np.tile(np.arange(len(corridor)), (2, 1))
    for direction, number in zip(*np.nonzero(~local), strict=True):
        inward = hub[direction, corridor.places[number].next]
        if number != DOWNTOWN and local[direction, inward]:
            hub[direction, number] = inward
    return hub


def everywhere(corridor: Corridor) -> Flags:
    """Every place that can be in a zone."""
    return np.arange(len(corridor)) != DOWNTOWN


def both_ways(area: Flags) -> Flags:
    return np.stack([area, area])


def zone(problem: Problem, route: PlannedRoute, direction: Direction) -> tuple[int, ...]:
    """The places that a route serves in one direction, from its terminus inward."""
    end = route.peak_zone_end if direction is problem.peak else route.light_zone_end
    path = problem.corridor.paths[route.terminus]
    return () if end is None else path[: path.index(end) + 1]


def areas(problem: Problem, plan: Plan) -> tuple[Flags, dict[int, Flags]]:
    """The local area of a plan, and the express area of each of its terminals."""
    local = np.zeros((2, len(problem.corridor)), bool)
    express: dict[int, Flags] = {}
    for route in plan:
        area = express.setdefault(route.terminal, np.zeros_like(local)) if route.service is Service.EXPRESS else local
        for direction in Direction:
            area[direction, list(zone(problem, route, direction))] = True
    return local, express


def assign_plan(problem: Problem, plan: Plan) -> Assignment:
    station = next((route.terminal for route in plan if route.service is not Service.EXPRESS), DOWNTOWN)
    return assign(problem, *areas(problem, plan), station)
