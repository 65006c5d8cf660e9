"""Reading ons and offs, and whether they are totals, or averages for one trip."""

import re
from collections.abc import Mapping

import numpy as np

from ...messages import Remedy
from ...model.places import Flags, Floats
from ..tables import Table, name_key
from .names import DAILY, MEANS, TOTALS, name_words

_SHARE_NEGATIVE = 0.001
_DAYS = ("days", "weekdays", "servicedays", "daycount")
_SAMPLES = ("samples", "samplecount", "samplesize", "observations", "obs")
_FEWEST_A_TRIP = 3
_MOST_A_TRIP = 250


def read_riders(table: Table, column: str) -> tuple[Floats, Flags]:
    """A column of ons or offs, and the rows that are taken as 0 since they are marked as missing or are below zero.

    A counting system's corrections leave the odd count below zero. More than that is another kind of column.
    """
    riders = table.numbers(column, least=-np.inf)
    if (riders < 0).mean() > _SHARE_NEGATIVE:
        raise table.cell_error(column, table.texts(column)[np.argmax(riders < 0)], "Give a count of 0 or more.")
    return np.where(riders > 0, riders, 0.0), table.filled(column) & ~(riders >= 0)


def is_hourly(column: str) -> bool:
    """Whether a column's name says that it holds riders an hour."""
    return bool(re.search(r"hourly|per(hour|hr)|^[a-z]*(hour|hr)$", name_key(column)))


def days_column(table: Table, roles: Mapping[str, str]) -> str | None:
    """Where the ons are named as a sum: the column that says over how many days. A trip has one sample a day."""
    words = name_words(roles["ons"])
    if words.isdisjoint({"total", "tot", "sum"}) or words & (MEANS | DAILY):
        return None
    kinds = _DAYS + (_SAMPLES if roles.keys() & {"trip_start", "trip_id"} else ())
    column = table.find(start + kind for kind in kinds for start in ("", "num", "numberof", "n", "total"))
    return column if column and all(re.fullmatch(r"[0-9]{0,3}", text) for text in table.values(column)) else None


def trips_a_row(
    table: Table, roles: Mapping[str, str], given: Mapping[str, str], ons: Floats
) -> tuple[Floats | float, list[str]]:
    """What each row's ons and offs are multiplied by to give its totals, and notes."""
    if not given.get("trips") and ("trip_start" in roles or "stop_time" in roles):
        return 1.0, []
    words = name_words(roles["ons"])
    if "trips" not in roles:
        if "trip" in words and not words & TOTALS and "trip_id" not in roles and "trips" not in given:
            raise table.error(
                f'gives "{roles["ons"]}" for one trip, but not the number of trips. Name that column with '
                + Remedy("columns", {"trips": ...})
                + ", or add one.",
                "columns",
            )
        is_mean = words & MEANS and not words & TOTALS and "trips" not in given and "trip_id" not in roles
        return 1.0, [f"\"{roles['ons']}\" was taken as a day's total for all trips, not one trip's."] if is_mean else []
    if "trips" not in given and not _are_averages(table, roles, ons):
        return 1.0, [f'"{roles["ons"]}" was taken as a total for all trips, not an average for one.']
    trips = table.numbers(roles["trips"], most=1e6)
    if (lacking := np.isnan(trips) & (ons > 0)).any():
        remedy = "Give the number of trips that the row averages."
        raise table.row_error(int(lacking.argmax()), f"{roles['trips']} is empty. {remedy}")
    return np.nan_to_num(trips), [f'Ons and offs were taken as averages for one trip, times "{roles["trips"]}".']


def _are_averages(table: Table, roles: Mapping[str, str], ons: Floats) -> bool:
    """By the column's name where that says so, else by which reading gives a bus a credible number of riders."""
    words = name_words(roles["ons"])
    if words & TOTALS or "trip" in words:
        return not words & TOTALS
    lines = [roles[role] for role in ("route", "direction") if role in roles]
    stops = table.cells.groupby([*lines, roles.get("stop_id") or roles["stop_name"]], observed=True).ngroups
    a_line = ons.mean() * stops / (table.cells.groupby(lines, observed=True).ngroups if lines else 1)
    trips = np.nan_to_num(table.numbers(roles["trips"], most=1e6)).mean()
    if a_line <= _MOST_A_TRIP and (words & MEANS or a_line < _FEWEST_A_TRIP * trips):
        return True
    if a_line > _MOST_A_TRIP and not words & MEANS:
        return False
    raise table.error(
        f'does not say whether "{roles["ons"]}" is for one trip or for all the trips in "{roles["trips"]}". '
        + ("For one, add " + Remedy("columns", {"trips": roles["trips"]}))
        + (" and for all, add " + Remedy("columns", {"trips": ""})),
        "columns",
    )
