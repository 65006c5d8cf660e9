"""The form's simple fields, and the groups that hold them."""

from collections.abc import Mapping
from typing import Any

from qgis.gui import QgsCheckableComboBox, QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from .. import options
from ..appearance import escaped, plain_label

PROBLEM_STYLE = "QLabel { color: #8a1c12; background: #fdecea; border-left: 3px solid #c0392b; padding: 4px; }"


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


class TextField(Field):
    """An option that is typed. Its default shows in grey."""

    def __init__(self, option: str, hint: str = "") -> None:
        super().__init__()
        self._option = option
        default = options.OPTIONS[option].default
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


class ChoiceField(Field):
    """One of some values, each with its words. The first is the default."""

    def __init__(self, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self.box = drop_down(QComboBox())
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


class ChoicesField(Field):
    """Any of some values. None of them means all."""

    def __init__(self, choices: tuple[str, ...]) -> None:
        super().__init__()
        self.box = drop_down(QgsCheckableComboBox())
        self.box.setDefaultText("all")
        for choice in choices:
            self.box.addItemWithCheckState(choice, Qt.CheckState.Unchecked)
        self.box.checkedItemsChanged.connect(lambda: self.changed.emit())
        self.add_row(self.box)

    def state(self) -> list[str] | None:
        return self.box.checkedItems() or None

    def restore(self, state: list[str] | None) -> None:
        for index in range(self.box.count()):
            wanted = self.box.itemText(index) in (state or ())
            self.box.setItemCheckState(index, Qt.CheckState.Checked if wanted else Qt.CheckState.Unchecked)

    def value(self) -> tuple[str, ...]:
        return tuple(self.box.checkedItems())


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
        if name in options.OPTIONS:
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
        self._problems[name].setText(message)
        self._problems[name].show()
        return self._problems[name]

    def forgive(self) -> None:
        for problem in self._problems.values():
            problem.hide()

    def _changed(self) -> None:
        self.forgive()
        if self._marks_changes:
            self.setTitle(self._title + " (set)" * any(field.state() is not None for field in self.fields.values()))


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


def drop_down(box: QComboBox) -> QComboBox:
    """Keep long items from widening the dock."""
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(8)
    return box
