"""The algorithms that take in a whole feed."""

from functools import partial
from typing import Any

from qgis import utils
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
    QgsProject,
)
from qgis.PyQt.QtCore import Qt, QTimer, QVariant

from zonal_gis.request import SCREEN_OPTIONS

from .. import jobs, runs
from ..appearance import announce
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
    """Designs every bus route of a GTFS feed, and ranks the routes by the buses that zoning saves.

    Give counts with a route column, or assume demand. Leave the routes empty to screen them all.

    The map is coloured by saving, and its attribute table is the ranking. A route that cannot be designed has its
    reason there. Groups of routes that share a trunk are a layer of their own: a group's saving is in place of its
    routes', not on top of them.
    """

    TITLE = "Screen a network"
    ICON = "screen"
    FOLDER = "Tables and map"
    OPTIONS = SCREEN_OPTIONS

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputVectorLayer("RANKING", "Ranked routes"))

    def processAlgorithm(
        self, given: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        ranked = self._ranked = self.write(jobs.screen_to_files, given, context, feedback)
        return {
            **self.reported(feedback, ranked.headline, ranked.notes),
            "RANKING": runs.address(self.output, "routes"),
        }

    def open_layers(self) -> None:
        layers = [runs.styled_layer(self.output, "routes", "Routes by saving")]
        if self._ranked.has_groups:
            layers.append(runs.styled_layer(self.output, "groups", "Shared trunks"))
        runs.add_group("Screening", layers)
        if utils.iface:  # Later, or QGIS's own "Task complete" would cover it.
            offers = {"Open the ranking": partial(_open_table, layers[0].id())}
            QTimer.singleShot(0, partial(announce, utils.iface, self._ranked.headline, offers))


def _open_table(layer_id: str) -> None:
    """With the best route first, and room for each heading. The file has it last, to be drawn on top."""
    if layer := QgsProject.instance().mapLayer(layer_id):
        table, letters = layer.attributeTableConfig(), utils.iface.mainWindow().fontMetrics()
        table.setSortExpression("fid")
        table.setSortOrder(Qt.SortOrder.DescendingOrder)
        for number in range(layer.fields().count()):
            table.setColumnWidth(number, letters.horizontalAdvance(layer.attributeDisplayName(number) + "MMM"))
        layer.setAttributeTableConfig(table)
        utils.iface.showAttributeTable(layer)
