"""A policy as TOML."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from numbers import Integral
from typing import Any

from ..model.policy import Policy


def policy_toml(policy: Policy) -> str:
    """The text of a policy file that reads back as this policy, with each key's meaning beside it."""
    return "\n".join(_lines(policy, "")) + "\n"


def _lines(record: Any, prefix: str) -> list[str]:
    """A record's own keys, then its tables, since in TOML a key belongs to the heading above it."""
    keys, tables = [], []
    for item in fields(record):
        value, path = getattr(record, item.name), prefix + item.name
        if is_dataclass(value):
            tables += ["", f"[{path}]", *_lines(value, f"{path}.")]
        elif isinstance(value, tuple) and value and is_dataclass(value[0]):
            for part in value:
                tables += ["", f"[[{path}]]", *_lines(part, f"{path}.")]
        elif value is not None and not value == item.default == ():
            meaning = item.metadata.get("meaning")
            keys.append(f"{item.name} = {_literal(value)}" + (f"  # {meaning}" if meaning else ""))
    return keys + tables


def _literal(value: Any) -> str:
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(str(key))} = {_literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_literal, value)) + "]"
    return str(value) if isinstance(value, Integral) else repr(float(value)).removesuffix(".0")
