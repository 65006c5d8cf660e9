"""The library's options as the dock and the Processing algorithms offer them."""

import re
from dataclasses import replace
from typing import Any

from zonal_gis import door

from .appearance import sentence

CHOICE_WORDS: dict[str, dict[Any, str]] = {
    "objective": {"buses": "fewest buses", "cost": "least total cost", "time": "least rider time"},
    "peak": {None: "the heavier", "in": "inbound", "out": "outbound"},
    "strategies": {name: door.REGISTRY[name].label for name in door.STRATEGIES},
}
"""What the dock's lists show for each value of an option."""


def label(name: str) -> str:
    return door.OPTIONS[name].metadata["label"] if name in door.OPTIONS else sentence(name.replace("_", " "))


def as_field(remedy: door.Remedy) -> str:
    """A remedy as the dock's user would carry it out: a field's label, and a choice in the words of its list."""
    words, value = CHOICE_WORDS.get(remedy.option), remedy.value
    if words and isinstance(value, str):
        remedy = replace(remedy, value=words.get(value, value))
    elif words and isinstance(value, tuple | list):
        remedy = replace(remedy, value=[words.get(item, item) for item in value])
    return door.as_label(remedy)


def as_parameter(remedy: door.Remedy) -> str:
    """A remedy as both the toolbox and ``qgis_process`` know it: ``“Most buses” (FLEET) set to 14``."""
    field = door.as_label(door.Remedy(remedy.option))
    return door.as_label(remedy).replace(field, f"{field} ({remedy.option.upper()})", 1)


def meaning(name: str) -> str:
    metadata = door.OPTIONS[name].metadata
    form = {"list": " (commas part them)", "pairs": f" ({metadata['value']}; semicolons part them)"}
    return sentence(metadata["meaning"]) + form.get(metadata["kind"], "")


def parsed(name: str, text: str) -> Any:
    """What typed text means for an option. Blank text means its default."""
    item, text = door.OPTIONS[name], text.strip()
    kind = item.metadata["kind"]
    if not text:
        return item.default
    if kind in ("list", "choices"):
        return tuple(part.strip() for part in text.split(",") if part.strip())
    if kind == "pairs":
        return _pairs(name, text)
    if kind in ("number", "whole"):
        try:
            return int(text) if kind == "whole" else decimal(text)
        except ValueError:
            wanted = "whole number" if kind == "whole" else "number"
            raise door.InputError(f'{label(name)} cannot be "{text}". Give a {wanted}.', name) from None
    return text


def typed(value: Any) -> str:
    """The text that `parsed` reads as this value."""
    if isinstance(value, dict):
        return "; ".join(f"{name}={text}" for name, text in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(typed, value))
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def decimal(text: str) -> float:
    """A number with a decimal point or comma. "1,000" could be either, so it is refused."""
    return float(text if re.search(r"[1-9]\d*,\d{3}$", text) else text.replace(",", "."))


def _pairs(name: str, text: str) -> dict[str, str | tuple[str, ...]]:
    found: dict[str, list[str]] = {}
    for pair in filter(str.strip, re.split(r"[;\n]", text)):
        key, equals, value = pair.partition("=")
        if not equals or not key.strip():
            form = door.OPTIONS[name].metadata["value"]
            raise door.InputError(f'{label(name)} cannot be "{pair.strip()}". Give {form}.', name)
        found.setdefault(key.strip(), []).append(value.strip())
    return {key: tuple(values) if name == "where" else values[-1] for key, values in found.items()}
