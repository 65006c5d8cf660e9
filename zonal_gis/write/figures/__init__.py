"""A study's figures, with matplotlib.

Each is scaled to fit the `ax` that it is given. With none, it takes a new pyplot figure of its own size, which a
notebook displays and ``pyplot.show()`` opens.
"""

from matplotlib.axes import Axes

from ...model.findings import Findings
from ...model.solution import Solution
from ...simulate import simulate
from .files import write_figures
from .frontier import draw_frontier
from .load import draw_load
from .map import check_mapped, draw_map
from .sheet import Sheet
from .strip import draw_strip
from .timetable import draw_timetable

__all__ = ["frontier_figure", "load_figure", "map_figure", "strip_figure", "timetable_figure", "write_figures"]


def map_figure(findings: Findings, solution: Solution, ax: Axes | None = None) -> Axes:
    """Draw a design's zones, kinds of operation and termini. The corridor must have coordinates.

    The Axes' data coordinates are longitude and latitude (EPSG:4326), as the layers' are.
    """
    check_mapped(findings.corridor)
    return draw_map(_sheet(ax), findings, solution)


def strip_figure(findings: Findings, solution: Solution, ax: Axes | None = None) -> Axes:
    """Draw a line for each route and direction, along the corridor laid out straight."""
    return draw_strip(_sheet(ax), findings, solution)


def load_figure(findings: Findings, solution: Solution, ax: Axes | None = None) -> Axes:
    """Draw the riders on each link, stacked by route, against the capacity offered."""
    return draw_load(_sheet(ax), findings, solution)


def timetable_figure(
    findings: Findings, solution: Solution, ax: Axes | None = None, *, simulated: bool = False
) -> Axes:
    """Draw each trip as a line of distance against time: as timetabled, or as it ran on one simulated day."""
    day = simulate(findings, solution).day if simulated else ()
    return draw_timetable(_sheet(ax), findings, solution, day)


def frontier_figure(findings: Findings, ax: Axes | None = None) -> Axes:
    """Draw buses against the mean trip time, with the picks, today's service and all-stop service marked."""
    return draw_frontier(_sheet(ax), findings)


def _sheet(ax: Axes | None) -> Sheet:
    if ax is not None:
        return Sheet(ax)
    from matplotlib import pyplot

    return Sheet.filling(pyplot.figure(dpi=130))
