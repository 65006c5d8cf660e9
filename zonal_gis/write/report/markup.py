"""HTML in which text is escaped unless this module made it."""

import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ...messages import worded
from ...request import as_label


@dataclass(frozen=True)
class Html:
    """Source that is safe to put in a page as it is."""

    source: str


Content: TypeAlias = "Html | str | Iterable[Content] | None"

SHORT_TABLE = 10
"""A table of up to this many rows is printed on one page."""

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_EMPTY = ("img", "link", "meta")
_BLOCKS = ("div", "dd", "figure", "h1", "h2", "h3", "li", "link", "meta", "p", "section", "table", "tr")


def render(content: Content) -> str:
    """As source. A remedy in a `Message` is named by its label, which a report's reader can find in any face."""
    if isinstance(content, Html):
        return content.source
    if isinstance(content, str):
        return html.escape(_CONTROLS.sub(" ", worded(content, as_label)))
    return "".join(map(render, content or ()))


def tag(selector: str, *content: Content, **attributes: str) -> Html:
    """An element, named as in CSS: ``tag("p.note", text)``."""
    name, *classes = selector.split(".")
    attributes |= {"class": " ".join(classes)} if classes else {}
    opening = name + "".join(f' {key.replace("_", "-")}="{render(value)}"' for key, value in attributes.items())
    rest = "" if name in _EMPTY else f"{render(content)}</{name}>"
    return Html(f"<{opening}>{rest}\n" if name in _BLOCKS else f"<{opening}>{rest}")


def table(headings: Sequence[str], rows: Sequence[Html], words: int = 1) -> Html:
    """A table whose first `words` columns hold text, and whose others hold numbers."""
    head = [tag("th" if at < words else "th.number", _unbroken(text), scope="col") for at, text in enumerate(headings)]
    kind = "table.short" if len(rows) <= SHORT_TABLE else "table"
    return tag("div.scrolls", tag(kind, tag("thead", tag("tr", head)), tag("tbody", rows)))


def _unbroken(heading: str) -> str:
    return heading.replace(" an hour", " an\N{NO-BREAK SPACE}hour")


def row(cells: Sequence[Content], words: int = 1, style: str = "") -> Html:
    """A row of `table`."""
    return tag(f"tr{style}", [tag("td" if at < words else "td.number", cell) for at, cell in enumerate(cells)])


def terms(pairs: Iterable[tuple[str, Content]], style: str = "") -> Html:
    """A list of terms, each with its meaning."""
    return tag(f"dl{style}", [tag("div", tag("dt", term), tag("dd", meaning)) for term, meaning in pairs])


def number(value: float | None, places: int = 0) -> str:
    """With a true minus sign, and a dash where there is no value."""
    return "–" if value is None or value != value else f"{round(value, places) + 0:,.{places}f}".replace("-", "−")


def signed(value: float, places: int = 0) -> str:
    return ("+" if round(value, places) > 0 else "") + number(value, places)
