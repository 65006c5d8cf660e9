"""The rows of the ``segments`` layer."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction, Stretch, Way
from ...model.solution import Operation, Route, Solution
from ..palette import route_colours
from .hops import distance_of, hops, line_of, stretch_of
from .lanes import lanes
from .rows import SegmentRow
from .sharing import JointService, joint_services


@dataclass(eq=False)
class _Step:
    """One hop, with all the passes of a route that make it: one in a design, and several in ``today``."""

    start: int
    end: int
    operation: Operation
    ways: tuple[Way, ...]
    stretch: Stretch
    joint: JointService | None
    trips_per_hour: float = 0.0
    bus_minutes_per_hour: float = 0.0
    riders_per_hour: float = 0.0


def segment_rows(findings: Findings, solution: Solution) -> list[SegmentRow]:
    """Each route's stretches of one operation, in the order of travel. They also break where branches meet."""
    colours = route_colours(solution, findings.corridor)
    services = joint_services(findings.corridor, solution)
    rows = [
        _row(findings, solution.strategy, route.key, colours[route.key], direction, chain)
        for route in solution.routes
        for direction in Direction
        for chain in _chains(findings.corridor, _steps(findings.corridor, route, direction, services))
    ]
    lines = [row.geometry for row in rows if row.geometry is not None]
    if not rows or len(lines) < len(rows):
        return rows
    found = lanes(lines, [(row.route, row.direction) for row in rows])
    return [replace(row, lane=lane) for row, lane in zip(rows, found, strict=True)]


def _steps(
    corridor: Corridor, route: Route, direction: Direction, services: Mapping[tuple[Direction, int], JointService]
) -> list[_Step]:
    """A route's hops in one direction, each once."""
    steps: dict[tuple[int, int, Operation], _Step] = {}
    for pass_ in (pass_ for pass_ in route.passes if pass_.direction is direction):
        moving = [hop for hop in hops(corridor, pass_) if hop.ways]
        times = [0.0, *(hop.start.departure_minutes for hop in moving[1:]), pass_.minutes]
        for number, hop in enumerate(moving):
            key = (hop.start.place, hop.end.place, hop.operation)
            stretch = stretch_of(corridor, pass_) if DOWNTOWN in key[:2] else Stretch()
            joint = None if route.service.zoned or pass_.deadheads else services.get((direction, max(key[:2])))
            step = steps.setdefault(key, _Step(*key, hop.ways, stretch, joint))
            step.trips_per_hour += pass_.trips_per_hour
            step.bus_minutes_per_hour += pass_.trips_per_hour * (times[number + 1] - times[number])
            step.riders_per_hour += hop.start.load
    return list(steps.values())


def _chains(corridor: Corridor, steps: list[_Step]) -> Iterator[list[_Step]]:
    """Steps joined end to end while the operation, the route's frequency and the joint service stay the same."""
    leaving = defaultdict(list)
    for step in steps:
        if step.start not in corridor.junctions:
            leaving[step.start, step.operation, round(step.trips_per_hour, 6), step.joint].append(step)
    after = {}
    for step in steps:
        if onward := leaving[step.end, step.operation, round(step.trips_per_hour, 6), step.joint]:
            after[step] = onward.pop()
    followers = set(after.values())
    for step in steps:
        if step not in followers:
            chain = [step]
            while chain[-1] in after:
                chain.append(after[chain[-1]])
            yield chain


def _row(
    findings: Findings, strategy: str, route: str, colour: str, direction: Direction, chain: list[_Step]
) -> SegmentRow:
    first, last = chain[0], chain[-1]
    start, end = (findings.corridor.places[number].stop(direction) for number in (first.start, last.end))
    ways = [way for step in chain for way in step.ways]
    if direction is Direction.IN:
        ways, end = [*ways, last.stretch.way], (end, *last.stretch.stops)[-1]
    else:
        ways, start = [first.stretch.way, *ways], (*first.stretch.stops, start)[0]
    return SegmentRow(
        strategy=strategy,
        route=route,
        direction=direction.key,
        operation=first.operation.value,
        from_stop_id=start.id,
        from_stop_name=start.name,
        to_stop_id=end.id,
        to_stop_name=end.name,
        headway_minutes=round(60 / first.trips_per_hour, 9),
        run_minutes=sum(step.bus_minutes_per_hour for step in chain) / first.trips_per_hour,
        peak_load=max(step.riders_per_hour for step in chain) / first.trips_per_hour,
        length_distance=distance_of(ways, findings.policy),
        colour=colour,
        lane=0,
        joint_routes=", ".join(first.joint.routes) if first.joint else None,
        joint_headway_minutes=first.joint.headway_minutes if first.joint else None,
        geometry=line_of(ways),
    )
