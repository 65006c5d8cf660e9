"""The report's first page: what was studied, the finding, its warnings, the three picks and the map."""

from math import ceil, floor

from ...model.findings import Findings, Overload
from ...model.places import DOWNTOWN, Direction
from ...model.solution import Solution
from ...phrases import count
from .. import words
from ..words.amounts import alike, amount, capital, trip_change
from .boxes import headline_block, key_figures, masthead, spaced, warnings_box
from .exhibits import figure
from .markup import Content, Html, number, row, table, tag

Tile = tuple[str, Content, str]
"""A key figure's title, value and remark."""

PICK_HEADINGS = ("Your choices", "Design", "How to get it", "Buses", "Trip (min)", "Total cost an hour")
CROWDED = 500
"""With warnings of more letters than this, a printed first page leaves out its key figures to keep its map."""


def first_page(findings: Findings) -> Html:
    """All that is printed on the first page."""
    warnings = words.warnings(findings)
    finding = tag(
        "section",
        headline_block(words.essentials(findings)),
        tag("p.why", spaced(words.reasons(findings))) if gains_nothing(findings) else None,
        warnings_box(warnings),
        key_figures(_tiles(findings)),
        id="finding",
    )
    styles = {"front": True, "mapped": findings.corridor.mapped, "crowded": sum(map(len, warnings)) > CROWDED}
    selector = ".".join(["div", *(style for style, applies in styles.items() if applies)])
    return tag(selector, _masthead(findings), finding, _picks(findings), _map(findings))


def gains_nothing(findings: Findings) -> bool:
    """Whether no design beats all-stop service or today's. The reasons then belong with the finding."""
    return findings.keeps_today or findings.recommended in (None, findings.conventional)


def _masthead(findings: Findings) -> Html:
    corridor, schedule = findings.corridor, findings.corridor.schedule
    way = "inbound to" if findings.peak is Direction.IN else "outbound from"
    facts = [f"{count(len(corridor), 'stop')}, with the peak {way} {corridor.places[DOWNTOWN].name}"]
    if schedule:
        day = f"{schedule.date:%A} {schedule.date.day} {schedule.date:%B %Y}, {schedule.period}"
        facts = [schedule.agency.name, *facts, day]
    facts.append(f"{number(findings.demand.assigned_per_hour)} riders an hour")
    return masthead("Zonal route design", corridor.name, facts, words.estimate(findings.demand))


def _tiles(findings: Findings) -> list[Tile]:
    """The buses, cost and mean trip of what the finding is about, and how solid it is."""
    design = findings.plan or (findings.today if findings.keeps_today else findings.recommended)
    if design is None:
        all_stop = findings.conventional
        return [("Buses needed", number(all_stop.buses), "with all-stop service")] if all_stop else []
    other = words.reference(findings, design) if design is findings.today or findings.saving(design) else None
    remarks = ["as today" if design is findings.today else ""] * 3
    if other:
        before, side = other
        remarks = [
            _against(design.buses - before.buses, side, more="more", less="fewer"),
            _against(round(design.operating_cost_per_hour - before.operating_cost_per_hour), side),
            _against(trip_change(design, before), side, places=1),
        ]
    return [
        ("Buses", number(design.buses), remarks[0]),
        ("Operating cost an hour", number(design.operating_cost_per_hour), remarks[1]),
        ("Mean trip, with the wait", f"{number(design.trip_minutes, 1)} min", remarks[2]),
        *_margin(findings, design),
    ]


def _against(change: float, side: str, places: int = 0, more: str = "more", less: str = "less") -> str:
    return f"{number(abs(change), places)} {more if change > 0 else less} than {side}" if change else f"as {side}"


def _margin(findings: Findings, design: Solution) -> list[Tile]:
    """The worst overload, or else the price of a saving, or else the headroom."""
    room = findings.headroom if design is findings.shown else None
    title = "Overloaded" if design.overloaded else "Busiest hour"
    if overloads := Overload.of(design) or (room.busiest_hour_overloads if room else ()):
        worst = max(overloads, key=lambda overload: overload.load / overload.capacity)
        excess = tag("span.flag", f"{ceil(100 * (worst.load / worst.capacity - 1) - 1e-9)}% over")
        return [(title, excess, f"{number(worst.load, 1)} a bus on route {worst.route}, against {worst.capacity:g}")]
    saving = findings.saving(design)
    if saving and saving.rider_hours_per_bus is not None:
        verdict = "Worth it" if saving.worth_it else tag("span.flag", "Not worth it")
        hours = amount(max(saving.rider_hours_per_bus, 0))
        return [(f"{count(saving.buses, 'bus')} saved by the design", verdict, f"{hours} rider-hours a bus")]
    if room is None:
        return []
    growth = f"{floor(room.demand_growth * 100)}%{'+' if room.demand_growth >= room.MOST else ''}"
    return [("Room for growth", "Under 1%" if growth == "0%" else growth, "more riders on these buses")]


def _picks(findings: Findings) -> Content:
    """With a row to compare them with, where no pick is that row: today, or without a feed all-stop service."""
    if not findings.picks:
        return None
    rows = []
    for pick in findings.picks:
        name = _name(findings, pick.solution, words.pick_doubts(findings, pick))
        cells: list[Content] = [tag("strong", words.pick_label(pick)), name]
        rows.append(row([*cells, words.pick_options(findings, pick), *_figures(findings, pick.solution)], words=3))
    before = findings.today or findings.conventional
    if before and not any(alike(pick.solution, before) for pick in findings.picks):
        name = _name(findings, before, words.doubts(findings, before))
        rows.append(row(["To compare", name, "", *_figures(findings, before)], 3, ".apart"))
    rate = (
        f"The total cost is the operating cost, and riders' time at {amount(findings.policy.rider_hour_value)} an hour."
    )
    if findings.keeps_today and not findings.plan:
        rate += " What is shown in this report is the nearest design, and not today's service."
    return tag("section", table(PICK_HEADINGS, rows, words=3), tag("p.aside", rate), id="picks")


def _name(findings: Findings, design: Solution, doubts: list[str]) -> Content:
    name = capital(words.design_phrase(findings, design))
    return [name, [" ", tag("span.flag", f"({', '.join(doubts)})")] if doubts else None]


def _figures(findings: Findings, design: Solution) -> list[str]:
    return [number(design.buses), number(design.trip_minutes, 1), number(words.total_cost(findings, design))]


def _map(findings: Findings) -> Content:
    if not findings.corridor.mapped:
        return tag(
            "p.aside", "The corridor has no coordinates, so there is no map. Each route is drawn as a strip below."
        )
    return tag("section", figure(findings, "map", "Map"), id="map")
