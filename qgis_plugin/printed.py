"""What a printed map says, for a design and for a screening."""

from dataclasses import dataclass

from .appearance import figure, first_sentence
from .runs import Run, Screening

MOST_RANKED = 8
WHITE = "#ffffff"


@dataclass(frozen=True)
class Printed:
    name: str
    title: str
    caption: str
    warnings: str
    legend: tuple[str, ...]
    """The layers to list."""
    headings: tuple[str, ...]
    """Of the table of routes: a key, words, and then figures."""
    rows: list[tuple[str, tuple[str, ...]]]
    """Each with the colour of its key."""


def printed(run: Run | Screening) -> Printed:
    warnings = " ".join(f"Warning: {warning}" for warning in run.result.warnings)
    if isinstance(run, Screening):
        saving = [row for row in run.result.routes if (row.buses_saved or 0) > 0][:MOST_RANKED]
        return Printed(
            run.name,
            "Buses that each route can save",
            " ".join(run.result.finding),
            warnings,
            ("routes", "groups"),
            ("Route", "The finding", "Buses today", "Buses saved"),
            [
                (WHITE, (row.name, first_sentence(row.words)[0], figure(row.today_buses), figure(row.buses_saved)))
                for row in saving
            ],
        )
    design = run.design
    return Printed(
        f"{run.name}, {design.label}",
        design.title,
        design.caption,
        warnings,
        ("segments", "zones", "tree_nodes", "stops"),  # The table gives the routes' colours.
        ("Route", "What it does", "Every (min)", "Buses", "Fullest load"),
        [
            (row.colour, (row.key, row.words, f"{row.headway_minutes:.4g}", str(row.buses), figure(row.peak_load)))
            for row in design.routes
        ],
    )
