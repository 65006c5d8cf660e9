"""What follows the finding, in three ranks: warnings, further sentences, and routine notes."""

from math import ceil

from ...messages import Caution
from ...model.findings import Findings, Overload
from ...phrases import listing
from ..palette import every
from .headroom import solidity
from .riders import gains_and_losses, yardsticks
from .why import reasons

FINE_STEP_MINUTES = 0.5
"""A step between headways that is no longer than this is as fine as a scheduler can run."""


def warnings(findings: Findings) -> list[str]:
    """What could change the answer. These stand beside the finding wherever it is shown."""
    plan, room, said = findings.plan, findings.headroom, []
    if plan and plan.overloaded:
        said.append(Caution(f"Your plan is overloaded: {_loads(Overload.of(plan))}."))
    if room and room.busiest_hour_overloads:
        loads = _loads(room.busiest_hour_overloads)
        said.append(Caution(f"In the busiest hour, {room.busiest_hour}, your plan is overloaded: {loads}."))
    said += [sentence for sentence in solidity(findings) if isinstance(sentence, Caution)]
    return list(dict.fromkeys([*said, *_coarse_headways(findings), *findings.cautions]))


def details(findings: Findings) -> list[str]:
    """What follows the headline: why the answer is what it is, who gains and loses, and how solid it is."""
    changes = findings.plan or (findings.recommended and not findings.keeps_today)
    riders = [gains_and_losses(findings, *other) for other in yardsticks(findings)[:1] if changes]
    return [
        text for text in (*reasons(findings), *riders, *solidity(findings)) if text and not isinstance(text, Caution)
    ]


def notes(findings: Findings) -> list[str]:
    """What was routinely guessed, dropped or assumed. These may be folded away."""
    return list(dict.fromkeys(note for note in findings.notes if not isinstance(note, Caution)))


def all_notes(findings: Findings) -> list[str]:
    """The further sentences, the warnings and the routine notes, as one list."""
    return [*details(findings), *warnings(findings), *notes(findings)]


def _coarse_headways(findings: Findings) -> list[str]:
    """A long step between two permitted headways can leave all-stop service with room that a design gets credit for."""
    design, all_stop, base = findings.plan or findings.recommended, findings.conventional, findings.baseline
    if not (design and all_stop and base) or design.buses >= base.buses or findings.goal.objective != "buses":
        return []
    for route in all_stop.routes:
        headway = route.headway_minutes
        longer = min((listed for listed in findings.policy.headways or () if listed > headway), default=headway)
        load = max(route.peak_load, (route.busiest_hour_load or 0) / findings.policy.busiest_hour_factor)
        between = min(longer, headway * route.capacity / load) if load else longer
        spared = route.buses - ceil(route.cycle_minutes / between)
        if longer - headway > FINE_STEP_MINUTES and longer > between and all_stop.buses - spared < base.buses:
            return [
                Caution(
                    f"Part of the saving may be rounding: all-stop service runs {every(headway)}, only "
                    f"{load / route.capacity:.0%} full, and the policy's next headway is {longer:g} min. "
                    "If you could run one in between, list it."
                )
            ]
    return []


def _loads(overloads: tuple[Overload, ...]) -> str:
    return listing(
        f"route {overload.route} carries {overload.load:.1f} a bus against a limit of {overload.capacity:g}"
        for overload in overloads
    )
