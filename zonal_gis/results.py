"""What `design` and `evaluate` return: plain tables, layers and figures over the findings."""

from __future__ import annotations

from dataclasses import asdict, replace
from html import escape
from os import PathLike
from typing import TYPE_CHECKING

from .messages import as_python, worded
from .model.findings import Findings
from .model.solution import Solution
from .phrases import count
from .progress import Progress, part, silent
from .study import completed
from .write import summary, words

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from pandas import DataFrame, Series

_AT_A_GLANCE = ["buses", "buses_saved", "riders_per_hour", "trip_minutes", "recommended"]


class Design:
    """One strategy's best design, from `Study.designs` or `Study.recommended`.

    Its layers are GeoDataFrames in EPSG:4326, with this design's rows of ``design.gpkg``. ``docs/outputs.md`` lists
    every column. Each figure is drawn on the `ax` that is given, or on a new one, which is returned.
    """

    def __init__(self, findings: Findings, solution: Solution) -> None:
        self._findings, self._solution = findings, solution

    @property
    def strategy(self) -> str:
        """The strategy's name, such as ``"zonal-local"``."""
        return self._solution.strategy

    @property
    def buses(self) -> int:
        """The buses that it needs."""
        return self._solution.buses

    @property
    def riders_per_hour(self) -> float:
        """The riders that it carries."""
        return self._solution.riders_per_hour

    @property
    def wait_minutes(self) -> float:
        """Their mean wait, transfers included."""
        return self._solution.wait_minutes

    @property
    def ride_minutes(self) -> float:
        """Their mean time aboard."""
        return self._solution.ride_minutes

    @property
    def routes(self) -> GeoDataFrame:
        """A row for each route: its `terminus`, `headway_minutes`, `buses`, `peak_load`, times and costs."""
        return self._layer("routes")

    @property
    def zones(self) -> GeoDataFrame:
        """A row for each route and direction: the stops between which it serves riders, and how many."""
        return self._layer("zones")

    @property
    def segments(self) -> GeoDataFrame:
        """A row for each part of a pass with one `operation`, such as local or deadhead."""
        return self._layer("segments")

    @property
    def stops(self) -> GeoDataFrame:
        """A row for each stop and direction: `ons`, `offs`, `load`, and its riders' minutes and their change."""
        return self._layer("stops")

    @property
    def tree_nodes(self) -> GeoDataFrame:
        """The corridor's extremes, junctions and downtown, by `kind`."""
        return self._layer("tree_nodes")

    @property
    def tree_arcs(self) -> GeoDataFrame:
        """The arcs between those, with their times and the routes that serve them."""
        return self._layer("tree_arcs")

    def _layer(self, name: str) -> GeoDataFrame:
        from .write.layers import layer

        return layer(self._findings, name, [self._solution])

    def simulate(self) -> Series:
        """Run its timetable bus by bus and rider by rider, on many random days from a fixed seed.

        From then on `stops` has the simulated figures of each stop.

        Returns
        -------
        Series
            `wait_minutes`, `wait_90_minutes` (nine waits in ten are no longer), `ride_minutes`, `left_behind_share`
            and `late_start_share`; and for each a margin of error, such as `wait_minutes_margin`.
        """
        import pandas as pd

        from .simulate import simulate

        days = simulate(self._findings, self._solution)
        self._findings = replace(self._findings, simulations={**self._findings.simulations, self.strategy: days})
        margins = asdict(days.margins)
        figures = {name: getattr(days, name) for name in margins}
        return pd.Series(figures | {f"{name}_margin": margin for name, margin in margins.items()}, name=self.strategy)

    def plot_map(self, ax: Axes | None = None) -> Axes:
        """Draw its routes on a map, in longitude and latitude (EPSG:4326), so that your own layers can be added."""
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

    def plot_timetable(self, ax: Axes | None = None, *, simulated: bool = False) -> Axes:
        """Draw each trip as a line of time against distance, and with `simulated` one simulated day over them."""
        from .write.figures import timetable_figure

        return timetable_figure(self._findings, self._solution, ax, simulated=simulated)

    def __repr__(self) -> str:
        return f"<Design {self.strategy}: {count(self.buses, 'bus')} on {count(len(self._solution.routes), 'route')}>"


