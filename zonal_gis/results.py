"""What `design` and `evaluate` return: plain tables, layers and figures over the findings."""

from __future__ import annotations

from html import escape
from os import PathLike
from typing import TYPE_CHECKING, Any

from .model.findings import Findings
from .model.solution import Solution
from .progress import Progress, silent
from .write import summary, words

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from pandas import DataFrame

_AT_A_GLANCE = ["buses", "buses_saved", "riders_per_hour", "trip_minutes", "recommended"]


def _layer(name: str) -> Any:
    def layer(design: Design) -> GeoDataFrame:
        from .write.layers import layer

        return layer(design._findings, name, [design._solution])

    return property(layer, doc=f"This design's rows of the GeoPackage's ``{name}`` layer, as a GeoDataFrame.")


def _figure(name: str, doc: str) -> Any:
    return property(lambda design: getattr(design._solution, name), doc=doc)


class Design:
    """One strategy's best design."""

    def __init__(self, findings: Findings, solution: Solution) -> None:
        self._findings, self._solution = findings, solution

    strategy = _figure("strategy", "The strategy's name.")
    buses = _figure("buses", "The buses that it needs.")
    riders_per_hour = _figure("riders_per_hour", "The riders that it carries.")
    wait_minutes = _figure("wait_minutes", "Their mean wait, transfers included.")
    ride_minutes = _figure("ride_minutes", "Their mean time aboard.")

    zones = _layer("zones")
    segments = _layer("segments")
    routes = _layer("routes")
    stops = _layer("stops")
    tree_nodes = _layer("tree_nodes")
    tree_arcs = _layer("tree_arcs")

    def plot_map(self, ax: Axes | None = None) -> Axes:
        """Draw the zones and each kind of operation on a map. The corridor needs coordinates."""
        from .write.figures import map_figure

        return map_figure(self._findings, self._solution, ax)

    def plot_strip(self, ax: Axes | None = None) -> Axes:
        """Draw a line for each route and direction, as in the paper's figures 6 to 8."""
        from .write.figures import strip_figure

        return strip_figure(self._findings, self._solution, ax)

    def plot_load(self, ax: Axes | None = None) -> Axes:
        """Draw the load by route against the capacity offered, as in the paper's figure 5."""
        from .write.figures import load_figure

        return load_figure(self._findings, self._solution, ax)

    def __repr__(self) -> str:
        return f"<Design {self.strategy}: {self.buses} buses on {len(self._solution.routes)} routes>"


class Study:
    """Every strategy's best design for one corridor."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    @property
    def headline(self) -> str:
        """The finding, in one sentence."""
        return words.headline(self._findings)

    @property
    def notes(self) -> list[str]:
        """Why, and how solid the finding is; then all that was guessed, dropped or assumed."""
        return [*words.verdict(self._findings), *self._findings.notes]

    @property
    def summary(self) -> DataFrame:
        """One row a strategy, labelled with its name: ``summary.loc["conventional", "buses"]``."""
        table = summary.strategy_table(self._findings)
        return table.set_axis(table.strategy.tolist())

    @property
    def designs(self) -> dict[str, Design | None]:
        """By strategy. None where a design cannot be run, and a note says why."""
        return {name: Design(self._findings, one) if one else None for name, one in self._findings.solutions.items()}

    @property
    def recommended(self) -> Design | None:
        """The best design that carries every rider, `today` aside. None where the limits leave no such design."""
        solution = self._findings.recommended
        return Design(self._findings, solution) if solution else None

    @property
    def frontier(self) -> DataFrame:
        """The least rider time with each number of buses. ``objective="time", fleet=N`` gives a row's design."""
        return summary.frontier_table(self._findings)

    @property
    def plans_tried(self) -> DataFrame:
        """The direct service plans that `express-local` tried."""
        return summary.plans_table(self._findings)

    @property
    def terminal_plans(self) -> DataFrame:
        """The policy's own `service_plans`, as in the paper's Table II."""
        return summary.terminal_plans_table(self._findings)

    def plot_frontier(self, ax: Axes | None = None) -> Axes:
        """Draw buses against rider time, with `today` and `conventional` marked."""
        from .write.figures import frontier_figure

        return frontier_figure(self._findings, ax)

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        return summary.as_dict(self._findings)

    def write(self, folder: str | PathLike[str], *, progress: Progress | None = None) -> list[str]:
        """Write the layers, report, figures, tables, feed and plan into a folder, all or nothing.

        Returns notes on any file that was left out, or written under another name so as to keep one of the user's.
        """
        from .write.folder import write_folder

        return list(write_folder(self._findings, folder, progress or silent).notes)

    def __repr__(self) -> str:
        return f"{self.headline}\n{self.summary[_AT_A_GLANCE].to_string(float_format='{:.1f}'.format, na_rep='')}"

    def _repr_html_(self) -> str:
        table = self.summary.to_html(index=False, float_format="{:.1f}".format, na_rep="")
        return f'<p class="tex2jax_ignore mathjax_ignore"><strong>{escape(self.headline)}</strong></p>{table}'
