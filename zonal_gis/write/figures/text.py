"""A line of text that is quick to draw. matplotlib's own spends longer on a figure's words than on all the rest."""

from functools import cache

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextToPath
from matplotlib.transforms import Affine2D

from ...model.places import Floats
from . import lettering

_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}
_KERNED = "AFKLPRTVWY"
"""The letters after which a gap would show if the next were not drawn closer."""
_LEAST_PIXELS = 16
"""Smaller letters need the font's hinting to be sharp."""


class Words(Text):
    """One line of plain text on its baseline, in a font from `lettering`.

    ASCII needs no shaping, so it is placed by widths that are already known, and in large pixels drawn from outlines
    that are loaded once. Anything else is left to matplotlib.
    """

    def draw(self, renderer: RendererBase) -> None:
        words, font, degrees = self.get_text(), self.get_fontproperties(), self.get_rotation()
        pixels = np.asarray(renderer.points_to_pixels(font.get_size_in_points())).item()
        bold, raster = font.get_weight() == "bold", isinstance(renderer, RendererAgg)
        plain = words.strip() and words.isascii() and words.isprintable() and font.get_family() == [lettering.FAMILY]
        if not (plain and self.get_visible()) or (raster and pixels < _LEAST_PIXELS):
            super().draw(renderer)
            return
        starts = np.cumsum([0.0, *(_step(words[at : at + 2], bold) for at in range(len(words)))])
        place = Affine2D().translate(-_SHARE_BEFORE[self.get_horizontalalignment()] * starts[-1], 0)
        place.scale(pixels).rotate_deg(degrees).translate(*self.get_transform().transform(self.get_position()))
        context = renderer.new_gc()
        context.set_foreground(self.get_color())
        context.set_clip_rectangle(self.get_clip_box() if self.get_clip_on() else None)
        if raster:
            context.set_linewidth(0)
            context.set_snap(False)
            renderer.draw_path(context, _path(words, starts, bold), place, to_rgba(self.get_color()))
        else:
            x, y = place.transform((0, 0))
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            renderer.draw_text(context, x, y, words, font, degrees, mtext=self)
        context.restore()
        self.stale = False


def _path(words: str, starts: Floats, bold: bool) -> Path:
    letters = [(_outline(letter, bold), start) for letter, start in zip(words, starts, strict=False) if letter != " "]
    points = np.concatenate([points + np.array([start, 0]) for (points, _), start in letters])
    return Path(points, np.concatenate([codes for (_, codes), _ in letters]))


@cache
def _outline(text: str, bold: bool) -> tuple[Floats, np.ndarray]:
    """The points and the path codes of some letters at size 1."""
    maker = TextToPath()
    points, codes = maker.get_text_path(lettering.font(text, 10, bold), text)
    return np.array(points) / maker.FONT_SCALE, np.array(codes)


@cache
def _step(pair: str, bold: bool) -> float:
    """From where a letter starts to where the next does, at size 1."""
    if pair[0] in _KERNED and pair[1:].isalpha():
        return float(_outline(pair, bold)[0][-2, 0] - _outline(pair[1], bold)[0][-2, 0])
    return lettering.advance(pair[0], bold)
