"""Results and inputs as the text that a project keeps. What an earlier release stored must always open."""

import json
import os
import re
from collections.abc import Callable
from dataclasses import asdict, is_dataclass, replace
from functools import lru_cache
from typing import Any, get_args, get_origin, get_type_hints

from zonal_gis import door

from .outcomes import Inputs, Ranked, Result

FORMAT = 2
"""A new field with a default needs no new format."""

ENTRY = ("zonal_gis", "inputs")
"""Where a project keeps the form."""

_KINDS: dict[str, type] = {"study": Result, "screening": Ranked}
DAMAGED = (ValueError, KeyError, TypeError, AttributeError)
"""What reading damaged text may raise."""


def stored_result(result: Result | Ranked) -> str:
    kind = next(name for name, kind in _KINDS.items() if isinstance(result, kind))
    return json.dumps({"format": FORMAT, "kind": kind, **asdict(result)})


@lru_cache(maxsize=64)
def opened_result(text: str) -> Result | Ranked | None:
    """None where the text is damaged, or comes from a later release."""
    try:
        data = json.loads(text)
        data = _from_format_1(data) if data["format"] == 1 else data
        return _made(_KINDS[data.pop("kind")], data) if data.pop("format") == FORMAT else None
    except DAMAGED:
        return None


def stored_inputs(inputs: Inputs, folder: str) -> str:
    """A run's inputs, with paths that start from its own folder, which moves with the project."""
    return json.dumps(asdict(replace(inputs, state=with_relative_paths(inputs.state, folder))))


def opened_inputs(text: str, folder: str) -> Inputs | None:
    try:
        inputs = Inputs(**json.loads(text))
        return replace(inputs, state=with_absolute_paths(inputs.state, folder))
    except DAMAGED:
        return None


def with_relative_paths(state: dict[str, Any], folder: str) -> dict[str, Any]:
    """A form's state as a project keeps it. QGIS's own `writePath` takes a zip for a layer, and leaves it absolute."""

    def relative(path: str) -> str:
        try:
            near = os.path.relpath(path, folder).replace(os.sep, "/") if folder and os.path.isabs(path) else path
        except ValueError:  # It is on another drive.
            return path
        return near if near == path or near.startswith("../") else f"./{near}"

    return _with_paths(state, relative)


def with_absolute_paths(state: dict[str, Any], folder: str) -> dict[str, Any]:
    def absolute(path: str) -> str:
        return os.path.normpath(os.path.join(folder, path)) if folder and path.startswith(("./", "../")) else path

    return _with_paths(state, absolute)


def _with_paths(state: dict[str, Any], changed: Callable[[str], str]) -> dict[str, Any]:
    files = {name: held for name, held in state.items() if isinstance(held, dict) and list(held) == ["path"]}
    paths = {name: held["path"] for name, held in files.items() if isinstance(held["path"], str)}
    return state | {name: {"path": changed(path)} for name, path in paths.items()}


def _made(kind: Any, value: Any) -> Any:
    """JSON's lists and objects as the tuples and dataclasses that a type names."""
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        return kind(**{name: _made(hints[name], item) for name, item in value.items()})
    return tuple(_made(get_args(kind)[0], item) for item in value) if get_origin(kind) is tuple else value


def _from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """Release 0.1 had no labels or picks, began its verdict with its warnings, and named options by their flags."""
    labels = {item.metadata["flag"]: door.as_label(door.Remedy(name)) for name, item in door.OPTIONS.items()}
    for key in ("verdict", "notes"):
        data[key] = [re.sub(r"--[a-z-]+", lambda flag: labels.get(flag[0], flag[0]), text) for text in data[key]]
    overloads = len(data.pop("overloads"))
    for design in data["designs"]:
        gains = design.pop("gains_style")
        design["label"] = door.REGISTRY[design["strategy"]].label
        design["stop_styles"] = {"Who gains and who loses": gains} if gains else {}
    for point in data["frontier"]:
        point["label"] = door.REGISTRY[point["strategy"]].label
        point["options"] = {"objective": "time", "fleet": point["buses"]}
    [shown] = [design for design in data["designs"] if design["strategy"] == data["shown"]]
    data["figures"] = {
        "Design": shown["label"],
        "Routes": str(len(shown["routes"])),
        "Buses": str(shown["buses"]),
        "Mean trip (min)": f"{shown['wait_minutes'] + shown['ride_minutes']:.1f}",
    }
    verdict, data["finding"] = data["verdict"], [data.pop("headline")]
    return data | {"format": 2, "kind": "study", "warnings": verdict[:overloads], "verdict": verdict[overloads:]}
