"""A ranking as sentences, plain rows and tables."""

from dataclasses import fields
from math import inf
from typing import TYPE_CHECKING, Any

from ...messages import Caution, Face, Remedy, worded
from ...model.ranking import Figures, Ranking, Screened
from ...phrases import count, listing
from ...request import as_flag, as_label
from ...strategies import TODAY
from .. import words
from ..words.amounts import amount, capital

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
    """Where and when, the real savings, and how much of them is worth its price."""
    said = finding(ranking)
    return f"{words.marked(subject(ranking), ranking.estimate)}: {said[0].lower()}{said[1:]}"


def subject(ranking: Ranking) -> str:
    """``15 bus routes, weekday 07:00-09:00``."""
    return f"{count(len(ranking.routes), 'bus route')}, {words.when(ranking.date, ranking.period)}"


def finding(ranking: Ranking) -> str:
    """The headline's sentences, without its subject. Groups are left out, as they hold the same routes again."""
    designed = [row for row in ranking.routes if row.figures.buses_saved is not None]
    among = f"the {len(designed)} that could be designed" if len(designed) < len(ranking.routes) else "them"
    if not designed:
        return "None could be designed."
    saving = [row for row in designed if row.figures.real_saving]
    if not saving:
        return f"No design saves a bus that runs today, beyond retuning, on any of {among}.{_lacking(designed)}"
    return (
        f"Designs {'save' if all(row.figures.worth_it(ranking.policy) for row in saving) else 'could save'} "
        f"{count(_total(saving), 'bus')} on {len(saving)} of {among}, beyond what retuning all-stop headways would. "
        f"{capital(_verdict(ranking, saving))}.{_lacking(designed)}"
    )


def _lacking(rows: list[Screened]) -> str:
    """Buses saved that nobody runs are kept out of the total, but are worth knowing of."""
    spared = {row.name: (row.figures.buses_saved or 0) - row.figures.real_saving for row in rows}
    short = [name for name, buses in spared.items() if buses > 0]
    if not short:
        return ""
    return (
        f" Today's service falls short on {_routes(short)}, where a design also spares "
        f"{count(sum(spared[name] for name in short), 'bus')} that all-stop service would have to add."
    )


def _total(rows: list[Screened]) -> int:
    return sum(row.figures.real_saving for row in rows)


def _verdict(ranking: Ranking, saving: list[Screened]) -> str:
    worthy = [row for row in saving if row.figures.worth_it(ranking.policy)]
    if not worthy:
        return "no such saving is worth what it costs riders"
    best = max(worthy, key=lambda row: row.figures.real_saving)
    most = f"route {best.name} ({count(best.figures.real_saving, 'bus')}, at {_price(best)})"
    where = f"on {most}" if len(worthy) == 1 else f"most on {most}"
    if len(worthy) == len(saving):
        return f"that is worth what it costs riders, {where}"
    total = _total(worthy)
    return f"of those, {total} {'is worth what it costs' if total == 1 else 'are worth what they cost'} riders, {where}"


def _price(row: Screened) -> str:
    hours = row.figures.rider_hours_per_bus_saved or 0.0
    return f"{amount(hours)} rider-hours a bus" if hours >= 0.05 else "no cost to riders"


def remarks(ranking: Ranking, row: Screened) -> str:
    """The few words that stand beside a row's figures."""
    figures = row.figures
    found = {
        "not worth it": figures.real_saving and not figures.worth_it(ranking.policy),
        "today needs no more": figures.baseline == TODAY and not figures.real_saving,
        "today falls short": figures.baseline != TODAY
        and (figures.conventional_buses or 0) > (figures.today_buses or 0),
        "check the data": row.doubtful,
    }
    return ", ".join(remark for remark, holds in found.items() if holds)


