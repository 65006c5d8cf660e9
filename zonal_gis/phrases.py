"""Small pieces of English that notes and errors share."""

import re
from collections.abc import Iterable


def count(number: float, noun: str, plural: str | None = None) -> str:
    """``1 stop``, ``2 stops``, ``3 buses``."""
    many = plural or noun + ("es" if noun.endswith(("s", "ch")) else "s")
    return f"{number:,.10g} {noun if number == 1 else many}"


def listing(items: Iterable[object], most: int | None = 8, joint: str = "and") -> str:
    """``A, B and C``, or ``A, B and 5 more`` beyond `most` items."""
    words = [str(item) for item in items]
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most} more"]
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def printable(text: str) -> str:
    """Text with a space for each control character, which a terminal or a font would otherwise act on."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
