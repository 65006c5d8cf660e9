"""A field for any of some values, from a list that can be searched."""

from collections.abc import Mapping
from typing import Any

from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QListWidget, QListWidgetItem, QVBoxLayout

from ..appearance import escaped
from .fields import DropDown, Field

MOST_ROWS = 14


class _Opener(DropDown):
    """It looks like any drop-down, and opens a frame in place of a list."""

    def __init__(self) -> None:
        super().__init__()
        self.addItem("")
        self.frame = QFrame(self, Qt.WindowType.Popup)
        self.frame.setFrameShape(QFrame.Shape.StyledPanel)
        self.frame.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)

    def showPopup(self) -> None:
        frame, screen = self.frame, self.screen().availableGeometry()
        frame.resize(min(max(frame.sizeHint().width(), self.width()), screen.width()), frame.sizeHint().height())
        below = self.mapToGlobal(self.rect().bottomLeft())
        frame.move(min(below.x(), screen.right() - frame.width()), min(below.y(), screen.bottom() - frame.height()))
        frame.show()
        frame.setFocus()


class _List(QListWidget):
    def keyPressEvent(self, event: Any) -> None:
        """The space bar presses a row, as the mouse does."""
        if event.key() == Qt.Key.Key_Space and self.currentItem() is not None:
            self.itemPressed.emit(self.currentItem())
        else:
            super().keyPressEvent(event)


class ChoicesField(Field):
    """Each value has its words. None of them means all. A chosen value that is not on offer is listed too."""

    def __init__(self, choices: Mapping[str, str]) -> None:
        super().__init__()
        self._choices = dict(choices)
        self._chosen: list[str] = []
        self.box, self.search, self.list = _Opener(), QgsFilterLineEdit(), _List()
        self.search.setPlaceholderText("Search")
        self.search.textChanged.connect(self._filter)
        self.list.setSizeAdjustPolicy(QListWidget.SizeAdjustPolicy.AdjustToContents)
        self.list.itemPressed.connect(self._toggle)
        column = QVBoxLayout(self.box.frame)
        column.setContentsMargins(2, 2, 2, 2)
        column.addWidget(self.search)
        column.addWidget(self.list)
        self.box.frame.setFocusProxy(self.search)
        self.add_row(self.box)
        self.restore(None)

    def state(self) -> list[str] | None:
        return list(self._chosen) or None

    def restore(self, state: list[str] | None) -> None:
        self._chosen = list(state or ())
        self._choices |= {value: value for value in self._chosen if value not in self._choices}
        self.list.clear()
        for words in self._choices.values():
            item = QListWidgetItem(words, self.list)
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)  # The whole row ticks it.
        self.list.setMaximumHeight(MOST_ROWS * max(self.list.sizeHintForRow(0), self.fontMetrics().height()))
        self._show()

    def value(self) -> tuple[str, ...]:
        return tuple(self._chosen)

    def words(self, label: str) -> dict[str, str]:
        return {label: self.box.currentText()}

    def _toggle(self, item: QListWidgetItem) -> None:
        chosen = set(self._chosen) ^ {list(self._choices)[self.list.row(item)]}
        self._chosen = [value for value in self._choices if value in chosen]
        self._show()

    def _show(self) -> None:
        for number, value in enumerate(self._choices):
            state = Qt.CheckState.Checked if value in self._chosen else Qt.CheckState.Unchecked
            self.list.item(number).setCheckState(state)
        self.box.setItemText(0, ", ".join(self._choices[value] for value in self._chosen) or "all")
        self.box.setToolTip(escaped(self.box.currentText()))
        self.changed.emit()

    def _filter(self, text: str) -> None:
        for number, words in enumerate(self._choices.values()):
            self.list.item(number).setHidden(text.strip().casefold() not in words.casefold())
