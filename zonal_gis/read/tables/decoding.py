"""The encoding of a file that does not declare one."""

import codecs
import re
from contextlib import suppress
from itertools import islice

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_SCRIPTS = ["cp932", "gb18030", "cp949", "big5", "euc_jp", "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_SAMPLE_LINES = 2000


def encoding_of(data: bytes) -> str:
    """The name of the codec that reads these bytes, and drops any byte-order mark.

    `data` may be just the start of a file. Where `is_guess` holds of the answer, names may come out wrong.
    """
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:4096]
    if start.count(0) > len(start) / 8:
        return "utf-16-le" if start[1::2].count(0) >= start[::2].count(0) else "utf-16-be"
    return "utf-8" if data.isascii() or _is_utf8(data) else _code_page(data)


def is_guess(encoding: str) -> bool:
    """Whether an answer of `encoding_of` is a legacy code page, which no file marks."""
    return not encoding.startswith("utf")


def decode(data: bytes) -> tuple[str, str]:
    """A whole file's text, and the encoding that it was read in. This never fails."""
    encoding = encoding_of(data)
    return data.decode(encoding, errors="replace"), encoding


def _is_utf8(data: bytes) -> bool:
    """A few bad bytes among many good characters are damage, or a cut, rather than another encoding."""
    text = codecs.getincrementaldecoder("utf-8")(errors="replace").decode(data)
    bad = text.count("\ufffd") - data.count("\ufffd".encode())
    return bad == 0 or bad * 3 < len(text) - len(text.encode("ascii", errors="ignore"))


def _code_page(data: bytes) -> str:
    """Latin alphabets scatter their accents among plain letters, and other scripts write whole words in high bytes."""
    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, _SAMPLE_LINES))
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    if sum(length for length in runs if length > 2) > sum(runs) / 4:
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample))
        if best := from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best():
            return best.encoding
    oddities = {}
    for name in _LATIN:
        with suppress(UnicodeDecodeError):
            oddities[name] = _oddities(sample.decode(name))
    return min(oddities, key=oddities.__getitem__)


def _oddities(text: str) -> int:
    """Signs and capitals inside words, where a wrong code page puts them."""
    signs = re.findall(r"(?<=[A-Za-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])", text)
    capitals = re.findall(r"(?<=[a-z])[^\x00-\x7f]", text)
    return sum(not (sign.isalpha() or sign in "’´–—°·«»“”\xa0") for sign in signs) + sum(map(str.isupper, capitals))
