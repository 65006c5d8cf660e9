"""Which design a GeoPackage's rows and styles are of."""

from dataclasses import dataclass

from ...model.findings import Findings
from ...model.solution import Solution


@dataclass(frozen=True, eq=False)
class View:
    """One design in a GeoPackage: its rows of each layer, and the style that draws them."""

    name: str
    """The style's name."""
    findings: Findings
    solution: Solution
    period: str | None = None
    """Where a file holds several periods, the value of its rows' ``period`` column."""

    @property
    def keys(self) -> dict[str, str]:
        """The columns, with their values, that tell its rows from other views'."""
        return ({"period": self.period} if self.period else {}) | {"strategy": self.solution.strategy}


def views_of(findings: Findings) -> list[View]:
    """A view of each design that can be run, under its strategy's name."""
    return [View(name, findings, solution) for name, solution in findings.solutions.items() if solution]
