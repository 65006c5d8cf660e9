"""A ranking as sentences, plain rows and tables."""

from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

from ...model.ranking import Figures, Ranking, Screened
from ...phrases import count, listing

if TYPE_CHECKING:
    from pandas import DataFrame

LABELS = {
    "route_id": "Route id",
    "route_ids": "Route ids",
    "name": "Name",
    "long_name": "Long name",
    "group": "Its group's route ids",
    "buses_saved_apart": "Buses saved on its routes one by one",
    **{item.name: item.metadata["label"] for item in fields(Figures)},
}
_FIGURES = [item.name for item in fields(Figures)]
_NUMBERS = {"buses_saved_apart": "Int64"} | {
    item.name: "Int64" if item.type == int | None else "float64" for item in fields(Figures) if item.type != str | None
}


def headline(ranking: Ranking) -> str:
    opening = "With assumed riders, not counts: " if ranking.assumed else ""
    return f"{opening}{subject(ranking)}{';' if opening else ':'} {finding(ranking)}."


def subject(ranking: Ranking) -> str:
    day = {5: "Saturday", 6: "Sunday"}.get(ranking.date.weekday(), "weekday")
    return f"{count(len(ranking.routes), 'bus route')}, {day} {ranking.period}"


def finding(ranking: Ranking) -> str:
    designed = [row for row in ranking.routes if row.figures.buses_saved is not None]
    saving = [row for row in designed if (row.figures.buses_saved or 0) > 0]
    among = f"the {len(designed)} that could be designed" if len(designed) < len(ranking.routes) else "them"
    if not designed:
        return "none could be designed"
    if not saving:
        return f"zoning saves no bus on any of {among}"
    total, best = sum(row.figures.buses_saved or 0 for row in saving), saving[0]
    return (
        f"zoning saves {count(total, 'bus')} on {len(saving)} of {among}, "
        f"{'and most on' if len(saving) > 1 else 'which is'} route {best.name} "
        f"({best.figures.buses_saved} of {best.figures.conventional_buses})"
    )


def notes(ranking: Ranking) -> list[str]:
    overloaded = [row.name for row in ranking.routes if row.figures.buses_saved and row.figures.busiest_hour_overloads]
    said = {
        "Savings are counted against conventional all-stop service at its best headways, not against today's.": True,
        "Assumed riders follow one pattern on every route, so the ranking shows where counts are worth taking, "
        "not what will be saved.": ranking.assumed,
        f"The designs fit the period's mean riders. In the busiest hour, those that save buses are overloaded on "
        f"route{'s' * (len(overloaded) > 1)} {listing(overloaded)}.": overloaded,
        "A group's saving is in place of its routes' own savings: never add the two.": ranking.groups,
        "Every stop is taken to be a place where a bus can turn. Before you rely on a row, design that route, "
        "check its downtown and termini, and read its notes.": True,
    }
    return [*(note for note, applies in said.items() if applies), *ranking.notes]


def route_rows(ranking: Ranking) -> list[dict[str, Any]]:
    groups = {route.id: group.ids for group in ranking.groups for route in group.routes}
    return [
        {"route_id": row.ids, "name": row.name, "long_name": row.routes[0].long_name}
        | asdict(row.figures)
        | {"group": groups.get(row.ids)}
        for row in ranking.routes
    ]


def group_rows(ranking: Ranking) -> list[dict[str, Any]]:
    alone = {row.ids: row.figures.buses_saved or 0 for row in ranking.routes}

    def apart(group: Screened) -> int:
        return sum(alone[route.id] for route in group.routes)

    return [
        {"route_ids": group.ids, "name": group.name} | asdict(group.figures) | {"buses_saved_apart": apart(group)}
        for group in ranking.groups
    ]


def route_table(ranking: Ranking) -> "DataFrame":
    return _frame(route_rows(ranking), ["route_id", "name", "long_name", *_FIGURES, "group"])


def group_table(ranking: Ranking) -> "DataFrame":
    return _frame(group_rows(ranking), ["route_ids", "name", *_FIGURES, "buses_saved_apart"])


def as_dict(ranking: Ranking) -> dict[str, Any]:
    return {
        "headline": headline(ranking),
        "assumed": ranking.assumed,
        "date": str(ranking.date),
        "period": str(ranking.period),
        "routes": route_rows(ranking),
        "groups": group_rows(ranking),
        "notes": notes(ranking),
    }


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> "DataFrame":
    import pandas as pd

    return pd.DataFrame(
        {name: pd.Series([row[name] for row in rows], dtype=_NUMBERS.get(name, object)) for name in columns}
    )
