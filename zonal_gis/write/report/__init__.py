"""The report: a planner's memo in one HTML file, which needs no network and runs no script."""

from os import PathLike

from ...model.findings import Findings
from .. import words
from .finding import first_page
from .inputs import study_inputs
from .page import write_page
from .riders import gains_and_losses
from .routes import each_route
from .strategies import side_by_side
from .street import will_it_hold

__all__ = ["write_report"]


def write_report(findings: Findings, path: str | PathLike[str]) -> None:
    """Write the finding with its picks and map; then the routes, the riders, the strategies and the inputs."""
    title, estimate = f"{findings.corridor.name}: zonal route design", words.estimate(findings.demand)
    sections = (first_page, each_route, gains_and_losses, will_it_hold, side_by_side, study_inputs)
    write_page(path, f"With {estimate}. {title}" if estimate else title, [section(findings) for section in sections])
