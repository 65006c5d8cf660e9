"""Simulating a study's designs, and warning where one does worse on the street than today's service."""

import math
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..messages import Caution, Remedy
from ..model.findings import Findings
from ..model.places import Direction
from ..model.simulation import Simulation
from ..model.solution import Solution
from ..strategies import REGISTRY
from .measuring import measure
from .riders import Riders, Window, draw_riders
from .rides import rides_of
from .roster import roster_of
from .running import Calls, run_days, variations

_WORK = 450_000
"""About how many riders and calls one design's days hold. It sets how many days there are."""
_FEWEST_DAYS, _MOST_DAYS = 10, 400
_MOST_WORK = 5_000_000
"""More riders or calls than this would take too much memory."""
_SHARE_THAT_MATTERS = 0.02
"""A design is warned of where it leaves this much more of its riders behind than today."""


def simulate(findings: Findings, solution: Solution) -> Simulation:
    """Run a design's timetable on many days. The same study always gives the same figures.

    Parameters
    ----------
    findings
        The study, for its corridor, riders and policy.
    solution
        One of its designs, or `today`.

    Raises
    ------
    InputError
        If the period has far more riders or trips than any bus corridor's.
    """
    if findings.solutions.get(solution.strategy) is solution and solution.strategy in findings.simulations:
        return findings.simulations[solution.strategy]
    return _simulate(findings, solution, _riders(findings))


def with_simulations(findings: Findings) -> Findings:
    """The findings with `today`, all-stop service, the recommended design and the planner's plan simulated.

    They gain a warning where the design that is shown leaves clearly more riders behind than today. Findings that are
    already simulated come back as they are.
    """
    if findings.simulations:
        return findings
    designs = (findings.today, findings.conventional, findings.recommended, findings.plan)
    solutions = {solution.strategy: solution for solution in designs if solution and solution.routes}
    try:
        riders = _riders(findings)
        simulations = {name: _simulate(findings, solution, riders) for name, solution in solutions.items()}
    except InputError as error:
        return (
            findings if error.message in findings.notes else replace(findings, notes=(*findings.notes, error.message))
        )
    findings = replace(findings, simulations=simulations)
    return replace(findings, notes=(*findings.notes, *_cautions(findings)))


def _riders(findings: Findings) -> Riders:
    """As many days of riders as `_WORK` allows, with a bus taken to call every six minutes."""
    window = Window.of(findings)
    hours = (window.last_rider - window.first_rider) / 60
    riders, calls = hours * findings.demand.riders.sum(), hours * 10 * window.opens.size
    days = int(np.clip(_WORK / (riders + calls), _FEWEST_DAYS, _MOST_DAYS))
    _check_size(days * riders, "riders")
    return draw_riders(findings, days)


def _simulate(findings: Findings, solution: Solution, riders: Riders) -> Simulation:
    corridor, policy, window = findings.corridor, findings.policy, riders.window
    calls_an_hour = sum(pass_.trips_per_hour * len(pass_.visits) for route in solution.routes for pass_ in route.passes)
    _check_size(riders.days * calls_an_hour * (window.last_rider - window.first_rider) / 60, "trips")
    roster = roster_of(findings, solution, window)
    calls, rides = Calls(corridor, policy, roster), rides_of(corridor, roster, riders, by_rail=solution.uses_rail)
    days = run_days(calls, rides, window, *variations(policy, riders.days, len(calls.trips)))
    return measure(roster, calls, rides, window, days)


def _check_size(work: float, what: str) -> None:
    if work > _MOST_WORK:
        raise InputError(
            f"The period has too many {what} to simulate. Study fewer routes, or a shorter " + Remedy("period") + ".",
            "period",
        )


def _cautions(findings: Findings) -> list[Caution]:
    """There is none where the finding is to keep today's service, unless the planner's own plan is shown."""
    shown = findings.plan or (None if findings.keeps_today else findings.recommended)
    if shown is None or findings.today is None or findings.today.strategy not in findings.simulations:
        return []
    design, today = findings.simulations[shown.strategy], findings.simulations[findings.today.strategy]
    margin = math.hypot(design.margins.left_behind_share, today.margins.left_behind_share)
    if design.left_behind_share - today.left_behind_share <= max(margin, _SHARE_THAT_MATTERS):
        return []
    direction, place = divmod(int(design.stop_left_behind_per_hour.argmax()), len(findings.corridor))
    stop = findings.corridor.places[place].stop(Direction(direction))
    return [
        Caution(
            f"{REGISTRY[shown.strategy].label}: on simulated days, full buses leave {design.left_behind_share:.1%} of "
            f"riders behind, against {today.left_behind_share:.1%} today. The worst place is {stop.name}, "
            f"{Direction(direction).word}. For more room, design with a lower capacity in the policy."
        )
    ]
