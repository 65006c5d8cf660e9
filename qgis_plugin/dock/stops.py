"""Fields that are filled by clicking the map."""

from typing import Any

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
    """A list of the corridor's stops. Each is kept as a mapping with at least its ``id`` and ``name``."""

    HEADINGS: tuple[str, ...] = ("Stop",)

    def __init__(self, title: str) -> None:
        super().__init__()
        self._stops: list[dict[str, Any]] = []
        self._preview = Preview("")
        self.pick = _map_button("Click a stop to add it, and again to take it out")
        self._clear = button("Clear", lambda: self.restore(None))
        self.table = Table(self.HEADINGS, wide=0, most_rows=8)
        self.add_row(plain_label(title), self._clear, self.pick)
        self.column.addWidget(self.table)
        self._list()

    def clicked(self, point: Point, node: Node | None) -> None:
        if node is not None and node.role is not Role.DOWNTOWN:
            others = [stop for stop in self._stops if stop["id"] != node.id]
            self.restore(others if others != self._stops else [*others, {"id": node.id, "name": node.name}])

    def keep_within(self, preview: Preview) -> None:
        """Forget the clicked stops that another choice of routes has left behind."""
        self._preview, ids = preview, {node.id for node in preview.nodes}
        kept = [stop for stop in self._stops if stop["id"] in ids or stop.get("typed")]
        if ids and kept != self._stops:
            self.restore(kept)

    def take(self, value: tuple[str, ...]) -> None:
        """Names or ids as they were typed, which only the library can find."""
        self.restore([{"id": text, "name": text, "typed": True} for text in value])

    def state(self) -> list[dict[str, Any]] | None:
        return [dict(stop) for stop in self._stops] or None

    def restore(self, state: list[dict[str, Any]] | None) -> None:
        self._stops = [{**stop, "id": str(stop["id"]), "name": str(stop["name"])} for stop in state or ()]
        self._list()
        self.changed.emit()

    def value(self) -> tuple[str, ...]:
        return tuple(stop["id"] for stop in self._stops)

    def words(self, label: str) -> dict[str, str]:
        return {label: ", ".join(stop["name"] for stop in self._stops) or "none"}

    def _list(self) -> None:
        self.table.fill([QTreeWidgetItem([stop["name"]]) for stop in self._stops])
        self.table.setVisible(bool(self._stops))
        self._clear.setVisible(bool(self._stops))
