"""A policy from a TOML file. The keys and their types are those of the policy's own dataclasses."""

import difflib
import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from ..errors import InputError
from ..model.policy import Policy
from ..phrases import listing
from .tables.decoding import decode
from .tables.reading import read_bytes


def read_policy(path: str | os.PathLike[str]) -> Policy:
    """Read a policy from a TOML file.

    Parameters
    ----------
    path
        A file whose keys are the fields of `Policy`, such as ``capacity = 50``. Every key is optional.

    Returns
    -------
    Policy
        With its defaults for the keys that the file leaves out.

    Raises
    ------
    InputError
        If the file is not TOML, or has an unknown key or a value that is out of range.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A {type(path).__name__} is not a policy. Give a Policy, or a TOML file's path.", "policy")
    text, _ = decode(read_bytes(Path(path), "policy"))
    try:
        return _record(Policy, _parse(text), "")
    except InputError as error:
        raise InputError(f"{Path(path).name}: " + error.message, "policy") from error


def _parse(text: str) -> dict[str, Any]:
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a"))
    try:
        return tomllib.loads("\n".join(lines) + "\n")
    except (ValueError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        line = f' That line is "{lines[int(found[1]) - 1].strip()[:80]}".' if found else ""
        raise InputError(
            f"This is not valid TOML: {error}.{line} "
            'Write each key once, as in capacity = 50, headways = [5, 7.5, 10] or distance_unit = "mi".'
        ) from error


def _record(kind: Any, given: Any, where: str) -> Any:
    if not isinstance(given, dict):
        raise _wrong(where, given, f"a table of keys, under the heading [{where}]")
    hints = get_type_hints(kind)
    names = [item.name for item in fields(kind) if item.init]
    for key in given:
        if key not in names:
            raise _unknown(key, names, where)
    for item in fields(kind):
        if item.name not in given and item.default is MISSING and item.default_factory is MISSING:
            raise InputError(f"{where} has no {item.name}. Give it one.")
    return kind(**{key: _value(hints[key], value, f"{where}.{key}".lstrip(".")) for key, value in given.items()})


def _value(hint: Any, given: Any, where: str) -> Any:
    """`given` as the type that `hint` names. The records check numbers themselves, with their ranges."""
    origin, arguments = get_origin(hint), [argument for argument in get_args(hint) if argument is not NoneType]
    if origin in (UnionType, Union):
        return _value(arguments[0], given, where) if len(arguments) == 1 else given
    if is_dataclass(hint):
        return _record(hint, given, where)
    if origin is tuple:
        if not isinstance(given, list):
            nested = is_dataclass(arguments[0])
            raise _wrong(where, given, f"each under a heading [[{where}]]" if nested else "a list in square brackets")
        return tuple(_value(arguments[0], item, where) for item in given)
    if origin in (Mapping, dict):
        if not isinstance(given, dict):
            raise _wrong(where, given, 'names and their values, as in { "name" = 1 }')
        return {key: _value(arguments[1], item, f"{where}.{key}") for key, item in given.items()}
    if hint is str and type(given) is int:
        return str(given)
    if hint in (str, bool) and not isinstance(given, hint):
        raise _wrong(where, given, "text in quotation marks" if hint is str else "true or false")
    if hint in (int, float) and not (type(given) in (int, float) and abs(given) < 1e300):
        raise _wrong(where, given, "a number, without quotation marks")
    return given


def _wrong(where: str, given: Any, wanted: str) -> InputError:
    return InputError(f"{where} cannot be {repr(given)[:60]}. Give {wanted}.")


def _unknown(key: str, names: list[str], where: str) -> InputError:
    subject = f'"{key}" is not a key of {where or "the policy"}.'
    if where and key in (item.name for item in fields(Policy)):
        return InputError(f"{subject} Move it above the first heading in square brackets.")
    spelt = key.casefold()
    nearest = difflib.get_close_matches(spelt, names, 1) or [name for name in names if spelt in name or name in spelt]
    if nearest:
        return InputError(f"{subject} Did you mean {listing(nearest, 3, 'or')}?")
    return InputError(f"{subject} Its keys are {listing(names, None)}.")
