"""The parts that every kind of result has: its finding and warnings, small tables, and folded sentences."""

from collections.abc import Sequence

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLabel, QToolButton, QVBoxLayout, QWidget

from ..appearance import WARNING_STYLE, escaped, first_sentence, plain_label, say
from ..outcomes import Sheet
from .fields import Fold
from .table import Table

ROOM_LETTERS = 330


def column_of(owner: QWidget, spacing: int = 3) -> QVBoxLayout:
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(spacing)
    return column


class Finding(QWidget):
    """A finding with its warnings beside it."""

    def __init__(self, sentences: Sequence[str], warnings: Sequence[str]) -> None:
        super().__init__()
        column = column_of(self)
        self.headline, rest = plain_label(sentences[0], "font-weight: bold"), plain_label()
        self.warnings = Warnings(warnings)
        for widget in (self.headline, rest, self.warnings):
            column.addWidget(widget)
        say(rest, " ".join(sentences[1:]))


class Warnings(QWidget):
    """Where they would push all else out of view, each shows only its first sentence until more is asked for."""

    def __init__(self, warnings: Sequence[str]) -> None:
        super().__init__()
        self._warnings = warnings
        column = column_of(self, spacing=1)
        self.labels: list[QLabel] = [plain_label(style=WARNING_STYLE) for _ in warnings]
        for label, warning in zip(self.labels, warnings, strict=True):
            label.setToolTip(escaped(warning))
            column.addWidget(label)
        self.more = QToolButton()
        self.more.setAutoRaise(True)
        self.more.setCheckable(True)
        self.more.toggled.connect(self._show)
        column.addWidget(self.more, 0, Qt.AlignmentFlag.AlignRight)
        long = sum(map(len, warnings)) > ROOM_LETTERS and any(first_sentence(warning)[1] for warning in warnings)
        self.more.setVisible(long)
        self._show(not long)

    def _show(self, whole: bool) -> None:
        self.more.setText("Less" if whole else "Read them in full")
        for label, warning in zip(self.labels, self._warnings, strict=True):
            label.setText(f"⚠ {warning if whole else first_sentence(warning)[0]}")


class SheetView(QWidget):
    """A `Sheet`, or nothing."""

    def __init__(self, sheet: Sheet | None = None) -> None:
        super().__init__()
        self._column = column_of(self)
        self.present(sheet)

    def present(self, sheet: Sheet | None) -> None:
        self.sheet = sheet
        while (item := self._column.takeAt(0)) is not None:
            item.widget().hide()
            item.widget().deleteLater()
        if sheet and sheet.words:
            self._column.addWidget(plain_label(sheet.words))
        if sheet and sheet.rows:
            self._column.addWidget(Table.of(sheet))
        if sheet and sheet.warnings:
            self._column.addWidget(Warnings(sheet.warnings))


def sentences_fold(title: str, sentences: Sequence[str], folded: bool) -> Fold:
    fold = Fold(title, folded)
    for said in sentences:
        fold.rows.addRow(plain_label(f"• {said}"))
    return fold
