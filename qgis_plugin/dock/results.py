"""The dock's results: the finding, the picks, the designs and their routes, and all that is said about them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtGui import QColor, QIcon, QPixmap
from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton, QTreeWidgetItem, QVBoxLayout, QWidget

from zonal_gis import door

from ..appearance import button, escaped, figure, open_outside, plain_label, say
from ..canvas import Spotlight
from ..outcomes import DesignRow, PickRow, RouteRow
from ..runs import Run
from .fields import DropDown, Fold
from .finding import Finding, SheetView, sentences_fold
from .table import Table

NO_INPUTS = "This run has not kept its inputs. Run it again"
REPORT = "report.html"
PICK_STYLE = """
QPushButton { text-align: left; padding: 2px 4px; border: 1px solid palette(mid); border-radius: 3px }
QPushButton:!checked { background: palette(base) }
QPushButton:hover, QPushButton:focus { border-color: palette(highlight) }
QPushButton:checked { background: palette(highlight); color: palette(highlighted-text) }
"""


class _Column(NamedTuple):
    heading: str
    text: Callable[[DesignRow], str]
    tip: str = ""


_BUSES = _Column("Buses", lambda row: str(row.buses))
_TRIP = _Column("Mean\ntrip", lambda row: figure(row.trip_minutes, 1), "Minutes of waiting and riding")
_LOAD = _Column("Fullest\nload", lambda row: figure(row.peak_load), "Riders on one bus")
_COST = _Column(
    "Total\ncost/h", lambda row: figure(row.cost_per_hour), "The buses' cost, and the value of riders' time"
)
OF_DESIGNS = (_BUSES, _TRIP, _LOAD, _COST)
OF_PERIODS = (_Column("Buses\ntoday", lambda row: figure(row.today_buses)), _BUSES, _TRIP)


class Results(QWidget):
    """One run. What is chosen here is shown on the map."""

    wanted = pyqtSignal(object)
    """With a `PickRow` that is none of this run's designs."""
    start_from = pyqtSignal(object)
    """With a `DesignRow`."""
    export = pyqtSignal()

    def __init__(self, run: Run, spotlight: Spotlight) -> None:
        super().__init__()
        self.run, self._spotlight, result = run, spotlight, run.result
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(6, 4, 6, 4)
        self._column.setSpacing(4)
        self.finding = Finding(result.finding, result.warnings)
        self._column.addWidget(self.finding)
        self.picks = [self._pick_button(pick) for pick in result.picks]
        self._buttons()
        for part in (self._sheets, self._designs) if result.whole_day else (self._designs, self._sheets):
            part()
        if result.verdict:
            self._column.addWidget(sentences_fold("Why, and how solid", result.verdict, folded=False))
        if result.frontier:
            self._frontier()
        if result.notes:
            self._column.addWidget(sentences_fold(f"Notes ({len(result.notes)})", result.notes, folded=True))
        self._column.addStretch()
        self.choose(run.design)

    def choose(self, design: DesignRow) -> None:
        item = self.designs.rows()[self.run.result.designs.index(design)]
        item.setHidden(False)
        self.designs.fit()
        self.designs.setCurrentItem(item)
        self._mark_picks()

    def show_report(self, being_written: bool) -> None:
        self.report.setText("Writing report…" if being_written else "Open report")
        self.report.setEnabled(not being_written)
        self.report.setVisible(being_written or (self.run.folder / REPORT).exists())

    def hideEvent(self, event: Any) -> None:
        self.routes.clearSelection()

    def _pick_button(self, pick: PickRow) -> QPushButton:
        figures = ", ".join([door.count(pick.buses, "bus"), f"{pick.trip_minutes:.1f} min", *pick.doubts[:1]])
        made = button(f"{pick.label}: {figures}", lambda: self._take(pick), escaped(pick.words))
        made.setCheckable(True)
        made.setMinimumWidth(1)
        made.setStyleSheet(PICK_STYLE)
        if not (self.run.inputs or self._design_of(pick)):
            made.setEnabled(False)
            made.setToolTip(NO_INPUTS)
        self._column.addWidget(made)
        return made

    def _design_of(self, pick: PickRow) -> DesignRow | None:
        """Of equal designs, the one that the finding is about."""
        designs = sorted(self.run.result.designs, key=lambda design: design.strategy != self.run.result.shown)
        return next(filter(pick.is_, designs), None)

    def _take(self, pick: PickRow) -> None:
        """A pick gets a finding and a report of its own, unless it is today's service or the inputs are not kept."""
        design = self._design_of(pick)
        if design and (design.strategy == self.run.result.shown or not pick.options or not self.run.inputs):
            self.choose(design)
        else:
            self._mark_picks()
            self.wanted.emit(pick)

    def _mark_picks(self) -> None:
        for pick, made in zip(self.run.result.picks, self.picks, strict=True):
            made.setChecked(pick.is_(self._design()))

    def _buttons(self) -> None:
        buttons, folder = QHBoxLayout(), self.run.folder
        if self.run.result.mapped:
            buttons.addWidget(button("Export map", self.export.emit))
        self.report = button("Open report", lambda: open_outside(folder / REPORT))
        buttons.addWidget(self.report)
        buttons.addWidget(button("Open folder", lambda: open_outside(folder), escaped(str(folder))))
        self._column.addLayout(buttons)

    def _designs(self) -> None:
        result = self.run.result
        offered = OF_PERIODS if result.whole_day else OF_DESIGNS
        columns = tuple(column for column in offered if any(map(column.text, result.designs)))
        self.designs = Table(["Period" if result.whole_day else "Design", *(column.heading for column in columns)], 0)
        for number, column in enumerate(columns, start=1):
            self.designs.headerItem().setToolTip(number, column.tip)
        self.designs.fill([_design_item(design, columns) for design in result.designs])
        for design, item in zip(result.designs, self.designs.rows(), strict=True):
            item.setHidden(design.repeats)
        self.designs.currentItemChanged.connect(self._design_chosen)
        self._design_words, self._route_words = plain_label(), plain_label()
        self.routes = Table(["Route", "From", "Every (min)", "Buses"], wide=1)
        self.routes.itemSelectionChanged.connect(self._route_chosen)
        self.stop_styles = DropDown()
        self.stop_styles.activated.connect(self._restyle)
        self._start = button("Start from this design", lambda: self.start_from.emit(self._design()))
        self._column.addWidget(self.designs)
        if any(design.caveat and not design.repeats for design in result.designs):
            self._column.addWidget(plain_label("† Choose it to see what counts against it.", "font-style: italic"))
        for widget in (self._design_words, self.routes, self._route_words, self.stop_styles, self._start):
            self._column.addWidget(widget)

    def _sheets(self) -> None:
        for sheet in self.run.result.sheets:
            fold = Fold(sheet.title, folded=False)
            fold.rows.addRow(SheetView(sheet))
            self._column.addWidget(fold)

    def _frontier(self) -> None:
        points = self.run.result.frontier
        self.frontier = Table(["Design", "Buses", "Mean trip (min)"], wide=0)
        self.frontier.fill([QTreeWidgetItem([p.label, str(p.buses), figure(p.trip_minutes, 1)]) for p in points])
        self.frontier.setCurrentItem(self.frontier.topLevelItem(0))
        take = button("Design with this many buses", lambda: self._take(points[self.frontier.current()]))
        if not self.run.inputs:
            take.setEnabled(False)
            take.setToolTip(NO_INPUTS)
        fold = Fold("What more buses would buy")
        fold.rows.addRow(self.frontier)
        fold.rows.addRow(take)
        self._column.addWidget(fold)

    def _design(self) -> DesignRow:
        return self.run.result.designs[self.designs.current()]

    def _design_chosen(self) -> None:
        design, on_map = self._design(), self.run.style_of("stops")
        views = {
            label for other in self.run.result.designs for label, name in other.stop_styles.items() if name == on_map
        }
        self._design_words.setText(f"{design.words} {design.caveat}".strip())
        self.routes.fill([_route_item(route) for route in design.routes])
        self.stop_styles.clear()
        self.stop_styles.addItem("Stops: plain")
        for label, style in design.stop_styles.items():
            self.stop_styles.addItem(f"Stops: {label[:1].lower()}{label[1:]}", style)
            if label in views:
                self.stop_styles.setCurrentIndex(self.stop_styles.count() - 1)
        self.stop_styles.setVisible(self.run.result.mapped and bool(design.stop_styles))
        self._start.setVisible(bool(design.plan))
        self._start.setEnabled(bool(self.run.inputs))
        self._start.setToolTip("Copy its routes to “Your plan”, to change them" if self.run.inputs else NO_INPUTS)
        self._mark_picks()
        self._restyle()
        self._route_chosen()

    def _restyle(self) -> None:
        self.run.show(self._design(), self.stop_styles.currentData())

    def _route_chosen(self) -> None:
        route = self._design().routes[self.routes.current()] if self.routes.selectedItems() else None
        say(self._route_words, route.words if route else "")
        self._spotlight.shine(self.run.features_of(route.key) if route and self.run.result.mapped else None)


def _design_item(design: DesignRow, columns: tuple[_Column, ...]) -> QTreeWidgetItem:
    label = f"{design.label} †" if design.caveat else design.label
    item = QTreeWidgetItem([label, *(column.text(design) for column in columns)])
    item.setToolTip(0, escaped(f"{design.label}. {design.words} {design.caveat}"))
    return item


def _route_item(route: RouteRow) -> QTreeWidgetItem:
    item = QTreeWidgetItem([route.key, route.terminus, f"{route.headway_minutes:.4g}", str(route.buses)])
    chip = QPixmap(12, 12)
    chip.fill(QColor(route.colour))
    icon = QIcon(chip)
    icon.addPixmap(chip, QIcon.Mode.Selected)
    item.setIcon(0, icon)
    item.setToolTip(1, escaped(route.words))
    return item
