"""The searchable list of a feed's routes."""

from collections.abc import Sequence

from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QTreeWidgetItem

from ..appearance import plain_label
from ..options import label
from ..outcomes import OfferedRoute
from .fields import Field
from .table import Table


class RoutesField(Field):
    """The chosen routes are kept while the list is read again, and through any search."""

    def __init__(self) -> None:
        super().__init__()
        self._chosen: list[str] = []
        self._offered: Sequence[OfferedRoute] = ()
        self.search = QgsFilterLineEdit()
        self.search.setShowSearchIcon(True)
        self.search.setPlaceholderText("Search, then tick the routes of one corridor")
        self.search.textChanged.connect(self._filter)
        self.table = Table([label("routes"), "Name", "Every"], wide=1, most_rows=7)
        self.table.itemChanged.connect(self._ticked)
        self.summary = plain_label()
        for widget in (self.search, self.table, self.summary):
            self.column.addWidget(widget)
        self.withdraw()

    def offer(self, routes: Sequence[OfferedRoute]) -> None:
        by_name = {route.short_name: route.id for route in routes} | {route.id: route.id for route in routes}
        self._chosen = [by_name[name] for name in self._chosen if name in by_name]
        self._list(routes)

    def withdraw(self) -> None:
        """Hide the list until the next is offered."""
        self._list(())

    def _list(self, routes: Sequence[OfferedRoute]) -> None:
        self._offered = routes
        items = []
        for route in routes:
            every = f"{round(route.headway_minutes, 1):g} min" if route.headway_minutes else "no trips"
            item = QTreeWidgetItem([route.short_name or route.id, route.long_name, every])
            item.setCheckState(0, Qt.CheckState.Checked if route.id in self._chosen else Qt.CheckState.Unchecked)
            items.append(item)
        self.table.fill(items)
        self._filter()
        self.search.setVisible(bool(routes))
        self.table.setVisible(bool(routes))
        if ticked := [item for item in items if item.checkState(0) == Qt.CheckState.Checked]:
            self.table.scrollToItem(ticked[-1])

    @property
    def undecided(self) -> bool:
        """Whether there is a choice to make, and none has been made."""
        return len(self._offered) > 1 and not self._chosen

    def state(self) -> list[str] | None:
        return list(self._chosen) or None

    def restore(self, state: list[str] | None) -> None:
        self._chosen = list(state or ())
        self.search.clear()
        self._list(self._offered)
        self.changed.emit()

    def value(self) -> tuple[str, ...]:
        return tuple(self._chosen)

    def words(self, label: str) -> dict[str, str]:
        return {label: ", ".join(self._chosen)}

    def _ticked(self) -> None:
        pairs = zip(self._offered, self.table.rows(), strict=True)
        self._chosen = [route.id for route, item in pairs if item.checkState(0) == Qt.CheckState.Checked]
        self.changed.emit()

    def _filter(self) -> None:
        """Commas part several searches, so "71, 73" finds both."""
        wanted = [part.strip() for part in self.search.text().casefold().split(",") if part.strip()]
        for route, item in zip(self._offered, self.table.rows(), strict=True):
            text = f"{route.short_name or route.id} {route.long_name}".casefold()
            found = not wanted or any(part in text or part == route.id.casefold() for part in wanted)
            item.setHidden(not found and route.id not in self._chosen)
