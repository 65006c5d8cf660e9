"""The simulation in words: one sentence, and a small table with margins of error."""

import numpy as np

from ...model.findings import Findings
from ...model.places import Direction
from ...model.simulation import LATE_MINUTES, Simulation
from ...phrases import listing
from .names import kind_phrase, label

HEADINGS = (
    *("Simulated", "Mean wait (min)", "9 in 10 wait under (min)", "Ride (min)", "Left behind (%)"),
    f"Trips over {LATE_MINUTES:g} min late (%)",
)
FEW = 0.001
"""Where a smaller share of the riders is left behind, it is next to none."""


def simulation_words(findings: Findings) -> str:
    """Who is left behind and how long riders wait, against today or all-stop service. Nothing until simulated."""
    design, simulations = findings.shown, findings.simulations
    if not simulations:
        return ""
    if design.strategy not in simulations or (findings.keeps_today and not findings.plan):
        design = next(filter(None, map(findings.solutions.get, simulations)), design)
    own = simulations[design.strategy]
    opening = f"On {own.days:,} simulated days, {kind_phrase(findings, design)} leaves {_left_behind(findings, own)}"
    sides = (findings.today, "today"), (findings.conventional, "with all-stop service")
    others = [
        (simulations[other.strategy], side)
        for other, side in sides
        if other and other is not design and other.strategy in simulations
    ]
    wait = f"the mean wait is {own.wait_minutes:.1f} min"
    if not others:
        return f"{opening}; {wait}."
    against = "against " + listing(f"{other.left_behind_share:.1%} {side}" for other, side in others)
    if all(simulation.left_behind_share < FEW for simulation in (own, *(other for other, _ in others))):
        against = f"as {listing(side for _, side in others)}"
    return f"{opening}, {against}; {wait}, against {others[0][0].wait_minutes:.1f} {others[0][1]}."


def _left_behind(findings: Findings, simulation: Simulation) -> str:
    if simulation.left_behind_share < FEW:
        return "next to no riders behind at a full bus"
    riders = simulation.stop_left_behind_per_hour
    way, place = np.unravel_index(np.argmax(riders), riders.shape)
    direction = Direction(int(way))
    stop = findings.corridor.places[place].stop(direction).name
    return f"{simulation.left_behind_share:.1%} of riders behind at a full bus (most at {stop}, {direction.word})"


def simulation_table(findings: Findings) -> tuple[tuple[str, ...], list[list[str]]]:
    """Headings, and a row of text for each design that was simulated. Each figure has its 95% margin of error."""
    return HEADINGS, [[label(name), *_cells(simulation)] for name, simulation in findings.simulations.items()]


def _cells(simulation: Simulation) -> list[str]:
    def cell(name: str, scale: float = 1.0) -> str:
        value, margin = (scale * getattr(measures, name) for measures in (simulation, simulation.margins))
        return f"{value:.1f} ±{max(margin, 0.1) if margin else 0:.1f}"

    minutes = map(cell, ("wait_minutes", "wait_90_minutes", "ride_minutes"))
    return [*minutes, cell("left_behind_share", 100), cell("late_start_share", 100)]
