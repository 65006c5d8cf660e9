"""Fields that are filled by clicking the map."""

from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QToolButton, QTreeWidgetItem

from ..appearance import button, plain_label
from ..outcomes import Node, Point, Preview, Role
from .fields import Field, TextField
from .table import Table


def _map_button(tip: str) -> QToolButton:
    made = QToolButton()
    made.setText("Click map")
    made.setToolTip(tip)
    made.setCheckable(True)
    return made


class DowntownField(TextField):
    def __init__(self) -> None:
        super().__init__("downtown", "inferred")
        self.pick = _map_button("Click where downtown is")
        self.column.itemAt(0).layout().addWidget(self.pick)

    def clicked(self, point: Point, node: Node | None) -> None:
        lon, lat = node.point if node else point
        self.pick.setChecked(False)
        self.restore(f"{lat:.6f},{lon:.6f}")


class StopsField(Field):
    """A list of the corridor's stops. With `tick`, each has a box of that name."""

    def __init__(self, title: str, tick: str | None = None) -> None:
        super().__init__()
        self._tick = tick
        self._stops: list[dict[str, Any]] = []
        self.pick = _map_button("Click a stop to add it, and again to take it out")
        self._clear = button("Clear", lambda: self.restore(None))
        self.table = Table(["Stop", tick] if tick else ["Stop"], wide=0, most_rows=6)
        self.table.itemChanged.connect(self._ticked)
        self.add_row(plain_label(title), self._clear, self.pick)
        self.column.addWidget(self.table)
        self.restore(None)

    def clicked(self, point: Point, node: Node | None) -> None:
        if node is None or node.role is Role.DOWNTOWN:
            return
        others = [stop for stop in self._stops if stop["id"] != node.id]
        added = [{"id": node.id, "name": node.name, "ticked": False}] if others == self._stops else []
        self.restore(others + added)

    def keep_within(self, preview: Preview) -> None:
        """Forget the stops that another choice of routes has left behind."""
        ids = {node.id for node in preview.nodes}
        if not ids.issuperset(self.value()):
            self.restore([stop for stop in self._stops if stop["id"] in ids])

    def state(self) -> list[dict[str, Any]] | None:
        return list(self._stops) or None

    def restore(self, state: list[dict[str, Any]] | None) -> None:
        items = [QTreeWidgetItem([stop["name"]]) for stop in state or ()]
        self._stops = [{"id": stop["id"], "name": stop["name"], "ticked": stop["ticked"]} for stop in state or ()]
        for stop, item in zip(self._stops, items, strict=True) if self._tick else ():
            item.setCheckState(1, Qt.CheckState.Checked if stop["ticked"] else Qt.CheckState.Unchecked)
        self.table.fill(items)
        self.table.setVisible(bool(items))
        self._clear.setVisible(bool(items))
        self.changed.emit()

    def value(self) -> tuple[str, ...]:
        return tuple(stop["id"] for stop in self._stops)

    def ticked(self) -> tuple[str, ...]:
        return tuple(stop["id"] for stop in self._stops if stop["ticked"])

    def _ticked(self, item: QTreeWidgetItem) -> None:
        self._stops[self.table.indexOfTopLevelItem(item)]["ticked"] = item.checkState(1) == Qt.CheckState.Checked
        self.changed.emit()
