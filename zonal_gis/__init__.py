"""Find out whether a bus corridor can run with fewer buses, by Furth's zonal route design.

Each name is loaded when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import Cancelled, InputError, ZonalGisError
from .shipped import version

if TYPE_CHECKING:
    from .model.corridor import Corridor
    from .model.demand import Demand
    from .model.policy import Policy
    from .read.assumed import assume_demand
    from .read.corridor_table import read_corridor
    from .read.counts import read_counts
    from .read.gtfs import list_routes, read_gtfs
    from .read.od import read_od
    from .read.policy import read_policy
    from .read.stops import read_stops
    from .results import Design, Study
    from .screening import Screening, screen
    from .study import design, evaluate

__version__ = version()

__all__ = [
    "Cancelled",
    "Corridor",
    "Demand",
    "Design",
    "InputError",
    "Policy",
    "Screening",
    "Study",
    "ZonalGisError",
    "assume_demand",
    "design",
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

_MODULES = {
    "Corridor": "model.corridor",
    "Demand": "model.demand",
    "Design": "results",
    "Policy": "model.policy",
    "Screening": "screening",
    "Study": "results",
    "assume_demand": "read.assumed",
    "design": "study",
    "evaluate": "study",
    "list_routes": "read.gtfs",
    "read_corridor": "read.corridor_table",
    "read_counts": "read.counts",
    "read_gtfs": "read.gtfs",
    "read_od": "read.od",
    "read_policy": "read.policy",
    "read_stops": "read.stops",
    "screen": "screening",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
