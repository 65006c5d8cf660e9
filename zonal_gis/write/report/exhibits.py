"""Figures and route keys as they stand in the page."""

from base64 import b64encode

from ...model.findings import Findings
from .. import palette
from ..figures.files import pictures
from .markup import Html, tag


def figure(findings: Findings, name: str, what: str, caption: str = "") -> Html:
    """One of the study's figures, inside the page. `what` stands in for it for those who cannot see it."""
    source = "data:image/svg+xml;base64," + b64encode(pictures(findings)[name].svg).decode()
    image = tag("img", alt=f"{what} of {findings.corridor.name}", src=source)
    return tag("figure", image, tag("figcaption", caption) if caption else None)


def badge(key: str, colour: str) -> Html:
    """A route's letter on its colour."""
    return tag("span.badge", key, style=f"background: {colour}; color: {palette.ink_on(colour)}")
