"""The dock's contents: the form, the results, the ranking and the comparison, joined up with the map."""

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from zonal_gis import door

from .. import runs
from ..appearance import PROBLEM_STYLE, button, plain_label, say, warn
from ..background import Failure
from ..canvas import Pointer, Spotlight
from ..comparing import differences
from ..jobs import Order, Task
from ..options import as_field, label
from ..outcomes import DesignRow, Node, PickRow, RankedRow
from .compare import Compare
from .fields import row
from .finding import column_of
from .form import OF_ONE_CORRIDOR, Form
from .lookahead import Lookahead
from .memory import Memory
from .orders import order_again
from .ranking import Ranking
from .results import Results
from .runner import Runner
from .scrolling import ScrollingPage

INPUTS, NETWORK, RESULTS, COMPARE = range(4)
OF_GOAL = {label(name) for name in ("objective", "fleet", "plan", "plan_service")}
"""The inputs in which the runs of one study's picks may differ."""
SAMPLE_FILES = ("source", "counts", "streets")


class Panel(QWidget):
    """A tab appears once there is something to put in it. The ranking's and the results' show their run on the map."""

    def __init__(self, iface: Any, export: Callable[[], None]) -> None:
        super().__init__()
        self._iface, self._export = iface, export
        self._sample: dict[str, Any] = {}
        """What the sample filled in, which goes when another source is chosen."""
        self.results: Results | None = None
        self.ranking: Ranking | None = None
        self.form, self.compare, self.runner = Form(), Compare(), Runner()
        self._memory = Memory(self.form)
        self.spotlight, self.lookahead = Spotlight(iface.mapCanvas()), Lookahead(self.form, iface.mapCanvas())
        self._pointer = Pointer(iface.mapCanvas(), self._stops_in_view, self)
        self._lay_out()
        self._tree_settled = QTimer(self)
        self._tree_settled.setSingleShot(True)
        self._tree_settled.timeout.connect(self._follow_tree)
        self.form.changed.connect(self._changed)
        self.form.plan_section.collapsedStateChanged.connect(self._offer_evaluation)
        self.form.policy.refused.connect(lambda message: self._failed(Failure(message, "policy")))
        self.compare.shown.connect(self._show)
        self.compare.recalled.connect(self._recall_inputs)
        self.runner.added.connect(self._show)
        self.runner.failed.connect(self._failed)
        self.runner.reported.connect(self._reported)
        self.runner.worker.busy.connect(self._busy)
        self._pointer.clicked.connect(self._map_clicked)
        project, tree = QgsProject.instance(), QgsProject.instance().layerTreeRoot()
        of_tree = (tree.addedChildren, tree.removedChildren, tree.visibilityChanged, tree.nameChanged)
        self._connections = [
            (project.readProject, self._recall),
            (project.cleared, self._recall),
            (project.writeProject, self._memory.remember),  # Paths are relative to the project, which may be moving.
            *((signal, self._tree_changed) for signal in of_tree),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._recall()

    def _lay_out(self) -> None:
        self._run = button("Run", self.run)
        self._run.setStyleSheet("font-weight: bold; padding: 4px 28px")
        self._evaluate = button("Evaluate this plan", lambda: self._start(lambda: self.form.order(with_plan=True)))
        inputs, self._areas = QWidget(), {tab: ScrollingPage() for tab in (INPUTS, NETWORK, RESULTS)}
        self._areas[INPUTS].setWidget(self.form)
        page = column_of(inputs)
        page.addWidget(self._areas[INPUTS])
        page.addLayout(row(self.form.task, self._evaluate, self._run))
        self._evaluate.hide()
        self.tabs = QTabWidget()
        self.tabs.addTab(inputs, "Inputs")
        self.tabs.addTab(self._areas[NETWORK], "Network")
        self.tabs.addTab(self._areas[RESULTS], "Results")
        self.tabs.addTab(self.compare, "Compare")
        self.tabs.currentChanged.connect(self.show_preview)
        self.tabs.tabBarClicked.connect(self._tab_clicked)
        self._problem = plain_label(style=PROBLEM_STYLE)
        self._problem.setObjectName("run_problem")
        self._problem.hide()
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 4)
        column.addWidget(self.tabs, 1)
        column.addWidget(self._problem)
        column.addWidget(self.runner)

    def run(self) -> None:
        self._start(self.form.order)

    def try_sample(self) -> None:
        """Run the sample. It fills a blank form, to show what a study needs, and leaves a user's own alone."""
        sample = door.sample_request()
        state = {name: {"path": getattr(sample, name)} for name in SAMPLE_FILES} | {"routes": list(sample.routes)}
        if self.form.state().keys() <= {"task"}:
            self.form.restore(state)
            self._sample = state
        self._start(lambda: order_again(state))

    def offer_screening(self) -> None:
        self.form.task.restore(Task.SCREEN.value)
        self.tabs.setCurrentIndex(INPUTS)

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
        self._pointer.close()
        self.spotlight.remove()
        self.runner.shut_down()
        self.lookahead.close()

    def _start(self, ordered: Callable[[], Order], suffix: str = "") -> None:
        self.form.forgive()
        try:
            self.runner.start(ordered(), self.form.folder(), suffix)
        except door.InputError as error:
            self._failed(Failure.of(error))

    def _take(self, run: runs.Run, pick: PickRow) -> None:
        """Show a pick: as the run that was made for it before, or else as a new one."""
        inputs = run.inputs
        if inputs is None:
            return
        for other in _studies():
            about = other.result.design
            alike = other.inputs and differences([inputs, other.inputs]).keys() <= OF_GOAL
            if alike and about.strategy != door.PLAN and pick.is_(about):
                other.show(about)
                self._show(other)
                return
        suffix = pick.label.lower() if pick in run.result.picks else door.count(pick.buses, "bus")
        self._start(lambda: order_again(inputs.state, pick.options), suffix)

    def _design_route(self, screening: runs.Screening, ranked: RankedRow) -> None:
        """With the form's own files and policy, unless it has since gone on to another feed."""
        state, screened = self.form.state(), screening.inputs.state if screening.inputs else {}
        state = state if state.get("source") == screened.get("source") else screened
        shared = {name: held for name, held in state.items() if name not in ("task", "fleet", *OF_ONE_CORRIDOR)}
        self.form.restore({**shared, "routes": list(ranked.route_ids)})
        self.run()

    def _start_from(self, run: runs.Run, design: DesignRow) -> None:
        self._recall_inputs(run)
        self.form.fields["plan"].restore(None)
        self.form.plan.start_from(design.plan)
        self.form.plan_section.setCollapsed(False)
        self._offer_evaluation()
        self._areas[INPUTS].hold_in_view(self.form.plan_section)

    def _recall_inputs(self, run: runs.Run) -> None:
        if run.inputs:
            self._sample = {}
            self.form.restore(run.inputs.state)
            self.tabs.setCurrentIndex(INPUTS)

    def _busy(self, busy: bool) -> None:
        self._problem.hide()
        self._run.setEnabled(not busy)

    def _offer_evaluation(self, *_: Any) -> None:
        """Its button stands beside Run, which would otherwise be pressed in its place."""
        self._evaluate.setVisible("plan" in self.form.used() and not self.form.plan_section.isCollapsed())

    def _failed(self, failure: Failure) -> None:
        beneath = self.form.blame(failure.option, failure.message)
        say(self._problem, "" if beneath else door.worded(failure.message, as_field))
        if beneath is not None:
            self.tabs.setCurrentIndex(INPUTS)
            self._areas[INPUTS].hold_in_view(beneath)

    def _reported(self, failure: Failure | None) -> None:
        if failure:
            say(self._problem, f"The report could not be written. {door.worded(failure.message, as_field)}")
        if self.results:
            self.results.show_report(self.runner.is_writing(self.results.run))

    def _show(self, run: runs.Run | runs.Screening) -> None:
        run.bring_up()
        self._follow_tree()
        if self.results and run == self.results.run:
            self.results.choose(self.results.run.design)
        self.tabs.setCurrentIndex(RESULTS if isinstance(run, runs.Run) else NETWORK)

    def _tab_clicked(self, tab: int) -> None:
        if page := {NETWORK: self.ranking, RESULTS: self.results}.get(tab):
            page.run.bring_up()

    def _export_page(self, page: Results | Ranking) -> None:
        page.run.bring_up()
        self._export()

    def _tree_changed(self, *_: Any) -> None:
        self._tree_settled.start(0)

    def _follow_tree(self) -> None:
        """Each tab holds the run that is on the map; or else the one that it held, or the latest of its kind."""
        top, every, studies = runs.topmost(), runs.every(), _studies()
        held = [page.run for page in (self.results, self.ranking) if page and page.run in every]
        study = next((run for run in (top, *held, *every) if isinstance(run, runs.Run)), None)
        screening = next((run for run in (top, *held, *every) if isinstance(run, runs.Screening)), None)
        if study != (self.results.run if self.results else None):
            self._present_study(study)
        if screening != (self.ranking.run if self.ranking else None):
            self._present_screening(screening)
        self.compare.offer(studies)
        if top and self.tabs.currentIndex() in (NETWORK, RESULTS):
            self.tabs.setCurrentIndex(RESULTS if top is study else NETWORK)
        for tab, wanted in ((NETWORK, screening), (RESULTS, study), (COMPARE, len(studies) > 1)):
            if not wanted and self.tabs.currentIndex() == tab:
                self.tabs.setCurrentIndex(INPUTS)
            self.tabs.setTabVisible(tab, bool(wanted))
        if top is None:
            self.spotlight.shine()
        self.lookahead.item.veil(top is not None)

    def _present_study(self, run: runs.Run | None) -> None:
        self.spotlight.shine()
        page = self.results = Results(run, self.spotlight) if run else None
        if run and page:
            page.show_report(self.runner.is_writing(run))
            # Queued, since showing another run deletes the page whose button is still being pressed.
            page.wanted.connect(lambda pick: QTimer.singleShot(0, lambda: self._take(run, pick)))
            page.start_from.connect(lambda design: self._start_from(run, design))
            page.export.connect(lambda: self._export_page(page))
        self._areas[RESULTS].setWidget(page or QWidget())

    def _present_screening(self, run: runs.Screening | None) -> None:
        self.spotlight.shine()
        page = self.ranking = Ranking(run, self.spotlight, self._iface.mapCanvas()) if run else None
        if run and page:
            page.wanted.connect(lambda ranked: self._design_route(run, ranked))
            page.export.connect(lambda: self._export_page(page))
        self._areas[NETWORK].setWidget(page or QWidget())

    def _stops_in_view(self) -> Sequence[Node]:
        if self.lookahead.item.isVisible():
            return self.lookahead.item.preview.nodes
        node = self.results.run.node if self.results and self.isVisible() else None
        return self.results.run.stops if self.results and node is not None and node.isVisible() else ()

    def _map_clicked(self, point: QgsPointXY, reach_degrees: float) -> None:
        if self.ranking and self.ranking.isVisible():
            self.ranking.choose(self.ranking.run.route_at(point, reach_degrees))

    def _changed(self, name: str) -> None:
        self._problem.hide()
        self._offer_evaluation()
        if name == "source" and self._sample and self.form.fields[name].state() != self._sample[name]:
            sample, self._sample = self._sample, {}
            for key, field in self.form.fields.items():
                if key in sample and field.state() == sample[key]:
                    field.restore(None)
        self._memory.remember()

    def _recall(self, *_: Any) -> None:
        self.runner.worker.cancel()
        self._sample = {}
        if trouble := self._memory.recall():
            warn(self._iface, trouble)
        self._follow_tree()
        top = runs.topmost()
        self.tabs.setCurrentIndex(INPUTS if top is None else RESULTS if isinstance(top, runs.Run) else NETWORK)


def _studies() -> list[runs.Run]:
    return [run for run in runs.every() if isinstance(run, runs.Run)]
