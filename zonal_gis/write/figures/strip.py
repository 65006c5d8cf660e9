"""The strip diagram: what each route does along the corridor (Furth, 1986, figures 6 to 8)."""

from itertools import groupby, pairwise

from matplotlib.axes import Axes

from ...model.findings import Findings
from ...model.places import Direction
from ...model.solution import Pass, Route, Solution
from ...phrases import count
from .. import palette
from . import lettering
from .captions import design_sentence, heading, operation_keys
from .frequency import PITCH as BAR_PITCH
from .frequency import FrequencyBars
from .ruler import Branch, Ruler, named_places
from .sheet import BODY, SMALL, Sheet, badge_width

PITCH = 10.0
"""From one pass's line to the next."""
ROUTE_GAP = 11.0


def draw_strip(sheet: Sheet, findings: Findings, solution: Solution) -> Axes:
    """A panel for each branch, with the routes that start on it."""
    y = heading(sheet, findings, "how each route runs", design_sentence(findings, solution))
    badges = max(badge_width(route.key) for route in solution.routes) + 5
    left = badges + max(lettering.width(palette.every(route.headway_minutes), BODY) for route in solution.routes) + 14
    tags = max(lettering.width(_tag(route, pass_), SMALL) for route in solution.routes for pass_ in route.passes)
    ruler = Ruler(sheet, findings, sheet.left + left, sheet.right - tags - 9)
    colours = palette.route_colours(solution, findings.corridor)
    frequencies = FrequencyBars(ruler, solution)
    for branch in ruler.branches():
        rows = [(route, _passes_on(branch, route)) for route in solution.routes]
        rows = [(route, passes) for route, passes in rows if passes]
        if not rows:
            continue
        named = named_places(findings.corridor, [route for route, _ in rows], branch.path)
        y = ruler.draw_stops(y, branch.path, named) + 7
        heights = [max(len(passes), 2) * PITCH + ROUTE_GAP for _, passes in rows]
        ruler.draw_guides(named, y - 4, y + sum(heights))
        for (route, passes), height in zip(rows, heights, strict=True):
            middle = y + height / 2
            sheet.badge(sheet.left, middle, route.key, colours[route.key])
            sheet.text(sheet.left + badges, middle - 5, count(route.buses, "bus"), bold=True)
            sheet.text(sheet.left + badges, middle + 5, palette.every(route.headway_minutes))
            for number, pass_ in enumerate(passes):
                level = middle + PITCH * (number - (len(passes) - 1) / 2)
                _draw_pass(ruler, pass_, level, colours[route.key])
                sheet.text(ruler.right + 9, level, _tag(route, pass_), SMALL, palette.MUTED)
            y += height
        if together := frequencies.rows(branch.path):
            name = "All-stop" if any(route.service.zoned for route in solution.routes) else "Together"
            sheet.text(sheet.left + badges, y + BAR_PITCH * len(together) / 2, name, bold=True)
        for direction, bars in together.items():
            frequencies.draw(y + BAR_PITCH / 2, bars)
            tag = "each way" if direction is None else direction.word
            sheet.text(ruler.right + 9, y + BAR_PITCH / 2, tag, SMALL, palette.MUTED)
            y += BAR_PITCH
        y += 14 if together else 8
    y = ruler.draw_scale(y - 8)
    used = (visit.operation for route in solution.routes for pass_ in route.passes for visit in pass_.visits)
    return sheet.finish(sheet.legend(y + 4, operation_keys(sheet, used) + frequencies.keys()))


def _passes_on(branch: Branch, route: Route) -> list[Pass]:
    """The route's passes whose outer end is on the branch, inbound first."""
    own = [pass_ for pass_ in route.passes if max(visit.place for visit in pass_.visits) in branch.own]
    return sorted(own, key=lambda pass_: pass_.direction)


def _tag(route: Route, pass_: Pass) -> str:
    """The direction, and the pass's own frequency where a route has several patterns."""
    several = len(route.passes) > len(Direction)
    return f"{pass_.direction.key}, {pass_.trips_per_hour:.3g} an hour" if several else pass_.direction.word


def _draw_pass(ruler: Ruler, pass_: Pass, y: float, colour: str) -> None:
    sheet = ruler.sheet
    for operation, group in groupby(pairwise(pass_.visits), key=lambda pair: pair[0].operation):
        pairs = list(group)
        ends = [(ruler.x[pairs[0][0].place], y), (ruler.x[pairs[-1][1].place], y)]
        if operation:
            sheet.line(ends, colour, **palette.LINE_STYLES[operation].for_matplotlib())
    way = (1 if pass_.direction is Direction.IN else -1, 0)
    sheet.arrowhead((ruler.x[pass_.visits[-1].place], y), way, colour)
