"""Find out whether a bus corridor can run with fewer buses, by Furth's zonal route design.

Each name is loaded when it is first used, so that importing the package costs nothing.
"""

from typing import TYPE_CHECKING

from .errors import Cancelled, InputError, ZonalGisError
from .lazy import on_first_use
from .shipped import version

if TYPE_CHECKING:
    from .day import Day, design_day
    from .designing import design, evaluate
    from .estimate.assumed import assume_demand
    from .estimate.from_counts import read_counts
    from .model.corridor import Corridor
    from .model.demand import Demand
    from .model.policy import Policy
    from .read.corridor_table import read_corridor
    from .read.gtfs import list_routes
    from .read.od import read_od
    from .read.policy import read_policy
    from .results import Design, Study
    from .screening import Screening, screen
    from .tree.from_feed import read_gtfs
    from .tree.from_stops import read_stops

__version__ = version()

__all__ = [
    "Cancelled",
    "Corridor",
    "Day",
    "Demand",
    "Design",
    "InputError",
    "Policy",
    "Screening",
    "Study",
    "ZonalGisError",
    "assume_demand",
    "design",
    "design_day",
    "evaluate",
    "list_routes",
    "read_corridor",
    "read_counts",
    "read_gtfs",
    "read_od",
    "read_policy",
    "read_stops",
    "screen",
]

__getattr__ = on_first_use(__file__, __name__)


def __dir__() -> list[str]:
    return __all__
