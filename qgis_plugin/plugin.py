"""What the plugin adds to QGIS, and takes away again."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QApplication, QVBoxLayout, QWidget

from . import packages, runs
from .algorithms.provider import Provider
from .appearance import TITLE, button, icon, plain_label, warn
from .background import LOG, LOG_PANEL
from .storing import ENTRY

if TYPE_CHECKING:
    from .dock.panel import Panel

DOCK_WIDTH_LETTERS = 62


class Plugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: Provider | None = None
        self._toolbar: Any = None
        self._dock: Any = None
        self.panel: Panel | None = None

    def initProcessing(self) -> None:
        if self._provider is None:
            LOG.addHandler(LOG_PANEL)
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        self._toolbar = self._iface.addToolBar(TITLE)
        self._toolbar.setObjectName("zonal_gis_toolbar")
        self._offer("design", "Design", "Find the best service for a corridor", self._open_dock)
        self._offer("sample", "Try the sample", "Design a made-up corridor, to see how it works", self._try_sample)
        self._offer("screen", "Screen a network", "Rank a feed's routes by the buses that they can save", self._screen)
        self._offer("export", "Export map", "Lay out what is on the map for print, as PDF, PNG or SVG", self._export)
        QgsProject.instance().readProject.connect(self._project_opened)
        self._project_opened()

    def unload(self) -> None:
        if self.panel is not None:
            self.panel.shut_down()
        if self._dock is not None:
            self._iface.removeDockWidget(self._dock)
            self._dock.deleteLater()
        if self._toolbar is not None:
            QgsProject.instance().readProject.disconnect(self._project_opened)
            for action in self._toolbar.actions():
                self._iface.removePluginMenu(TITLE, action)
            self._iface.mainWindow().removeToolBar(self._toolbar)
            self._toolbar.deleteLater()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
            LOG.removeHandler(LOG_PANEL)
        self.panel = self._dock = self._toolbar = self._provider = None

    def _offer(self, name: str, text: str, tip: str, act: Callable[[], None]) -> None:
        action = QAction(icon(name), text, self._toolbar)
        action.setObjectName(f"zonal_gis_{name}")
        action.setToolTip(f"<b>{text}</b><br>{tip}")
        action.triggered.connect(lambda: act())
        self._toolbar.addAction(action)
        self._iface.addPluginToMenu(TITLE, action)

    def _open_dock(self) -> None:
        if self._dock is None:
            if not (advice := packages.advice()):
                from .dock.panel import Panel

                self.panel = Panel(self._iface, self._export)
            self._dock = QgsDockWidget(TITLE)
            self._dock.setObjectName("zonal_gis_dock")
            self._dock.setWidget(self.panel or _install_page(advice))
            self._dock.setMinimumWidth(DOCK_WIDTH_LETTERS * self._dock.fontMetrics().averageCharWidth())
            self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self._dock, [], True)
        self._dock.setUserVisible(True)

    def _try_sample(self) -> None:
        self._open_dock()
        if self.panel is not None:
            self.panel.try_sample()

    def _screen(self) -> None:
        self._open_dock()
        if self.panel is not None:
            self.panel.offer_screening()

    def _project_opened(self, *_: Any) -> None:
        if QgsProject.instance().readEntry(*ENTRY)[0] or runs.every():
            self._open_dock()

    def _export(self) -> None:
        run = runs.topmost()
        if run is None:
            warn(self._iface, "There is no design on the map. Run one, or tick its group among the layers.")
        elif run.area().isEmpty():
            warn(self._iface, "This corridor has no coordinates, so it has no map. Its report has a strip diagram.")
        else:
            from .export import export_map

            export_map(self._iface, run)


def _install_page(advice: str) -> QWidget:
    page = QWidget()
    column = QVBoxLayout(page)
    column.addWidget(plain_label(advice))
    column.addWidget(button("Copy the command", lambda: QApplication.clipboard().setText(advice.splitlines()[-1])))
    column.addStretch()
    return page
