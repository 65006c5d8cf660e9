"""The page that a figure is drawn on: points from its top left corner, whatever the Axes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike

from ...model.places import Floats
from .. import palette
from . import lettering
from .labels import Box
from .text import Words

WIDTH = 500.0
"""The text width of an A4 or Letter page."""
USUAL_HEIGHT = 380.0
MARGIN = 4.0
TITLE, BODY, SMALL = 10.5, 7.5, 6.8
LEADING = 1.3
BADGE = 11.0
"""The height of the plate that holds a route's key."""


@dataclass(frozen=True)
class Key:
    """An entry of a legend. `sample` draws its symbol from one x to another, at a y."""

    sample: Callable[[float, float, float], object]
    words: str


class Sheet:
    """Lays a figure out at its natural size, then sizes its own Figure to that, or scales it to fit a given Axes.

    What is drawn later lies on top. Every style is stated, so the user's matplotlib settings do not upset the layout.
    """

    def __init__(self, ax: Axes, own: Figure | None = None) -> None:
        self.ax, self._own = ax, own
        room = self._room()
        self.width = WIDTH if self._own else float(np.clip(USUAL_HEIGHT * room[0] / room[1], WIDTH, 2 * WIDTH))
        self.left, self.right = MARGIN, self.width - MARGIN
        self._to_axes = Affine2D()
        self.transform = self._to_axes + self.ax.transAxes
        self._artists: list[Artist] = []
        self._ground: tuple[Box, Affine2D] | None = None
        self._on_ground = False

    @classmethod
    def filling(cls, figure: Figure) -> "Sheet":
        """A sheet that is the whole of an empty Figure."""
        return cls(figure.add_axes((0, 0, 1, 1)), figure)

    def _room(self) -> tuple[float, float]:
        """The Axes' width and height, in points."""
        whole, share = self.ax.figure.bbox, self.ax.get_position(original=True)
        return (
            whole.width * share.width * 72 / self.ax.figure.dpi,
            whole.height * share.height * 72 / self.ax.figure.dpi,
        )

    def add(self, artist: Artist) -> Artist:
        """Put an artist, whose coordinates are the sheet's, on top of those before it."""
        artist.set(transform=self.transform, zorder=1, clip_on=False, snap=False)
        self._artists.append(self.ax.add_artist(artist))
        if self._ground and self._on_ground:
            frame, to_data = self._ground
            artist.set(transform=to_data + self.ax.transData, clip_box=self._clip(frame), clip_on=True)
        return artist

    def _clip(self, frame: Box) -> TransformedBbox:
        return TransformedBbox(Bbox.from_extents(frame.left, frame.top, frame.right, frame.bottom), self.transform)

    @contextmanager
    def mapping(self, frame: Box, to_data: Affine2D) -> Iterator[None]:
        """Make a frame a map, and give the Axes the data coordinates that `to_data` makes of the sheet's points.

        What is drawn within this block is fixed to the ground: it moves with the user's own layers if they zoom.
        """
        self._ground, self._on_ground = (frame, to_data), True
        yield
        self._on_ground = False

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: float = BODY,
        colour: str = palette.INK,
        *,
        bold: bool = False,
        align: str = "left",
        degrees: float = 0,
    ) -> None:
        """One line, centred on `y`. It is never read as maths or TeX."""
        words = lettering.legible(words)
        drop, turn = 0.36 * size, np.radians(degrees)
        style: dict[str, Any] = {"ha": align, "va": "baseline", "rotation": degrees, "rotation_mode": "anchor"}
        font, where = lettering.font(words, size, bold), (x + drop * np.sin(turn), y + drop * np.cos(turn))
        self.add(Words(*where, words, color=colour, fontproperties=font, usetex=False, parse_math=False, **style))

    def paragraph(
        self, y: float, words: str, size: float = BODY, colour: str = palette.MUTED, bold: bool = False
    ) -> float:
        """Text across the sheet, from `y` down. Returns where it ends."""
        for line in lettering.wrap(words, 0.95 * (self.right - self.left), size, bold, most=4):
            self.text(self.left, y + size * LEADING / 2, line, size, colour, bold=bold)
            y += size * LEADING
        return y

    def line(self, points: ArrayLike, colour: str = palette.INK, linewidth: float = 0.6, **style: Any) -> None:
        x, y = np.asarray(points, float).T
        plain: dict[str, Any] = {"linestyle": "-", "marker": "", "solid_capstyle": "butt", "solid_joinstyle": "miter"}
        self.add(Line2D(x, y, color=colour, linewidth=linewidth, **(plain | style)))

    def lines(
        self, lines: Sequence[Any], colour: str, linewidth: float = 0.5, within: Box | None = None, linestyle: Any = "-"
    ) -> None:
        """Many lines of one style as one path, which keeps the files small and quick to write."""
        if not lines:
            return
        points = np.concatenate(lines, dtype=float)
        codes = np.full(len(points), Path.LINETO)
        codes[np.cumsum([0, *map(len, lines[:-1])])] = Path.MOVETO
        style: dict[str, Any] = {"linewidth": linewidth, "linestyle": linestyle, "joinstyle": "round"}
        drawn = self.add(PathPatch(Path(points, codes), facecolor="none", edgecolor=colour, **style))
        if within:
            drawn.set(clip_box=self._clip(within), clip_on=True)

    def marks(
        self, points: ArrayLike, size: float, marker: str = "o", face: str = palette.PAPER, edge: str = palette.INK
    ) -> None:
        style: dict[str, Any] = {
            "markerfacecolor": face,
            "markeredgecolor": edge,
            "markeredgewidth": min(1.3, size / 5),
        }
        self.line(np.reshape(points, (-1, 2)), linestyle="", marker=marker, markersize=size, **style)

    def fill(self, points: ArrayLike, colour: str, hatch: str | None = None, alpha: float | None = None) -> None:
        """A polygon, filled with the colour or hatched in it."""
        face, edge = ("none", colour) if hatch else (colour, "none")
        self.add(Polygon(np.asarray(points), facecolor=face, edgecolor=edge, hatch=hatch, linewidth=0, alpha=alpha))

    def arrowhead(self, point: ArrayLike, way: ArrayLike, colour: str, scale: float = 1.0) -> None:
        middle, ahead = np.asarray(point, float), np.divide(way, np.hypot(*np.asarray(way)) or 1) * scale
        back, aside = middle - 2.5 * ahead, 3.4 * ahead[::-1] * (-1, 1)
        self.fill([middle + 4.5 * ahead, back + aside, back - aside], colour)

    def badge(self, x: float, y: float, key: str, colour: str) -> None:
        """A route's key on its colour, from `x` rightward."""
        wide = badge_width(key)
        corner, shape = (x, y - BADGE / 2), "round,pad=0,rounding_size=2"
        self.add(FancyBboxPatch(corner, wide, BADGE, shape, facecolor=colour, edgecolor=palette.PAPER, linewidth=0.5))
        self.route_key(x, y, key, colour)

    def route_key(self, x: float, y: float, key: str, colour: str) -> None:
        """A badge's lettering alone, on what is already that colour."""
        self.text(
            x + badge_width(key) / 2, y, _badge_words(key), SMALL, palette.ink_on(colour), bold=True, align="center"
        )

    def callout(self, point: Floats, label: Box, clear: float) -> None:
        """A pale ground for a label, and a leader to it from `clear` away from its point unless it is close by."""
        end = label.nearest(point)
        length = float(np.hypot(*(end - point)))
        if length > clear + 2:
            self.line([point + (end - point) * clear / length, end], palette.MUTED, 0.5)
        self.ground(label)

    def ground(self, label: Box) -> None:
        self.fill(box(label.left - 1.5, label.top - 1, label.right + 1.5, label.bottom + 1), palette.PAPER, alpha=0.85)

    def swatch(self, colour: str, hatch: str | None = None) -> Callable[[float, float, float], None]:
        """A legend's sample of an area."""
        return lambda left, right, y: self.fill(box(left, y - 3.5, right, y + 3.5), colour, hatch)

    def stroke(self, colour: str = palette.INK, **style: Any) -> Callable[[float, float, float], None]:
        """A legend's sample of a line."""
        return lambda left, right, y: self.line([(left, y), (right, y)], colour, **style)

    def symbol(self, size: float, marker: str = "o", **style: Any) -> Callable[[float, float, float], None]:
        """A legend's sample of a point."""
        return lambda left, right, y: self.marks([((left + right) / 2, y)], size, marker, **style)

    def legend(self, y: float, keys: Sequence[Key]) -> float:
        """As many even columns as fit, from `y` down. Returns where it ends."""
        sample, gap, pitch = 22.0, 6.0, 12.0
        widths = np.array([sample + gap + lettering.width(key.words, SMALL) + 2 * gap for key in keys])
        for rows in range(1, len(keys) + 1):
            columns = [widths[first : first + rows].max() for first in range(0, len(keys), rows)]
            if sum(columns) - 2 * gap <= self.right - self.left:
                break
        for number, key in enumerate(keys):
            x, middle = self.left + sum(columns[: number // rows]), y + pitch * (number % rows + 0.5)
            key.sample(x, x + sample, middle)
            self.text(x + sample + gap, middle, key.words, SMALL)
        return y + pitch * rows

    def finish(self, bottom: float) -> Axes:
        """End the sheet at `bottom`, and fit its Figure to it, or it to its Axes."""
        height = bottom + MARGIN
        self._to_axes.scale(1 / self.width, -1 / height).translate(0, 1)
        self.ax.set_axis_off()
        if self._ground:
            self._set_data_limits(*self._ground, height)
        if self._own:
            self._own.set(size_inches=(self.width / 72, height / 72), facecolor=palette.PAPER, layout_engine="none")
            return self.ax
        wide, high = self._room()
        self.ax.set_box_aspect(height / self.width)
        for artist in self._artists:
            _scale(artist, min(wide / self.width, high / height))
        return self.ax

    def _set_data_limits(self, frame: Box, to_data: Affine2D, height: float) -> None:
        """The Axes' patch becomes the map's frame, since matplotlib clips to it whatever the user draws next."""
        ax = self.ax
        (west, south), (east, north) = to_data.transform([(0, height), (self.width, 0)])
        ax.set(xlim=(west, east), ylim=(south, north), box_aspect=height / self.width)
        shared = len(ax.get_shared_x_axes().get_siblings(ax)) > 1
        ax.set_aspect((east - west) / self.width * height / (north - south), "box" if shared else "datalim")
        corners = self._to_axes.transform([(frame.left, frame.bottom), (frame.right, frame.top)])
        ax.patch.set_bounds(*Bbox(corners).bounds)  # type: ignore[attr-defined]


def _scale(artist: Any, factor: float) -> None:
    """Scale what matplotlib keeps in points."""
    if isinstance(artist, Text):
        artist.set_fontsize(float(artist.get_fontsize()) * factor)
        return
    artist.set_linewidth(np.multiply(artist.get_linewidth(), factor))
    if isinstance(artist, Line2D):
        artist.set(markersize=artist.get_markersize() * factor, markeredgewidth=artist.get_markeredgewidth() * factor)


def box(left: float, top: float, right: float, bottom: float) -> list[tuple[float, float]]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def badge_width(key: str) -> float:
    return max(BADGE, lettering.width(_badge_words(key), SMALL, True) + 5)


def _badge_words(key: str) -> str:
    return lettering.shorten(key, 56, SMALL, True)
