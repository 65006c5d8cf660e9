"""The rows of the ``segments`` layer."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction, Stretch, Way
from ...model.solution import Operation, Pass, Solution
from ..palette import route_colours
from .hops import distance_of, hops, line_of, stretch_of
from .lanes import lanes
from .rows import SegmentRow


@dataclass(eq=False)
class _Step:
    """One hop, with all the passes of a route that make it: one in a design, and several in ``today``."""

    start: int
    end: int
    operation: Operation
    ways: tuple[Way, ...]
    stretch: Stretch
    trips_per_hour: float = 0.0
    bus_minutes_per_hour: float = 0.0
    riders_per_hour: float = 0.0


def segment_rows(findings: Findings, solution: Solution) -> list[SegmentRow]:
    """Each route's stretches of one operation, in the order of travel. They also break where branches meet."""
    colours = route_colours(solution)
    rows = [
        _row(findings, solution.strategy, route.key, colours[route.key], direction, chain)
        for route in solution.routes
        for direction in Direction
        for chain in _chains(findings.corridor, [one for one in route.passes if one.direction is direction])
    ]
    lines = [row.geometry for row in rows if row.geometry is not None]
    if not rows or len(lines) < len(rows):
        return rows
    found = lanes(lines, [(row.route, row.direction) for row in rows])
    return [replace(row, lane=lane) for row, lane in zip(rows, found, strict=True)]


def _steps(corridor: Corridor, passes: list[Pass]) -> list[_Step]:
    steps: dict[tuple[int, int, Operation], _Step] = {}
    for one in passes:
        moving = [hop for hop in hops(corridor, one) if hop.ways]
        times = [0.0, *(hop.start.departure_minutes for hop in moving[1:]), one.minutes]
        for number, hop in enumerate(moving):
            key = (hop.start.place, hop.end.place, hop.operation)
            stretch = stretch_of(corridor, one) if DOWNTOWN in key[:2] else Stretch()
            step = steps.setdefault(key, _Step(*key, hop.ways, stretch))
            step.trips_per_hour += one.trips_per_hour
            step.bus_minutes_per_hour += one.trips_per_hour * (times[number + 1] - times[number])
            step.riders_per_hour += hop.start.load
    return list(steps.values())


def _chains(corridor: Corridor, passes: list[Pass]) -> Iterator[list[_Step]]:
    """Steps joined end to end for as long as the operation and the frequency stay the same."""
    steps = _steps(corridor, passes)
    leaving = defaultdict(list)
    for step in steps:
        if step.start not in corridor.junctions:
            leaving[step.start, step.operation, round(step.trips_per_hour, 6)].append(step)
    after = {}
    for step in steps:
        if onward := leaving[step.end, step.operation, round(step.trips_per_hour, 6)]:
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
        geometry=line_of(ways),
    )
