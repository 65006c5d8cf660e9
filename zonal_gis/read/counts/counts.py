"""The rows of a file of counts, with an account of those that have been set aside."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...errors import InputError
from ...model.period import Period
from ...model.places import Flags, Floats, Ints
from ...phrases import listing
from ..tables import Table, name_key
from .labels import numbered, period_columns


class NoCounts(InputError):
    """The file is sound, but it holds no riders of these routes in this period."""


@dataclass(frozen=True)
class SetAside:
    """Rows that are not used, and why."""

    reason: str
    """It completes "rows that ...", as in "are of other routes"."""
    rows: int
    share: float
    """Their part of the boardings that were still in use."""
    remedy: str = ""
    """What to do about it. Only rows that may hold the corridor's own riders have one."""

    @classmethod
    def of(cls, flags: Flags, ons: Floats, reason: str, remedy: str = "") -> "tuple[SetAside, ...]":
        """An entry for the flagged rows, or none if there are none."""
        if not flags.any():
            return ()
        return (cls(reason, int(flags.sum()), float(ons[flags].sum() / (ons.sum() or 1)), remedy),)


@dataclass(frozen=True, eq=False, repr=False)
class Counts:
    """The rows of a file of counts that are still in use. Rows leave only through `without`, which records why.

    Attributes
    ----------
    table
        The rows' cells, as the file has them.
    rows
        What each of those rows means. Times are minutes after midnight, or NaN, and labels are empty where the file has
        none.

        - ``stop``, ``name``, ``route``, ``direction``, ``trip``, ``date``: categorical labels.
        - ``ons``, ``offs``: totals, and ``zeroed`` where either was unusable.
        - ``start``: when its trip starts, and ``time``: when the bus is at the stop.
        - ``begins``, ``ends``: the part of the day that a total covers.
        - ``weekdays``: the days of the week that its date stands for, as `dates.read_weekdays` gives them.
        - ``added``: whether the file says that its trip was run on top of the schedule.
    roles
        The column of each role that has one.
    chosen
        The columns whose values the user has chosen.
    hours
        The hours that the user says the rows cover.
    in_utc
        Whether the file marks its times as UTC.
    """

    table: Table
    rows: pd.DataFrame
    roles: Mapping[str, str]
    chosen: frozenset[str]
    hours: float | None
    notes: tuple[str, ...]
    inputs: Mapping[str, object]
    set_aside: tuple[SetAside, ...] = ()
    in_utc: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    def without(self, flags: Flags, reason: str, remedy: str = "") -> "Counts":
        """The other rows. See `SetAside` for the arguments."""
        if not flags.any():
            return self
        account = (*self.set_aside, *SetAside.of(flags, self.numbers("ons"), reason, remedy))
        kept = np.flatnonzero(~flags)
        return replace(self, table=self.table.take(kept), rows=self.rows.take(kept), set_aside=account)

    def choosing(self, column: str, flags: Flags) -> "Counts":
        """The flagged rows, as if the user had chosen them by their values in a column."""
        return replace(self.without(~flags, "were not chosen"), chosen=self.chosen | {column})

    def changed(self, **columns: object) -> "Counts":
        return replace(self, rows=self.rows.assign(**columns))

    def is_given(self, role: str) -> bool:
        """Whether the user has named a role's column, or said that there is none."""
        given = self.inputs.get("columns")
        return isinstance(given, dict) and role in given

    def with_ids(self, kind: str, column: str, holds: str) -> "Counts":
        """The same rows with the ids of their ``stop`` or ``trip`` from a column, and a note on what it `holds`."""
        found = replace(
            self.changed(**{kind: self.table.cells[column].array}), roles={**self.roles, f"{kind}_id": column}
        )
        return found.noting(f'"{column}" was read as {kind}_id, since it holds {holds}.')

    def noting(self, *notes: str) -> "Counts":
        return replace(self, notes=(*self.notes, *notes)) if notes else self

    def no_counts(self, predicate: str, option: str) -> NoCounts:
        """An error whose subject is the file."""
        return NoCounts(f"{self.table.subject} " + predicate, option)

    def numbers(self, column: str) -> Floats:
        if column not in self._arrays:
            self._arrays[column] = self.rows[column].to_numpy()
        return self._arrays[column]

    @cached_property
    def _arrays(self) -> dict[str, Floats]:
        return {}

    def labels(self, column: str) -> tuple[list[str], Ints]:
        """A column's different labels, and each row's position among them."""
        cells = self.rows[column].array
        positions, codes = pd.factorize(cells.codes)
        return list(cells.categories[codes]), positions

    def ons_by(self, column: str) -> dict[str, float]:
        """The ons of each value of one of the file's columns."""
        sums = np.bincount(numbered(self.table.codes(column)), self.numbers("ons"))
        return dict(zip(self.table.values(column), sums.tolist(), strict=True))

    def has(self, column: str) -> Flags:
        """Which rows have a label in a column."""
        return np.asarray(self.rows[column].array != "")

    def groups(self, *columns: str | Ints | Floats) -> Ints:
        """A number for each row, from 0, that is equal where rows agree in all of these columns or arrays."""
        cells = (self.rows[column].array if isinstance(column, str) else column for column in columns)
        return numbered(*(np.asarray(getattr(values, "codes", values)) for values in cells))

    @property
    def by_trip(self) -> bool:
        """Whether rows have their trip's start or their stop's time."""
        return bool(self.rows["start"].notna().any() or self.rows["time"].notna().any())

    @property
    def period_names(self) -> tuple[str, ...]:
        """The names in the file's column of periods, such as AM and MID, where no time ties its rows to the clock."""
        if self.by_trip or self.rows["begins"].notna().any():
            return ()
        columns = period_columns(self.table, self.roles)
        return tuple(filter(None, self.table.values(columns[0]))) if columns else ()

    def of_period(self, name: str, period: Period) -> "Counts":
        """The rows of a named period, taken to cover these hours. Rows by trip need no name, and are all kept."""
        if self.by_trip:
            return self
        for column in (*period_columns(self.table, self.roles), *self.table.columns):
            named = self.table.map(column, lambda text: name_key(text) == name_key(name), bool)
            if named.any():
                kept = self.choosing(column, named).changed(begins=period.start, ends=period.end)
                return replace(kept, roles={**self.roles, "span": column}, hours=period.hours)
        names = f" Its periods are {listing(self.period_names, 12)}." if self.period_names else ""
        raise self.table.error(f'has no period named "{name}".{names}', "counts")
