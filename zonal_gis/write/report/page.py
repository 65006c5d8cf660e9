"""The HTML file around a report's sections."""

from os import PathLike
from pathlib import Path

from .. import palette
from .markup import Content, Html, render, tag

_NOTHING_FROM_OUTSIDE = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def write_page(path: str | PathLike[str], title: str, *content: Content) -> None:
    """Write one file that holds its own style, and may load nothing from outside."""
    page = tag("html", _head(title), tag("body", tag("main", content)), lang="en")
    Path(path).write_text(f"<!DOCTYPE html>\n{render(page)}\n", encoding="utf-8")


def _head(title: str) -> Html:
    colours = {"ink": palette.INK, "muted": palette.MUTED, "gain": palette.GAIN, "loss": palette.LOSS}
    style = ":root {" + "".join(f" --{name}: {colour};" for name, colour in colours.items()) + " }\n"
    style += Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    return tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("title", title),
        tag("meta", http_equiv="Content-Security-Policy", content=_NOTHING_FROM_OUTSIDE),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("style", Html(style)),
    )
