"""What `screen` returns."""

from os import PathLike
from typing import TYPE_CHECKING

from ..messages import as_keyword, worded
from ..model.ranking import Ranking
from ..progress import Progress, silent
from ..write.screening import summary

if TYPE_CHECKING:
    from pandas import DataFrame


class Screening:
    """A feed's bus routes, ranked by the buses that a design saves."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking

    @property
    def headline(self) -> str:
        """The finding, in a few short sentences."""
        return summary.headline(self._ranking)

    @property
    def routes(self) -> "DataFrame":
        """One row a route, from the greatest saving down. ``docs/screening.md`` lists the columns."""
        return summary.route_table(self._ranking, as_keyword)

    @property
    def groups(self) -> "DataFrame":
        """One row a group of routes that share a trunk. Its saving is in place of its routes' own, not on top."""
        return summary.group_table(self._ranking, as_keyword)

    @property
    def warnings(self) -> list[str]:
        """What could change the ranking."""
        return [worded(warning, as_keyword) for warning in summary.warnings(self._ranking)]

    @property
    def notes(self) -> list[str]:
        """Warnings, how to read the ranking, and what was assumed for all routes. `design` gives one route's own."""
        return [worded(note, as_keyword) for note in summary.all_notes(self._ranking)]

    def to_dict(self) -> dict[str, object]:
        """What ``--json`` prints."""
        return summary.as_dict(self._ranking)

    def write(self, folder: str | PathLike[str], *, progress: Progress | None = None) -> list[str]:
        """Write the tables, the styled layers and the map into a folder, all or nothing.

        Returns notes on any file that was written under another name, so as to keep one of the user's.
        """
        from ..write.screening.folder import write_screening

        return write_screening(self._ranking, folder, progress or silent)

    def __repr__(self) -> str:
        return f"<Screening: {self.headline}>"
