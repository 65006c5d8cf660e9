"""The form's inputs, remembered with the project."""

import json
from typing import Any

from qgis.core import QgsProject

from zonal_gis import door

from ..options import label
from ..storing import DAMAGED, ENTRY, with_absolute_paths, with_relative_paths
from .form import Form

FORMAT = 1


class Memory:
    """It writes only what has changed, so that merely opening a project neither dirties it nor loses its inputs."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._known: dict[str, Any] | None = None

    def remember(self, *_: Any) -> None:
        if self._known is not None and (state := self._state()) != self._known:
            self._known = state
            QgsProject.instance().writeEntry(*ENTRY, _stored(state))

    def recall(self) -> str:
        """Fill the form from the project. Gives what could not be taken up, in words; empty where all was."""
        self._known = None
        state, trouble = _read()
        if damaged := self._form.restore(with_absolute_paths(state, QgsProject.instance().absolutePath())):
            trouble = f"Set again what could not be read from this project: {door.listing(map(label, damaged))}."
        # A path that an earlier release left absolute is not known as it stands, so the next save mends it.
        self._known = self._state() if trouble else state
        return trouble

    def _state(self) -> dict[str, Any]:
        """With paths as the project's own setting has those of its layers."""
        project = QgsProject.instance()
        absolute = project.readBoolEntry("Paths", "/Absolute", False)[0]
        return with_relative_paths(self._form.state(), "" if absolute else project.absolutePath())


def _stored(state: dict[str, Any]) -> str:
    return json.dumps({"format": FORMAT, "fields": state})


def _read() -> tuple[dict[str, Any], str]:
    try:
        stored = json.loads(QgsProject.instance().readEntry(*ENTRY)[0] or _stored({}))
        if stored["format"] > FORMAT:
            return {}, "This project's inputs were saved by a later release. Update the plugin to use them."
        return dict(stored["fields"]), ""
    except DAMAGED:
        return {}, "This project's remembered inputs are damaged. Fill in the form again."
