"""Fonts that hold a name's characters, and the room that the name takes in them. Sizes are points."""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties

FAMILY = "DejaVu Sans"
"""matplotlib carries it, so a figure is the same on every machine."""

UNKNOWN = "\ufffd"
"""Stands for a character that no installed font has."""

_SANS = re.compile("sans|gothic|hei|arial|segoe|nirmala|leelawadee", re.IGNORECASE)
_UNSUITABLE = re.compile("last ?resort|emoji|dejavu", re.IGNORECASE)
_UNREADABLE = (OSError, RuntimeError, ValueError)


@lru_cache(4096)
def legible(text: str) -> str:
    """The text on one line, with nothing in it that cannot be drawn."""
    composed = " ".join(unicodedata.normalize("NFC", text).split())
    visible = (c for c in composed if unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return "".join(c if _family(c) else UNKNOWN for c in visible)


def font(text: str, size: float, bold: bool = False) -> FontProperties:
    """The font for a legible text, with a fallback for each character that `FAMILY` lacks."""
    families = dict.fromkeys([FAMILY, *filter(None, map(_family, text))])
    return _properties(list(families), size, bold and all(map(_has_bold, families)))


def width(text: str, size: float, bold: bool = False) -> float:
    """The room that the text takes, kerning aside."""
    return size * _width(text, bold)


@lru_cache(4096)
def _width(text: str, bold: bool) -> float:
    return sum(advance(character, bold) for character in legible(text))


def shorten(text: str, room: float, size: float, bold: bool = False) -> str:
    """The text, or as much as fits of its start and its end: names along one street differ only at the end."""
    text = legible(text)
    if width(text, size, bold) <= room:
        return text
    end = text[-_fitting(text[::-1], 0.4 * room, size, bold) :].lstrip()
    return f"{text[: _fitting(text, room - width('…' + end, size, bold), size, bold)].rstrip()}…{end}"


def wrap(text: str, room: float, size: float, bold: bool = False, most: int = 3) -> list[str]:
    """Up to `most` lines, broken between words where there are any. The last is shortened if need be."""
    rest, lines = legible(text), list[str]()
    while len(lines) < most - 1 and width(rest, size, bold) > room:
        end = _fitting(rest, room, size, bold)
        breaks = [found.end() for found in re.finditer(r" (?![-–@&/] )|[-/](?=.)", rest) if found.start() > 0]
        end = max((at for at in breaks if len(rest[:at].rstrip()) <= end), default=end)
        lines.append(rest[:end].rstrip())
        rest = rest[end:].lstrip()
    return [*lines, shorten(rest, room, size, bold)]


def wrap_evenly(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """As `wrap`, with lines of much the same length, for a label."""
    lines = wrap(text, room, size, bold)
    while len(lines) > 1 and " ".join(tighter := wrap(text, room := room - 4, size, bold, len(lines))) == legible(text):
        lines = tighter
    return lines


def _fitting(text: str, room: float, size: float, bold: bool) -> int:
    """How many characters fit, and at least one."""
    for number, character in enumerate(text):
        room -= size * advance(character, bold)
        if room < 0:
            return max(number, 1)
    return len(text)


def _properties(families: list[str], size: float, bold: bool) -> FontProperties:
    weight = "bold" if bold else "normal"
    return FontProperties(family=families, style="normal", variant="normal", weight=weight, stretch="normal", size=size)


@cache
def advance(character: str, bold: bool) -> float:
    """A character's width at size 1."""
    family = _family(character) or FAMILY
    face = font_manager.get_font(font_manager.findfont(_properties([family], 10, bold and _has_bold(family))))
    if not face.get_char_index(ord(character)):
        return advance(character, False) if bold else 1.0
    face.set_size(100, 72)
    return face.load_char(ord(character)).linearHoriAdvance / 65536 / 100


@cache
def _has_bold(family: str) -> bool:
    return any(entry.name == family and entry.weight == 700 for entry in font_manager.fontManager.ttflist)


@cache
def _family(character: str) -> str | None:
    """The first family that has the character. The machine's fonts are opened only for what `FAMILY` lacks."""
    if ord(character) in _characters(font_manager.findfont(_properties([FAMILY], 10, False))):
        return FAMILY
    return next((family for family, path in _installed().items() if ord(character) in _characters(path)), None)


@cache
def _installed() -> dict[str, str]:
    """Each family's plainest file, sans-serif first, those installed since matplotlib last listed them included."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        with suppress(*_UNREADABLE):
            manager.addfont(path)
    files: dict[str, str] = {}
    for entry in sorted(manager.ttflist, key=lambda entry: (entry.style != "normal", entry.weight != 400)):
        if "mpl-data" not in Path(entry.fname).parts and not _UNSUITABLE.search(entry.name):
            files.setdefault(entry.name, entry.fname)
    order = sorted(files, key=lambda name: (not _SANS.search(name), "Mono" in name, "JP" not in name, name))
    return {name: files[name] for name in order}


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        face = font_manager.get_font(path)
    except _UNREADABLE:
        return frozenset()
    return frozenset(face.get_charmap() if face.scalable else ())
