"""The price of a saving, and whether it is worth paying."""

from ...model.findings import Findings, Saving
from ...model.solution import Solution
from .amounts import amount, buses

ALL_STOP = "all-stop service"
CLOSE = 0.15
"""A price within this share of the break-even is a close call."""


def too_dear(findings: Findings, design: Solution) -> bool:
    """Whether the last buses that a design saves are not worth what they cost riders."""
    first, last = _steps(findings, design)
    step = last or first
    return step is not None and not step.worth_it


def _steps(findings: Findings, design: Solution) -> tuple[Saving | None, Saving | None]:
    """The buses that retuning takes from today's service, and those that the design takes from the baseline."""
    base, own = findings.baseline, findings.saving(design)
    if base is None or own is None:
        return None, None
    retuned = findings.saving(base if own.buses > 0 else design, findings.today) if findings.today else None
    return retuned if retuned and retuned.buses > 0 else None, own if own.buses > 0 else None


def reservation(findings: Findings, design: Solution) -> str:
    """The end of the opening where the verdict rejects a saving, so that the first sentence never advises it."""
    first, last = _steps(findings, design)
    rejected = [step for step in (first, last) if step and not step.worth_it]
    if not rejected:
        return ""
    if first and last and len(rejected) == 1:
        return f", but {_which('last' if rejected[0] is last else 'first', rejected[0])} not worth saving"
    return ", but that is not worth what it costs riders"


def _which(order: str, step: Saving) -> str:
    return f"the {order} bus is" if step.buses == 1 else f"the {order} {step.buses} are"


def prices(findings: Findings, design: Solution) -> list[str]:
    """What the design's saving costs riders; and what retuning's does, where that is too much."""
    first, last = _steps(findings, design)
    if first and last:
        said = [_price(findings, last, "last")]
        return said if first.worth_it else [_price(findings, first, "first"), *said]
    step = first or last
    if step is None:
        return []
    side = "today" if first or findings.baseline is findings.today else ALL_STOP
    return [f"against {side}, {_price(findings, step)}"]


def _price(findings: Findings, saving: Saving, order: str = "") -> str:
    """What a saving costs riders, and a verdict in its favour; the opening gives one against it.

    `order` is ``first`` or ``last``, where the saving is one of two steps.
    """
    hours, policy = saving.rider_hours_per_bus or 0.0, findings.policy
    what, are = buses(saving.buses), "it is" if saving.buses == 1 else "they are"
    if order:
        what = f"the {order} {what.removeprefix('1 ')}"
    if hours < 0.05:
        return f"saving {what} costs riders no time on balance, so {are} worth saving"
    cost = f"saving {what} costs riders {amount(hours)} {'hour' if amount(hours) == '1' else 'hours'} per bus-hour"
    if not policy.rider_hour_value:
        return f"{cost}, on which the policy sets no value"
    limit = policy.bus_hour_cost / policy.rider_hour_value
    close = abs(hours - limit) <= CLOSE * limit
    if not saving.worth_it:
        return f"{cost}, {'just ' if close else ''}above the break-even of {amount(limit)}"
    return f"{cost}, below the break-even of {amount(limit)}, so {are} {'just ' if close else ''}worth saving"
