"""The four figures, with matplotlib.

Each is scaled to fit the `ax` that it is given. With none, it takes a new pyplot figure of its own size, which a
notebook displays and ``pyplot.show()`` opens.
"""

from matplotlib.axes import Axes

from ...model.findings import Findings
from ...model.solution import Solution
from .files import write_figures
from .frontier import draw_frontier
from .load import draw_load
from .map import check_mapped, draw_map
from .sheet import Sheet
from .strip import draw_strip

__all__ = ["frontier_figure", "load_figure", "map_figure", "strip_figure", "write_figures"]


def map_figure(findings: Findings, solution: Solution, ax: Axes | None = None) -> Axes:
    """Draw a design's zones, kinds of operation and termini. The corridor must have coordinates."""
    check_mapped(findings.corridor)
    return draw_map(_sheet(ax), findings, solution)


def strip_figure(findings: Findings, solution: Solution, ax: Axes | None = None) -> Axes:
    """Draw a line for each route and direction, along the corridor laid out straight."""
    return draw_strip(_sheet(ax), findings, solution)


def load_figure(findings: Findings, solution: Solution, ax: Axes | None = None) -> Axes:
    """Draw the riders on each link, stacked by route, against the capacity offered."""
    return draw_load(_sheet(ax), findings, solution)


def frontier_figure(findings: Findings, ax: Axes | None = None) -> Axes:
    """Draw buses against the mean trip time, with today's service and the conventional design marked."""
    return draw_frontier(_sheet(ax), findings)


def _sheet(ax: Axes | None) -> Sheet:
    if ax is not None:
        return Sheet(ax)
    from matplotlib import pyplot

    return Sheet.filling(pyplot.figure(dpi=130))