def warnings(ranking: Ranking) -> list[str]:
    """What could change the ranking."""
    doubtful = [row.name for row in ranking.routes if row.doubtful]
    saving = [row.figures for row in (*ranking.routes, *ranking.groups) if row.figures.real_saving]
    too_dear = not all(figures.worth_it(ranking.policy) for figures in saving)
    said = {
        "Assumed riders follow one pattern on every route, so the ranking shows where counts are worth taking, "
        "not what will be saved.": ranking.assumed,
        words.estimate_words(ranking.estimate): ranking.estimate and not ranking.assumed,
        f"The feed or the counts gave warnings on {_routes(doubtful)}. Design a route to read them.": doubtful,
        "Nobody has checked where a bus can turn. Before you rely on a saving, design that route, "
        "and check its downtown and termini.": saving,
        "Each row is the design with the fewest buses. Where that is too dear, a smaller saving may be worth its "
        "price: use " + Remedy("objective", "cost") + " to find it.": too_dear
        and ranking.inputs.get("objective") == "buses",
    }
    own = [Caution(text) for text, applies in said.items() if applies]
    return [*own, *(note for note in ranking.notes if isinstance(note, Caution))]


def notes(ranking: Ranking) -> list[str]:
    """How to read the ranking, and what was routinely assumed for all routes."""
    retuned = [(row.figures.today_buses or 0) - (row.figures.conventional_buses or inf) for row in ranking.routes]
    retuned = [buses for buses in retuned if buses > 0]
    said = {
        "Savings are counted against all-stop service at its best headways, or against today's where that needs fewer "
        "buses and keeps to the policy. So neither retuning nor buses that nobody runs are credited to a design.": True,
        f"Retuning alone would take {count(sum(retuned), 'bus')} off {count(len(retuned), 'route')}. It has a price "
        "too, which each route's own study gives.": retuned,
        "A group's saving is in place of its routes' own savings: never add the two.": ranking.groups,
    }
    own = [text for text, applies in said.items() if applies]
    return [*own, *(note for note in ranking.notes if not isinstance(note, Caution))]


def all_notes(ranking: Ranking) -> list[str]:
    """The warnings, and then the routine notes."""
    return [*warnings(ranking), *notes(ranking)]


def _routes(names: list[str]) -> str:
    return f"{'route' if len(names) == 1 else 'routes'} {listing(names)}"


def route_rows(ranking: Ranking, face: Face) -> list[dict[str, Any]]:
    """A row for each route, with any remedy in its reason worded for one face."""
    groups = {route.id: group.ids for group in ranking.groups for route in group.routes}
    return [
        {"route_id": row.ids, "name": row.name, "long_name": row.routes[0].long_name}
        | _figures(row, face)
        | {"group": groups.get(row.ids)}
        for row in ranking.routes
    ]


def group_rows(ranking: Ranking, face: Face) -> list[dict[str, Any]]:
    """The same for each group. A route on which no design beats the baseline adds nothing to its savings apart."""
    alone = {row.ids: max(row.figures.buses_saved or 0, 0) for row in ranking.routes}
    return [
        {"route_ids": group.ids, "name": group.name}
        | _figures(group, face)
        | {"buses_saved_apart": sum(alone[route.id] for route in group.routes)}
        for group in ranking.groups
    ]


def _figures(row: Screened, face: Face) -> dict[str, Any]:
    reason = row.figures.reason
    return vars(row.figures) | {"reason": reason and worded(reason, face)}


def route_table(ranking: Ranking, face: Face = as_label) -> "DataFrame":
    return _frame(route_rows(ranking, face), ["route_id", "name", "long_name", *_FIGURES, "group"])


def group_table(ranking: Ranking, face: Face = as_label) -> "DataFrame":
    return _frame(group_rows(ranking, face), ["route_ids", "name", *_FIGURES, "buses_saved_apart"])


def as_dict(ranking: Ranking) -> dict[str, Any]:
    """What ``screen --json`` prints."""
    return {
        "headline": headline(ranking),
        "warnings": [worded(warning, as_flag) for warning in warnings(ranking)],
        "assumed": ranking.assumed,
        "date": str(ranking.date),
        "period": str(ranking.period),
        "routes": route_rows(ranking, as_flag),
        "groups": group_rows(ranking, as_flag),
        "notes": [worded(note, as_flag) for note in all_notes(ranking)],
    }


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> "DataFrame":
    import pandas as pd

    return pd.DataFrame(
        {name: pd.Series([row[name] for row in rows], dtype=_NUMBERS.get(name, object)) for name in columns}
    )
