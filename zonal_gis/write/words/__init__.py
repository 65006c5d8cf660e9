"""The findings in sentences that a planner could repeat to a board.

A text that holds a remedy is a `Message`, which each face words for its own user with `messages.worded`.
"""

from .amounts import total_cost
from .cautions import all_notes, details, notes, warnings
from .finding import essentials, headline, reference, when
from .headroom import solidity
from .names import caveat, design_name, design_phrase, doubts, label, remarks, repeat_words, repeats, standing
from .picks import pick_design, pick_doubts, pick_label, pick_options, pick_words
from .riders import coverage_route, estimate, estimate_words, gains_and_losses, marked, yardsticks
from .routes import route_words
from .simulated import simulation_table, simulation_words
from .why import reasons

__all__ = [
    "all_notes",
    "caveat",
    "coverage_route",
    "design_name",
    "design_phrase",
    "details",
    "doubts",
    "essentials",
    "estimate",
    "estimate_words",
    "gains_and_losses",
    "headline",
    "label",
    "marked",
    "notes",
    "pick_design",
    "pick_doubts",
    "pick_label",
    "pick_options",
    "pick_words",
    "reasons",
    "reference",
    "remarks",
    "repeat_words",
    "repeats",
    "route_words",
    "simulation_table",
    "simulation_words",
    "solidity",
    "standing",
    "total_cost",
    "warnings",
    "when",
    "yardsticks",
]
