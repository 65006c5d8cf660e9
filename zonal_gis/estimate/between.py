"""From riders between every pair of places to a `Demand`."""

from dataclasses import replace

import numpy as np

from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.places import Floats


def demand_between(corridor: Corridor, trips: Floats, counted_per_hour: float) -> Demand:
    """`Demand.of_trips` for ``trips[origin, destination]``. Only those between branches are split one by one."""
    inward = corridor.on_path & ~np.eye(len(corridor), dtype=bool)
    origins, destinations = np.nonzero(trips * ~(corridor.on_path | corridor.on_path.T))
    across = zip(origins.tolist(), destinations.tolist(), trips[origins, destinations].tolist(), strict=True)
    demand = Demand.of_trips(corridor, across, counted_per_hour=counted_per_hour)
    return replace(demand, riders=demand.riders + np.stack([trips, trips.T]) * inward)
