"""A screening in the dock: its finding, and a ranking that sorts, is tied to the map, and designs any of its rows."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from qgis.core import QgsGeometry
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QToolButton, QTreeWidgetItem, QVBoxLayout, QWidget

from ..appearance import button, escaped, figure, first_sentence, open_outside, plain_label, say
from ..canvas import Spotlight, zoom
from ..outcomes import RankedRow
from ..runs import Screening
from .fields import Fold
from .finding import Finding, sentences_fold
from .results import NO_INPUTS
from .table import Table

HEADINGS = ("Route", "Name", "Buses\nsaved", "Rider-h\na bus", "")
SAVED, PRICE, DESIGN = 2, 3, 4


class _Item(QTreeWidgetItem):
    """It sorts by value, with route 9 before route 10. Ties keep their rank, and empty cells always come last."""

    def __init__(self, row: RankedRow, rank: int) -> None:
        figures = (figure(row.buses_saved), figure(row.rider_hours_per_bus, 1))
        super().__init__([row.name, row.long_name, *figures, ""])
        self.row, self._rank = row, rank
        if row.rider_hours_per_bus is not None and not row.worth_it:
            self.setText(PRICE, f"† {self.text(PRICE)}")
        name = (not row.name[:1].isdigit(), len(row.name) if row.name.isdigit() else 0, row.name.casefold())
        self._keys = (name, row.long_name.casefold(), row.buses_saved, row.rider_hours_per_bus, None)

    def __lt__(self, other: "_Item") -> bool:
        table = self.treeWidget()
        falling = table.header().sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        mine: Any = self._keys[table.sortColumn()]
        theirs: Any = other._keys[table.sortColumn()]
        if mine == theirs:
            return (self._rank < other._rank) != falling
        return (theirs is None) != falling if mine is None or theirs is None else mine < theirs


class Ranking(QWidget):
    wanted = pyqtSignal(object)
    """With the `RankedRow` to design."""
    export = pyqtSignal()

    def __init__(self, run: Screening, spotlight: Spotlight, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self.run, self._spotlight, self._canvas, result = run, spotlight, canvas, run.result
        column, buttons = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(6, 4, 6, 4)
        column.setSpacing(4)
        self.finding, self.words = Finding(first_sentence(" ".join(result.finding)), result.warnings), plain_label()
        self._hint = "Click a row, or a route on the map."
        if any(row.rider_hours_per_bus is not None and not row.worth_it for row in (*result.routes, *result.groups)):
            self._hint += " † The riders' time is worth more than the bus."
        self.routes, self.groups = self._table(result.routes, 8), self._table(result.groups, 6)
        for widget in (self.finding, self.routes, self.words):
            column.addWidget(widget)
        buttons.addWidget(button("Export map", self.export.emit))
        buttons.addWidget(button("Open folder", lambda: open_outside(run.folder), escaped(str(run.folder))))
        column.addLayout(buttons)
        if result.groups:
            fold = Fold("Routes that share a trunk, designed together")
            fold.rows.addRow(self.groups)
            column.addWidget(fold)
        column.addWidget(sentences_fold(f"Notes ({len(result.notes)})", result.notes, folded=True))
        column.addStretch()
        self._chosen(self.routes)

    def choose(self, route_id: str | None) -> None:
        """Choose a route's row, or none, and leave the map's view as it is."""
        self.routes.setCurrentItem(
            next((item for item in self.routes.rows() if item.row.route_ids == (route_id,)), None)
        )

    def hideEvent(self, event: Any) -> None:
        self.routes.clearSelection()
        self.groups.clearSelection()

    def _table(self, rows: Sequence[RankedRow], most_rows: int) -> Table:
        table = Table(HEADINGS, wide=1, most_rows=most_rows)
        table.headerItem().setToolTip(PRICE, "The price of the saving: riders' extra hours an hour, for each bus")
        table.fill([_Item(row, rank) for rank, row in enumerate(rows)])
        for item in table.rows():
            design = QToolButton()
            design.setText("Design")
            design.setAccessibleName("Design this route")
            design.setToolTip("Design this route" if self.run.inputs else NO_INPUTS)
            design.setEnabled(bool(self.run.inputs))
            design.clicked.connect(partial(self._design, item.row))
            table.setItemWidget(item, DESIGN, design)
        table.header().setSortIndicator(SAVED, Qt.SortOrder.DescendingOrder)
        table.setSortingEnabled(True)
        table.header().sortIndicatorChanged.connect(lambda: table.fit())
        table.fit()
        table.itemSelectionChanged.connect(partial(self._chosen, table))
        table.itemClicked.connect(self._look)
        return table

    def _design(self, row: RankedRow, checked: bool = False) -> None:
        self.wanted.emit(row)

    def _chosen(self, table: Table) -> None:
        row = table.selectedItems()[0].row if table.selectedItems() else None
        if row:
            (self.groups if table is self.routes else self.routes).clearSelection()
        say(self.words, row.words if row else self._hint)
        self._spotlight.shine(self.run.features_of(row) if row else None)

    def _look(self, item: _Item) -> None:
        """Bring the chosen route into view, with room around it."""
        features = [feature for found in self.run.features_of(item.row).values() for feature in found]
        if shapes := [feature.geometry() for feature in features if feature.hasGeometry()]:
            area = QgsGeometry.collectGeometry(shapes).boundingBox()
            area.scale(1.5)
            zoom(self._canvas, area)
