"""The algorithms that study one corridor."""

from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
)

from zonal_gis.request import STRATEGIES

from .. import jobs, runs
from ..options import OPTIONS
from .base import MappingAlgorithm


def _buses_output(strategy: str) -> str:
    return f"BUSES_{strategy.upper().replace('-', '_')}"


class Design(MappingAlgorithm):
    """Finds the zones that run a bus corridor with the fewest buses (Furth, 1986), and sets them beside today's
    service and the best all-stop service.

    The feed or corridor is a GTFS zip or folder, a corridor table, or stops with streets. For a feed, name the routes
    that share one corridor, such as 71,73.

    Give one source of riders: counts of ons and offs by stop, a trip table, or assumed demand. In place of a file you
    may type the name of a layer in the project.

    The layers are styled, and show the recommended design; their other styles show the other strategies. Choose a
    folder to get the report, figures, tables and a GTFS feed of the design too.
    """

    TITLE = "Design a corridor"
    FOLDER = "Report, figures, tables and feed"
    OPTIONS = tuple(name for name in OPTIONS if name != "plan")
    DESIGNS: tuple[str, ...] = STRATEGIES

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputString("RECOMMENDED", "The recommended strategy"))
        self.addOutput(QgsProcessingOutputNumber("BUSES", "Buses: recommended"))
        self.addOutput(QgsProcessingOutputNumber("BUSES_SAVED", "Buses saved against conventional"))
        for strategy in self.DESIGNS:
            self.addOutput(QgsProcessingOutputNumber(_buses_output(strategy), f"Buses: {strategy}"))
        for name, title in runs.LAYERS.items():
            self.addOutput(QgsProcessingOutputVectorLayer(f"{name.upper()}_LAYER", title))

    def processAlgorithm(
        self, given: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        result = self._result = self.write(jobs.study_to_files, given, context, feedback)
        buses = {design.strategy: design.buses for design in result.designs}
        return {
            **self.reported(feedback, result.headline, (*result.verdict, *result.notes)),
            "RECOMMENDED": result.recommended,
            "BUSES": buses.get(result.recommended or ""),
            "BUSES_SAVED": result.buses_saved,
            **{_buses_output(strategy): buses.get(strategy) for strategy in self.DESIGNS},
            **{f"{name.upper()}_LAYER": runs.address(self.output, name) for name in runs.LAYERS},
        }

    def open_layers(self) -> None:
        runs.add(self._result, self.output, self._result.corridor)


class Evaluate(Design):
    """Prices your own zones, and says how far they are from the best.

    The plan is a table with one row a route: service (all-stop, local or express), terminus, peak_zone_end,
    light_zone_end (empty where the route deadheads) and, if you wish, headway_minutes. The plan.csv that a design
    writes is one. The other inputs and the outputs are those of Design a corridor.
    """

    TITLE = "Evaluate your own plan"
    OPTIONS = tuple(OPTIONS)
    REQUIRED = ("source", "plan")
    DESIGNS = (*STRATEGIES, "plan")
