"""What the form learns as it is filled in: the feed's routes, the corridor, and the counts' columns and coverage."""

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsCsException, QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import QObject, QTimer

from zonal_gis import door

from .. import jobs
from ..appearance import say
from ..background import Failure, Worker
from ..canvas import PreviewItem
from ..outcomes import CountsTable, OfferedRoute, Preview
from .form import OF_COUNTS, Form
from .stops import DowntownField, StopsField

OF_ROUTES = ("source", "period", "date")
OF_CORRIDOR = (*OF_ROUTES, "routes", "downtown", "downtown_radius", "streets", "street_columns")
OF_COVERAGE = ("riders", *OF_COUNTS)
ALLOWED, FORBIDDEN, PLANNED = "#2166ac", "#d6604d", "#e69f00"
PAUSE_MILLISECONDS = 250
"""Long enough to tick several routes before the first is drawn."""


class Lookahead(QObject):
    def __init__(self, form: Form, canvas: QgsMapCanvas) -> None:
        super().__init__(form)
        self._form, self._canvas = form, canvas
        self._stale: set[str] = set()
        self._listing = False
        self.item = PreviewItem(canvas)
        self._tool = QgsMapToolEmitPoint(canvas)
        self._tool.canvasClicked.connect(self._clicked)
        self._tool.deactivated.connect(lambda: self._pick(None))
        self._marks = {form.termini: ALLOWED, form.not_termini: FORBIDDEN, form.plan: PLANNED}
        self._pickers: list[DowntownField | StopsField] = [form.downtown, *self._marks]
        for picker in self._pickers:
            picker.pick.toggled.connect(partial(self._pick_toggled, picker))
        self._routes = self._worker("listing routes", self._listed)
        self._corridor = self._worker("drawing the corridor", self._drawn)
        self._counts = self._worker("reading the counts", self._described)
        self._coverage = self._worker("setting the counts against the schedule", form.coverage.present)
        self._drawn_corridor: door.Corridor | None = None
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.timeout.connect(self._refresh)
        form.changed.connect(self._changed)

    def set_visible(self, visible: bool) -> None:
        self.item.setVisible(visible)
        if not visible:
            self._canvas.unsetMapTool(self._tool)

    def close(self) -> None:
        self._pause.stop()
        for worker in (self._routes, self._corridor, self._counts, self._coverage):
            worker.close()
        self._canvas.unsetMapTool(self._tool)
        self._tool.deleteLater()
        self.item.remove()

    def _worker(self, title: str, done: Callable[[Any], None]) -> Worker:
        worker = Worker(title, self)
        worker.done.connect(done)
        worker.failed.connect(self._failed)
        return worker

    def _changed(self, name: str) -> None:
        self.item.mark({stop: colour for field, colour in self._marks.items() for stop in field.value()})
        self._stale.add(name)
        self._pause.start(PAUSE_MILLISECONDS)

    def _refresh(self) -> None:
        stale, self._stale = self._stale, set()
        if "counts" in stale:
            self._attempt(self._describe)
        if stale.intersection([*OF_ROUTES, "task"]):
            self._attempt(self._list)
        elif stale.intersection(OF_CORRIDOR) and not self._listing:
            self._attempt(self._draw)
        elif stale.intersection(OF_COVERAGE):
            self._attempt(self._cover)

    def _attempt(self, step: Callable[[], None]) -> None:
        try:
            step()
        except door.InputError as error:
            self._failed(Failure.of(error))

    def _describe(self) -> None:
        self._counts.cancel()
        if counts := self._form.fields["counts"].value():
            self._counts.start(partial(jobs.counts_table, counts))
        else:
            self._described(CountsTable((), {}, {}))

    def _described(self, table: CountsTable) -> None:
        self._form.columns.offer(table)
        self._form.rows.offer(table)

    def _list(self) -> None:
        self._routes.cancel()
        self._listing = True
        self._form.routes.withdraw()
        self._blank("")
        request = self._form.request(OF_ROUTES)
        if request.source:
            self._blank("Reading…")
            self._routes.start(partial(jobs.offered_routes, request))

    def _listed(self, routes: tuple[OfferedRoute, ...]) -> None:
        self._listing = False
        self._form.routes.offer(routes)
        self._attempt(self._draw)

    def _draw(self) -> None:
        self._forget()
        if self._form.routes.undecided or "routes" not in self._form.used():
            self._blank("")
        else:
            task = jobs.Task(self._form.task.value())
            self._corridor.start(partial(jobs.preview, task, self._form.request(OF_CORRIDOR)))
            self._say("Drawing the corridor…")

    def _drawn(self, drawn: "tuple[Preview, door.Corridor]") -> None:
        if self._stale.intersection(OF_CORRIDOR):
            return  # It is already out of date, and must not take any stops out of the form.
        preview, self._drawn_corridor = drawn
        self._attempt(self._cover)
        self._say(preview.words)
        self.item.draw(preview, look=self.item.isVisible())
        for field in self._marks:
            field.keep_within(preview)

    def _cover(self) -> None:
        self._coverage.cancel()
        self._form.coverage.present(None)
        request = self._form.request(["period", *OF_COUNTS])
        if self._drawn_corridor is not None and request.counts is not None and "period" in self._form.used():
            self._coverage.start(partial(jobs.coverage, request, self._drawn_corridor))

    def _forget(self) -> None:
        self._corridor.cancel()
        self._coverage.cancel()
        self._form.coverage.present(None)
        self._drawn_corridor = None

    def _failed(self, failure: Failure) -> None:
        of_counts = self.sender() in (self._counts, self._coverage) or failure.option in OF_COUNTS
        if not of_counts:
            self._blank("")
        nearest = "counts" if of_counts else "routes" if "routes" in self._form.used() else "source"
        self._form.blame(failure.option if failure.option in self._form.used() else nearest, failure.message)

    def _blank(self, words: str) -> None:
        self._forget()
        self._say(words)
        self.item.draw(Preview(""), look=False)

    def _say(self, words: str) -> None:
        say(self._form.routes.summary, words)

    def _pick_toggled(self, picker: DowntownField | StopsField, on: bool) -> None:
        if on:
            self._pick(picker)
            if self._canvas.mapTool() is not self._tool:
                self._canvas.setMapTool(self._tool)
        elif not any(other.pick.isChecked() for other in self._pickers):
            self._canvas.unsetMapTool(self._tool)

    def _pick(self, picker: DowntownField | StopsField | None) -> None:
        for other in self._pickers:
            if other is not picker:
                other.pick.setChecked(False)

    def _clicked(self, where: QgsPointXY) -> None:
        try:
            point, node = self.item.located(where)
        except QgsCsException:  # Off the edge of the world.
            return
        for picker in self._pickers:
            if picker.pick.isChecked():
                picker.clicked(point, node)
