"""The network on one page, coloured by saving."""

import numpy as np
from matplotlib.figure import Figure

from ...geo import Plane
from ...model.places import Floats
from ...model.ranking import Ranking, Screened
from .. import palette
from ..figures import lettering
from ..figures.captions import estimate_warning
from ..figures.labels import Box, Room
from ..figures.map import scale_bar
from ..figures.sheet import SMALL, TITLE, Key, Sheet, box
from . import summary
from .classes import CLASSES

_LEAST_HEIGHT, _MOST_HEIGHT = 220.0, 460.0
_BORDER = 34.0
_MOST_LABELS = 15


def draw_network(ranking: Ranking) -> Figure:
    """Every screened route that has a line, with labels on those that save most."""
    figure = Figure()
    sheet = Sheet.filling(figure)
    y = estimate_warning(sheet, ranking.estimate)
    y = sheet.paragraph(y, f"Where buses can be saved: {summary.subject(ranking)}", TITLE, palette.INK, bold=True)
    y = sheet.paragraph(y + 2, summary.finding(ranking)) + 8
    frame, points_a_metre, drawn = _laid_out(sheet, y, [row for row in ranking.routes if row.lines])
    sheet.line([*box(frame.left, frame.top, frame.right, frame.bottom), (frame.left, frame.top)], palette.FAINT)
    room, keys = Room(frame), list[Key]()
    for kind in reversed(CLASSES):
        style = kind.line_style.for_matplotlib(0.8)
        rows = [row for row in drawn if kind.holds(row.figures, ranking.policy)]
        if lines := [line for row in rows for line in drawn[row]]:
            sheet.line(np.concatenate([[*line, (np.nan, np.nan)] for line in lines]), kind.colour, **style)
            keys.insert(0, Key(sheet.stroke(kind.colour, **style), kind.legend))
        for line in lines:
            room.take_line(line, cost=Room.LINE * kind.width_mm)
    _draw_scale(sheet, room, *scale_bar(ranking.policy, points_a_metre))
    worthy = {row: row.figures.worth_it(ranking.policy) for row in drawn if row.figures.real_saving}
    for row in sorted(worthy, key=lambda row: not worthy[row])[:_MOST_LABELS]:
        saving = f"saves {row.figures.real_saving}" + ("" if worthy[row] else ", not worth it")
        _label(sheet, room, row.name, saving, drawn[row][0][0])
    y = sheet.legend(frame.bottom + 6, keys)
    sheet.finish(sheet.paragraph(y + 2, "; ".join(ranking.credits), SMALL) if ranking.credits else y)
    return figure


def _laid_out(sheet: Sheet, top: float, rows: list[Screened]) -> tuple[Box, float, dict[Screened, list[Floats]]]:
    """A frame that fits the routes, its scale, and each route's lines on the sheet."""
    points = np.concatenate([line for row in rows for line in row.lines])
    plane = Plane.around(points)
    metres = plane.to_metres(points)
    size, middle = np.maximum(np.ptp(metres, axis=0), 50.0), (metres.min(axis=0) + metres.max(axis=0)) / 2
    scale = float(min((np.array([sheet.right - sheet.left, _MOST_HEIGHT]) - 2 * _BORDER) / size))
    frame = Box(sheet.left, top, sheet.right, top + max(size[1] * scale + 2 * _BORDER, _LEAST_HEIGHT))
    centre = np.array([frame.left + frame.right, frame.top + frame.bottom]) / 2
    drawn = {row: [centre + (plane.to_metres(line) - middle) * (scale, -scale) for line in row.lines] for row in rows}
    return frame, scale, drawn


def _draw_scale(sheet: Sheet, room: Room, length: float, words: str) -> None:
    """In the border below the routes."""
    x, y = room.frame.left + 10, room.frame.bottom - 8
    room.take_box(Box(x, y - 14, x + length, y))
    sheet.line([(x, y - 4), (x, y), (x + length, y), (x + length, y - 4)], linewidth=0.9)
    sheet.text(x + length / 2, y - 7, words, SMALL, align="center")


def _label(sheet: Sheet, room: Room, route: str, saving: str, point: Floats) -> None:
    name = lettering.shorten(route, 70, SMALL, True)
    indent = lettering.width(name, SMALL, True) + 3
    if found := room.place(point, indent + lettering.width(saving, SMALL), 9):
        sheet.callout(point, found, 1.5)
        sheet.marks(point, 3.5)
        sheet.text(found.left, found.top + 4.5, name, SMALL, bold=True)
        sheet.text(found.left + indent, found.top + 4.5, saving, SMALL)
