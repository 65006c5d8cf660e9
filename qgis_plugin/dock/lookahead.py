"""What the form learns while it is being filled in: the feed's routes, the corridor's tree and the counts' columns."""

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsCsException, QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import QObject, QTimer

from zonal_gis.errors import InputError
from zonal_gis.write.palette import GAIN, LOSS, ROUTE_COLOURS

from .. import jobs
from ..background import Failure, Worker
from ..canvas import PreviewItem
from ..outcomes import CountsTable, OfferedRoute, Preview
from .form import Form
from .stops import DowntownField, StopsField

OF_ROUTES = ("source", "period", "date")
OF_CORRIDOR = (*OF_ROUTES, "routes", "downtown", "downtown_radius", "streets", "street_columns")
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
        self._marks = {form.termini: GAIN, form.not_termini: LOSS, form.plan_termini: ROUTE_COLOURS[1]}
        self._pickers: list[DowntownField | StopsField] = [form.downtown, *self._marks]
        for picker in self._pickers:
            picker.pick.toggled.connect(partial(self._pick_toggled, picker))
        self._routes = self._worker("listing routes", self._listed)
        self._corridor = self._worker("drawing the corridor", self._drawn)
        self._counts = self._worker("reading the counts", self._described)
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
        for worker in (self._routes, self._corridor, self._counts):
            worker.close()
        self._canvas.unsetMapTool(self._tool)
        self._tool.deleteLater()
        self._canvas.scene().removeItem(self.item)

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
        if stale.intersection(OF_ROUTES):
            self._attempt(self._list)
        elif stale.intersection(OF_CORRIDOR) and not self._listing:
            self._attempt(self._draw)

    def _attempt(self, step: Callable[[], None]) -> None:
        try:
            step()
        except InputError as error:
            self._failed(Failure(str(error), error.option))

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
        self._corridor.cancel()
        if self._form.routes.undecided:
            self._blank("")
        else:
            self._corridor.start(partial(jobs.preview, self._form.request(OF_CORRIDOR)))
            self._say("Drawing the corridor…")

    def _drawn(self, preview: Preview) -> None:
        self._say(preview.words)
        self.item.draw(preview, look=self.item.isVisible())
        for field in self._marks:
            field.keep_within(preview)

    def _failed(self, failure: Failure) -> None:
        of_counts = self.sender() is self._counts or failure.option == "counts"
        if not of_counts:
            self._blank("")
        self._form.blame(failure.option or ("counts" if of_counts else "routes"), failure.message)

    def _blank(self, words: str) -> None:
        self._corridor.cancel()
        self._say(words)
        self.item.draw(Preview(""), look=False)

    def _say(self, words: str) -> None:
        self._form.routes.words.setText(words)
        self._form.routes.words.setVisible(bool(words))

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
