"""The dock's contents: the form, the Run button and the results, joined up."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsScrollArea
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QFrame, QProgressBar, QTabWidget, QVBoxLayout, QWidget

from zonal_gis.errors import InputError
from zonal_gis.request import Request

from .. import jobs, runs
from ..appearance import button, plain_label, sentence, warn
from ..background import Failure, Worker
from ..canvas import Halo
from ..options import with_fields
from ..outcomes import Result
from .fields import PROBLEM_STYLE, row
from .form import Form
from .lookahead import Lookahead
from .memory import Memory
from .results import Results

INPUTS, RESULTS = 0, 1
SAMPLE_FILES = ("source", "counts", "streets")


class Panel(QWidget):
    def __init__(self, iface: Any, export: Callable[[], None]) -> None:
        super().__init__()
        self._iface, self._export = iface, export
        self._sample: dict[str, Any] = {}
        """What the sample filled in, which goes when another source is chosen."""
        self._asked = Request()
        self._last: tuple[Path, Request] | None = None
        self.results: Results | None = None
        self._halo = Halo(iface.mapCanvas())
        self.form = Form()
        self._memory = Memory(self.form)
        self.form.changed.connect(self._changed)
        self.form.evaluate.connect(lambda: self._start(self._evaluation))
        self.form.policy.refused.connect(lambda message: self._failed(Failure(message, "policy")))
        self.lookahead = Lookahead(self.form, iface.mapCanvas())
        self.worker = Worker("designing", self)
        self.worker.done.connect(self._done)
        self.worker.failed.connect(self._failed)
        self.worker.doing.connect(self._doing)
        self.worker.busy.connect(self._busy)
        self._lay_out()
        self._tree_settled = QTimer(self)
        self._tree_settled.setSingleShot(True)
        self._tree_settled.timeout.connect(self._follow_tree)
        project, tree = QgsProject.instance(), QgsProject.instance().layerTreeRoot()
        self._connections = [
            (project.readProject, self._recall),
            (project.cleared, self._recall),
            (project.writeProject, self._memory.remember),  # Paths are relative to the project, which may be moving.
            *(
                (signal, self._tree_changed)
                for signal in (tree.addedChildren, tree.removedChildren, tree.visibilityChanged)
            ),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._recall()

    def _lay_out(self) -> None:
        self.tabs = QTabWidget()
        self.tabs.addTab(_scrolling(self.form), "Inputs")
        self.tabs.addTab(_scrolling(QWidget()), "Results")
        self.tabs.setTabEnabled(RESULTS, False)
        self.tabs.currentChanged.connect(self.show_preview)
        self._run = button("Run", self.run)
        self._run.setStyleSheet("font-weight: bold")
        self._words, self._bar, self._cancel = plain_label(), QProgressBar(), button("Cancel", self.worker.cancel)
        self._problem = plain_label(style=PROBLEM_STYLE)
        self._problem.setObjectName("run_problem")
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 4)
        column.addWidget(self.tabs, 1)
        column.addWidget(self._problem)
        column.addWidget(self._words)
        column.addLayout(row(self._bar, self._cancel))
        column.addWidget(self._run)
        self._busy(False)

    def run(self) -> None:
        self._start(lambda: (self.form.request(), None))

    def try_sample(self) -> None:
        """Run the sample. It fills a blank form, to show what a study needs, and leaves a user's own alone."""
        sample = jobs.sample()
        if not self.form.state():
            files = {name: {"path": getattr(sample, name)} for name in SAMPLE_FILES}
            self.form.restore({**files, "routes": list(sample.routes)})
            self._sample = self.form.state()
        self._start(lambda: (sample, None))

    def show_preview(self) -> None:
        """The preview goes with the inputs, and would hide the results."""
        self.lookahead.set_visible(self.isVisible() and self.tabs.currentIndex() == INPUTS)

    def showEvent(self, event: Any) -> None:
        self.show_preview()

    def hideEvent(self, event: Any) -> None:
        self.lookahead.set_visible(False)

    def shut_down(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._tree_settled.stop()
        self._halo.surround()
        self.worker.close()
        self.lookahead.close()

    def _evaluation(self) -> tuple[Request, jobs.ClickedPlan | None]:
        table, termini = self.form.fields["plan"].value(), self.form.plan_termini
        if table and termini.value():
            raise InputError("A plan is either clicked or a table. Clear one of the two.", "plan")
        clicked = jobs.ClickedPlan(termini.value(), termini.ticked(), self.form.fields["plan_service"].value())
        return replace(self.form.request(), plan=table), None if table else clicked

    def _start(self, make: Callable[[], tuple[Request, jobs.ClickedPlan | None]]) -> None:
        self.form.forgive()
        try:
            self._asked, clicked = make()
        except InputError as error:
            self._failed(Failure(str(error), error.option))
        else:
            self.worker.start(partial(jobs.study_in_new_folder, self._asked, clicked, self.form.folder()))

    def _take_point(self, request: Request, buses: int) -> None:
        self._start(lambda: (replace(request, objective="time", fleet=buses, plan=None), None))

    def _busy(self, busy: bool) -> None:
        self._doing(0.0, "starting")
        self._problem.hide()
        self._run.setVisible(not busy)
        for widget in (self._words, self._bar, self._cancel):
            widget.setVisible(busy)

    def _doing(self, share: float, doing: str) -> None:
        self._bar.setValue(round(100 * share))
        self._words.setText(f"{sentence(doing)}…")

    def _failed(self, failure: Failure) -> None:
        label = self.form.blame(failure.option, failure.message)
        self._problem.setText(with_fields(failure.message))
        self._problem.setVisible(label is None)
        if label is not None:
            self.tabs.setCurrentIndex(INPUTS)
            QTimer.singleShot(50, lambda: self.tabs.widget(INPUTS).ensureWidgetVisible(label))  # Once laid out.

    def _done(self, outcome: tuple[Result, Path]) -> None:
        result, folder = outcome
        try:
            run = runs.add(result, folder / jobs.GEOPACKAGE, folder.name, folder / jobs.BACKDROP)
        except InputError as error:
            self._failed(Failure(str(error)))
            return
        self._last = folder, self._asked
        self._present(run)
        self.tabs.setCurrentIndex(RESULTS)

    def _present(self, run: runs.Run | None) -> None:
        self.results = None
        self._halo.surround()
        self.lookahead.item.veil(run is not None and run.result.mapped)
        if run:
            request = self._last[1] if self._last and self._last[0] == run.folder else None
            self.results = Results(run, self._halo, self._export, can_rerun=request is not None)
            if request:
                self.results.take_point.connect(partial(self._take_point, request))
        self.tabs.widget(RESULTS).setWidget(self.results or QWidget())
        self.tabs.setTabEnabled(RESULTS, run is not None)

    def _tree_changed(self, *_: Any) -> None:
        self._tree_settled.start(0)

    def _follow_tree(self) -> None:
        """Show the results of the run that is on the map."""
        shown = self.results.run if self.results else None
        run = runs.topmost() or (shown if shown and shown.in_project else None)
        if run != shown:
            self._present(run)

    def _changed(self, name: str) -> None:
        self._problem.hide()
        if name == "source" and self._sample and self.form.fields[name].state() != self._sample[name]:
            sample, self._sample = self._sample, {}
            self.form.restore({key: state for key, state in self.form.state().items() if state != sample.get(key)})
        self._memory.remember()

    def _recall(self, *_: Any) -> None:
        self.worker.cancel()
        self._sample = {}
        if trouble := self._memory.recall():
            warn(self._iface, trouble)
        self._present(runs.topmost())
        self.tabs.setCurrentIndex(RESULTS if self.results else INPUTS)


def _scrolling(widget: QWidget) -> QgsScrollArea:
    area = QgsScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(widget)
    return area
