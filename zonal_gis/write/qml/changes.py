"""Who gains and who loses: the legend of the stops' second style."""

from ...model.findings import Findings
from ...model.solution import Solution
from ..palette import GAIN, INK, LOSS, NO_CHANGE_MINUTES, PAPER, pale
from .document import Rule
from .symbols import marker
from .text import equals

CHANGE_STYLE = "who gains and who loses"

_LARGE_MINUTES = 3.0
_CHANGE = '"trip_change_minutes"'
_SMALL = f"{NO_CHANGE_MINUTES:g} to {_LARGE_MINUTES:g} min"
_CLASSES = (
    (f"Over {_LARGE_MINUTES:g} min shorter", f"{_CHANGE} < {-_LARGE_MINUTES}", "equilateral_triangle", 180, GAIN),
    (
        f"{_SMALL} shorter",
        f"{_CHANGE} >= {-_LARGE_MINUTES} AND {_CHANGE} <= {-NO_CHANGE_MINUTES}",
        "equilateral_triangle",
        180,
        pale(GAIN, 0.6),
    ),
    ("About the same", f"abs({_CHANGE}) < {NO_CHANGE_MINUTES}", "circle", 0, PAPER),
    (
        f"{_SMALL} longer",
        f"{_CHANGE} >= {NO_CHANGE_MINUTES} AND {_CHANGE} <= {_LARGE_MINUTES}",
        "equilateral_triangle",
        0,
        pale(LOSS, 0.6),
    ),
    (f"Over {_LARGE_MINUTES:g} min longer", f"{_CHANGE} > {_LARGE_MINUTES}", "equilateral_triangle", 0, LOSS),
)


def change_rules(findings: Findings, solution: Solution) -> list[Rule]:
    """A group for each direction. Opposite stops would hide one another, so only the peak's is ticked."""
    most = max(float(solution.stop_riders.max()), 1.0)
    rules = []
    for legend, where, shape, angle, colour in _CLASSES:
        size = 2.4 if shape == "circle" else 4.0
        by_riders = f'{size} * (0.6 + 1.2 * sqrt("riders_per_hour" / {most:g}))'
        mark = marker(shape, colour, size, edge=INK, edge_mm=0.15, angle=angle, size=by_riders)
        rules.append(Rule(legend, where, (mark,)))
    return [
        Rule(
            f"{direction.word.title()} trips against conventional (larger: more riders)",
            equals(strategy=solution.strategy, direction=direction.key),
            children=tuple(rules),
            ticked=direction is findings.peak,
        )
        for direction in (findings.peak, findings.peak.opposite)
    ]
