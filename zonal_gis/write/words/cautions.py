"""What follows the finding, in three ranks: warnings, further sentences, and routine notes."""

from ...messages import Caution
from ...model.findings import Findings, Overload
from ...phrases import listing
from .headroom import solidity
from .riders import gains_and_losses, yardsticks
from .why import reasons


def warnings(findings: Findings) -> list[str]:
    """What could change the answer. These stand beside the finding wherever it is shown."""
    plan, room, said = findings.plan, findings.headroom, []
    if plan and plan.overloaded:
        said.append(Caution(f"Your plan is overloaded: {_loads(Overload.of(plan))}."))
    if room and room.busiest_hour_overloads:
        loads = _loads(room.busiest_hour_overloads)
        said.append(Caution(f"In the busiest hour, {room.busiest_hour}, your plan is overloaded: {loads}."))
    return list(dict.fromkeys([*said, *findings.cautions]))


def details(findings: Findings) -> list[str]:
    """What follows the headline: why the answer is what it is, who gains and loses, and how solid it is."""
    changes = findings.plan or (findings.recommended and not findings.keeps_today)
    riders = [gains_and_losses(findings, *other) for other in yardsticks(findings)[:1] if changes]
    return list(filter(None, [*reasons(findings), *riders, *solidity(findings)]))


def notes(findings: Findings) -> list[str]:
    """What was routinely guessed, dropped or assumed. These may be folded away."""
    return list(dict.fromkeys(note for note in findings.notes if not isinstance(note, Caution)))


def all_notes(findings: Findings) -> list[str]:
    """The further sentences, the warnings and the routine notes, as one list."""
    return [*details(findings), *warnings(findings), *notes(findings)]


def _loads(overloads: tuple[Overload, ...]) -> str:
    return listing(
        f"route {overload.route} carries {overload.load:.1f} a bus against a limit of {overload.capacity:g}"
        for overload in overloads
    )
