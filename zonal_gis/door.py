"""The one door into the library for the command line and the QGIS plugin. Scripts use `zonal_gis` itself.

The plain imports need only the standard library. Each of the others is made when its name is first used, so write
``door.run(...)``, and not ``from zonal_gis.door import run``, wherever pandas may be missing or start-up must be quick.
"""

from typing import TYPE_CHECKING

from .errors import Cancelled, InputError
from .lazy import on_first_use
from .messages import Caution, Message, Remedy, worded
from .model.policy import Policy
from .phrases import count, listing, printable
from .progress import Progress, part, silent
from .request import (
    COUNT_ROLES,
    DESIGN_OPTIONS,
    EVALUATE_OPTIONS,
    OBJECTIVES,
    OPTIONS,
    SCREEN_OPTIONS,
    Request,
    as_flag,
    as_label,
)
from .shipped import version
from .strategies import CONVENTIONAL, PLAN, REGISTRY, STRATEGIES, TODAY

if TYPE_CHECKING:
    from .model.findings import Findings
    from .model.ranking import Ranking, Screened
    from .model.solution import Solution
    from .read.gtfs import is_feed, list_routes
    from .run import corridor_of, demand_of, run, sample_request
    from .screening import run_screen
    from .solve.findings.compare import Detail
    from .write import summary, words
    from .write.folder import write_folder
    from .write.screening import summary as screening_summary
    from .write.screening.folder import write_screening

__getattr__ = on_first_use(__file__, __package__)
