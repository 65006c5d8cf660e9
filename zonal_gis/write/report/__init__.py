"""The report: a planner's memo in one HTML file, which needs no network and runs no script."""

from os import PathLike
from pathlib import Path

from ...model.findings import Findings
from .. import palette
from .finding import finding, masthead, where_it_runs
from .inputs import inputs
from .markup import Html, render, tag
from .riders import gains_and_losses
from .routes import each_route
from .strategies import strategies

__all__ = ["write_report"]

_NOTHING_FROM_OUTSIDE = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def write_report(findings: Findings, path: str | PathLike[str]) -> None:
    """Write the finding, the map, the strategies, each route, who gains and who loses, and the inputs."""
    front = tag(
        "div.front" + ".mapped" * findings.corridor.mapped,
        masthead(findings),
        finding(findings),
        where_it_runs(findings),
    )
    rest = [section(findings) for section in (strategies, each_route, gains_and_losses, inputs)]
    body = tag("body", tag("main", front, rest))
    page = "<!DOCTYPE html>\n" + render(tag("html", _head(findings), body, lang="en")) + "\n"
    Path(path).write_text(page, encoding="utf-8")


def _head(findings: Findings) -> Html:
    colours = {"ink": palette.INK, "muted": palette.MUTED, "gain": palette.GAIN, "loss": palette.LOSS}
    style = ":root {" + "".join(f" --{name}: {colour};" for name, colour in colours.items()) + " }\n"
    style += Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    return tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("title", "Assumed riders. " * findings.demand.assumed, f"{findings.corridor.name}: zonal route design"),
        tag("meta", http_equiv="Content-Security-Policy", content=_NOTHING_FROM_OUTSIDE),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("style", Html(style)),
    )
