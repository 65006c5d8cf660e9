"""The rows of a file of counts, apart from any corridor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from ...model.places import Flags
from ..tables import Table


@dataclass(frozen=True, eq=False, repr=False)
class Counts:
    """The rows of a file of counts that may be used."""

    table: Table
    rows: pd.DataFrame
    """For each of the table's rows: ``ons`` and ``offs`` (totals), ``zeroed`` (either was unusable), ``start`` (its
    trip's, in minutes, or NaN), and the categorical ``stop``, ``name``, ``route``, ``direction``, ``trip`` and
    ``date``, which are empty where the file has none."""
    roles: Mapping[str, str]
    chosen: frozenset[str]
    """The columns whose values the user has chosen."""
    hours: float | None
    notes: tuple[str, ...]
    inputs: Mapping[str, object]

    def take(self, flags: Flags) -> "Counts":
        return replace(self, table=self.table.take(flags), rows=self.rows.iloc[flags])

    def changed(self, **columns: object) -> "Counts":
        return replace(self, rows=self.rows.assign(**columns))

    def noting(self, *notes: str) -> "Counts":
        return replace(self, notes=(*self.notes, *notes))

    @property
    def by_trip(self) -> bool:
        return bool(self.rows["start"].notna().any())
