"""The form's inputs, remembered with the project."""

import json
from typing import Any

from qgis.core import QgsProject

from zonal_gis.phrases import listing

from ..options import label
from .form import Form

FORMAT = 1
ENTRY = ("zonal_gis", "inputs")


def _stored(state: dict[str, Any]) -> str:
    return json.dumps({"format": FORMAT, "fields": state})


def remember(form: Form) -> None:
    project, state = QgsProject.instance(), form.state()
    if state:
        project.writeEntry(*ENTRY, _stored(state))
    elif project.readEntry(*ENTRY)[0]:
        project.removeEntry(*ENTRY)


def recall(form: Form) -> str:
    """Fill the form from the project. Gives what could not be taken up, in words; empty where all was."""
    text, _ = QgsProject.instance().readEntry(*ENTRY)
    try:
        stored = json.loads(text or _stored({}))
        later, state = stored["format"] > FORMAT, dict(stored["fields"])
    except (ValueError, KeyError, TypeError):
        form.restore({})
        return "This project's remembered inputs are damaged. Fill in the form again."
    damaged = form.restore({} if later else state)
    if later:
        return "This project's inputs were saved by a later release. Update the plugin to use them."
    return f"Set again what could not be read from this project: {listing(map(label, damaged))}." if damaged else ""
