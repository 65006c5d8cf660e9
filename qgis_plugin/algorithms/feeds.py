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
    QgsProcessingParameterFeatureSink,
)
from qgis.PyQt.QtCore import QVariant

from .. import jobs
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
    """x"""

    TITLE = "Screen a network"
    FOLDER = "Tables"
    OPTIONS = ("source", "period", "date")
