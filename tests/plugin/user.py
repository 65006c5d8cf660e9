"""Runs inside the QGIS desktop: a user who presses the plugin's real buttons."""

import faulthandler
import json
import runpy
import subprocess
import sys
import traceback
from pathlib import Path
from unittest import mock

import pyplugin_installer
from qgis import utils
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QMetaObject, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAction,
    QApplication,
    QDockWidget,
    QFileDialog,
    QLabel,
    QLineEdit,
    QScrollArea,
    QTextBrowser,
    QToolBar,
    QToolTip,
    QWidget,
)

PLUGIN = "zonal_gis_qgis"
STEP_SECONDS = 900
"""A step that takes longer has hung, and ends QGIS with a traceback."""
TITLE_BAR_PIXELS = 24


class User:
    def __init__(self, archive, home):
        self.archive, self.home, self.iface = archive, Path(home), utils.iface
        self.window, self.canvas = self.iface.mainWindow(), self.iface.mapCanvas()
        self.project = QgsProject.instance()
        self.sample = self.home / "profiles/default/python/plugins" / PLUGIN / "sample_gtfs"
        self.answers, self._watch = [], QTimer()
        self._watch.timeout.connect(self._answer)

    def install(self):
        pyplugin_installer.instance().installFromZipFile(self.archive)
        self.iface.messageBar().clearWidgets()
        self._watch.start(100)

    @property
    def panel(self):
        return utils.plugins[PLUGIN].panel

    def field(self, name):
        return self.panel.form.fields[name]

    def pause(self, milliseconds=50):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def settle(self):
        """Wait until no job is running or about to, and the map is drawn."""
        quiet = 0
        while quiet < 4:
            self.pause()
            panel = getattr(utils.plugins.get(PLUGIN), "panel", None)
            due = panel is not None and any(timer.isActive() for timer in panel.findChildren(QTimer))
            quiet = (
                0 if due or QgsApplication.taskManager().countActiveTasks() or self.canvas.isDrawing() else quiet + 1
            )

    def until(self, condition):
        while not condition():
            self.pause()

    def skip_reports(self):
        """Later runs go without the report and its figures, which take most of a run's time."""
        mock.patch(f"{PLUGIN}.jobs._report", return_value=()).start()

    def tab(self, title):
        bar = self.panel.tabs.tabBar()
        [number] = [number for number in range(bar.count()) if bar.tabText(number) == title]
        self.click(bar, bar.tabRect(number).center())
        self.pause()

    def tabs(self):
        tabs = self.panel.tabs
        return [tabs.tabText(number) for number in range(tabs.count()) if tabs.isTabVisible(number)]

    def in_view(self, widget):
        """Whether all of a widget can be seen as things stand."""
        return widget.isVisible() and widget.visibleRegion().boundingRect() == widget.rect()

    def reach(self, widget):
        """Unfold and scroll until a widget is in view."""
        parent, area = widget.parentWidget(), None
        while parent is not None:
            if isinstance(parent, QgsCollapsibleGroupBoxBasic):
                parent.setCollapsed(False)
            if isinstance(parent, QScrollArea):
                area = parent
            if self.panel and self.panel.tabs.indexOf(parent) not in (-1, self.panel.tabs.currentIndex()):
                self.tab(self.panel.tabs.tabText(self.panel.tabs.indexOf(parent)))
            parent = parent.parentWidget()
        self.pause(20)
        if area:
            area.ensureWidgetVisible(widget)
        assert widget.isVisible()
        return widget

    def click(self, widget, where=None):
        assert self.reach(widget).isEnabled()
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=where or QPoint(10, widget.height() // 2))

    def press(self, text, within=None):
        buttons = (within or self.panel).findChildren(QAbstractButton)
        [found] = [button for button in buttons if text in (button.text(), button.text().partition(":")[0])]
        self.click(found)

    def tool(self, name):
        action = self.window.findChild(QAction, f"zonal_gis_{name}")
        self.click(self.window.findChild(QWidget, "zonal_gis_toolbar").widgetForAction(action))

    def type(self, edit, text):
        self.reach(edit).selectAll()
        edit.insert(str(text))
        QTest.keyClick(edit, Qt.Key.Key_Return)

    def fill(self, **texts):
        for name, text in texts.items():
            self.type(self.field(name).edit, text)
        self.settle()

    def choose(self, table, text, column=0):
        """Click the row that begins with this text, where the column's tick box is if it has one."""
        [item] = [item for item in table.rows() if item.text(0).removesuffix(" †") == text]
        self.reach(table).scrollToItem(item)
        row = table.visualItemRect(item)
        self.click(table.viewport(), QPoint(table.columnViewportPosition(column) + 10, row.center().y()))

    def tick(self, field, *texts):
        """Open a list of choices, click some of them, and close it."""
        self.click(field.box)
        for text in texts:
            [item] = field.list.findItems(text, Qt.MatchFlag.MatchExactly)
            field.list.scrollToItem(item)
            QTest.mouseClick(
                field.list.viewport(), Qt.MouseButton.LeftButton, pos=field.list.visualItemRect(item).center()
            )
        field.box.frame.close()

    def select(self, box, text):
        self.reach(box).setCurrentIndex(number := box.findText(text, Qt.MatchFlag.MatchStartsWith))
        assert number >= 0, text
        box.activated.emit(number)

    def choose_layer(self, name, layer):
        menu = self.field(name).menu
        menu.aboutToShow.emit()
        next(action for action in menu.actions() if action.text() == f"Layer: {layer.name()}").trigger()
        self.settle()

    def pixel(self, lon, lat):
        crs = QgsCoordinateReferenceSystem("EPSG:4326"), self.canvas.mapSettings().destinationCrs()
        point = QgsCoordinateTransform(*crs, self.project).transform(QgsPointXY(lon, lat))
        pixel = self.canvas.getCoordinateTransform().transform(point)
        return QPoint(int(pixel.x()), int(pixel.y()))

    def click_map(self, lon, lat):
        QTest.mouseClick(self.canvas.viewport(), Qt.MouseButton.LeftButton, pos=self.pixel(lon, lat))

    def hover(self, lon, lat):
        """What the mouse brings up there."""
        nothing = Qt.MouseButton.NoButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        move = QMouseEvent(QEvent.Type.MouseMove, QPointF(self.pixel(lon, lat)), *nothing)
        QApplication.sendEvent(self.canvas.viewport(), move)
        return QToolTip.text()

    def pdf(self, name):
        """Export the map with the toolbar, and read it."""
        self.name_file(self.home / name)
        self.tool("export")
        assert f"Saved {name}" in self.message()
        return pdf_text(self.home / name)

    def in_next_dialog(self, act):
        self.answers.append(act)

    def _answer(self):
        """A dialog that no step expects is closed, and fails the step."""
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not dialog.property("answered"):
            dialog.setProperty("answered", True)
            if not self.answers:
                words = [label.text() for label in dialog.findChildren(QLabel)]
                dialog.close()
                raise AssertionError(f"Unexpected dialog {dialog.windowTitle()}: {words}")
            try:
                self.answers.pop(0)(dialog)
            finally:
                if dialog.isVisible():
                    dialog.close()

    def name_file(self, path):
        """Answer the next file dialog."""

        def answer(dialog):
            assert isinstance(dialog, QFileDialog)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            QMetaObject.invokeMethod(dialog, "accept")

        self.in_next_dialog(answer)

    def run(self, button="Run"):
        self.press(button)
        self.settle()
        return self.panel.results

    def problems(self):
        labels = [label for label in self.panel.findChildren(QLabel) if label.objectName().endswith("_problem")]
        return {label.objectName().removesuffix("_problem"): label.text() for label in labels if label.isVisible()}

    def message(self):
        """What the message bar holds, which is then cleared. On a slow machine, QGIS announces tasks there too."""
        texts = [item.findChild(QTextBrowser).toPlainText() for item in self.iface.messageBar().items()]
        self.iface.messageBar().clearWidgets()
        return " ".join(text for text in texts if not text.startswith("Task complete"))

    def additions(self):
        self.pause()
        return {
            "toolbars": len(self.window.findChildren(QToolBar)),
            "docks": len(self.window.findChildren(QDockWidget)),
            "menus": [action.text() for action in self.iface.pluginMenu().actions() if action.text()],
            "actions": len([act for act in self.window.findChildren(QAction) if act.objectName().startswith("zonal")]),
            "providers": [provider.id() for provider in QgsApplication.processingRegistry().providers()],
            "canvas items": len(self.canvas.scene().items()),
        }

    def groups(self):
        return self.project.layerTreeRoot().findGroups()

    def colours_on_map(self):
        self.settle()
        image = self.canvas.grab().toImage()
        return {
            QColor(image.pixel(x, y)).name() for x in range(0, image.width(), 2) for y in range(0, image.height(), 2)
        }

    def stops(self, role):
        return [node for node in self.panel.lookahead.item.preview.nodes if node.role.value == role]

    def photograph(self, path):
        self.settle()
        assert self.window.grab().save(str(path))


def pdf_text(path):
    return " ".join(subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True).stdout.split())


def start(archive, home, script):
    faulthandler.enable(sys.__stderr__)
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QTimer.singleShot(500, lambda: _steps(User(archive, home), script))


def _steps(user, script):
    """An exception that QGIS would show in its error dialog fails the step too."""
    report, escaped = {}, []
    sys.excepthook = lambda *error: escaped.append("".join(traceback.format_exception(*error)))
    user.window.setGeometry(0, 0, 1366, 768 - TITLE_BAR_PIXELS)
    try:
        for name, step in runpy.run_path(script).items():
            if name.startswith("step_"):
                faulthandler.dump_traceback_later(STEP_SECONDS, exit=True, file=sys.__stderr__)
                try:
                    step(user)
                except Exception:
                    escaped.append(traceback.format_exc())
                user.answers.clear()
                user.pause()
                user.window.grab().save(str(user.home / f"{len(report):02} {name}.png"))
                report[name], escaped[:] = "\n".join(escaped), []
                (user.home / "steps.json").write_text(json.dumps(report))
    finally:
        user.project.clear()
        user.iface.actionExit().trigger()
