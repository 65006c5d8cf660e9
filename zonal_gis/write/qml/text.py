"""Users' text in QGIS's expressions, map tips and legends, where it must stay text."""

from collections.abc import Iterable


def literal(text: str) -> str:
    """An expression whose value is the text."""
    return "'" + "".join({"'": "''", "\\": "\\\\", "\n": "\\n", "\t": "\\t"}.get(c, c) for c in text) + "'"


def equals(**values: str) -> str:
    """An expression that is true where each column has its value."""
    return " AND ".join(f'"{name}" = {literal(value)}' for name, value in values.items())


def legend_text(text: str) -> str:
    """A print layout runs whatever follows ``[%`` in a legend, so the two characters are parted."""
    return text.replace("[%", "[ %")


def map_tip(title: str, lines: Iterable[str]) -> str:
    """A map tip's HTML from expressions, whose values are shown as text. A line whose value is null is left out."""
    shown = [f"'<b>' || {_as_html(title)} || '</b>'", *(f"'<br>' || {_as_html(line)}" for line in lines)]
    return f"[% concat({', '.join(shown)}) %]"


def _as_html(expression: str) -> str:
    return f"replace(replace(replace({expression}, '&', '&amp;'), '<', '&lt;'), '>', '&gt;')"
