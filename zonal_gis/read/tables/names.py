"""Comparing names and ids as people type them and spreadsheets mangle them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

Vocabulary = Mapping[str, Sequence[str]]
"""For each role, the usual names of its column, the likeliest first."""

_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|totale|totaal|totaux|totais)( .*)?|.* (sub ?)?totals?|sum|summe|gesamt\w*|合計|итого"
)


def words_of(text: str) -> list[str]:
    """The words of a name, without case, accents or punctuation."""
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain).casefold())


def name_key(text: str) -> str:
    """What "Stop ID", "stop_id" and "StopId" have in common."""
    return "".join(words_of(text))


def id_key(text: str) -> str:
    """What "007", "7" and "7.0" have in common."""
    number = re.fullmatch(r"'?0*(\d+?)(?:[.,]0+)?", text)
    return number[1] if number else text.casefold()


def is_total(text: str) -> bool:
    """Whether a cell is the label of a row of totals."""
    return bool(_TOTAL.fullmatch(" ".join(words_of(text))))


def unguarded(text: str) -> str:
    """A cell without the apostrophe that stops a spreadsheet from taking it for a formula."""
    return text[1:] if re.match(r"'+[=+\-@]", text) else text
