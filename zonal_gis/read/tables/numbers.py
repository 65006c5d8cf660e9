"""Numbers as they are written in different countries."""

import math
import re
from collections.abc import Iterable

MISSING = frozenset({"", "-", "--", "–", "—", ".", "na", "n/a", "#n/a", "nan", "null", "none", "<na>", "\\n"})

_SIGNS = str.maketrans("−－．，", "--.,")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[.,'’\s])\d{3}((?P=group)\d{3})*(?!(?P=group))([.,]\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_ambiguous(text: str) -> bool:
    """Whether it is like "1,234", which is about one in some countries and over a thousand in others."""
    return bool(_EITHER.fullmatch(text))


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that the unambiguous numbers among these use, if they agree on one."""
    marks = set()
    for text in texts:
        if not is_ambiguous(text) and (_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text)):
            signs = re.findall("[.,]", text)
            if signs and signs.count(signs[-1]) == 1:
                marks.add(signs[-1])
    return marks.pop() if len(marks) == 1 else None


def to_number(text: str, mark: str = ".") -> float | None:
    """A finite number, NaN for an empty cell, or None for anything else. `mark` settles ambiguous ones."""
    if text.casefold() in MISSING:
        return math.nan
    text = text.translate(_SIGNS)
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (is_ambiguous(text) and mark in text):
        text = text.replace(grouped["group"], "")
    number = float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else math.inf
    return number if math.isfinite(number) else None
