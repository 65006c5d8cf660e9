"""From what each period would run to the three days that are compared: today's, the retuned and the designed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..model.corridor import Corridor
from ..model.day import Budget, DayFindings, DayPeriod
from ..model.goal import Goal
from ..model.period import Period
from ..model.policy import Policy
from ..model.solution import Solution
from ..phrases import count
from .budget import budget_of
from .choices import Choices, Termini
from .letters import with_day_letters
from .periods import LINGERING_MINUTES, Cut

Service = tuple[Solution, ...]
"""What runs in each period that has a study, in order."""


@dataclass(frozen=True, eq=False)
class Assembly:
    """The parts of a day. `whole` and `roads` are as for `budget_of`."""

    whole: Corridor
    roads: Sequence[tuple[Period, Corridor]]
    choices: Mapping[Cut, Choices]
    unstudied: Sequence[DayPeriod]
    policy: Policy
    goal: Goal
    max_termini: int
    _budgets: dict[Service, Budget] = field(default_factory=dict)

    def day(self, termini: Termini) -> DayFindings:
        """The day with these termini.

        Joining periods costs a few trips, which no period's study sees. So retuning, and then the designs, are taken
        only if the whole day's timetable bears their gain out.
        """
        periods = list(self.choices.values())
        today = tuple(period.today for period in periods)
        chosen = tuple(period.runs(termini) for period in periods)
        retuned = self._levelled([(period.retuned, period.study.recommended) for period in periods])
        designed = self._levelled([(period.runs(termini), period.best_found(termini)) for period in periods])
        runs, notes = today, []
        for service, what in ((retuned, "Retuning all-stop headways"), (designed, "A design beyond retuning")):
            if service is designed and designed == retuned:
                continue
            if self._gains(service, runs):
                runs = service
            elif service != runs:
                notes.append(self._on_loss(what, service, runs))
        unlimited = tuple(period.runs(period.candidates) for period in periods)
        unlimited = tuple(
            own if free is held else free for own, free, held in zip(runs, unlimited, chosen, strict=True)
        )
        retuned = retuned if self._gains(retuned, today) else today

        designs = [solution for solution in runs if solution not in today]
        lettered = dict(zip(designs, with_day_letters(self.whole, designs), strict=True))
        final, retuned, unlimited = (tuple(lettered.get(own, own) for own in day) for day in (runs, retuned, unlimited))
        studied = [
            DayPeriod(
                cut.period,
                cut.name,
                period.today.buses,
                period.findings(period.best_found(termini) if solution is period.today else solution),
                solution,
                all_stop,
                free,
                why_kept=_why_kept(period, termini) if solution is period.today else "",
            )
            for (cut, period), solution, all_stop, free in zip(
                self.choices.items(), final, retuned, unlimited, strict=True
            )
        ]
        return DayFindings(
            self.whole,
            self.policy,
            self.goal,
            tuple(sorted((*studied, *self.unstudied), key=lambda period: period.period.start)),
            self.max_termini,
            self._budget(today),
            self._budget(retuned),
            self._budget(final),
            tuple(notes),
        )

    def _budget(self, service: Service) -> Budget:
        if service not in self._budgets:
            studies = [period.study for period in self.choices.values()]
            running = list(zip(studies, service, strict=True))
            self._budgets[service] = budget_of(self.whole, self.roads, running, self.policy)
        return self._budgets[service]

    def _levelled(self, options: Sequence[tuple[Solution, Solution | None]]) -> Service:
        """What the periods run, from each one's choice and its best design.

        Uneven trips need more buses at once than their mean shows. So where today's trips set the peak, they give way
        to their period's design if that lowers it, and if the fewest buses are wanted or the period gains by itself.
        """
        best = service = tuple(runs for runs, _ in options)
        spare = {
            at: design
            for at, (period, (runs, design)) in enumerate(zip(self.choices.values(), options, strict=True))
            if design and runs is period.today and (self.goal.objective == "buses" or period.beats_today(design))
        }
        while spare and (near := self._at_peak(service, spare)):
            service = _with(service, near[0], spare.pop(near[0]))
            best = min(best, service, key=lambda other: self._budget(other).peak_buses)
        return self._within_todays_fleet(best)

    def _within_todays_fleet(self, service: Service) -> Service:
        """Where joining periods takes more buses than today's peak, one of them goes back to today's trips."""
        periods = list(self.choices.values())
        most = self._budget(tuple(period.today for period in periods)).peak_buses
        while self._budget(service).peak_buses > most:
            changed = [at for at, own in enumerate(periods) if service[at] is not own.today and own.fits(own.today)]
            others = [_with(service, at, periods[at].today) for at in self._at_peak(service, changed)]
            if not others:
                break
            service = min(others, key=lambda other: self._budget(other).peak_buses)
        return service

    def _at_peak(self, service: Service, numbers: Iterable[int]) -> list[int]:
        """Those of some periods whose trips may be out when a day has most buses."""
        minute, periods = self._budget(service).peak_minute, [cut.period for cut in self.choices]
        return [at for at in numbers if periods[at].start <= minute <= periods[at].end + LINGERING_MINUTES]

    def _gains(self, service: Service, simpler: Service) -> bool:
        """Whether it mends a period that breaks the policy, needs fewer peak buses, or is better by the objective."""
        pairs = zip(self.choices.values(), service, simpler, strict=True)
        if any(period.fits(new) and not period.fits(old) for period, new, old in pairs):
            return True
        ours, other = self._budget(service), self._budget(simpler)
        quicker = ours.modelled.rider_hours < other.modelled.rider_hours
        better = {
            "buses": ours.peak_buses == other.peak_buses and (ours.bus_hours < other.bus_hours or quicker),
            "cost": ours.total_cost(self.policy) < other.total_cost(self.policy),
            "time": quicker,
        }
        most = self._budget(tuple(period.today for period in self.choices.values())).peak_buses
        return ours.peak_buses < other.peak_buses or (better[self.goal.objective] and ours.peak_buses <= most)

    def _on_loss(self, what: str, service: Service, simpler: Service) -> str:
        ours, other = self._budget(service), self._budget(simpler)
        periods = count(sum(new is not old for new, old in zip(service, simpler, strict=True)), "period")
        return (
            f"{what} would gain in {periods} taken alone, but not in the whole day's timetable, so it was left out. "
            f"That would need {count(ours.peak_buses, 'peak bus')}, {ours.bus_hours:,.1f} bus-hours and "
            f"{ours.modelled.rider_hours:,.0f} rider-hours, against {other.peak_buses}, {other.bus_hours:,.1f} and "
            f"{other.modelled.rider_hours:,.0f}."
        )


def _with(service: Service, number: int, solution: Solution) -> Service:
    return *service[:number], solution, *service[number + 1 :]


def _why_kept(period: Choices, termini: Termini) -> str:
    design = period.best_found(termini)
    if design is None:
        return "nothing else fits"
    return "a change gains nothing over the day" if period.beats_today(design) else "nothing does better"
