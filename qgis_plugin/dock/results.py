"""The dock's results: the headline, the strategies, their routes and the notes."""

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtGui import QColor, QIcon, QPixmap
from qgis.PyQt.QtWidgets import QCheckBox, QHBoxLayout, QTreeWidgetItem, QVBoxLayout, QWidget

from ..appearance import button, escaped, open_outside, plain_label
from ..canvas import Halo
from ..options import with_fields
from ..outcomes import DesignRow, RouteRow
from ..runs import Run
from .fields import Fold
from .table import Table


class Results(QWidget):
    """One run. What is chosen here is shown on the map."""

    take_point = pyqtSignal(int)
    """With the buses of a point of the frontier."""

    def __init__(self, run: Run, halo: Halo, export: Callable[[], None], can_rerun: bool) -> None:
        super().__init__()
        self.run, self._halo, result = run, halo, run.result
        self._column = QVBoxLayout(self)
        self.headline = plain_label(result.headline, "font-weight: bold")
        self._column.addWidget(self.headline)
        for warning in result.overloads:
            self._column.addWidget(plain_label(f"⚠ {warning}"))
        self._buttons(export)
        self._designs()
        self._sentences("Why, and how solid", result.verdict[len(result.overloads) :])
        if result.frontier:
            self._frontier(can_rerun)
        self._sentences("Notes", result.notes)
        self._column.addStretch()
        shown = result.designs.index(run.design)
        self.strategies.setCurrentItem(self.strategies.topLevelItem(shown))

    def hideEvent(self, event: Any) -> None:
        self.routes.clearSelection()

    def _sentences(self, title: str, sentences: tuple[str, ...]) -> None:
        if sentences:
            fold = Fold(title, folded=False)
            for said in sentences:
                fold.rows.addRow(plain_label(f"• {with_fields(said)}"))
            self._column.addWidget(fold)

    def _designs(self) -> None:
        result = self.run.result
        self.strategies = Table(["Strategy", "Buses", "Wait (min)", "Ride (min)"], wide=0)
        self.strategies.fill([_design_item(design, design.strategy == result.recommended) for design in result.designs])
        self.strategies.currentItemChanged.connect(self._strategy_chosen)
        self._strategy_words = plain_label()
        self.routes = Table(["Route", "From", "Every (min)", "Buses"], wide=1)
        self.routes.itemSelectionChanged.connect(self._route_chosen)
        self._route_words = plain_label()
        self.gains = QCheckBox("Show who gains and who loses at each stop")
        self.gains.setChecked(self.run.shows_gains)
        self.gains.clicked.connect(lambda: self.run.show(self._design(), self.gains.isChecked()))
        footnote = plain_label("† Overloaded, or leaves riders out.")
        for widget in (self.strategies, footnote, self._strategy_words, self.routes, self._route_words, self.gains):
            self._column.addWidget(widget)
        footnote.setVisible(any(design.caveat for design in result.designs))
        self.gains.setVisible(result.mapped)

    def _buttons(self, export: Callable[[], None]) -> None:
        buttons, folder = QHBoxLayout(), self.run.folder
        if self.run.result.mapped:
            buttons.addWidget(button("Export map", export))
        if (folder / "report.html").exists():
            buttons.addWidget(button("Open report", lambda: open_outside(folder / "report.html")))
        buttons.addWidget(button("Open folder", lambda: open_outside(folder), escaped(str(folder))))
        self._column.addLayout(buttons)

    def _frontier(self, can_rerun: bool) -> None:
        rows = self.run.result.frontier
        self.frontier = Table(["Strategy", "Buses", "Mean trip (min)"], wide=0)
        self.frontier.fill([QTreeWidgetItem([row.strategy, str(row.buses), f"{row.trip_minutes:.1f}"]) for row in rows])
        self.frontier.setCurrentItem(self.frontier.topLevelItem(0))
        take = button("Design with this many buses", lambda: self.take_point.emit(rows[self.frontier.current()].buses))
        if not can_rerun:
            take.setEnabled(False)
            take.setToolTip("Press Run first, so that the inputs are at hand")
        fold = Fold("What more buses would buy")
        fold.rows.addRow(self.frontier)
        fold.rows.addRow(take)
        self._column.addWidget(fold)

    def _design(self) -> DesignRow:
        return self.run.result.designs[self.strategies.current()]

    def _strategy_chosen(self) -> None:
        design = self._design()
        mark = "★ Recommended. " if design.strategy == self.run.result.recommended else ""
        self._strategy_words.setText(f"{mark}{design.words} {design.caveat}".strip())
        self.routes.fill([_route_item(route) for route in design.routes])
        self.gains.setEnabled(design.gains_style is not None)
        self.run.show(design, self.gains.isChecked())
        self._route_chosen()

    def _route_chosen(self) -> None:
        route = self._design().routes[self.routes.current()] if self.routes.selectedItems() else None
        self._route_words.setText(route.words if route else "")
        self._route_words.setVisible(route is not None)
        self._halo.surround(self.run.layers.get("segments"), self.run.segments_of(route.key) if route else ())


def _design_item(design: DesignRow, recommended: bool) -> QTreeWidgetItem:
    name = design.strategy + (" ★" if recommended else " †" if design.caveat else "")
    item = QTreeWidgetItem([name, str(design.buses), f"{design.wait_minutes:.1f}", f"{design.ride_minutes:.1f}"])
    item.setToolTip(0, escaped(f"{design.words} {design.caveat}"))
    return item


def _route_item(route: RouteRow) -> QTreeWidgetItem:
    item = QTreeWidgetItem([route.key, route.terminus, f"{route.headway_minutes:.3g}", str(route.buses)])
    chip = QPixmap(12, 12)
    chip.fill(QColor(route.colour))
    icon = QIcon(chip)
    icon.addPixmap(chip, QIcon.Mode.Selected)
    item.setIcon(0, icon)
    item.setToolTip(1, escaped(route.words))
    return item
