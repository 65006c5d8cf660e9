"""The rows of the ``stops`` layer."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...model.findings import Findings
from ...model.places import DOWNTOWN, Direction, Stop
from ...model.solution import Solution
from .rows import Point, StopRow


def stop_rows(findings: Findings, solution: Solution) -> Iterator[StopRow]:
    """A row for each stop and direction, in the order of travel. Downtown's stops share one row."""
    corridor = findings.corridor
    flows = np.zeros((2, len(corridor), 3))
    routes: dict[tuple[Direction, int], dict[str, None]] = defaultdict(dict)
    for route in solution.routes:
        for pass_ in route.passes:
            for visit in pass_.visits:
                flows[pass_.direction, visit.place] += (visit.ons, visit.offs, visit.load)
                if visit.place in pass_.zone or (visit.place == DOWNTOWN and not pass_.deadheads):
                    routes[pass_.direction, visit.place][route.key] = None
    riders = np.where(solution.stop_riders > 1e-9, solution.stop_riders, np.nan)
    wait, ride = solution.stop_wait / riders, solution.stop_ride / riders
    (wait_change, ride_change), (wait_from_today, ride_from_today) = (
        (against and findings.change(solution, against)) or (riders * np.nan, riders * np.nan)
        for against in (findings.conventional, findings.today)
    )
    simulation = findings.simulations.get(solution.strategy)
    outward = _branch_by_branch(findings)
    for direction in Direction:
        for number in reversed(outward) if direction is Direction.IN else outward:
            here = direction, number
            ons, offs, load = np.maximum(flows[here], 0.0)
            if corridor.places[number].stops[direction] is None and ons + offs < 1e-9:
                continue
            stop = corridor.places[number].stop(direction)
            yield StopRow(
                strategy=solution.strategy,
                stop_id=stop.id,
                stop_name=stop.name,
                direction=direction.key,
                route=", ".join(routes[here]) or None,
                ons=ons,
                offs=offs,
                load=load,
                riders_per_hour=solution.stop_riders[here],
                wait_minutes=wait[here],
                ride_minutes=ride[here],
                wait_change_minutes=wait_change[here],
                ride_change_minutes=ride_change[here],
                trip_change_minutes=wait_change[here] + ride_change[here],
                wait_change_from_today_minutes=wait_from_today[here],
                ride_change_from_today_minutes=ride_from_today[here],
                trip_change_from_today_minutes=wait_from_today[here] + ride_from_today[here],
                simulated_wait_minutes=simulation.stop_wait_minutes[here] if simulation else None,
                simulated_wait_90_minutes=simulation.stop_wait_90_minutes[here] if simulation else None,
                left_behind_share=simulation.stop_left_behind_share[here] if simulation else None,
                left_behind_per_hour=simulation.stop_left_behind_per_hour[here] if simulation else None,
                geometry=point_of(stop),
            )


def _branch_by_branch(findings: Findings) -> list[int]:
    """The places from downtown outward, each branch to its end before the next begins."""
    paths = findings.corridor.paths
    return sorted(range(len(paths)), key=lambda number: paths[number][::-1])


def point_of(stop: Stop) -> Point | None:
    return None if stop.lon is None or stop.lat is None else (stop.lon, stop.lat)
