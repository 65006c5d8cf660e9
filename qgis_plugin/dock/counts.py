"""Drop-downs for the counts' columns and rows, filled from the table itself."""

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QWidget

from zonal_gis import door

from ..appearance import plain_label, sentence
from ..outcomes import CountsTable
from .choices import ChoicesField
from .fields import ChoiceField, Field, form_layout

LABEL_LETTERS = 22


class _FieldPerName(Field):
    """Fields that come and go with the table. Their states are kept while the table is read again."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.column.addWidget(plain_label(title, "font-weight: bold"))
        self._states: dict[str, Any] = {}
        self.parts: dict[str, Field] = {}
        body = QWidget()
        self._rows = form_layout(body)
        self.column.addWidget(body)

    def _replace(self, parts: dict[str, Field], label: Callable[[str], str]) -> None:
        while self._rows.rowCount():
            self._rows.removeRow(0)
        self.parts = parts
        for name, part in parts.items():
            part.restore(self._states.get(name))
            part.changed.connect(partial(self._chosen, name))
            words = plain_label(label(name))
            words.setWordWrap(False)
            words.setMaximumWidth(LABEL_LETTERS * words.fontMetrics().averageCharWidth())
            self._rows.addRow(words, part)
        self._states = {name: part.state() for name, part in parts.items() if part.state() is not None}
        self.changed.emit()

    def _chosen(self, name: str) -> None:
        self._states[name] = self.parts[name].state()
        self._states = {name: state for name, state in self._states.items() if state is not None}
        self.changed.emit()

    def state(self) -> dict[str, Any] | None:
        return dict(self._states) or None

    def restore(self, state: dict[str, Any] | None) -> None:
        self._states = dict(state or {})
        for name, part in self.parts.items():
            with QSignalBlocker(part):  # These may be the last table's parts, which cannot hold every state.
                part.restore(self._states.get(name))
        self.changed.emit()


class ColumnsField(_FieldPerName):
    """A column for each role. A guess is not passed on; picking its column outright settles the library's doubt."""

    def offer(self, table: CountsTable) -> None:
        parts: dict[str, Field] = {}
        for role in door.COUNT_ROLES if table.columns else ():
            guess = table.guesses.get(role)
            guessed: dict[str | None, str] = {None: f"{guess} (guessed)"} if guess else {}
            parts[role] = ChoiceField(guessed | {"": "(none)"} | {column: column for column in table.columns})
        self._replace(parts, lambda role: sentence(role.replace("_", " ")))

    def words(self, label: str) -> dict[str, str]:
        return {f"{label}: {role}": column or "none" for role, column in self._states.items()}


class RowsField(_FieldPerName):
    """The values to keep, of each column that is worth choosing by."""

    def offer(self, table: CountsTable) -> None:
        """A column that rows were chosen by stays on offer while the table has it, so that no choice is hidden."""
        filters = {column: () for column in self._states if column in table.columns} | table.filters
        self._replace({column: ChoicesField({v: v for v in values}) for column, values in filters.items()}, str)

    def words(self, label: str) -> dict[str, str]:
        return {f"{label}: {column}": ", ".join(values) for column, values in self._states.items()}

    def take(self, value: dict[str, tuple[str, ...]] | None) -> None:
        self.restore({column: list(values) for column, values in (value or {}).items()})

    def value(self) -> dict[str, tuple[str, ...]] | None:
        return {column: tuple(values) for column, values in self._states.items()} or None
