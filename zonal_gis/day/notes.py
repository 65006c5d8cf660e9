"""What the planner should know about how the day was designed. Each `Caution` could change the answer."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ..messages import Caution, Message, Remedy
from ..model.day import DayFindings, DayPeriod
from ..phrases import count, listing
from ..solve.findings.notes import on_blocks, unchecked_termini
from ..timetable import period_of
from .periods import LINGERING_MINUTES, PART_DAY_HOURS, crowded_hour, split_at
from .riders import FEW_COUNTS, NO_COUNTS

OF_ONE_PERIOD = ("period", "count_hours")
"""The options of a study whose work a day's periods do."""


def for_a_day(text: str) -> Message:
    """A study's note or error, with the day's own option in place of those for one period."""

    def reworded(part: str | Remedy) -> str | Remedy:
        if not isinstance(part, Remedy) or part.option not in OF_ONE_PERIOD:
            return part
        return Remedy("periods", (part.value,) if isinstance(part.value, str) else None)

    return Message(*map(reworded, Message(text).parts))


def day_notes(day: DayFindings, *, proven: bool) -> Iterator[str]:
    """The day's own notes, then the feed's and the periods'. `proven` says that no other termini are better."""
    yield from _on_periods(day)
    yield from _on_uneven_periods(day)
    yield from _on_termini(day, proven)
    yield from _on_count(day)
    yield from day.corridor.notes
    yield from _of_periods(day)


def _hours(periods: list[DayPeriod]) -> str:
    return listing(period.period for period in periods)


def _on_periods(day: DayFindings) -> Iterator[str]:
    unstudied = defaultdict(list)
    for period in day.periods:
        if period.findings is None:
            unstudied[period.why_kept].append(period)
    for reason, periods in unstudied.items():
        said = f"{_hours(periods)} {'has' if len(periods) == 1 else 'have'} {reason}"
        if reason == "no trips":
            yield f"{said}."
        else:
            rank = Caution if reason in (NO_COUNTS, FEW_COUNTS) else Message
            yield rank(f"{said}, so today's trips are kept then. Their riders are not in the figures.")
    starts = [start for pattern in day.schedule.patterns for start in pattern.starts]
    if day.schedule.period.hours <= PART_DAY_HOURS:
        yield Caution(
            f"The feed has trips of {day.corridor.name} only in {day.schedule.period}, so the figures for a day and a "
            "year are for those hours. If buses run at other hours too, use a feed of the whole day."
        )
    if outside := sum(not any(own.period.start <= start < own.period.end for own in day.periods) for start in starts):
        yield (
            f"The periods leave out {outside} of today's {count(len(starts), 'trip')}, which are kept. "
            "They are in the buses and bus-hours, but their riders are not in the figures."
        )
    for period, findings, _ in day.studied:
        if period_of(findings) != period.period:
            yield f"In {period.period}, only {period_of(findings)} was designed, as no trip starts at other hours."
    if full := [period for period, _, runs in day.studied if period.kept and runs.overloaded]:
        yield Caution(
            f"Today's trips are overloaded in {_hours(full)}, and no design carries the riders within the limits, "
            "so they stay. More buses are needed then than these figures hold."
        )
    seldom = [own for own, findings, _ in day.studied if own.kept and not findings.today_keeps_to_policy]
    if seldom := [period for period in seldom if period not in full]:
        yield Caution(
            f"In {_hours(seldom)}, today's trips run less often than the policy's longest headway, "
            "but they stay, as keeping to it would take more buses than today's."
        )


