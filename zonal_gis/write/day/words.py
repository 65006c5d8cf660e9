"""A day's finding in sentences that a planner could put in a budget."""

from ...messages import Caution, Remedy
from ...model.day import Budget, DayFindings, DayPeriod
from ...model.findings import Findings
from ...model.period import Period
from ...phrases import count, listing
from .. import words
from ..words.amounts import amount, buses, capital
from ..words.finding import needs, trip
from ..words.names import OBJECTIVE_WORDS, kind_phrase
from ..words.riders import marked

CLOSE = 0.15
"""Riders' time that is worth within this share of the money is a close call."""


def headline(day: DayFindings) -> str:
    """The finding, in a few short sentences."""
    return " ".join(essentials(day))


def essentials(day: DayFindings) -> list[str]:
    """The headline's sentences. The first says where and what, and can stand alone."""
    opening, *rest = _on_keeping(day) if day.keeps_today else _on_design(day)
    subject = marked(f"{day.corridor.name}, the whole {day_name(day)}", estimate(day))
    return [f"{subject}: {opening}.", *(f"{capital(sentence)}." for sentence in rest if sentence)]


def details(day: DayFindings) -> list[str]:
    """What follows the headline: what changes, what the limit on termini costs, and how the buses were counted."""
    return [text for text in (changes(day), _on_limit(day), _on_peak(day), _on_blocks(day)) if text]


def warnings(day: DayFindings) -> list[str]:
    """What could change the answer."""
    return list(dict.fromkeys(day.cautions))


def notes(day: DayFindings) -> list[str]:
    """What was routinely guessed, dropped or assumed."""
    return list(dict.fromkeys(note for note in day.notes if not isinstance(note, Caution)))


def all_notes(day: DayFindings) -> list[str]:
    """The further sentences, the warnings and the routine notes, as one list."""
    return [*details(day), *warnings(day), *notes(day)]


def estimate(day: DayFindings) -> str:
    """Why the riders are only an estimate, or nothing."""
    return words.estimate(day.shown[1].demand)


def day_name(day: DayFindings) -> str:
    """``weekday``, ``Saturday`` or ``Sunday``."""
    return words.when(day.schedule.date, day.schedule.period).split()[0]


def period_name(period: DayPeriod) -> str:
    """``07:00-09:00``, or ``AM 05:00-09:00``."""
    return f"{period.name} {period.period}".strip()


def service(period: DayPeriod) -> str:
    """What runs in a period: ``A short turn at Cleary Square``."""
    if period.findings and period.solution and not period.kept:
        return capital(words.design_phrase(period.findings, period.solution))
    return "No trips" if not period.buses else f"Today's trips ({period.why_kept})"


def period_finding(period: DayPeriod, findings: Findings) -> str:
    """A period's own finding, without its subject; or why the day does otherwise than that would say."""
    design = findings.recommended
    if design is None or period.kept == findings.keeps_today:
        opening, *rest = words.essentials(findings)
        return " ".join([capital(opening.partition(f"{findings.inputs['period']}: ")[2] or opening), *rest])
    said = f"{words.design_phrase(findings, design)} needs {needs(findings, design)}"
    said += f", and its mean trip takes {trip(findings, design)}"
    if period.kept:
        return f"Today's trips stay. Here {said}, but in the whole day's timetable and bus-hours that gains nothing."
    return f"Today's trips are uneven enough to set the day's peak, so they are replaced. Here {said}."


def hours_change(budget: Budget, other: Budget) -> float:
    """The difference of two days' bus-hours as they are printed, so that the reader's own subtraction agrees."""
    return round(round(budget.bus_hours, 1) - round(other.bus_hours, 1), 1)


def trip_change(budget: Budget, other: Budget) -> float:
    """The same for their mean trips."""
    return round(round(budget.modelled.trip_minutes, 1) - round(other.modelled.trip_minutes, 1), 1)


def rounded(value: float) -> str:
    """A year's figure, to three digits, since it is known no better."""
    return f"{float(f'{abs(value):.3g}'):,.0f}"


def against(change: float, text: str, fewer: str = "fewer") -> str:
    """``3 fewer`` or ``3 more``, where `text` is the change's size."""
    return f"{text} {'more' if change > 0 else fewer}"


def worth_it(day: DayFindings, budget: Budget, other: Budget) -> bool:
    """Whether the operating cost and the riders' time come to no more than in another day."""
    return budget.total_cost(day.policy) <= other.total_cost(day.policy)


def _on_keeping(day: DayFindings) -> list[str]:
    today, year = day.today, day.policy.days_a_year
    gain = {"buses": "needs fewer buses", "cost": "costs less in all", "time": "is quicker"}[day.goal.objective]
    unfit = [period for period, findings, _ in day.studied if not findings.today_keeps_to_policy]
    return [
        f"keep today's service, with {buses(today.peak_buses)} at the peak and {today.bus_hours:,.1f} bus-hours",
        f"no day that was tried within today's buses {gain}",
        f"today's trips {_fault(unfit)} in {_spans(unfit)}, which takes more buses to put right" if unfit else "",
        f"{_a_year(day)} takes {rounded(today.bus_hours * year)} bus-hours, and costs {rounded(today.cost * year)}",
        f"the mean trip takes {today.modelled.trip_minutes:.1f} min",
    ]


