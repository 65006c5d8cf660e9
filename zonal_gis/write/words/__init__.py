"""The findings in sentences that a planner could repeat to a board.

A text that holds a remedy is a `Message`, which each face words for its own user with `messages.worded`.
"""

from ...model.findings import Findings
from ...strategies import REGISTRY
from .cautions import all_notes, details, estimate, notes, warnings
from .finding import essentials, headline
from .names import design_name, design_phrase, label, remarks, repeats, standing
from .picks import pick_label, pick_options, pick_words
from .reasons import ratio_name
from .routes import route_words

__all__ = [
    "all_notes",
    "design_name",
    "design_phrase",
    "details",
    "essentials",
    "estimate",
    "headline",
    "label",
    "notes",
    "pick_label",
    "pick_options",
    "pick_words",
    "ratio_name",
    "remarks",
    "repeats",
    "route_words",
    "simulation_words",
    "standing",
    "warnings",
]

STRATEGY_WORDS = {name: strategy.description for name, strategy in REGISTRY.items()}
overloads, verdict = warnings, details


def simulation_words(findings: Findings) -> str:
    return ""
