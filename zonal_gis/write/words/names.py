"""What a design is called, and which designs only repeat another."""

from ...model.findings import Findings
from ...model.plan import Service
from ...model.solution import Route, Solution
from ...phrases import count
from ...strategies import REGISTRY
from .verdict import too_dear

FEWEST_BUSES, LEAST_COST = "fewest-buses", "least-cost"
OBJECTIVE_WORDS = {"buses": "fewest buses", "cost": "least total cost", "time": "least rider time"}


def label(strategy: str) -> str:
    """A strategy's name as a planner reads it."""
    return REGISTRY[strategy].label


def standing(findings: Findings, solution: Solution) -> str:
    """What the objective's own design is, such as ``fewest buses``. It is today's service where nothing beats that."""
    chosen = findings.today if findings.keeps_today else findings.recommended
    return OBJECTIVE_WORDS[findings.goal.objective] if solution is chosen else ""


def design_name(findings: Findings, solution: Solution) -> str:
    """``Local zones (fewest buses)``."""
    chosen = standing(findings, solution)
    return f"{label(solution.strategy)} ({chosen})" if chosen else label(solution.strategy)


def overloaded(findings: Findings, solution: Solution) -> bool:
    """Whether its buses are over their limit: with the period's mean riders, or for a plan in the busiest hour."""
    room = findings.headroom if solution is findings.plan else None
    return solution.overloaded or bool(room and room.busiest_hour_overloads)


def doubts(findings: Findings, solution: Solution) -> list[str]:
    """What counts against a design, each in a few words."""
    found = {
        "not worth it": too_dear(findings, solution),
        "overloaded": overloaded(findings, solution),
        "too infrequent": solution is findings.today and not (findings.today_keeps_to_policy or solution.overloaded),
        "not all riders": not solution.carries_all,
        "with rail": solution.uses_rail,
    }
    return [doubt for doubt, holds in found.items() if holds]


def remarks(findings: Findings, solution: Solution) -> list[str]:
    """The few words that stand beside a design's figures in a table: its standing, and any doubts."""
    return list(filter(None, [standing(findings, solution), *doubts(findings, solution)]))


def caveat(findings: Findings, solution: Solution) -> str:
    """What must not be overlooked about a design, in sentences; nothing for most."""
    said = []
    if not solution.carries_all:
        riders = f"{solution.riders_per_hour:,.0f} of the {findings.demand.assigned_per_hour:,.0f} riders an hour"
        said.append(f"It carries only {riders}.")
    if solution.uses_rail:
        said.append("Its local routes end at the rail station.")
    if overloaded(findings, solution):
        said.append("It is overloaded.")
    if too_dear(findings, solution):
        said.append("The buses that it saves are not worth what they cost riders.")
    return " ".join(said)


def design_phrase(findings: Findings, solution: Solution) -> str:
    """What a design does, as the singular subject of a sentence: ``a short turn at Cleary Square``."""
    corridor, services = findings.corridor, {route.service for route in solution.routes}
    if solution is findings.today or solution is findings.plan:
        return label(solution.strategy).lower()
    if Service.EXPRESS in services:
        return "express service" if len(services) == 1 else "express plus local service"
    turns = dict.fromkeys(route.terminus for route in solution.routes if route.terminus not in corridor.extremes)
    where = f"at {corridor.places[next(iter(turns))].name}" if len(turns) == 1 else f"at {len(turns)} stops"
    if Service.LOCAL in services:
        return f"zoning {where}" if len(turns) == 1 else f"zoning into {count(len(solution.routes), 'route')}"
    if turns:
        return f"a short turn {where}" if len(turns) == 1 else f"short-turning {where}"
    if any(route.deadheads for route in solution.routes):
        return "returning some buses empty"
    if Service.TIMED in services and len(solution.routes) > 1:
        branches = len({route.terminus for route in solution.routes})
        return "timing the branches together" if branches == len(solution.routes) else "interleaving all-stop routes"
    return "retuned all-stop service" if findings.today else "all-stop service"


def kind_phrase(findings: Findings, solution: Solution) -> str:
    """The same at its second mention: ``the short turn``."""
    phrase = design_phrase(findings, solution).partition(" at ")[0].partition(" into ")[0]
    return "the short turn" if phrase == "a short turn" else phrase


def repeats(findings: Findings) -> dict[str, str]:
    """For each strategy whose design is no different from a simpler strategy's, the name of that one."""
    first: dict[object, str] = {}
    found = {}
    for name, solution in findings.solutions.items():
        if solution is not None and solution is not findings.today and solution is not findings.plan:
            routes = sorted(map(_identity, solution.routes))
            original = first.setdefault((*routes, round(solution.rider_minutes_per_hour, 4)), name)
            if original != name and solution is not findings.recommended:
                found[name] = original
    return found


def repeat_words(findings: Findings) -> str:
    """A line to stand in for the rows that `repeats` folds away."""
    folded: dict[str, list[str]] = {}
    for name, original in repeats(findings).items():
        folded.setdefault(original, []).append(label(name).lower())
    return " ".join(
        f"No different from {label(original).lower()}: {'; '.join(names)}." for original, names in folded.items()
    )


def _identity(route: Route) -> tuple[int, float, int, float]:
    return route.terminus, route.headway_minutes, route.buses, round(route.cycle_minutes, 4)
