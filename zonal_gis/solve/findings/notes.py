"""What the planner should know about how the designs were found. Each `Caution` could change the answer."""

from collections.abc import Iterable, Iterator

from ...messages import Caution, Remedy
from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.places import Direction
from ...model.policy import Policy
from ...model.schedule import Blocks
from ...model.solution import Solution
from ...phrases import count, listing
from ...strategies import EXPRESS_RAIL, REGISTRY, load
from ..optimise.search import vehicle_limits
from ..problem import Problem

NOON = 12 * 60
UNITS = {"buses": "buses", "cost": "cost an hour", "time": "rider-minutes an hour"}
LAYOVER_MARGIN = 0.1
"""The policy's layover is far from the feed's where they differ by this share of run time."""


def on_problem(problem: Problem, findings: Findings) -> Iterator[str]:
    corridor, demand = problem.corridor, problem.demand
    yield from _on_termini(findings)
    yield from _on_blocks(findings)
    if corridor.schedule and corridor.schedule.period.end <= NOON and problem.heavier is Direction.OUT:
        yield Caution(
            f"This morning's riders mostly travel away from {corridor.places[0].name}. ",
            "If downtown is at the other end, use " + Remedy("downtown") + " to name it.",
        )
    if problem.peak is not problem.heavier:
        yield f"The peak direction was set to {problem.peak.word}, though {problem.heavier.word} is heavier."
    if demand.transfers_per_hour:
        yield (
            f"{demand.transfers_per_hour:,.1f} riders an hour travel between branches or through downtown. "
            "Each is split into two rides with a transfer, and a wait for each, in every design."
        )
    if corridor.streets is None and not any(any(place.nonstop) for place in corridor.places):
        yield "Express and empty buses run along the corridor without stopping, as no faster way was given. " + (
            "With " + Remedy("streets") + " they can take one."
            if corridor.mapped
            else "nonstop_in and nonstop_out give one."
        )
    if vehicle_limits(problem):
        yield "With limits on vehicle types there is no frontier, only one pick, and no table of direct service plans."


def _on_termini(findings: Findings) -> Iterator[str]:
    """A planner vouches for a terminus by naming it. Forbidding others says nothing of it."""
    corridor, design = findings.corridor, findings.recommended
    if corridor.termini_named:
        return
    used = (
        [] if design is None or findings.plan or findings.keeps_today else [route.terminus for route in design.routes]
    )
    if new := [place for place in dict.fromkeys(used) if place not in corridor.extremes]:
        yield unchecked_termini(corridor, new)
    else:
        yield (
            "No termini were named, so the designs may turn buses at stops where they cannot. "
            "Use " + Remedy("termini") + " to name the stops where they can."
        )


def unchecked_termini(corridor: Corridor, places: Iterable[int]) -> Caution:
    return Caution(
        f"Nobody has checked that a bus can turn and lay over at {listing(map(corridor.label, places))}. ",
        "Use " + Remedy("termini") + " to name the stops where one can.",
    )


def _on_blocks(findings: Findings) -> Iterator[str]:
    schedule, today = findings.corridor.schedule, findings.today
    if schedule and schedule.blocks and today:
        run_minutes = sum(route.run_minutes / route.headway_minutes for route in today.routes)
        ours = sum(route.cycle_minutes / route.headway_minutes for route in today.routes) / run_minutes - 1
        yield on_blocks(schedule.blocks, today.buses, ours, findings.policy)


def on_blocks(blocks: Blocks, our_buses: int, our_layover_share: float, policy: Policy) -> str:
    """The agency's own count of buses beside the model's, and where they are far apart, the layover to set."""
    said = (
        f"The feed's blocks have {count(blocks.buses, 'bus')} on these routes, with layovers of "
        f"{blocks.layover_share:.0%} of run time. The policy's layover comes to {our_layover_share:.0%}, "
        f"and gives {our_buses}."
    )
    if abs(blocks.layover_share - our_layover_share) < LAYOVER_MARGIN:
        return said
    share = policy.layover_share + blocks.layover_share - our_layover_share
    setting = f"{share:.2f}" if share >= 0 else f"{blocks.layover_share:.2f} and layover_minutes to 0"
    return Caution(f"{said} To count buses as the agency does, set the policy's layover_share to {setting}.")


def on_solutions(problem: Problem, findings: Findings) -> Iterator[str]:
    for name, solution in findings.solutions.items():
        if solution is None:
            continue
        yield from solution.notes
        if not solution.carries_all:
            yield _left_out(findings, solution)
        if own := REGISTRY[name].notes:
            yield from load(own)(problem, solution)
    if findings.today and (full := [route for route in findings.today.routes if route.overloaded]):
        loads = listing(f"route {route.key} carries {route.peak_load:.1f}" for route in full)
        yield f"Today's service is overloaded: {loads} a bus, against a capacity of {full[0].capacity:g}."
    if vehicle_limits(problem):
        yield _on_gaps(findings)
    if EXPRESS_RAIL in findings.solutions:
        yield (
            f"{REGISTRY[EXPRESS_RAIL].label} is the best of the policy's service plans. It is never the recommended "
            "design, since the others take every rider downtown by bus."
        )


def _on_gaps(findings: Findings) -> str:
    gaps = [
        f"{design.bound:,.0f} for {REGISTRY[name].label.lower()} (a gap of {design.gap:,.0f})"
        for name, design in findings.solutions.items()
        if design and design.gap
    ]
    if not gaps:
        return (
            "Each design meets its bound, with a gap of 0: with these vehicles, its strategy tries none that is better."
        )
    return (
        "With limits on vehicle types, a design is not certain to be the best. "
        f"The bound from shadow prices, in {UNITS[findings.goal.objective]}, is {listing(gaps)}."
    )


def _left_out(findings: Findings, solution: Solution) -> str:
    label = REGISTRY[solution.strategy].label
    riders = f"{solution.riders_per_hour:,.1f} of the {findings.demand.assigned_per_hour:,.1f} riders an hour"
    if solution is findings.today:
        return f"Today's figures are for {riders}: no one trip in the feed serves both ends of the others' rides."
    if solution.uses_rail:
        return f"{label}: the figures are for {riders}. The others travel only between the rail station and downtown."
    return (
        f"{label}: only riders to and from downtown are carried, {riders}, "
        "so these buses cannot be compared with the others'."
    )
