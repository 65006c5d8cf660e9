"""Why the answer is what it is: which kind of design suits the corridor, or why none gains anything."""

from ...model.findings import Findings
from ...model.places import Direction
from ...model.solution import Solution
from ...strategies import REGISTRY

LIKELY_RATIO = 0.85
"""The PV/UB above which the paper expects zonal local service to pay."""


def ratio_name(findings: Findings) -> str:
    """The paper's name for the peak load over the riders whose outer end is beyond it."""
    return "PV/UB" if findings.peak is Direction.IN else "PV/UA"


def rivals(findings: Findings) -> list[str]:
    """The strategies that were asked for, and could take the place of all-stop service."""
    return [
        name
        for name, solution in findings.solutions.items()
        if REGISTRY[name].solver
        and solution is not findings.conventional
        and (not REGISTRY[name].downtown_only or (solution and solution.carries_all))
    ]


def others_tried(findings: Findings) -> str:
    """Those as one singular subject, such as ``zoning``; or nothing where there were none."""
    kinds = {REGISTRY[name].zones for name in rivals(findings)}
    return " or ".join(word for zones, word in ((True, "zoning"), (False, "short-turning")) if zones in kinds)


def reasons(findings: Findings) -> list[str]:
    best = findings.recommended
    return [_why_no_gain(findings, best)] if best and best is findings.conventional and rivals(findings) else []


def _why_no_gain(findings: Findings, best: Solution) -> str:
    """The planner's own limits come first, as they can be lifted; then the paper's ratio; then what is left."""
    corridor, ratio = findings.corridor, round(findings.peak_volume_ratio, 2)
    who = "board before" if findings.peak is Direction.IN else "alight after"
    share = (
        f"{ratio:.0%} of the riders who {who} the fullest point are aboard there ({ratio_name(findings)} {ratio:.2f})"
    )
    if corridor.candidates.sum() == len(corridor.extremes):
        return f"No bus may turn short of the end of the line, which leaves no room for an inner zone. {share}."
    if findings.goal.max_routes == len(corridor.extremes):
        return f"The limit on routes allows one from each end, which leaves none for an inner zone. {share}."
    if ratio < LIKELY_RATIO:
        return (
            f"Only {share}, and zoning seldom pays below {LIKELY_RATIO}: many ride between stops along the way, "
            "and a zonal bus may not refill their seats."
        )
    reason = "the load falls too little toward the outer end, or turning short saves too little time, to free a bus"
    return f"{share}. That suits zoning, but {reason}."