def _a_year(day: DayFindings) -> str:
    return f"a year of {count(day.policy.days_a_year, day_name(day))}"


def _on_design(day: DayFindings) -> list[str]:
    design, today, year = day.design, day.today, day.policy.days_a_year
    fleet, hours = design.peak_buses - today.peak_buses, hours_change(design, today)
    peak = f"{against(fleet, str(abs(fleet)))} than today" if fleet else "as many as today"
    worked = against(hours, f"{abs(hours):,.1f}") if hours else "as today"
    advised = worth_it(day, design, today) or _mends(day)
    opening = (
        f"{_kind(day)} {'needs' if advised else 'would need'} {buses(design.peak_buses)} at the peak, {peak}, "
        f"and {design.bus_hours:,.1f} bus-hours, {worked}"
    )
    money = (design.cost - today.cost) * year
    yearly = f"{_a_year(day)} takes {rounded(design.bus_hours * year)} bus-hours"
    if hours:
        yearly += f", {against(hours, rounded(hours * year))}, which {'adds' if money > 0 else 'saves'} "
        yearly += f"{rounded(money)} in operating cost"
    doubt = "that is not worth what it costs riders" if money < 0 else "riders do not gain what it costs"
    doubt = "that costs more in bus-hours and riders' time together" if fleet < 0 else doubt
    return [opening if advised else f"{opening}, but {doubt}", yearly, _credit(day), *_on_riders(day)]


def _mends(day: DayFindings) -> list[DayPeriod]:
    """The periods that change because today's trips break the policy, whatever that costs."""
    return [period for period, findings, _ in day.studied if not period.kept and not findings.today_keeps_to_policy]


def _phrases(day: DayFindings) -> list[str]:
    """What the designs add to all-stop service, each as a singular subject."""
    designs = ((own, runs) for period, own, runs in day.studied if not period.kept and runs is not period.retuned)
    return list(dict.fromkeys(words.design_phrase(own, runs) for own, runs in designs))


def _kind(day: DayFindings) -> str:
    """``a day with a short turn at Cleary Square``."""
    phrases = _phrases(day)
    if not phrases:
        return "a day with retuned headways"
    return f"a day with {phrases[0]}" if len(phrases) == 1 and day.termini else "the redesigned day"


def _designs(day: DayFindings) -> str:
    phrases = _phrases(day)
    if len(phrases) > 1:
        return "the design"
    named = (kind_phrase(own, runs) for period, own, runs in day.studied if not (period.kept or runs is period.retuned))
    return next(named, "the design")


def _effect(budget: Budget, other: Budget, saves: str, adds: str) -> str:
    """``saves 3 peak buses and 19.0 bus-hours``, with the verbs in the form that is given."""
    fleet, hours = budget.peak_buses - other.peak_buses, hours_change(budget, other)
    parts = [(fleet, count(abs(fleet), "peak bus")), (hours, f"{abs(hours):,.1f} bus-hours")]
    saved, added = ([text for change, text in parts if sign * change > 0] for sign in (-1, 1))
    said = [f"{verb} {listing(texts)}" for verb, texts in ((saves, saved), (adds, added)) if texts]
    return " but ".join(said) or f"{saves} no bus and no hours"


def _credit(day: DayFindings) -> str:
    """What retuning all-stop service would give alone, and what the designs add."""
    if day.design is day.retuned:
        return "all of that comes from retuning all-stop headways, with no new route"
    if day.retuned is day.today:
        return f"retuning all-stop headways alone would change nothing, so all of that comes from {_designs(day)}"
    return (
        f"retuning all-stop headways alone would {_effect(day.retuned, day.today, 'save', 'add')}, "
        f"and beyond that {_designs(day)} {_effect(day.design, day.retuned, 'saves', 'adds')}"
    )


def _on_riders(day: DayFindings) -> list[str]:
    design, today, policy = day.design, day.today, day.policy
    change = trip_change(design, today)
    longer = f"{against(change, f'{abs(change):.1f}', 'less')} than" if change else "the same as"
    lost = (design.modelled.rider_hours - today.modelled.rider_hours) * policy.days_a_year
    value, money = lost * policy.rider_hour_value, (design.cost - today.cost) * policy.days_a_year
    riders = f"riders {'lose' if lost > 0 else 'gain'} {rounded(lost)} hours a year, worth {rounded(value)}"
    close, worth = abs(value + money) <= CLOSE * abs(money), worth_it(day, design, today)
    verdict = ("just worth" if close else "worth") if worth else ("not quite worth" if close else "not worth")
    if not worth and (mended := _mends(day)):
        ending = f"but today's trips {_fault(mended)} in {_spans(mended)}, and this puts that right"
    elif not worth and (fleet := today.peak_buses - design.peak_buses) > 0:
        each = rounded((value + money) / fleet)
        ending = f"so the change is worth making only if a bus fewer in the fleet is worth {each} a year"
    else:
        side = "the saving" if money < 0 else "the extra cost"
        scale = f"{'more' if abs(value) > abs(money) else 'less'} than {side}, " if value * money < 0 else ""
        ending = f"{scale}so the change is {verdict} making"
    return [f"the mean trip takes {design.modelled.trip_minutes:.1f} min, {longer} today", f"{riders}, {ending}"]


