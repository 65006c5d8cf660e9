"""Runs side by side: their figures, and what differed in their inputs."""

from collections.abc import Sequence

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..appearance import button, escaped
from ..comparing import differences
from ..runs import Run
from .results import NO_INPUTS

MOST_LISTED = 5
AT_FIRST = 3
"""How many of the latest runs are ticked, until the planner chooses."""


class Compare(QWidget):
    shown = pyqtSignal(object)
    """With the `Run` to put on the map."""
    recalled = pyqtSignal(object)
    """With the `Run` whose inputs are wanted."""

    def __init__(self) -> None:
        super().__init__()
        self._runs: Sequence[Run] = ()
        self._ticks: dict[str, bool] = {}
        """What the planner chose, by the id of the run's first layer."""
        self.names, self.table = QListWidget(), QTableWidget()
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.names.itemChanged.connect(self._edited)
        self.names.currentRowChanged.connect(self._offer)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setAlternatingRowColors(True)
        self.table.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.hide()
        self.table.horizontalHeader().setMinimumSectionSize(12 * self.fontMetrics().averageCharWidth())
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().sectionResized.connect(lambda: self.table.resizeRowsToContents())
        self._recall = button("Bring back inputs", lambda: self.recalled.emit(self._current()))
        buttons, column = QHBoxLayout(), QVBoxLayout(self)
        buttons.addWidget(button("Rename", lambda: self.names.editItem(self.names.currentItem())))
        buttons.addWidget(button("Show", lambda: self.shown.emit(self._current())))
        buttons.addWidget(self._recall)
        column.addWidget(self.names)
        column.addLayout(buttons)
        column.addWidget(self.table, 1)

    def offer(self, runs: Sequence[Run]) -> None:
        """The project's runs, from the latest."""
        if runs == self._runs and [run.name for run in runs] == [item.text() for item in self._items()]:
            return
        current = runs.index(self._current()) if self._runs and self._current() in runs else 0
        self._runs = ()
        self.names.clear()
        for number, run in enumerate(runs):
            item, ticked = QListWidgetItem(run.name), self._ticks.get(_key(run), number < AT_FIRST)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
            self.names.addItem(item)
        self._runs = runs
        self.names.setFixedHeight(min(len(runs), MOST_LISTED) * max(self.names.sizeHintForRow(0), 0) + 8)
        self.names.setCurrentRow(current)
        self._tabulate()

    def _items(self) -> list[QListWidgetItem]:
        return [self.names.item(number) for number in range(self.names.count())]

    def _current(self) -> Run:
        return self._runs[self.names.currentRow()]

    def _offer(self) -> None:
        if self._runs:
            self._recall.setEnabled(bool(self._current().inputs))
            self._recall.setToolTip("Fill the form as it was for this run" if self._current().inputs else NO_INPUTS)

    def _edited(self, item: QListWidgetItem) -> None:
        run = self._runs[self.names.row(item)]
        self._ticks[_key(run)] = item.checkState() == Qt.CheckState.Checked
        if item.text() != run.name:
            run.rename(item.text())
            item.setText(run.name)
        self._tabulate()

    def _tabulate(self) -> None:
        """The earliest run is on the left."""
        pairs = zip(self._runs, self._items(), strict=True)
        runs = [run for run, item in pairs if item.checkState() == Qt.CheckState.Checked][::-1]
        figures = [run.result.figures for run in runs]
        labels = dict.fromkeys(label for column in figures for label in column)
        rows = [(True, "", *(run.name for run in runs))]
        rows += [(False, label, *(column.get(label, "") for column in figures)) for label in labels]
        differing = differences([run.inputs for run in runs])
        if differing:
            rows.append((True, "Inputs that differ"))
        elif len(runs) > 1:
            known = all(run.inputs for run in runs)
            rows.append((True, "The inputs are the same" if known else "Not every run has kept its inputs"))
        rows += [(False, label, *cells) for label, cells in differing.items()]
        self.table.clearSpans()
        self.table.setRowCount(0)
        self.table.setRowCount(len(rows))
        self.table.setColumnCount(len(runs) + 1)
        for number, (bold, *texts) in enumerate(rows):
            for column, text in enumerate(texts):
                self.table.setItem(number, column, _cell(str(text), bool(bold)))
            if runs and len(texts) == 1:
                self.table.setSpan(number, 0, 1, len(runs) + 1)


def _key(run: Run) -> str:
    return next(iter(run.layer_ids.values()))


def _cell(text: str, bold: bool) -> QTableWidgetItem:
    cell = QTableWidgetItem(text)
    font = cell.font()
    font.setBold(bold)
    cell.setFont(font)
    cell.setToolTip(escaped(text))
    return cell
