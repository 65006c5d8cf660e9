"""The three picks in words, each with how to get it."""

from ...messages import Message
from ...model.findings import Findings, Pick
from .amounts import alike, capital, total_cost
from .finding import needs, trip
from .names import FEWEST_BUSES, LEAST_COST, design_phrase, doubts

LABELS = {
    FEWEST_BUSES: "Fewest buses",
    LEAST_COST: "Least total cost",
    "todays-buses": "Best with today's buses",
}


def pick_label(pick: Pick) -> str:
    """``Fewest buses``."""
    return LABELS[pick.name]


def pick_doubts(findings: Findings, pick: Pick) -> list[str]:
    """What counts against a pick. The first two picks are among the designs, so today's service may beat them."""
    design, today = pick.solution, findings.today
    said = doubts(findings, design)
    if said or today is None or not findings.today_keeps_to_policy:
        return said
    beaten = {
        FEWEST_BUSES: (today.buses, today.trip_minutes) < (design.buses, design.trip_minutes),
        LEAST_COST: total_cost(findings, today) < total_cost(findings, design),
    }
    return ["today does better"] if beaten.get(pick.name) else []


def pick_design(findings: Findings, pick: Pick) -> str:
    """What a pick is, and what counts against it: ``Zoning at Cleary Square (not worth it)``."""
    name, against = capital(design_phrase(findings, pick.solution)), pick_doubts(findings, pick)
    return f"{name} ({', '.join(against)})" if against else name


def pick_words(findings: Findings, pick: Pick) -> str:
    """What a pick is, with its buses and its mean trip against today's."""
    design = pick.solution
    return f"{pick_design(findings, pick)}: {needs(findings, design)}; a mean trip of {trip(findings, design)}."


def pick_options(findings: Findings, pick: Pick, joint: str = " and ") -> Message:
    """How to get a pick's routes, map and timetable: the options to set beside the study's others."""
    design, shown = pick.solution, findings.shown
    if design is findings.today:
        return Message("No change")
    if alike(design, shown):
        return Message("Shown here")
    return Message.joining(joint, pick.options)
