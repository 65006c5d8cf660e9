"""The figures of a study as files. Each is drawn once, whoever asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from os import PathLike
from pathlib import Path
from weakref import WeakKeyDictionary

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

from ...model.findings import Findings
from .frontier import draw_frontier
from .load import draw_load
from .map import draw_map
from .sheet import Sheet
from .strip import draw_strip
from .timetable import draw_timetable

DOTS_AN_INCH = 250
FORMATS: dict[str, tuple[type, dict[str, None]]] = {
    "png": (FigureCanvasAgg, {"Software": None}),
    "svg": (FigureCanvasSVG, dict.fromkeys(["Creator", "Date", "Format", "Type"])),
    "pdf": (FigureCanvasPdf, {"CreationDate": None}),
}
"""Each with its canvas, and the metadata to leave out."""


@dataclass(frozen=True)
class Picture:
    figure: Figure

    def encode(self, format_: str) -> bytes:
        """By the canvas itself, since ``savefig`` would heed the user's settings for cropping and colours."""
        content, (canvas, metadata) = BytesIO(), FORMATS[format_]
        self.figure.set_dpi(DOTS_AN_INCH)
        getattr(canvas(self.figure), f"print_{format_}")(content, metadata=metadata)
        return content.getvalue()

    @cached_property
    def svg(self) -> bytes:
        """Its lettering is outlines, so it needs no font."""
        return self.encode("svg")


_DRAWN: WeakKeyDictionary[Findings, dict[str, Picture]] = WeakKeyDictionary()


def pictures(findings: Findings) -> dict[str, Picture]:
    """The figures of the design that is shown, by name. There is no map without coordinates."""
    if findings not in _DRAWN:
        drawers = {"map": draw_map} if findings.corridor.mapped else {}
        drawers |= {"strip": draw_strip, "load": draw_load, "timetable": draw_timetable}
        axes = {name: draw(Sheet.filling(Figure()), findings, findings.shown) for name, draw in drawers.items()}
        axes["frontier"] = draw_frontier(Sheet.filling(Figure()), findings)
        _DRAWN[findings] = {name: Picture(ax.figure) for name, ax in axes.items()}  # type: ignore[arg-type]
    return _DRAWN[findings]


def write_figures(findings: Findings, folder: str | PathLike[str]) -> None:
    """Write each of a study's `pictures`. It is safe in any thread."""
    write_pictures(pictures(findings), folder)


def write_pictures(named: Mapping[str, Picture], folder: str | PathLike[str]) -> None:
    """Write each picture under its name as PNG, SVG and PDF. The folder is made if need be."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, picture in named.items():
        for format_ in FORMATS:
            Path(folder, f"{name}.{format_}").write_bytes(picture.svg if format_ == "svg" else picture.encode(format_))
