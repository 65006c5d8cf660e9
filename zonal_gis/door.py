"""The one door into the library for the command line and the QGIS plugin. Scripts use `zonal_gis` itself.

The plain imports need only the standard library. Each of the others is made when its name is first used, so write
``door.run(...)``, and not ``from zonal_gis.door import run``, wherever pandas may be missing or start-up must be quick.
"""

from typing import TYPE_CHECKING

from .errors import Cancelled, InputError
from .lazy import on_first_use
from .messages import Caution, Face, Remedy, worded
from .model.policy import Policy
from .phrases import count, listing, printable
from .progress import Progress, part, silent
from .request import (
    COUNT_ROLES,
    DAY_DEFAULTS,
    DAY_OPTIONS,
    DESIGN_OPTIONS,
    EVALUATE_OPTIONS,
    OPTIONS,
    SCREEN_OPTIONS,
    Request,
    as_flag,
    as_label,
)
from .shipped import version
from .strategies import CONVENTIONAL, PLAN, REGISTRY, STRATEGIES, TODAY

if TYPE_CHECKING:
    from .day import run_day
    from .model.corridor import Corridor
    from .model.day import DayFindings
    from .model.demand import Demand
    from .model.findings import Findings
    from .model.places import DOWNTOWN, Direction
    from .model.plan import PlannedRoute, Service
    from .model.ranking import Ranking, Screened
    from .model.solution import Solution
    from .read.counts import describe_counts
    from .read.gtfs import is_feed, list_routes
    from .read.policy import read_policy
    from .run import corridor_of, demand_of, run, sample_request
    from .screening import run_screen
    from .solve.findings.compare import Detail
    from .solve.strategies.own_plan import plan_of_termini
    from .study import completed
    from .tree.from_feed import read_day
    from .write import palette, summary, words
    from .write.day import summary as day_summary
    from .write.day import words as day_words
    from .write.day.folder import add_day_report, write_day, write_day_data, write_day_geopackage
    from .write.folder import add_report, write_data, write_folder
    from .write.geopackage import write_geopackage
    from .write.policy import policy_toml
    from .write.qml.stop_views import stop_views
    from .write.screening import summary as screening_summary
    from .write.screening.folder import write_screening, write_screening_geopackage

__getattr__ = on_first_use(__file__, __package__)
