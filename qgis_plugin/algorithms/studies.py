"""The algorithms that study one corridor."""

from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
)

from zonal_gis import door

from .. import jobs, runs
from ..layers import address
from ..outcomes import Result
from .base import MappingAlgorithm

_BUDGET_OUTPUTS = {
    f"{measure}{suffix}".upper(): (service, measure, f"{label}: {service}")
    for measure, label in (("peak_buses", "Peak buses"), ("bus_hours", "Bus-hours a weekday"))
    for service, suffix in (("design", ""), ("today", "_today"), ("retuned", "_retuned"))
}
"""For each output of a day: its two keys in the day's JSON, and its label."""


def _buses_output(strategy: str) -> str:
    return f"BUSES_{strategy.upper().replace('-', '_')}"


def _sheet_lines(result: Result) -> Iterator[str]:
    for sheet in result.sheets:
        yield sheet.words or sheet.title
        for name, *cells in sheet.rows:
            pairs = zip(sheet.headings[1:], cells, strict=True)
            yield f"{name}: " + "; ".join(" ".join(f"{heading} {cell}".split()) for heading, cell in pairs)


class _OfCorridor(MappingAlgorithm):
    """One whose GeoPackage has a study's six layers, each of which is an output too."""

    FOLDER = "Report, figures, tables and feed"

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        for name, title in runs.LAYERS.items():
            self.addOutput(QgsProcessingOutputVectorLayer(f"{name.upper()}_LAYER", title))

    def outputs(self, feedback: QgsProcessingFeedback, result: Result) -> dict[str, Any]:
        layers = {f"{name.upper()}_LAYER": address(self.output, name) for name in runs.LAYERS}
        return self.reported(feedback, result, *result.verdict, *_sheet_lines(result)) | layers


class Design(_OfCorridor):
    """Finds the zones or short turns that run a bus corridor with the fewest buses, and sets them beside today's
    service and the best all-stop service.

    The feed or corridor is a GTFS zip or folder, a corridor table, or stops with streets. For a feed, name the routes
    that share one corridor, such as 71,73.

    Give one source of riders: counts of ons and offs by stop, a trip table, or assumed demand. In place of a file you
    may type the name of a layer in the project.

    The layers are styled, and show the objective's design; their other styles show the other strategies. Choose a
    folder to get the report, figures, tables and a GTFS feed of the design too.
    """

    TITLE = "Design a corridor"
    OPTIONS = door.DESIGN_OPTIONS
    DESIGNS: tuple[str, ...] = door.STRATEGIES

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputString("RECOMMENDED", "The strategy that best meets the objective"))
        self.addOutput(QgsProcessingOutputNumber("BUSES", "Buses: that design"))
        self.addOutput(
            QgsProcessingOutputNumber("BUSES_SAVED", "Buses saved against all-stop service, or today's if fewer")
        )
        for strategy in self.DESIGNS:
            label = door.REGISTRY[strategy].label
            self.addOutput(QgsProcessingOutputNumber(_buses_output(strategy), f"Buses: {label.lower()}"))

    def processAlgorithm(
        self, given: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        result = self.write(jobs.study_to_files, given, context, feedback)
        buses = {design.strategy: design.buses for design in result.designs}
        return {
            **self.outputs(feedback, result),
            "RECOMMENDED": result.recommended,
            "BUSES": buses.get(result.recommended or ""),
            "BUSES_SAVED": result.buses_saved,
            **{_buses_output(strategy): buses.get(strategy) for strategy in self.DESIGNS},
        }


class Evaluate(Design):
    """Prices your own routes, and says how far they are from the best.

    The plan is a table with one row a route: service (all-stop, local, express or timed), terminus and, if you wish,
    headway_minutes. A zone also has peak_zone_end and light_zone_end, which is empty where the route deadheads. Short
    turns are timed routes, whose offset_in_minutes and offset_out_minutes are chosen where both are empty. The plan.csv
    that a design writes is one. The other inputs and the outputs are those of Design a corridor.
    """

    TITLE = "Evaluate your own plan"
    OPTIONS = door.EVALUATE_OPTIONS
    REQUIRED = ("source", "plan")
    DESIGNS = (*door.STRATEGIES, door.PLAN)


class Day(_OfCorridor):
    """Designs a corridor for the whole weekday, on one set of termini, and gives its peak buses and bus-hours against
    today's.

    It needs a GTFS feed, and counts by trip or by named period, or assumed riders. Periods are hours, as in
    05:00-09:00,09:00-15:00. Where the counts name their periods, write AM=05:00-09:00.

    Each layer has a style for each period. Choose a folder to get the report and a GTFS feed of the day too.
    """

    TITLE = "Design a whole day"
    TASK = jobs.Task.DAY
    OPTIONS = TASK.options

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        for output, (_, _, label) in _BUDGET_OUTPUTS.items():
            self.addOutput(QgsProcessingOutputNumber(output, label))

    def processAlgorithm(
        self, given: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        result, day = self.write(jobs.day_to_files, given, context, feedback)
        budgets = {output: day[service][measure] for output, (service, measure, _) in _BUDGET_OUTPUTS.items()}
        return self.outputs(feedback, result) | budgets
