"""The stops layer's further styles: who gains and who loses, and where riders are left behind."""

from dataclasses import dataclass, replace

from ...model.findings import Findings
from ...model.solution import Solution
from ...strategies import CONVENTIONAL, REGISTRY, TODAY
from ..palette import GAIN, INK, LOSS, NO_CHANGE_MINUTES, PAPER, pale
from .document import Rule
from .symbols import Mark, marker
from .text import equals

CHANGE_STYLE = "who gains and who loses"
LEFT_BEHIND_STYLE = "riders left behind"

_LARGE_MINUTES = 3.0


@dataclass(frozen=True)
class StopView:
    """One way to draw a design's stops."""

    style: str
    """The style's name in the GeoPackage."""
    label: str
    """What it shows, in a planner's words."""
    heading: str
    """The first line of its legend, after "Inbound" or "Outbound"."""
    classes: tuple[Rule, ...]
    """The legend's entries, for a stop of any design and direction."""

    def rules(self, findings: Findings, where: str) -> tuple[Rule, ...]:
        """The legend for the rows that `where` picks.

        Opposite stops would hide one another, so only the peak direction is ticked. Its entries are in no group,
        since QGIS shows a group folded.
        """
        peak, light = (f"{where} AND {equals(direction=way.key)}" for way in (findings.peak, findings.peak.opposite))
        return (
            Rule(f"{findings.peak.word.title()} {self.heading}", "FALSE"),
            *(replace(rule, where=f"{peak} AND {rule.where}") for rule in self.classes),
            Rule(f"The same {findings.peak.opposite.word}", light, children=self.classes, ticked=False),
        )


def stop_views(findings: Findings, solution: Solution) -> list[StopView]:
    """The views that apply to a design. Those of a design that is not the one shown end in its strategy's name."""
    suffix = "" if solution is findings.shown else f" ({solution.strategy})"
    views = []
    for strategy, against, style, column in (
        (TODAY, findings.today, f"{CHANGE_STYLE} against today", "trip_change_from_today_minutes"),
        (CONVENTIONAL, findings.conventional, CHANGE_STYLE, "trip_change_minutes"),
    ):
        if against and against is not solution and findings.change(solution, against):
            other = REGISTRY[strategy].label.lower()
            heading = f"trips against {other} (larger: more riders)"
            classes = _change_classes(solution, f'"{column}"')
            views.append(StopView(style + suffix, f"Gains and losses against {other}", heading, classes))
    if solution.strategy in findings.simulations:
        heading = "riders left behind by a full bus, simulated (larger: more riders)"
        views.append(
            StopView(LEFT_BEHIND_STYLE + suffix, "Riders left behind", heading, _left_behind_classes(findings))
        )
    return views


def _left_behind_classes(findings: Findings) -> tuple[Rule, ...]:
    """Every design of a study has the same scale, so that their maps can be compared."""
    most = max(float(simulation.stop_left_behind_per_hour.max()) for simulation in findings.simulations.values())
    share = '"left_behind_share"'
    classes = (
        ("Under 1%", f"{share} < 0.01", None, PAPER),
        ("1% to 5%", f"{share} >= 0.01 AND {share} < 0.05", 0, pale(LOSS, 0.6)),
        ("5% to 15%", f"{share} >= 0.05 AND {share} < 0.15", 0, LOSS),
        ("15% or more", f"{share} >= 0.15", 0, "#67001f"),
    )
    return tuple(
        Rule(legend, where, (_sized_marker(colour, angle, '"left_behind_per_hour"', most),))
        for legend, where, angle, colour in classes
    )


def _change_classes(solution: Solution, change: str) -> tuple[Rule, ...]:
    least, large, most_riders = NO_CHANGE_MINUTES, _LARGE_MINUTES, float(solution.stop_riders.max())
    classes = (
        (f"Over {large:g} min shorter", f"{change} < {-large}", 180, GAIN),
        (f"{least:g} to {large:g} min shorter", f"{change} >= {-large} AND {change} <= {-least}", 180, pale(GAIN, 0.6)),
        ("About the same", f"abs({change}) < {least}", None, PAPER),
        (f"{least:g} to {large:g} min longer", f"{change} >= {least} AND {change} <= {large}", 0, pale(LOSS, 0.6)),
        (f"Over {large:g} min longer", f"{change} > {large}", 0, LOSS),
    )
    return tuple(
        Rule(legend, where, (_sized_marker(colour, angle, '"riders_per_hour"', most_riders),))
        for legend, where, angle, colour in classes
    )


def _sized_marker(colour: str, angle: float | None, riders: str, most_riders: float) -> Mark:
    """A triangle turned by `angle`, or with None a smaller circle, that grows with the column `riders`."""
    shape, size_mm = ("circle", 2.4) if angle is None else ("equilateral_triangle", 4.0)
    by_riders = f"{size_mm} * (0.6 + 1.2 * sqrt({riders} / {max(most_riders, 1.0):g}))"
    return marker(shape, colour, size_mm, edge=INK, edge_mm=0.15, angle=angle or 0, size=by_riders)
