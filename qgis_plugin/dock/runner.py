"""From an order to a run on the map, with its progress in the dock and its report to follow."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QProgressBar, QWidget

from zonal_gis import door

from .. import jobs, runs
from ..appearance import button, plain_label, sentence
from ..background import Failure, Queue, Worker
from ..comparing import name_beside
from ..outcomes import Result
from .fields import row
from .finding import column_of


class Runner(QWidget):
    """It is in view only while it solves."""

    added = pyqtSignal(object)
    """With the new `Run` or `Screening`."""
    failed = pyqtSignal(object)
    reported = pyqtSignal(object)
    """When a report is done or given up: with its `Failure`, or None."""

    def __init__(self) -> None:
        super().__init__()
        self._order: jobs.Order | None = None
        self._suffix = ""
        self.worker, self._reports = Worker("designing", self), Queue("writing the report", self)
        self.worker.done.connect(self._done)
        self.worker.failed.connect(self.failed)
        self.worker.doing.connect(self._doing)
        self.worker.busy.connect(self.setVisible)
        self._reports.ended.connect(self._report_ended)
        self._words, self._bar = plain_label(), QProgressBar()
        column = column_of(self)
        column.addWidget(self._words)
        column.addLayout(row(self._bar, button("Cancel", self.worker.cancel)))
        self.hide()

    def start(self, order: jobs.Order, parent: Path, suffix: str = "") -> None:
        """The run is named by its corridor and `suffix`, or else by what is new in its inputs."""
        self._order, self._suffix = order, suffix
        self._doing(0.0, "starting")
        self.worker.start(partial(jobs.in_new_folder, order, parent))

    def is_writing(self, run: runs.Run) -> bool:
        return run.folder in self._reports.waiting

    def shut_down(self) -> None:
        self.worker.close()
        self._reports.close()

    def _doing(self, share: float, doing: str) -> None:
        self._bar.setValue(round(100 * share))
        self._words.setText(f"{sentence(doing)}…")

    def _done(self, done: jobs.Done) -> None:
        folder, inputs = done.geopackage.parent, self._order.inputs if self._order else None
        name = self._name(done.result) if isinstance(done.result, Result) else "Screening"
        try:
            run = runs.add(done.result, done.geopackage, name, inputs)
        except door.InputError as error:
            self.failed.emit(Failure.of(error))
            return
        if (folder / jobs.STREETS_FILE).exists():
            runs.add_streets(run, folder / jobs.STREETS_FILE)
        if done.report:
            self._reports.add(run.folder, done.report)
        self.added.emit(run)

    def _name(self, result: Result) -> str:
        order, others = self._order, [run for run in runs.every() if isinstance(run, runs.Run)]
        kin = [run.inputs for run in others if run.result.corridor == result.corridor and run.inputs]
        suffix = self._suffix or ("whole weekday" if result.whole_day else "")
        if result.shown == door.PLAN:
            suffix = f"{result.design.label.lower()} of {door.count(result.design.buses, 'bus')}"
        if suffix or not (kin and order and order.inputs):
            return f"{result.corridor}: {suffix}" if suffix else result.corridor
        return name_beside(result.corridor, order.inputs, kin[-1])

    def _report_ended(self, folder: Path, outcome: tuple[str, ...] | Failure | None) -> None:
        for run in runs.every():
            if run.folder == folder and isinstance(outcome, tuple) and outcome:
                runs.keep(run, replace(run.result, notes=(*run.result.notes, *outcome)))
        self.reported.emit(outcome if isinstance(outcome, Failure) else None)
