"""The form's inputs, remembered with the project."""

import json
from typing import Any

from qgis.core import QgsProject

from zonal_gis.phrases import listing

from ..options import label
from .form import Form

FORMAT = 1
ENTRY = ("zonal_gis", "inputs")


class Memory:
    """It writes only what has changed, so that merely opening a project neither dirties it nor loses its inputs."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._known: dict[str, Any] | None = None

    def remember(self, *_: Any) -> None:
        if self._known is not None and (state := self._form.state()) != self._known:
            self._known = state
            QgsProject.instance().writeEntry(*ENTRY, _stored(state))

    def recall(self) -> str:
        """Fill the form from the project. Gives what could not be taken up, in words; empty where all was."""
        self._known = None
        state, trouble = _read()
        if damaged := self._form.restore(state):
            trouble = f"Set again what could not be read from this project: {listing(map(label, damaged))}."
        self._known = self._form.state()
        return trouble


def _stored(state: dict[str, Any]) -> str:
    return json.dumps({"format": FORMAT, "fields": state})


def _read() -> tuple[dict[str, Any], str]:
    try:
        stored = json.loads(QgsProject.instance().readEntry(*ENTRY)[0] or _stored({}))
        if stored["format"] > FORMAT:
            return {}, "This project's inputs were saved by a later release. Update the plugin to use them."
        return dict(stored["fields"]), ""
    except (ValueError, KeyError, TypeError):
        return {}, "This project's remembered inputs are damaged. Fill in the form again."
