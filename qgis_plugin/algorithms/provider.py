"""The ``zonal_gis`` provider."""

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from zonal_gis import door

from ..appearance import TITLE, icon
from .feeds import Routes, Screen
from .studies import Day, Design, Evaluate


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "zonal_gis"

    def name(self) -> str:
        return TITLE

    def icon(self) -> QIcon:
        return icon("design")

    def versionInfo(self) -> str:
        return door.version()

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return ["gpkg"]

    def supportsNonFileBasedOutput(self) -> bool:
        return False

    def loadAlgorithms(self) -> None:
        for algorithm in (Design, Evaluate, Day, Routes, Screen):
            self.addAlgorithm(algorithm())
