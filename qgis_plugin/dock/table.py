"""A small table that is as tall as its rows."""

from collections.abc import Sequence

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem


class Table(QTreeWidget):
    """The `wide` column takes the spare width, and those after it are figures. It scrolls beyond `most_rows`."""

    def __init__(self, headings: Sequence[str], wide: int, most_rows: int = 10) -> None:
        super().__init__()
        self._wide, self._most_rows = wide, most_rows
        self.setHeaderLabels(headings)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)
        self._align(self.headerItem())

    def fill(self, items: Sequence[QTreeWidgetItem]) -> None:
        self.clear()
        for item in items:
            self._align(item)
        self.addTopLevelItems(items)
        rows = min(len(items), self._most_rows) * max(self.sizeHintForRow(0), 0)
        self.setFixedHeight(self.header().sizeHint().height() + rows + 2 * self.frameWidth() + 2)

    def rows(self) -> list[QTreeWidgetItem]:
        return [self.topLevelItem(number) for number in range(self.topLevelItemCount())]

    def current(self) -> int:
        return self.currentIndex().row()

    def _align(self, item: QTreeWidgetItem) -> None:
        for column in range(self._wide + 1, self.columnCount()):
            item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
