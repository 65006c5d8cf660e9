"""Comparing names and ids as people type them and spreadsheets mangle them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache

Vocabulary = Mapping[str, Sequence[str]]
"""For each role, the usual names of its column, the likeliest first."""

_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|totale|totaal|totaux|totais)( .*)?|.* (sub ?)?totals?|sum|summe|gesamt\w*|合計|итого"
)
_GUARD = re.compile(r"""(^|[;\t\r\n])'(?=[\s"']*[=+\-@])""")


def words_of(text: str) -> list[str]:
    """The words of a name, without case, accents or punctuation."""
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain).casefold())


@lru_cache(maxsize=1 << 16)
def name_key(text: str) -> str:
    """What "Stop ID", "stop_id" and "StopId" have in common."""
    return "".join(words_of(text))


@lru_cache(maxsize=1 << 16)
def id_key(text: str) -> str:
    """What "007", "7" and "7.0" have in common, and "1.2E+3" with "1200"."""
    if re.fullmatch(r"[1-9]\.[0-9]+E\+[0-9]{1,2}", text):
        text = f"{Decimal(text):f}"
    number = re.fullmatch(r"'?0*(\d+?)(?:[.,]0+)?", text)
    return number[1] if number else text.casefold()


def is_total(text: str) -> bool:
    """Whether a cell is the label of a row of totals."""
    return bool(_TOTAL.fullmatch(" ".join(words_of(text))))


def unguarded(text: str) -> str:
    """A cell without the apostrophes that stop a spreadsheet from taking it, or a part of it, for a formula."""
    return _GUARD.sub(r"\1", text) if "'" in text else text
