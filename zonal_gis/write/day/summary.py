"""A day as plain data: its JSON, and its tables."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ...messages import Face, worded
from ...model.day import Budget, DayFindings, DayPeriod
from ...request import as_flag
from . import words

if TYPE_CHECKING:
    from pandas import DataFrame

BUDGET_HEADINGS = ("", "Peak buses", "Bus-hours a day", "Bus-hours a year", "Cost a year", "Mean trip (min)")
BUDGET_LABELS = {"today": "Today", "retuned": "All-stop, retuned", "design": "Design"}
PERIOD_HEADINGS = ("Period", "What runs", "Buses today", "Retuned", "Design", "Trip today (min)", "Trip (min)")


def as_dict(day: DayFindings, face: Face = as_flag) -> dict[str, Any]:
    """What ``--json`` prints."""
    blocks = day.schedule.blocks
    return {
        "headline": words.headline(day),
        "warnings": [worded(warning, face) for warning in words.warnings(day)],
        "termini": terminus_ids(day),
        "periods": [_period(period) for period in day.periods],
        **{name: _budget(day, budget) for name, budget in budgets(day).items()},
        "blocks": blocks and asdict(blocks),
        "notes": [worded(note, face) for note in words.all_notes(day)],
    }


def budgets(day: DayFindings) -> dict[str, Budget]:
    """The three days, by their keys in the JSON."""
    return dict(zip(BUDGET_LABELS, (day.today, day.retuned, day.design), strict=True))


def terminus_ids(day: DayFindings) -> list[str]:
    return [day.corridor.places[place].id for place in day.termini]


def budget_table(day: DayFindings) -> "DataFrame":
    """A row for each of `budgets`, labelled with its key."""
    from pandas import DataFrame

    return DataFrame([_budget(day, budget) for budget in budgets(day).values()], index=list(BUDGET_LABELS))


def period_table(day: DayFindings) -> "DataFrame":
    """The JSON's periods."""
    from pandas import DataFrame

    return DataFrame(map(_period, day.periods))


def budget_rows(day: DayFindings) -> list[list[str]]:
    """Text to stand under `BUDGET_HEADINGS`. Where nothing changes there is only today."""
    rows = []
    for name, budget in budgets(day).items():
        year = day.policy.days_a_year
        yearly = words.rounded(budget.bus_hours * year), words.rounded(budget.cost * year)
        trip = f"{budget.modelled.trip_minutes:.1f}"
        rows.append([BUDGET_LABELS[name], str(budget.peak_buses), f"{budget.bus_hours:,.1f}", *yearly, trip])
    rows = rows[:1] if day.keeps_today else rows
    if blocks := day.schedule.blocks:
        rows.insert(0, ["The agency's own blocks", str(blocks.buses), f"{words.agency_hours(day):,.1f}", "", "", ""])
    return rows


def period_rows(day: DayFindings) -> list[list[str]]:
    """Text to stand under `PERIOD_HEADINGS`."""
    rows = []
    for period in day.periods:
        buses = period.todays_buses, period.retuned.buses if period.retuned else period.buses, period.buses
        services = period.findings and period.findings.today, period.solution
        trips = [f"{service.trip_minutes:.1f}" if service else "-" for service in services]
        rows.append([words.period_name(period), words.service(period), *map(str, buses), *trips])
    return rows


def _period(period: DayPeriod) -> dict[str, Any]:
    return {
        "period": str(period.period),
        "kept": period.kept,
        "strategy": period.strategy,
        "buses": period.buses,
        "buses_saved": period.buses_saved,
    }


def _budget(day: DayFindings, budget: Budget) -> dict[str, Any]:
    year = day.policy.days_a_year
    return {
        "peak_buses": budget.peak_buses,
        "bus_hours": budget.bus_hours,
        "bus_hours_a_year": budget.bus_hours * year,
        "cost_a_year": budget.cost * year,
        "rider_hours": budget.modelled.rider_hours,
        "trip_minutes": budget.modelled.trip_minutes,
    }
