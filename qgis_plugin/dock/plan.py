"""The planner's own routes: clicked on the map or taken from a design, with headways to edit."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLineEdit, QTreeWidgetItem

from zonal_gis import door

from ..options import decimal
from ..outcomes import Node, PlanRow, Point, Role
from .fields import ChoiceField
from .stops import StopsField

SERVICE_WORDS = {
    door.Service.LOCAL.value: "local zones",
    door.Service.TIMED.value: "short turns",
    door.Service.EXPRESS.value: "express zones",
    door.Service.ALL_STOP.value: "all-stop routes",
}
EMPTY, HEADWAY = 1, 2


class PlanField(StopsField):
    """A row for each route, of the kind that `service` shows.

    Beside its terminus, a row may hold ``ticked`` (it returns empty), a typed ``headway``, and a design's ``details``,
    which last until the termini, the ticks or the service change. The express routes of a design that also has local
    ones hold their own ``service``, and keep their zones.
    """

    HEADINGS = ("Route from", "Returns\nempty", "Every\n(min)")

    def __init__(self, service: ChoiceField) -> None:
        self.service = service
        super().__init__("Routes")
        self.table.itemChanged.connect(self._ticked)
        service.box.activated.connect(lambda: self._redraw(self._stops))

    def start_from(self, rows: Sequence[PlanRow]) -> None:
        services = [service for service in SERVICE_WORDS if service in {row.service for row in rows}]
        main = next((service for service in services if service != door.Service.EXPRESS), services[0])
        self.service.restore(main)
        self.restore(
            [
                {"id": row.terminus, "name": row.name, "ticked": row.deadheads, "details": row.details}
                | {"headway": f"{row.headway_minutes:.15g}", "service": None if row.service == main else row.service}
                for row in rows
            ]
        )

    def clicked(self, point: Point, node: Node | None) -> None:
        """Each end of the line always has a route. A click there adds or takes out a second, which returns empty."""
        if node is None or node.role is Role.DOWNTOWN:
            return
        begun = {stop["id"] for stop in self._stops if not stop.get("service")}
        ends = [end for end in self._preview.nodes if end.role is Role.EXTREME and end.id not in begun]
        stops = [*({"id": end.id, "name": end.name} for end in ends), *self._stops]
        here = [stop for stop in stops if stop["id"] == node.id and not stop.get("service")]
        if len(here) > (node.role is Role.EXTREME):
            stops = [stop for stop in stops if stop is not here[-1]]
        elif node.role is not Role.EXTREME or not door.Service(self.service.value()).zoned:
            stops.append({"id": node.id, "name": node.name, "ticked": node.role is Role.EXTREME})
        self._redraw(stops)

    def rows(self) -> tuple[PlanRow, ...]:
        return tuple(
            PlanRow(
                stop["id"],
                stop["name"],
                stop.get("service") or self.service.value(),
                bool(stop.get("ticked")),
                _headway(stop),
                stop.get("details"),
            )
            for stop in self._stops
        )

    def words(self, label: str) -> dict[str, str]:
        def route(stop: dict[str, Any]) -> str:
            every = stop.get("headway") and f"every {stop['headway']}"
            return " ".join(filter(None, (stop["name"], stop.get("service"), every, stop.get("ticked") and "empty")))

        return {label: "; ".join(map(route, self._stops))}

    def _redraw(self, stops: list[dict[str, Any]]) -> None:
        self.restore(_undetailed(stops))

    def _list(self) -> None:
        names = [f"{stop['name']} ({stop['service']})" if stop.get("service") else stop["name"] for stop in self._stops]
        items = [QTreeWidgetItem([name]) for name in names]
        for stop, item in zip(self._stops, items, strict=True):
            item.setCheckState(EMPTY, Qt.CheckState.Checked if stop.get("ticked") else Qt.CheckState.Unchecked)
            if stop.get("service"):
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
        self.table.fill(items)
        self.headways = [QLineEdit(stop.get("headway")) for stop in self._stops]
        for number, (item, edit) in enumerate(zip(items, self.headways, strict=True)):
            edit.setPlaceholderText("best")
            edit.setFixedWidth(8 * edit.fontMetrics().averageCharWidth())
            edit.textEdited.connect(partial(self._typed, number))
            self.table.setItemWidget(item, HEADWAY, edit)
        self.table.fit()
        self.table.setVisible(bool(items))
        self._clear.setVisible(bool(items))

    def _ticked(self, item: QTreeWidgetItem) -> None:
        self._stops[self.table.indexOfTopLevelItem(item)]["ticked"] = item.checkState(EMPTY) == Qt.CheckState.Checked
        self._stops = _undetailed(self._stops)
        self.changed.emit()

    def _typed(self, number: int, text: str) -> None:
        """Short turns on one trunk share their headway, and their offsets are then chosen anew."""
        stop = self._stops[number]
        if self.service.value() == door.Service.TIMED and not stop.get("service"):
            timed = {at: other.get("headway") for at, other in enumerate(self._stops) if not other.get("service")}
            one_trunk = len(set(filter(None, timed.values()))) <= 1
            for at, headway in timed.items():
                if at != number and (one_trunk or headway == stop.get("headway")):
                    self._stops[at]["headway"] = text.strip()
                    self.headways[at].setText(text)
            self._stops = _undetailed(self._stops)
        self._stops[number]["headway"] = text.strip()
        self.changed.emit()


def _undetailed(stops: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [stop if stop.get("service") else stop | {"details": None} for stop in stops]


def _headway(stop: dict[str, Any]) -> float | None:
    if not (text := stop.get("headway")):
        return None
    try:
        if 0.1 <= (minutes := decimal(text)) <= 1440:
            return minutes
    except ValueError:
        pass
    remedy = "Give minutes from 0.1 to 1,440, or leave it empty for the best."
    raise door.InputError(f'The route from {stop["name"]} cannot run every "{text}". {remedy}', "plan")
