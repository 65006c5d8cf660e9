"""The policy's form, which loads and saves the command line's TOML."""

import re
import tempfile
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QGridLayout, QHBoxLayout, QLineEdit

from zonal_gis import door

from ..appearance import button, escaped, plain_label, say, sentence
from ..options import decimal
from .fields import Field

FILES = "Policies (*.toml)"
OFFERED = {item.name: item for item in fields(door.Policy) if "meaning" in item.metadata}


class PolicyField(Field):
    """A box for each rule, with its default in grey. What a file sets that has no box, such as vehicles, is kept."""

    refused = pyqtSignal(object)
    """With the message."""

    def __init__(self) -> None:
        super().__init__()
        self._rest = door.Policy()
        buttons = QHBoxLayout()
        buttons.addWidget(button("Load…", self._load))
        buttons.addWidget(button("Save…", self._save))
        buttons.addWidget(button("Reset", lambda: self.restore(None)))
        self.column.addLayout(buttons)
        self._rest_words = plain_label()
        self._rest_words.hide()
        self.column.addWidget(self._rest_words)
        grid = QGridLayout()
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 1)
        self.edits: dict[str, QLineEdit] = {}
        for number, (name, item) in enumerate(OFFERED.items()):
            edit = self.edits[name] = QLineEdit()
            edit.setPlaceholderText(_text(item.default) or "automatic")
            edit.setToolTip(escaped(f"{name}: {_hint(name)}"))
            edit.textEdited.connect(lambda: self.changed.emit())
            grid.addWidget(plain_label(item.metadata["meaning"]), number, 0)
            grid.addWidget(edit, number, 1)
        self.column.addLayout(grid)

    def state(self) -> dict[str, Any] | None:
        rest = door.policy_toml(self._rest) if self._rest != door.Policy() else ""
        return {"typed": self._typed(), "rest": rest} if self._typed() or rest else None

    def restore(self, state: dict[str, Any] | None) -> None:
        rest = door.Policy()
        if state and state["rest"]:
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "policy.toml").write_text(state["rest"], encoding="utf-8")
                rest = door.read_policy(Path(folder, "policy.toml"))
        self._show(state["typed"] if state else {}, rest)

    def value(self) -> door.Policy | None:
        policy = replace(self._rest, **{name: _value(name, text) for name, text in self._typed().items()})
        return None if policy == door.Policy() else policy

    def take(self, value: str | None) -> None:
        """Fill the boxes from a file."""
        policy = door.read_policy(value) if value else door.Policy()
        defaults = {name: getattr(door.Policy(), name) for name in OFFERED}
        typed = {name: _text(getattr(policy, name)) for name in OFFERED if getattr(policy, name) != defaults[name]}
        self._show(typed, replace(policy, **defaults))

    def words(self, label: str) -> dict[str, str]:
        texts = {name: edit.text().strip() or edit.placeholderText() for name, edit in self.edits.items()}
        texts |= {name: _text(getattr(self._rest, name)) for name in self._kept()}
        return {sentence(name.replace("_", " ")): text for name, text in texts.items()}

    def _kept(self) -> list[str]:
        """The keys that a file set, and that have no box."""
        usual = door.Policy()
        return [item.name for item in fields(usual) if getattr(self._rest, item.name) != getattr(usual, item.name)]

    def _typed(self) -> dict[str, str]:
        return {name: edit.text().strip() for name, edit in self.edits.items() if edit.text().strip()}

    def _show(self, typed: dict[str, str], rest: door.Policy) -> None:
        self._rest = rest
        for name, edit in self.edits.items():
            edit.setText(typed.get(name, ""))
            edit.setCursorPosition(0)
        say(self._rest_words, f"Also kept from the file: {door.listing(self._kept())}." if self._kept() else "")
        self.changed.emit()

    def _load(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Load a policy", "", f"{FILES};;All files (*)")
        if not path:
            return
        try:
            self.take(path)
        except door.InputError as error:
            self.refused.emit(error.message)

    def _save(self) -> None:
        try:
            text = door.policy_toml(self.value() or door.Policy())
            path, _ = QFileDialog.getSaveFileName(self, "Save the policy", "policy.toml", FILES)
            if path:
                Path(path).write_text(text, encoding="utf-8")
        except door.InputError as error:
            self.refused.emit(error.message)
        except OSError as error:
            self.refused.emit(f"{error.filename} cannot be written ({error.strerror}). Choose another place.")


def _hint(name: str) -> str:
    metadata = OFFERED[name].metadata
    if "least" in metadata:
        return f"from {metadata['least']:,.10g} to {metadata['most']:,.10g}"
    return door.listing(metadata["choices"], joint="or") if "choices" in metadata else "a list, such as 5, 7.5, 10"


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    if is_dataclass(value):
        return " ".join(f"{name}={_text(held)}" for name, held in vars(value).items() if held is not None)
    return "" if value is None else str(value).removesuffix(".0")


def _value(name: str, text: str) -> Any:
    """Text that is no number goes to the policy as it is, to be refused in the policy's own words."""
    with suppress(ValueError):
        if "tuple" in str(OFFERED[name].type):
            return tuple(float(part) for part in re.findall(r"[^\s,;]+", text))
        return decimal(text)
    return text
