"""The plugin's name and icons, and ways to show users' text that never take it for markup."""

import html
import re
from collections.abc import Callable, Mapping
from itertools import chain, count
from pathlib import Path
from typing import Any

from qgis.core import Qgis
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QLabel, QPushButton

TITLE = "Zonal GIS"
PROBLEM_STYLE = "QLabel { color: #8a1c12; background: #fdecea; border-left: 3px solid #c0392b; padding: 4px; }"
WARNING_STYLE = "QLabel { color: #4d3800; background: #fff4d6; border-left: 3px solid #e69f00; padding: 2px; }"
ICONS = Path(__file__).resolve().parent / "icons"


def icon(name: str) -> QIcon:
    return QIcon(str(ICONS / f"{name}.svg"))


def escaped(text: str) -> str:
    """For tooltips and the message bar, which always read markup."""
    return f"<span>{html.escape(text)}</span>"


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def first_sentence(text: str) -> tuple[str, str]:
    """And the rest. The "St." or "Ave." of a stop's name ends no sentence."""
    first, *rest = re.split(r"(?<!\b[A-Z][a-z]\.)(?<!\b[A-Z][a-z]{2}\.)(?<=\.)\s+(?=[A-Z“])", text, maxsplit=1)
    return first, "".join(rest)


def plain_name(name: str) -> str:
    """A name that any file system takes."""
    return re.sub(r"[^\w\-,()]+", " ", name)[:80].strip() or "Corridor"


def unused_name(name: str, taken: Callable[[str], bool]) -> str:
    names = chain([name], (f"{name} ({number})" for number in count(2)))
    return next(candidate for candidate in names if not taken(candidate))


def plain_label(text: str = "", style: str = "") -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setWordWrap(True)
    label.setMinimumWidth(1)  # Or a long path would widen the dock.
    label.setStyleSheet(style)
    return label


def say(label: QLabel, text: str) -> None:
    """A label with nothing to say takes no room."""
    label.setText(text)
    label.setVisible(bool(text))


def figure(value: float | None, decimals: int = 0) -> str:
    return "" if value is None else f"{value:,.{decimals}f}"


def button(text: str, pressed: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tip)
    made.clicked.connect(lambda: pressed())
    return made


def warn(iface: Any, text: str) -> None:
    iface.messageBar().pushMessage(TITLE, escaped(text), Qgis.MessageLevel.Warning, 20)


def announce(iface: Any, text: str, offers: Mapping[str, Callable[[], object]]) -> None:
    """Good news in the message bar, with a button for each thing to do next."""
    message = iface.messageBar().createMessage(TITLE, escaped(text))
    for words, act in offers.items():
        message.layout().addWidget(button(words, act))
    iface.messageBar().pushWidget(message, Qgis.MessageLevel.Success, 20)


def open_outside(path: Path) -> None:
    """Open a file or folder in the desktop's own program for it."""
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
