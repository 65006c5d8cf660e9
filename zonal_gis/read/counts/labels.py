"""The columns that label rows: seasons, kinds of day, periods, and whatever else tells two counts of a stop apart."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...model.places import Ints
from ..tables import Table, name_key
from .names import is_known, name_words, word_set

SHARES = word_set("door fare ticket payment media rider passenger")
"""Words for columns that share one bus's riders out among several rows."""
PARTS = SHARES | word_set("variant variation pattern branch express headsign destination shape")
"""Words for columns whose rows hold different riders of the same hours, and so add up."""
VISITS = word_set("sequence seq order rank")
"""Words for columns that number a trip's calls."""
CALENDAR = re.compile(
    r".*(season|daytype|typeofday|dayofweek|daykind|signup|booking|servicechange|scheduletype|servicetype).*"
    r"|(serviceday|day|dow|weekday|year|month|quarter|rating|pick|markup|calendar)(id|name|code|cd)?"
    r"|schedule(name)?|service(id|key)"
)
"""The names of columns of seasons or kinds of day."""
PERIODS = re.compile(r".*(period|daypart|timeofday|timeband|timeslot).*|tod|hour|hr|hourofday|peak|time|start(time)?")
"""The names of columns of parts of the day."""

_IDS = word_set("id num key")
_MEASURES = word_set(
    "load loads observations obs samples sample trips activity dwell lat lon latitude longitude miles km"
)
_SHARE_REPEATED = 0.1


def numbered(*columns: NDArray[Any]) -> Ints:
    """A number for each row, from 0, that is equal where rows agree in all of these columns."""
    keys = np.zeros(len(columns[0]), np.intp)
    for values in columns:
        codes, different = pd.factorize(values)
        if len(different) + (codes < 0).any() > 1:
            keys = pd.factorize(keys * (len(different) + 1) + codes + 1)[0]
    return keys


def first_rows(groups: Ints) -> Ints:
    """The first row of each group that `numbered` gave."""
    return np.unique(groups, return_index=True)[1]


def different_in(groups: Ints, values: NDArray[Any], least_groups: int = 0) -> Ints:
    """For each group: how many different values its rows have."""
    return np.bincount(groups[first_rows(numbered(groups, values))], minlength=least_groups)


def columns_with(table: Table, words: frozenset[str]) -> list[Ints]:
    """The codes of each column whose name holds one of these words."""
    return [table.codes(column) for column in table.columns if name_words(column) & words]


def choice_columns(table: Table, roles: Mapping[str, str]) -> list[str]:
    """The columns that are worth choosing rows by: not those that describe the stop, nor the ids of others."""
    stop = roles.get("stop_id") or roles.get("stop_name")
    if stop is None:
        return label_columns(table, roles)
    stops = numbered(table.codes(stop))
    kept: list[str] = []
    for column in label_columns(table, roles):
        is_id = name_words(column) & _IDS and any(settles(table, column, other) for other in kept)
        if not is_id and (splits(stops, table.codes(column)) or CALENDAR.fullmatch(name_key(column))):
            kept.append(column)
    return kept


def label_columns(table: Table, roles: Mapping[str, str]) -> list[str]:
    """The columns that may set one count of a stop apart from another, plain names before their ids."""
    taken = {column for role, column in roles.items() if role not in ("date", "span")}

    def is_label(column: str) -> bool:
        if column in taken or name_words(column) & (_MEASURES | VISITS):
            return False
        if is_known(column) and column != roles.get("date") and not PERIODS.fullmatch(name_key(column)):
            return False
        values = table.values(column)
        has_fractions = any(re.fullmatch(r"-?\d+[.,]\d*[1-9]\d*", text) for text in values[:200])
        return 1 < len(values) <= len(table) / 2 and not has_fractions

    return sorted(filter(is_label, table.columns), key=lambda column: bool(name_words(column) & _IDS))


def period_columns(table: Table, roles: Mapping[str, str]) -> list[str]:
    """The columns that name several parts of the day."""
    return [column for column in label_columns(table, roles) if PERIODS.fullmatch(name_key(column))]


def splits(keys: Ints, codes: Ints) -> bool:
    """Whether a column has several values for many of the keys."""
    return bool(numbered(keys, codes).max() - keys.max() >= max(2, _SHARE_REPEATED * (keys.max() + 1)))


def settles(table: Table, column: str, other: str) -> bool:
    """Whether a row's value in one column fixes its value in the other, as an id does a name."""
    keys = numbered(table.codes(column))
    return bool(numbered(keys, table.codes(other)).max() == keys.max())