class Study:
    """Every strategy's best design for one corridor in one period, from `design` or `evaluate`."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._designs = {name: Design(findings, found) if found else None for name, found in findings.solutions.items()}

    @property
    def headline(self) -> str:
        """The finding, in a few short sentences."""
        return words.headline(self._findings)

    @property
    def warnings(self) -> list[str]:
        """What could change the answer. Show these wherever you show the headline."""
        return [worded(warning, as_python) for warning in words.warnings(self._findings)]

    @property
    def notes(self) -> list[str]:
        """The warnings; why, and how solid the finding is; and all that was guessed, dropped or assumed."""
        return [worded(note, as_python) for note in words.all_notes(self._findings)]

    @property
    def summary(self) -> DataFrame:
        """A row for each strategy, labelled with its name: ``summary.loc["conventional", "buses"]``.

        The columns are `strategy`, `buses`, `buses_saved`, `routes`, `carries_all`, `overloaded`, `riders_per_hour`,
        `transfers_per_hour`, `operating_cost_per_hour`, `wait_minutes`, `ride_minutes`, `trip_minutes` and
        `recommended`.
        """
        table = summary.strategy_table(self._findings)
        return table.set_axis(table.strategy.tolist())

    @property
    def designs(self) -> dict[str, Design | None]:
        """By strategy. None where a design cannot be run, and a note says why."""
        return dict(self._designs)

    @property
    def recommended(self) -> Design | None:
        """The objective's best design that carries every rider, `today` aside. None where the limits leave none.

        The headline says whether it is worth its price, or whether to keep today's service.
        """
        solution = self._findings.recommended
        return self._designs[solution.strategy] if solution else None

    @property
    def picks(self) -> dict[str, Design]:
        """The designs with ``fewest-buses``, with ``least-cost``, and best for riders with ``todays-buses``."""
        findings = replace(self._findings, simulations={})
        return {pick.name: Design(findings, pick.solution) for pick in findings.picks}

    @property
    def frontier(self) -> DataFrame:
        """The least rider time with each number of buses. ``objective="time", fleet=N`` gives a row's design.

        The columns are `buses`, `rider_minutes_per_hour`, `trip_minutes` and `strategy`.
        """
        return summary.frontier_table(self._findings)

    @property
    def plans_tried(self) -> DataFrame:
        """The direct service plans that `express-local` tried.

        The columns are `kind`, `express_area`, `local_area`, `buses`, `trip_minutes`, `transfers_per_hour` and `best`.
        """
        return summary.plans_table(self._completed())

    @property
    def terminal_plans(self) -> DataFrame:
        """The policy's own `service_plans`, as in the paper's Table II.

        The columns are `plan`, `buses`, `rail_cost_per_hour`, `operating_cost_per_hour`, `wait_minutes`,
        `ride_minutes`, `transfers_per_hour`, `transfer_share` and `best`.
        """
        return summary.terminal_plans_table(self._findings)

    def plot_frontier(self, ax: Axes | None = None) -> Axes:
        """Draw buses against rider time, with today's service, all-stop service and the picks marked."""
        from .write.figures import frontier_figure

        return frontier_figure(self._findings, ax)

    def to_dict(self) -> dict[str, object]:
        """What the command line prints as JSON, whose keys ``docs/command-line.md`` lists."""
        return summary.as_dict(self._completed())

    def write(self, folder: str | PathLike[str], *, progress: Progress | None = None) -> list[str]:
        """Write the layers, report, figures, tables, feed and plan into a folder, all or nothing.

        Returns notes on any file that was left out, or written under another name so as to keep one of the user's.
        """
        from .write.folder import write_folder

        progress = progress or silent
        findings = self._completed(part(progress, 0, 0.2))
        return list(write_folder(findings, folder, part(progress, 0.2, 1)).notes)

    def _completed(self, progress: Progress = silent) -> Findings:
        """Zoning the plans that cannot win takes as long as all the rest, so it waits until their table is wanted."""
        self._findings = completed(self._findings, progress)
        return self._findings

    def __repr__(self) -> str:
        return f"{self.headline}\n{self.summary[_AT_A_GLANCE].to_string(float_format='{:.1f}'.format, na_rep='')}"

    def _repr_html_(self) -> str:
        table = self.summary.to_html(index=False, float_format="{:.1f}".format, na_rep="")
        return f'<p class="tex2jax_ignore mathjax_ignore"><strong>{escape(self.headline)}</strong></p>{table}'
