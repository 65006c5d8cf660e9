"""The figures of a study as files. Each is laid out once, for the files and for the report."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from os import PathLike
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from PIL import Image

from ...model.findings import Findings
from .frontier import draw_frontier
from .load import draw_load
from .map import draw_map
from .sheet import Sheet
from .strip import draw_strip
from .timetable import draw_timetable

DOTS_AN_INCH = 250
_VECTOR_FORMATS: dict[str, tuple[type, dict[str, None]]] = {
    "svg": (FigureCanvasSVG, dict.fromkeys(["Creator", "Date", "Format", "Type"])),
    "pdf": (FigureCanvasPdf, {"CreationDate": None}),
}
"""Each with its canvas, and the metadata to leave out."""


@dataclass(frozen=True)
class Picture:
    """A finished figure. It is saved by a canvas, since ``savefig`` heeds the user's settings for crops and colours."""

    figure: Figure

    def encode(self, format_: str) -> bytes:
        """The content of a ``png``, ``svg`` or ``pdf`` file."""
        if format_ == "png":
            return _png(self.pixels())
        content, (canvas, metadata) = BytesIO(), _VECTOR_FORMATS[format_]
        getattr(canvas(self.figure), f"print_{format_}")(content, metadata=metadata)
        return content.getvalue()

    def pixels(self) -> memoryview:
        """Rows of red, green, blue and opacity, at `DOTS_AN_INCH`."""
        self.figure.set_dpi(DOTS_AN_INCH)
        canvas = FigureCanvasAgg(self.figure)
        canvas.draw()
        return canvas.buffer_rgba()

    @cached_property
    def svg(self) -> bytes:
        """Its lettering is outlines, so it needs no font."""
        return self.encode("svg")


def _png(pixels: memoryview) -> bytes:
    content, image = BytesIO(), Image.fromarray(np.asarray(pixels)).convert("RGB")
    image.save(content, "png", compress_level=3, dpi=(DOTS_AN_INCH, DOTS_AN_INCH))
    return content.getvalue()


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
    with ThreadPoolExecutor(1) as pool:  # Compressing a PNG frees the interpreter, so it overlaps with the drawing.
        pngs = {name: pool.submit(_png, picture.pixels()) for name, picture in named.items()}
        for name, picture in named.items():
            Path(folder, f"{name}.svg").write_bytes(picture.svg)
            Path(folder, f"{name}.pdf").write_bytes(picture.encode("pdf"))
            Path(folder, f"{name}.png").write_bytes(pngs[name].result())
