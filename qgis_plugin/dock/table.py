"""A small table that is as tall as its rows."""

import textwrap
from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from ..appearance import escaped
from ..outcomes import Sheet

HEADING_LETTERS, ROW_LETTERS = 8, 48
WHOLE_WORDS: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
NARROW_SHARE = 0.4
"""The most that a column before the wide one may take, of the width that the figures leave."""


class Table(QTreeWidget):
    """The `wide` column takes the spare width, and those after it are figures. A cell's tooltip holds all of its text.

    It scrolls beyond `most_rows`.
    """

    def __init__(self, headings: Sequence[str], wide: int, most_rows: int = 10) -> None:
        super().__init__()
        self._wide, self._most_rows = wide, most_rows
        self.setHeaderLabels(headings)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setMinimumSectionSize(1)
        self.header().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.header().setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)
        self._align(self.headerItem())

    @classmethod
    def of(cls, sheet: Sheet) -> "Table":
        table = cls([textwrap.fill(heading, HEADING_LETTERS, **WHOLE_WORDS) for heading in sheet.headings], 0)
        table.setUniformRowHeights(False)
        table.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        letters = ROW_LETTERS - sum(max(map(len, cells)) + 1 for cells in list(zip(*sheet.rows, strict=True))[1:])
        table.fill(
            [
                QTreeWidgetItem([textwrap.fill(name, max(letters, HEADING_LETTERS), **WHOLE_WORDS), *cells])
                for name, *cells in sheet.rows
            ]
        )
        return table

    def fill(self, items: Sequence[QTreeWidgetItem]) -> None:
        self.clear()
        for item in items:
            self._align(item)
            for column in range(self._wide + 1):
                item.setToolTip(column, item.toolTip(column) or escaped(item.text(column)))
        self.addTopLevelItems(items)
        self.fit()

    def fit(self) -> None:
        """Size it to its rows, once any of them is hidden or given a widget."""
        shown = [item for item in self.rows() if not item.isHidden()]
        rows = sum(self.indexRowSizeHint(self.indexFromItem(item)) for item in shown[: self._most_rows])
        self.setFixedHeight(self.header().sizeHint().height() + rows + 2 * self.frameWidth() + 2)
        figures = range(self._wide + 1, self.columnCount())
        for column in figures:
            self.setColumnWidth(column, self._wanted(column))
        spare = self.viewport().width() - sum(map(self.columnWidth, figures))
        for column in range(self._wide):
            self.setColumnWidth(column, min(self._wanted(column), max(round(NARROW_SHARE * spare), 1)))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.fit()

    def rows(self) -> list[QTreeWidgetItem]:
        return [self.topLevelItem(number) for number in range(self.topLevelItemCount())]

    def current(self) -> int:
        return self.currentIndex().row()

    def _wanted(self, column: int) -> int:
        """The width of a column's contents. Only the one that it is sorted by gets room for an arrow."""
        letters = self.fontMetrics()
        heading = max(map(letters.horizontalAdvance, self.headerItem().text(column).split("\n")))
        sorted_by = self.isSortingEnabled() and column == self.sortColumn()
        return max(self.sizeHintForColumn(column), heading + letters.horizontalAdvance("MMM" if sorted_by else "M"))

    def _align(self, item: QTreeWidgetItem) -> None:
        for column in range(self._wide + 1, self.columnCount()):
            item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
