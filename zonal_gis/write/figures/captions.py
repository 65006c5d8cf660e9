"""The words and legends that the figures share."""

from collections.abc import Iterable

from ...model.findings import Findings
from ...model.plan import Service
from ...model.solution import Operation, Solution
from ...phrases import count, listing
from .. import palette, words
from ..layers.sharing import JointService
from . import lettering
from .sheet import BODY, MARGIN, TITLE, Key, Sheet


def estimate_warning(sheet: Sheet, estimate: str) -> float:
    """At the very top, the sentence for a mark of `words.estimate`, if there is one. Returns where it ends."""
    if not estimate:
        return MARGIN
    return sheet.paragraph(MARGIN, words.estimate_words(estimate), colour=palette.LOSS, bold=True) + 2


def heading(sheet: Sheet, findings: Findings, title: str, *sentences: str) -> float:
    """The corridor's name and the title, then the sentences that are not empty. Returns where they end."""
    y = estimate_warning(sheet, words.estimate(findings.demand))
    name = findings.corridor.name
    if lettering.width(f"{name}: {title}", TITLE, bold=True) <= sheet.right - sheet.left:
        title = f"{name}: {title}"
    else:
        sentences = (f"{lettering.shorten(name, sheet.right - sheet.left, BODY)}.", *sentences)
    y = sheet.paragraph(y, title[0].upper() + title[1:], TITLE, palette.INK, bold=True)
    return sheet.paragraph(y + 2, " ".join(filter(None, sentences))) + 8


def design_sentence(findings: Findings, solution: Solution) -> str:
    """Which design this is, and what must not be overlooked about it."""
    schedule, express = findings.corridor.schedule, all(route.service is Service.EXPRESS for route in solution.routes)
    return (
        f"{words.design_name(findings, solution)}: {count(solution.buses, 'bus')} on "
        f"{count(len(solution.routes), 'route')}{f', {schedule.period}' if schedule else ''}, "
        f"peak direction {findings.peak.word}."
        + ("" if solution.carries_all else " It carries downtown riders only." if express else " It omits some riders.")
        + (" It is overloaded." if solution.overloaded else "")
    )


def gap_words(service: JointService) -> str:
    """``gaps of 2 and 6 min`` where timed buses are unevenly spaced, else nothing."""
    if len(set(service.gaps_minutes)) < 2:
        return ""
    return f"gaps of {listing(f'{round(gap, 2):g}' for gap in service.gaps_minutes)} min"


def operation_keys(sheet: Sheet, used: Iterable[Operation | None], scale: float = 1.0) -> list[Key]:
    """A legend's entries for the kinds of operation that are drawn."""
    drawn = set(used)
    styles = [style for operation, style in palette.LINE_STYLES.items() if operation in drawn]
    return [Key(sheet.stroke(**style.for_matplotlib(scale)), style.legend) for style in styles]
