"""The form's simple fields, and the groups that hold them."""

from collections.abc import Container, Mapping
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from zonal_gis import door

from .. import options
from ..appearance import PROBLEM_STYLE, escaped, plain_label, say

USUAL = " (usual)"
"""It marks the choice that stands for a default which depends on the task."""


class Field(QWidget):
    """One input. `state` is what a project remembers, as JSON, and `value` is what the library is given."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(4)

    def add_row(self, wide: QWidget, *narrow: QWidget) -> None:
        self.column.addLayout(row(wide, *narrow))

    def state(self) -> Any:
        raise NotImplementedError

    def restore(self, state: Any) -> None:
        """Take up a remembered state. None clears the field."""
        raise NotImplementedError

    def value(self) -> Any:
        return self.state()

    def take(self, value: Any) -> None:
        """Hold a value of the library's."""
        self.restore(value)

    def words(self, label: str) -> dict[str, str]:
        """What it holds, by label, for comparing runs."""
        raise NotImplementedError


class TextField(Field):
    """An option that is typed. Its default shows in grey."""

    def __init__(self, option: str, hint: str = "") -> None:
        super().__init__()
        self._option = option
        default = door.OPTIONS[option].default
        self.edit = QLineEdit()
        self.edit.setPlaceholderText(hint or (f"{default:g}" if isinstance(default, float) else default))
        self.edit.editingFinished.connect(self._edited)
        self.add_row(self.edit)

    def _edited(self) -> None:
        if self.edit.isModified():
            self.edit.setModified(False)
            self.changed.emit()

    def state(self) -> str | None:
        return self.edit.text() or None

    def restore(self, state: str | None) -> None:
        self.edit.setText(state or "")
        self.changed.emit()

    def value(self) -> Any:
        return options.parsed(self._option, self.edit.text())

    def take(self, value: Any) -> None:
        typed = options.typed(value)
        self.restore(typed if typed != options.typed(door.OPTIONS[self._option].default) else None)

    def words(self, label: str) -> dict[str, str]:
        default = door.OPTIONS[self._option].default
        text = self.edit.text().strip() or (self.edit.placeholderText() if default else "")
        return {label: text} if text else {}


class DropDown(QComboBox):
    """It leaves the wheel to the page that is being scrolled, and its long items do not widen the dock."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 4 * self.fontMetrics().averageCharWidth())
        super().showPopup()


class ChoiceField(Field):
    """One of some values, each with its words. The first is the default."""

    def __init__(self, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self.box = DropDown()
        self._values = list(choices)
        self.box.addItems(choices.values())
        self.box.currentIndexChanged.connect(lambda: self.changed.emit())
        self.add_row(self.box)

    def state(self) -> Any:
        return self.value() if self.box.currentIndex() else None

    def restore(self, state: Any) -> None:
        self.box.setCurrentIndex(self._values.index(state) if state in self._values else 0)

    def value(self) -> Any:
        return self._values[self.box.currentIndex()]

    def words(self, label: str) -> dict[str, str]:
        return {label: self.box.currentText().removesuffix(USUAL)}


class Fold(QgsCollapsibleGroupBoxBasic):
    """A titled group that folds away. Its rows go in `rows`."""

    def __init__(self, title: str, folded: bool = True) -> None:
        super().__init__(title)
        body = QWidget()  # One child, since the group shows and hides its children itself.
        self.rows = form_layout(body)
        QVBoxLayout(self).addWidget(body)
        self.layout().setContentsMargins(6, 6, 6, 6)
        self.setScrollOnExpand(False)
        self.setCollapsed(folded)

    def showEvent(self, event: Any) -> None:
        """QGIS notes a change made while the group is out of sight, but does not carry it out."""
        super().showEvent(event)
        self.setCollapsed(self.isCollapsed())


class Section(Fold):
    """Fields by name, each with room for a problem beneath it. A folded section says when anything in it is set."""

    def __init__(self, title: str, folded: bool = True) -> None:
        super().__init__(title, folded)
        self._title, self._marks_changes = title, folded
        self.fields: dict[str, Field] = {}
        self._problems: dict[str, QLabel] = {}

    def add(self, name: str, field: Field, label: str | None = None) -> None:
        """With an empty label the field takes the whole width."""
        field.setObjectName(name)
        if name in door.OPTIONS:
            field.setToolTip(escaped(options.meaning(name)))
        problem = self._problems[name] = plain_label(style=PROBLEM_STYLE)
        problem.setObjectName(f"{name}_problem")
        problem.hide()
        field.column.addWidget(problem)
        label = options.label(name) if label is None else label
        self.rows.addRow(*([label, field] if label else [field]))
        self.fields[name] = field
        field.changed.connect(self._changed)

    def blame(self, name: str, message: str) -> QLabel:
        self.setCollapsed(False)
        say(self._problems[name], message)
        return self._problems[name]

    def offer(self, names: Container[str]) -> None:
        """Show only these fields, and nothing where it has none of them."""
        for name, field in self.fields.items():
            for widget in filter(None, (field, self.rows.labelForField(field))):
                widget.setVisible(name in names)
        self.setVisible(any(name in names for name in self.fields))

    def forgive(self) -> None:
        for problem in self._problems.values():
            problem.hide()

    def _changed(self) -> None:
        self.forgive()
        if self._marks_changes:
            is_set = any(field.state() is not None for field in self.fields.values())
            self.setTitle(f"{self._title} (set)" if is_set else self._title)


def row(wide: QWidget, *narrow: QWidget) -> QHBoxLayout:
    made = QHBoxLayout()
    made.addWidget(wide, 1)
    for widget in narrow:
        made.addWidget(widget)
    return made


def form_layout(owner: QWidget) -> QFormLayout:
    rows = QFormLayout(owner)
    rows.setContentsMargins(0, 0, 0, 0)
    rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return rows
