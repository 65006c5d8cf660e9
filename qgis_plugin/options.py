"""The library's options as the dock and the Processing algorithms offer them."""

import re
from collections.abc import Callable
from dataclasses import Field, fields
from typing import Any

from zonal_gis.errors import InputError
from zonal_gis.request import Request

from .appearance import sentence

OPTIONS: dict[str, Field[Any]] = {item.name: item for item in fields(Request)}

_LABELS = {
    "source": "Feed or corridor",
    "downtown_radius": "Downtown radius (m)",
    "od": "Trip table",
    "columns": "Columns of the counts",
    "where": "Rows of the counts",
    "count_hours": "Hours counted",
    "termini": "Turn only at",
    "not_termini": "Never turn at",
    "peak": "Peak direction",
    "fleet": "Most buses",
    "max_routes": "Most routes",
}
_BY_FLAG = {item.metadata["flag"]: name for name, item in OPTIONS.items() if item.metadata["flag"]}
_CHOICES = "|".join(OPTIONS["objective"].metadata["choices"])
_VALUE = rf""""[^"\n]*"|(?:{_CHOICES})\b|(?!--|[a-z]+(?:[.,;:)]*(?:\s|$)))\S*[^\s.,;:)]"""
"""What follows a flag is its value unless it is a plain word of the sentence."""
_REMEDY = re.compile(rf"(?<![^\s(])({'|'.join(_BY_FLAG)})(?![\w-])(?: (?:{_VALUE})(?: \1 (?:{_VALUE}))*)?")


def label(name: str) -> str:
    return _LABELS.get(name) or sentence(name.replace("_", " "))


def with_fields(text: str, named: Callable[[str], str] = label) -> str:
    """The library's words with fields in place of flags: ``--count-hours 2`` becomes ``[Hours counted: 2]``."""

    def field(remedy: re.Match[str]) -> str:
        flag, name = remedy[1], _BY_FLAG[remedy[1]]
        values = "; ".join(value.strip(' "') for value in remedy[0].split(flag)[1:])
        is_example = values not in ("", OPTIONS[name].metadata["value"])
        return f"[{named(name)}: {values}]" if is_example else f"[{named(name)}]"

    return _REMEDY.sub(field, text)


def meaning(name: str) -> str:
    metadata = OPTIONS[name].metadata
    form = {"list": " (commas part them)", "pairs": f" ({metadata['value']}; semicolons part them)"}
    return sentence(metadata["meaning"]) + form.get(metadata["kind"], "")


def parsed(name: str, text: str) -> Any:
    """What typed text means for an option. Blank text means its default."""
    item, text = OPTIONS[name], text.strip()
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
            raise InputError(f'{label(name)} cannot be "{text}". Give a {wanted}.', name) from None
    return text


def decimal(text: str) -> float:
    """A number with a decimal point or comma. "1,000" could be either, so it is refused."""
    return float(text if re.search(r"[1-9]\d*,\d{3}$", text) else text.replace(",", "."))


def _pairs(name: str, text: str) -> dict[str, str | tuple[str, ...]]:
    found: dict[str, list[str]] = {}
    for pair in filter(str.strip, re.split(r"[;\n]", text)):
        key, equals, value = pair.partition("=")
        if not equals or not key.strip():
            form = OPTIONS[name].metadata["value"]
            raise InputError(f'{label(name)} cannot be "{pair.strip()}". Give {form}.', name)
        found.setdefault(key.strip(), []).append(value.strip())
    return {key: tuple(values) if name == "where" else values[-1] for key, values in found.items()}
