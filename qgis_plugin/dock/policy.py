"""The policy's form, which loads and saves the command line's TOML."""

import re
import tempfile
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QGridLayout, QHBoxLayout, QLineEdit

from zonal_gis.errors import InputError
from zonal_gis.model.policy import Policy
from zonal_gis.phrases import listing

from ..appearance import button, escaped, plain_label
from ..options import decimal
from .fields import Field

FILES = "Policies (*.toml)"
OFFERED = {item.name: item for item in fields(Policy) if "meaning" in item.metadata}


class PolicyField(Field):
    """A box for each rule, with its default in grey. What a file sets that has no box, such as vehicles, is kept."""

    refused = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._rest = Policy()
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
        from zonal_gis.write.policy import policy_toml

        rest = policy_toml(self._rest) if self._rest != Policy() else ""
        return {"typed": self._typed(), "rest": rest} if self._typed() or rest else None

    def restore(self, state: dict[str, Any] | None) -> None:
        rest = Policy()
        if state and state["rest"]:
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "policy.toml").write_text(state["rest"], encoding="utf-8")
                rest = _read(Path(folder, "policy.toml"))
        self._show(state["typed"] if state else {}, rest)

    def value(self) -> Policy | None:
        policy = replace(self._rest, **{name: _value(name, text) for name, text in self._typed().items()})
        return None if policy == Policy() else policy

    def _typed(self) -> dict[str, str]:
        return {name: edit.text().strip() for name, edit in self.edits.items() if edit.text().strip()}

    def _show(self, typed: dict[str, str], rest: Policy) -> None:
        self._rest = rest
        for name, edit in self.edits.items():
            edit.setText(typed.get(name, ""))
            edit.setCursorPosition(0)
        kept = [item.name for item in fields(Policy) if getattr(rest, item.name) != getattr(Policy(), item.name)]
        self._rest_words.setText(f"Also kept from the file: {listing(kept)}.")
        self._rest_words.setVisible(bool(kept))
        self.changed.emit()

    def _load(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Load a policy", "", f"{FILES};;All files (*)")
        if not path:
            return
        try:
            policy = _read(Path(path))
        except InputError as error:
            self.refused.emit(str(error))
            return
        defaults = {name: getattr(Policy(), name) for name in OFFERED}
        typed = {name: _text(getattr(policy, name)) for name in OFFERED if getattr(policy, name) != defaults[name]}
        self._show(typed, replace(policy, **defaults))

    def _save(self) -> None:
        from zonal_gis.write.policy import policy_toml

        try:
            text = policy_toml(self.value() or Policy())
            path, _ = QFileDialog.getSaveFileName(self, "Save the policy", "policy.toml", FILES)
            if path:
                Path(path).write_text(text, encoding="utf-8")
        except InputError as error:
            self.refused.emit(str(error))
        except OSError as error:
            self.refused.emit(f"{error.filename} cannot be written ({error.strerror}). Choose another place.")


def _read(path: Path) -> Policy:
    from zonal_gis.read.policy import read_policy

    return read_policy(path)


def _hint(name: str) -> str:
    metadata = OFFERED[name].metadata
    if "least" in metadata:
        return f"from {metadata['least']:,.10g} to {metadata['most']:,.10g}"
    return listing(metadata["choices"], joint="or") if "choices" in metadata else "a list, such as 5, 7.5, 10"


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    return "" if value is None else str(value).removesuffix(".0")


def _value(name: str, text: str) -> Any:
    """Text that is no number goes to the policy as it is, to be refused in the policy's own words."""
    with suppress(ValueError):
        if "tuple" in str(OFFERED[name].type):
            return tuple(float(part) for part in re.findall(r"[^\s,;]+", text))
        return decimal(text)
    return text
