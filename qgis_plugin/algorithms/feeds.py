"""The algorithms that take in a whole feed."""

from typing import Any

from qgis.core import (
    QgsFeature,
    QgsField,
    QgsFields,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFeatureSink,
)
from qgis.PyQt.QtCore import QVariant

from .. import jobs
from ..layers import address
from .base import Algorithm, MappingAlgorithm


class Routes(Algorithm):
    """Lists the routes of a GTFS zip or folder, with their trips and headways in the period.

    Only those whose mode is bus can be designed.
    """

    TITLE = "List a feed's routes"
    OPTIONS = ("source", "period", "date")

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterFeatureSink("OUTPUT", "Routes", QgsProcessing.SourceType.TypeVector))

    def processAlgorithm(
        self, given: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        rows, columns = self.work(jobs.route_table, feedback), QgsFields()
        types = {"trips": QVariant.Int, "patterns": QVariant.Int, "headway_minutes": QVariant.Double}
        for name in rows[0]:
            columns.append(QgsField(name, types.get(name, QVariant.String)))
        sink, address = self.parameterAsSink(given, "OUTPUT", context, columns)
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(given, "OUTPUT"))
        for row in rows:
            feature = QgsFeature(columns)
            feature.setAttributes(list(row.values()))
            sink.addFeature(feature)
        return {"OUTPUT": address}


class Screen(MappingAlgorithm):
    """Designs every bus route of a GTFS feed, and ranks the routes by the buses that a design saves.

    Give counts with a route column, or assume demand. Leave the routes empty to screen them all.

    The map is coloured by saving, and its attribute table is the ranking. A route that cannot be designed has its
    reason there. Groups of routes that share a trunk are a layer of their own: a group's saving is in place of its
    routes', not on top of them.
    """

    TITLE = "Screen a network"
    ICON = "screen"
    FOLDER = "Tables and map"
    TASK = jobs.Task.SCREEN
    OPTIONS = TASK.options

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputVectorLayer("RANKING", "Ranked routes"))

    def processAlgorithm(
        self, given: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        ranked = self.write(jobs.screen_to_files, given, context, feedback)
        return self.reported(feedback, ranked) | {"RANKING": address(self.output, "routes")}
