"""Runs inside QGIS for `outside`: it writes down what is on the screen, and does nothing else.

It holds no window, since that would keep alive a dialog that the plugin forgot to hold, and so hide a dead button.
"""

import gc
import json
import os
from pathlib import Path

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QCoreApplication, Qt, QTimer
from qgis.PyQt.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QScrollArea, QTextBrowser

HOME = Path(os.environ["HOME"])


def _middle(widget):
    point = widget.mapToGlobal(widget.visibleRegion().boundingRect().center())
    return [point.x(), point.y()]


def _look():
    gc.collect()
    shown = [
        widget for widget in QApplication.allWidgets() if widget.isVisible() and not widget.visibleRegion().isEmpty()
    ]
    modal = QApplication.activeModalWidget()
    state = {
        "buttons": {w.text(): _middle(w) for w in shown if isinstance(w, QAbstractButton) and w.isEnabled()},
        "lists": {w.currentText(): _middle(w) for w in shown if isinstance(w, QComboBox)},
        "scrolled": sum(w.verticalScrollBar().value() for w in shown if isinstance(w, QScrollArea)),
        "words": [w.text() for w in shown if isinstance(w, QLabel)]
        + [w.toPlainText() for w in shown if isinstance(w, QTextBrowser)],
        "dialog": modal.windowTitle() if modal and modal.isActiveWindow() else None,
        "groups": [group.name() for group in QgsProject.instance().layerTreeRoot().findGroups()],
        "busy": QgsApplication.taskManager().countActiveTasks(),
    }
    (HOME / "screen.new").write_text(json.dumps(state))
    (HOME / "screen.new").replace(HOME / "screen.json")


def start():
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    timer = QTimer(QApplication.instance())
    timer.timeout.connect(_look)
    timer.start(500)
