"""Downtown terminals, and the rail or walk that takes riders to them from where the local routes end (section 8)."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...model.corridor import Corridor
from ...model.places import DOWNTOWN, Floats
from ...model.policy import Terminal
from ...phrases import listing
from ..problem import Problem
from .rides import Rides


@dataclass(frozen=True, eq=False)
class Onward:
    by_bus: Rides
    """The local's legs, cut at the station."""
    wait: Floats
    """``[direction, place]``: minutes of changing and walking, by the riders' outer end."""
    ride: Floats
    riders_per_hour: float = 0.0
    cost_per_hour: float = 0.0


def onward_from_station(problem: Problem, rides: Rides, station: int) -> Onward:
    """Cut local legs at the station. Riders to a stop that is no terminal fare as those to the next terminal inward."""
    corridor, size = problem.corridor, len(problem.corridor)
    wait, ride = np.zeros((2, size)), np.zeros((2, size))
    if station == DOWNTOWN:
        return Onward(rides, wait, ride)
    described = {one_place(corridor, terminal.stop): terminal for terminal in problem.policy.terminals}
    terminal, cost = Terminal(name="", stop=""), 0.0
    for place in reversed(corridor.paths[station][1:]):
        terminal = described.get(place, terminal)
        bound_there, by_rail = rides[rides.inner == place], 1 - terminal.walk_share
        minutes = (corridor.minutes[:, station] - corridor.minutes[:, place])[bound_there.direction]
        if terminal.rail_minutes is not None and place in described:
            minutes = np.full_like(minutes, terminal.rail_minutes)
        changing = by_rail * problem.policy.transfer_minutes + terminal.walk_share * terminal.walk_minutes
        wait += bound_there.by_home(size, changing)
        ride += bound_there.by_home(size, by_rail * minutes)
        cost += float(bound_there.riders.sum()) * by_rail * terminal.rail_cost
    further = ~corridor.on_path[rides.inner, station]
    by_bus = replace(rides, inner=np.where(further, station, rides.inner))
    return Onward(by_bus, wait, ride, float(rides.riders[further].sum()), cost)


def nonstop_minutes_to(problem: Problem, terminal: int) -> Floats:
    """``[direction, place]``: the smaller of a place's own time, and its link plus the next place's nonstop time."""
    corridor = problem.corridor
    minutes = corridor.minutes - corridor.minutes[:, [terminal]]
    minutes = np.minimum(minutes, corridor.nonstop_minutes) if terminal == DOWNTOWN else minutes
    for described in problem.policy.terminals:
        if one_place(corridor, described.stop) == terminal:
            for stop, own in described.nonstop_minutes.items():
                place = one_place(corridor, stop)
                by_it = corridor.minutes - corridor.minutes[:, [place]] + own
                minutes = np.where(corridor.on_path[:, place], np.minimum(minutes, by_it), minutes)
    return minutes


def one_place(corridor: Corridor, stop: str) -> int:
    """The place that the policy means by a stop."""
    found = corridor.find(stop, "policy")
    if len(found) > 1:
        choices = listing((corridor.label(number) for number in found), joint="or")
        raise InputError(f"The policy's \"{stop}\" could be {choices}. Give the stop's id.", "policy")
    return found[0]
