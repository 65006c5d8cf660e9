"""What `design_day` returns."""

from __future__ import annotations

from html import escape
from os import PathLike
from typing import TYPE_CHECKING

from ..messages import as_keyword, worded
from ..model.day import DayFindings
from ..progress import Progress, silent
from ..results import Design
from ..write.day import summary, words

if TYPE_CHECKING:
    from pandas import DataFrame


class Day:
    """One corridor's whole service day, designed and set against today's."""

    def __init__(self, findings: DayFindings) -> None:
        self._findings = findings

    @property
    def headline(self) -> str:
        """The finding, in a few sentences."""
        return words.headline(self._findings)

    @property
    def warnings(self) -> list[str]:
        """What could change the answer."""
        return [worded(text, as_keyword) for text in words.warnings(self._findings)]

    @property
    def notes(self) -> list[str]:
        """Further sentences on the finding, the warnings, and all that was guessed, dropped or assumed."""
        return [worded(text, as_keyword) for text in words.all_notes(self._findings)]

    @property
    def termini(self) -> list[str]:
        """The ids of the stops that the day adds as termini."""
        return summary.terminus_ids(self._findings)

    @property
    def summary(self) -> DataFrame:
        """The rows ``today``, ``retuned`` and ``design``: ``summary.loc["design", "peak_buses"]``.

        Its columns are `peak_buses`, `bus_hours`, `bus_hours_a_year`, `cost_a_year`, `rider_hours` and `trip_minutes`.
        """
        return summary.budget_table(self._findings)

    @property
    def periods(self) -> DataFrame:
        """One row a period, with its `period`, `kept`, `strategy`, `buses` and `buses_saved` against its baseline."""
        return summary.period_table(self._findings)

    @property
    def designs(self) -> dict[str, Design | None]:
        """What runs in each period, by its hours. None where today's trips stay with no study, as with no counts."""
        return {
            str(part.period): Design(part.findings, part.solution) if part.findings and part.solution else None
            for part in self._findings.periods
        }

    def to_dict(self) -> dict[str, object]:
        """What ``--json`` prints."""
        return summary.as_dict(self._findings, as_keyword)

    def write(self, folder: str | PathLike[str], *, progress: Progress | None = None) -> list[str]:
        """Write the report, the layers, the day's feed, the figures and the tables into a folder, all or nothing.

        Returns notes on any file that was written under another name, so as to keep one of the user's.
        """
        from ..write.day.folder import write_day

        return list(write_day(self._findings, folder, progress or silent))

    def __repr__(self) -> str:
        return f"{self.headline}\n{self.summary.to_string(float_format='{:,.1f}'.format)}"

    def _repr_html_(self) -> str:
        table = self.summary.to_html(float_format="{:,.1f}".format)
        return f'<p class="tex2jax_ignore mathjax_ignore"><strong>{escape(self.headline)}</strong></p>{table}'
