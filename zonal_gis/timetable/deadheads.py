"""The time of an empty bus between two trips."""

from ..model.corridor import Corridor
from ..model.places import DOWNTOWN, Direction


def deadhead_minutes(corridor: Corridor, origin: int, destination: int) -> float:
    """An empty bus's time between two places: along the corridor, or by way of downtown where that is quicker."""
    if origin == destination:
        return 0.0
    minutes, nonstop = corridor.minutes, corridor.nonstop_minutes
    if DOWNTOWN in (origin, destination):
        direction, terminus = (Direction.OUT, destination) if origin == DOWNTOWN else (Direction.IN, origin)
        return float(nonstop[direction, terminus]) + corridor.stretch(terminus, direction).way.minutes
    junction = corridor.junction_of(origin, destination)
    along = minutes[Direction.IN, origin] + minutes[Direction.OUT, destination] - minutes[:, junction].sum()
    return float(min(along, nonstop[Direction.IN, origin] + nonstop[Direction.OUT, destination]))
