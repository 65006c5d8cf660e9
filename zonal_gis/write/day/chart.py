"""The chart of buses in service through the day, before and after."""

import numpy as np
from matplotlib.axes import Axes

from ...model.day import Budget, DayFindings
from ...model.places import Floats
from ...phrases import count
from .. import palette
from ..figures.captions import heading
from ..figures.chart import Chart, clock_axis, number_axis
from ..figures.labels import Box
from ..figures.sheet import SMALL, Key, Sheet

HEIGHT = 92.0
STEP_MINUTES = 15
TODAY_COLOUR = palette.pale(palette.MUTED, 0.65)
DESIGN_COLOUR, RETUNED_COLOUR = palette.ROUTE_COLOURS[:2]


def draw_buses(sheet: Sheet, day: DayFindings) -> Axes:
    """Today's buses as an area, and the retuned and the designed day's as lines."""
    budgets = day.today, day.retuned, day.design
    spells = np.vstack([budget.spells for budget in budgets])
    first, last = max(int(spells.min() // STEP_MINUTES), 0), int(spells.max() // STEP_MINUTES) + 1
    edges = [float(STEP_MINUTES * step) for step in range(first, last + 1)]
    what = "The buses that are out in each quarter hour."
    if any(max(budget.buses_in_service(edges)) < budget.peak_buses for budget in budgets):
        what += " The peak buses are more where a bus that has gone in is at the wrong end for the next trip."
    y = heading(sheet, day.shown[1], "buses in service through the day", what)
    most = max(budget.peak_buses for budget in budgets)
    frame = Box(sheet.left + 18, y + 2, sheet.right - 12, y + 2 + HEIGHT)
    chart = Chart(sheet, frame, clock_axis(edges[0], edges[-1]), number_axis(0, 1.08 * most, 5, whole=True))

    def steps(budget: Budget) -> Floats:
        buses = np.repeat([0, *budget.buses_in_service(edges), 0], 2)[1:-1]
        return chart.on_sheet(np.column_stack([np.repeat(edges, 2), buses]))

    def named(label: str, budget: Budget) -> str:
        return f"{label}: {count(budget.peak_buses, 'peak bus')}, {budget.bus_hours:,.1f} bus-hours"

    sheet.fill(steps(day.today), TODAY_COLOUR)
    y = chart.draw()
    cuts = sorted({edge for period in day.periods for edge in (period.period.start, period.period.end)})
    inner = [chart.on_sheet([(cut, 0), (cut, chart.ys.high)]) for cut in cuts if edges[0] + 60 < cut < edges[-1] - 60]
    sheet.lines(inner, palette.FAINT)
    keys = [Key(sheet.swatch(TODAY_COLOUR), named("Today", day.today))]
    if day.retuned is not day.today and day.retuned is not day.design:
        sheet.line(steps(day.retuned), RETUNED_COLOUR, 0.7)
        keys.append(Key(sheet.stroke(RETUNED_COLOUR, linewidth=0.7), named("Retuned", day.retuned)))
    if not day.keeps_today:
        sheet.line(steps(day.design), DESIGN_COLOUR, 1.3)
        keys.append(Key(sheet.stroke(DESIGN_COLOUR, linewidth=1.3), named("Design", day.design)))
    return sheet.finish(sheet.legend(y + SMALL / 2, keys))