def _on_uneven_periods(day: DayFindings) -> Iterator[str]:
    """Where trips follow the riders within a period, its means hide what one headway costs, or what it could save."""
    hours = {period: hour for period, findings, _ in day.studied if (hour := crowded_hour(findings.corridor))}
    evened = {period: hour for period, hour in hours.items() if not period.kept}
    above_the_rest = day.design.peak_buses > max(period.buses for period in day.periods) + 1
    peaks = {
        period: hour
        for period, hour in hours.items()
        if period.kept and above_the_rest and hour.start <= day.design.peak_minute <= hour.end + LINGERING_MINUTES
    }
    said = []
    if evened:
        said.append(
            f"Today's trips are much closer together in {listing(evened.values())} than in the rest of "
            f"{'that period' if len(evened) == 1 else 'those periods'}, where the design keeps one headway, "
            "so riders then lose more than the means show. "
        )
    if peaks:
        said.append(f"Today's trips in {listing(peaks.values())} set the peak, which designing that hour may lower. ")
    if not said:
        return
    cuts = evened | peaks
    finer = [str(piece) for own in day.periods for piece in split_at(own.period, cuts.get(own, own.period))]
    named = any(period.name for period in day.periods)
    yield Caution(
        *said,
        "Counts by trip would allow shorter periods." if named else "Try " + Remedy("periods", tuple(finer)) + ".",
    )


def _on_termini(day: DayFindings, proven: bool) -> Iterator[str]:
    corridor = day.corridor
    if not corridor.termini_named and day.termini:
        yield unchecked_termini(corridor, day.termini)
    if not proven:
        yield (
            "The day's termini were searched for, from those that the periods would choose and the stops near them. "
            "Not every set was tried. Naming a few stops with " + Remedy("termini") + " narrows the search."
        )


def _on_count(day: DayFindings) -> Iterator[str]:
    today, fleet = day.today, day.goal.fleet
    if not day.keeps_today:
        yield (
            "A designed trip takes its period's mean time, so where two periods meet, buses may run close together "
            "or pass one another. A scheduler would ease the times from one period to the next."
        )
    if fleet and day.design.peak_buses > fleet:
        over = [period for period in day.periods if period.buses > fleet]
        why = (
            f"nothing runs {_hours(over)} with so few"
            if over
            else "trips that are kept or overlap two periods add to it"
        )
        yield Caution(
            f"The day needs {count(day.design.peak_buses, 'bus')}, more than the {fleet} of ",
            Remedy("fleet"),
            f": {why}.",
        )
    if blocks := day.schedule.blocks:
        yield on_blocks(blocks, today.peak_buses, today.layover_hours / today.run_hours, day.policy)
    if day.schedule.date.weekday() >= 5:
        yield Caution(
            f"The day is a {day.schedule.date:%A}, and a year's figures are for {day.policy.days_a_year:g} such days. "
            "Set the policy's days_a_year to the number that there are."
        )
    if any(vehicle.available is not None for vehicle in day.policy.vehicles):
        yield Caution("The limits on vehicle types were kept in each period, but not where two periods overlap.")
    if day.policy.vehicles:
        yield "No bus changes its type in the day. Today's trips go to the type that the designs use most."


def _of_periods(day: DayFindings) -> Iterator[str]:
    """Each note once, with its periods. Of warnings that differ only in their figures, one stays a warning."""
    about: dict[str, list[DayPeriod]] = defaultdict(list)
    for period, findings, _ in day.studied:
        for note in dict.fromkeys(findings.notes):
            if note not in day.corridor.notes:
                about[note].append(period)
    kinds: dict[str, list[str]] = defaultdict(list)
    for note in about:
        # A warning that advises a shorter period gives way to the day's own.
        if isinstance(note, Caution) and not any(own.option == "period" and own.value for own in note.remedies):
            kinds[re.sub(r"[\d.,:%]+", "", note)[:30]].append(note)
    warned = {max(notes, key=lambda note: about[note][0].todays_buses): notes for notes in kinds.values()}
    for note, periods in about.items():
        plain = len(periods) == len(day.studied) or note.startswith(f"In {_hours(periods)}")
        text = for_a_day(note if plain else f"{_hours(periods)}: " + note)
        if note in warned:
            others = [period for other in warned[note] for period in about[other] if period not in periods]
            yield Caution(text, f" The like holds in {_hours(list(dict.fromkeys(others)))}." if others else "")
        else:
            yield text
