"""A page of the dock that scrolls up and down."""

from typing import Any

from qgis.gui import QgsScrollArea
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtWidgets import QFrame, QWidget

from .fields import Fold


class ScrollingPage(QgsScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._held: QWidget | None = None
        self._laid_out = QTimer(self)
        self._laid_out.setSingleShot(True)
        self._laid_out.timeout.connect(self._scroll)
        self.verticalScrollBar().rangeChanged.connect(lambda: self._laid_out.start(0))
        self.verticalScrollBar().actionTriggered.connect(self._let_go)

    def setWidget(self, page: QWidget) -> None:
        super().setWidget(page)
        for fold in page.findChildren(Fold):
            fold.collapsedStateChanged.connect(self._let_go)

    def hold_in_view(self, widget: QWidget) -> None:
        """Show a widget, or its top if it is too tall, even as the page grows, until the user scrolls or folds."""
        self._held = widget
        self._laid_out.start(0)

    def hideEvent(self, event: Any) -> None:
        self._let_go()

    def _let_go(self, *_: Any) -> None:
        self._held = None

    def _scroll(self) -> None:
        if self._held is not None and self._held.isVisible():
            for edge in (self._held.height(), 0):
                self.ensureVisible(0, self._held.mapTo(self.widget(), QPoint(0, edge)).y(), 0, 4)
