"""A frame with a scale along its foot and another up its side."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...model.places import Floats
from .. import palette
from .labels import Box, round_numbers
from .sheet import SMALL, Sheet

GRID = palette.pale(palette.FAINT, 0.4)
CLOCK_STEPS_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360)


@dataclass(frozen=True)
class Axis:
    """A range of values, and the words to print at some of them."""

    low: float
    high: float
    ticks: Mapping[float, str]


def number_axis(low: float, high: float, most: int = 7, *, whole: bool = False) -> Axis:
    """An axis with up to `most` steps between round numbers."""
    return Axis(low, high, {tick: f"{tick:,.6g}" for tick in round_numbers(low, high, most, whole)})


def clock_axis(start_minutes: float, end_minutes: float, most: int = 12) -> Axis:
    """An axis of minutes of the service day, with up to `most` steps between round times."""
    span = end_minutes - start_minutes
    step = next((step for step in CLOCK_STEPS_MINUTES if span <= most * step), CLOCK_STEPS_MINUTES[-1])
    ticks = range(int(np.ceil(start_minutes / step)) * step, int(end_minutes) + 1, step)
    return Axis(start_minutes, end_minutes, {tick: f"{tick // 60:02d}:{tick % 60:02d}" for tick in ticks})


@dataclass(frozen=True)
class Chart:
    """Values across and up, within a frame of a sheet. The ticks' words stand outside it, to the left and below."""

    sheet: Sheet
    frame: Box
    xs: Axis
    ys: Axis

    def on_sheet(self, points: ArrayLike) -> Floats:
        """Rows of the two values, as rows of points on the sheet."""
        frame, low, high = self.frame, np.array([self.xs.low, self.ys.low]), np.array([self.xs.high, self.ys.high])
        shares = (np.reshape(points, (-1, 2)) - low) / (high - low)
        return (frame.left, frame.bottom) + shares * (frame.right - frame.left, frame.top - frame.bottom)

    def draw(self) -> float:
        """Draw a level line at each tick of `ys`, and the scale of `xs`. Returns where its words end."""
        sheet, frame = self.sheet, self.frame
        levels = [self.on_sheet((0, value))[0, 1] for value in self.ys.ticks]
        sheet.lines([[(frame.left, y), (frame.right, y)] for y in levels], GRID, 0.5)
        for y, words in zip(levels, self.ys.ticks.values(), strict=True):
            sheet.text(frame.left - 4, y, words, SMALL, palette.MUTED, align="right")
        across = [self.on_sheet((value, 0))[0, 0] for value in self.xs.ticks]
        foot = [(frame.left, frame.bottom), (frame.right, frame.bottom)]
        sheet.lines([foot, *([(x, frame.bottom), (x, frame.bottom + 3)] for x in across)], palette.MUTED, 0.6)
        for x, words in zip(across, self.xs.ticks.values(), strict=True):
            sheet.text(x, frame.bottom + 9, words, SMALL, palette.MUTED, align="center")
        return frame.bottom + 14