def _spans(periods: list[DayPeriod]) -> str:
    """Their hours, with those that adjoin as one."""
    spans: list[Period] = []
    for period in (own.period for own in periods):
        start = spans.pop().start if spans and spans[-1].end == period.start else period.start
        spans.append(Period(start, period.end))
    return listing(spans)


def changes(day: DayFindings) -> str:
    """When the service changes, and what termini it adds. Nothing where today's is kept."""
    if day.keeps_today:
        return ""
    changed = [period for period in day.periods if not period.kept]
    rest = ", and today's trips stay at other hours" if day.design.timetable.kept else ""
    names = listing(day.corridor.places[place].name for place in day.termini)
    termini = (
        f"The day adds {count(len(day.termini), 'terminus', 'termini')}: {names}." if names else "It adds no terminus."
    )
    said = f"For the {OBJECTIVE_WORDS[day.goal.objective]}, the service changes in {_spans(changed)}{rest}. {termini}"
    mended = _mends(day)
    return f"{said} It puts right {_spans(mended)}, where today's trips {_fault(mended)}." if mended else said


def _fault(periods: list[DayPeriod]) -> str:
    full = {bool(own.findings and own.findings.today and own.findings.today.overloaded) for own in periods}
    return "are " + " or ".join("overloaded" if overloaded else "too far apart" for overloaded in sorted(full)[::-1])


def _on_limit(day: DayFindings) -> str:
    """What the limit on termini costs, against letting each period choose its own."""
    limit = f"The limit of {count(day.max_termini, 'new terminus', 'new termini')}"
    if all(period.unlimited is runs for period, _, runs in day.studied):
        return f"{limit} costs nothing: no period would do better with termini of its own."
    ours, free, policy, wanted = day.design.modelled, day.unlimited, day.policy, len(day.unlimited_termini)
    fleet, hours, lost = free.buses - ours.buses, free.bus_hours - ours.bus_hours, free.rider_hours - ours.rider_hours
    differences = [
        against(fleet, str(abs(fleet))) + f" {'bus' if abs(fleet) == 1 else 'buses'} in the busiest period"
        if fleet
        else "",
        f"{against(hours, amount(abs(hours)))} bus-hours" if round(hours, 1) else "",
        f"{against(lost, amount(abs(lost)))} rider-hours" if round(lost, 1) else "",
    ]
    dearer = (ours.total_cost(policy) - free.total_cost(policy)) * policy.days_a_year
    price = f"costs {rounded(dearer)} a year in buses and riders' time" if dearer > 0 else "costs nothing in all"
    return (
        f"{limit} {price}. If each period chose its own, the day would have {wanted}, with "
        f"{listing(filter(None, differences)) or 'the same buses and times'}: " + Remedy("max_termini", wanted) + "."
    )


def _on_peak(day: DayFindings) -> str:
    """Why the day's fleet is not the most that a period lists."""
    today, design = day.today, day.design
    listed = max(period.todays_buses for period in day.periods), max(period.buses for period in day.periods)
    if (today.peak_buses, design.peak_buses) == listed:
        return ""
    said = "A period lists the buses of its mean service, but the day's peak is counted trip by trip."
    if today.peak_buses != listed[0]:
        said += f" Today's trips need {today.peak_buses} at about {_clock(today.peak_minute)}."
    if not day.keeps_today and design.peak_buses != listed[1]:
        out = sum(trip.start <= design.peak_minute < trip.end for trip in design.timetable.kept)
        designed = sum(trip.start <= design.peak_minute < trip.end for trip in design.timetable.trips)
        why = ", mostly for today's trips that stay" if out > designed else ", where one period runs into the next"
        why = why if design.peak_buses > listed[1] else ""
        said += f" The new timetable needs {design.peak_buses} at about {_clock(design.peak_minute)}{why}."
    return said


def _clock(minute: float) -> str:
    return str(Period(minute, minute)).partition("-")[0]


def _on_blocks(day: DayFindings) -> str:
    blocks = day.schedule.blocks
    if blocks is None:
        return ""
    return (
        f"The agency's own blocks run today's trips with {buses(blocks.buses)} and about "
        f"{agency_hours(day):,.0f} bus-hours, where the policy's layover gives {day.today.peak_buses} and "
        f"{day.today.bus_hours:,.0f}. No saving is counted from that difference."
    )


def agency_hours(day: DayFindings) -> float:
    """Today's run time with the layover of the feed's own blocks, or NaN where it has none."""
    blocks = day.schedule.blocks
    return day.today.run_hours * (1 + blocks.layover_share) if blocks else float("nan")
