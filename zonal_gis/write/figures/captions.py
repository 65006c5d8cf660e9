"""The words and legends that the figures share."""

from collections.abc import Iterable

from ...model.findings import Findings
from ...model.plan import Service
from ...model.solution import Operation, Route, Solution
from ...phrases import count
from .. import palette
from . import lettering
from .sheet import BODY, MARGIN, TITLE, Key, Sheet

ASSUMED = "Assumed riders, not counted: this figure is an illustration."


def heading(sheet: Sheet, findings: Findings, title: str, *sentences: str) -> float:
    """The title and what follows it. Returns where they end."""
    y = MARGIN
    if findings.demand.assumed:
        y = sheet.paragraph(y, ASSUMED, colour=palette.LOSS, bold=True) + 2
    name = findings.corridor.name
    if lettering.width(f"{name}: {title}", TITLE, bold=True) <= sheet.right - sheet.left:
        title = f"{name}: {title}"
    else:
        sentences = (f"{lettering.shorten(name, sheet.right - sheet.left, BODY)}.", *sentences)
    y = sheet.paragraph(y, title[0].upper() + title[1:], TITLE, palette.INK, bold=True)
    return sheet.paragraph(y + 2, " ".join(filter(None, sentences))) + 8


def design_name(strategy: str) -> str:
    return {"today": "today's service", "plan": "the plan"}.get(strategy, f"the {strategy} design")


def design_sentence(findings: Findings, solution: Solution) -> str:
    """Which design this is, and what must not be overlooked about it."""
    name = design_name(solution.strategy)
    standing = " (recommended)" if solution is findings.recommended else ""
    schedule, express = findings.corridor.schedule, all(route.service is Service.EXPRESS for route in solution.routes)
    return (
        f"{name[0].upper()}{name[1:]}{standing}: {count(solution.buses, 'bus')} on "
        f"{count(len(solution.routes), 'route')}{f', {schedule.period}' if schedule else ''}, "
        f"peak direction {findings.peak.word}."
        + ("" if solution.carries_all else " It carries downtown riders only." if express else " It omits some riders.")
        + (" It is overloaded." if solution.overloaded else "")
    )


def headway_words(route: Route) -> str:
    return f"every {round(route.headway_minutes, 1):g} min"


def operation_keys(sheet: Sheet, used: Iterable[Operation | None], scale: float = 1.0) -> list[Key]:
    """A legend's entries for the kinds of operation that are drawn."""
    drawn = set(used)
    styles = [style for operation, style in palette.LINE_STYLES.items() if operation in drawn]
    return [Key(sheet.stroke(**style.for_matplotlib(scale)), style.legend) for style in styles]
