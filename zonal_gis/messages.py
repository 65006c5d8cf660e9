"""Errors and notes whose remedies are data, so that each face of the product can word them for its own user.

    Message("It takes more buses: ", Remedy("fleet", 14), ".")

reads ``fleet=14`` in Python, ``--fleet 14`` on the command line, and by the field's label in QGIS and the report. Join
with ``+`` or with `Message` itself. An f-string or ``str.join`` would fix Python's wording for everyone.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Remedy:
    """An option to set. `option` names a field of `Request`.

    `value` is what that field would hold. None only names the option, and ``...`` stands for a value of the user's own
    choosing, as in ``Remedy("columns", {"ons": ...})``.
    """

    option: str
    value: object = None

    def __add__(self, other: "str | Remedy") -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


Face = Callable[[Remedy], str]
"""How one kind of user is told a remedy. `request` has those of the command line and of forms."""

_FUNCTIONS = {"counts": "read_counts()", "od": "read_od()", "assume_demand": "assume_demand()"}


def as_keyword(remedy: Remedy) -> str:
    """For a Python function that takes every option as a keyword."""
    return f"`{remedy.option}`" if remedy.value is None else f"{remedy.option}={_literal(remedy.value)}"


def as_python(remedy: Remedy) -> str:
    """For a script that calls the readers one by one, and then `design`."""
    if remedy.option == "count_hours":
        return as_keyword(Remedy("hours", remedy.value))
    return _FUNCTIONS.get(remedy.option) or as_keyword(remedy)


def _literal(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_literal, value)) + "]"
    if isinstance(value, str):
        return f'"{value}"' if repr(value) == f"'{value}'" and '"' not in value else repr(value)
    return "..." if value is ... else f"{value:.15g}" if isinstance(value, float) else str(value)


class Message(str):
    """Text with remedies in it. As a string it has Python's wording."""

    parts: tuple[str | Remedy, ...]

    def __new__(cls, *parts: str | Remedy) -> Self:
        flat = tuple(piece for part in parts for piece in (part.parts if isinstance(part, Message) else (part,)))
        message = super().__new__(cls, _joined(flat, as_python))
        message.parts = flat
        return message

    def __getnewargs__(self) -> tuple[str | Remedy, ...]:  # type: ignore[override]
        return self.parts

    def __add__(self, other: str | Remedy) -> Self:
        return type(self)(self, other)

    def __radd__(self, other: str) -> Self:
        return type(self)(other, self)

    @classmethod
    def joining(cls, separator: str, items: Iterable[str | Remedy]) -> Self:
        """``separator.join(items)``, with the items' remedies kept."""
        return cls(*[part for item in items for part in (separator, item)][1:])

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return tuple(part for part in self.parts if isinstance(part, Remedy))


class Caution(Message):
    """A note on something that could change the answer. Users see it as a warning, beside the finding."""


def worded(text: str, face: Face) -> str:
    """A note or an error's message as plain text, with any remedies in one face's words."""
    return _joined(text.parts, face) if isinstance(text, Message) else text


def _joined(parts: Iterable[str | Remedy], face: Face) -> str:
    return "".join(face(part) if isinstance(part, Remedy) else part for part in parts)
