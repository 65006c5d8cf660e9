"""What one period would run, under any set of termini."""

from collections.abc import Sequence
from dataclasses import replace

from ..model.day import Outlay, new_termini
from ..model.findings import Findings
from ..model.goal import Goal
from ..model.solution import Solution
from ..solve.evaluate.route_model import cycle_minutes
from ..solve.findings.compare import Detail, best_design, compare
from ..strategies import CONVENTIONAL, REGISTRY, TODAY, load
from ..study import Prepared

Termini = frozenset[int]
"""Places, beside the extremes, at which routes may begin."""


class Choices:
    """A period's study. It keeps each design that it has found, so that no set of termini is solved twice.

    The period runs the best service that needs no more buses than today's. Today's own trips are a candidate unless
    they break the policy, and they stay if nothing else fits.
    """

    def __init__(self, prepared: Prepared, goal: Goal, strategies: Sequence[str]) -> None:
        self._problem, self._strategies = prepared.problem, strategies
        study = compare(self._problem, Goal(), (), prepared.calibrated, detail=Detail.WINNER, required=False)
        assert study.today
        self.today = study.today
        self._goal = replace(goal, fleet=min(self.today.buses, goal.fleet or self.today.buses))
        all_stop = best_design(self._problem, self._goal, ())
        self.study = replace(
            study,
            goal=self._goal,
            solutions={TODAY: self.today, CONVENTIONAL: all_stop},
            recommended=all_stop,
            conventional=all_stop or study.conventional,
            inputs=prepared.inputs,
        )
        """With today's and all-stop service only."""
        corridor = self._problem.corridor
        self.candidates = frozenset(corridor.candidates.nonzero()[0].tolist()) - set(corridor.extremes)
        self._best: dict[Termini, Solution | None] = {}

    @property
    def solves(self) -> int:
        return len(self._best)

    @property
    def retuned(self) -> Solution:
        """What runs with all-stop service only."""
        return self._runs(self.study.recommended)

    def runs(self, termini: Termini) -> Solution:
        """What runs with these termini."""
        if not self.knows(termini):
            problem, rival = self._problem, self.best_found(termini)
            if termini != self.candidates:
                problem = replace(problem, corridor=problem.corridor.with_termini(termini))
            self._best[termini] = best_design(problem, self._goal, self._strategies, rival) or rival
        return self._runs(self.best_found(termini))

    def knows(self, termini: Termini) -> bool:
        """Whether these termini, or more, were solved, and what then ran needs no others."""
        return any(
            termini <= allowed and self.termini_of(self._runs(design)) <= termini
            for allowed, design in self._best.items()
        )

    def termini_of(self, solution: Solution) -> Termini:
        return new_termini(self._problem.corridor, solution)

    def outlay(self, solution: Solution) -> Outlay:
        return Outlay.of(self.study, solution)

    def fits(self, solution: Solution) -> bool:
        """Whether a service keeps to the policy and the limits. Today's trips may stay though they do not."""
        return solution is not self.today or replace(self.study, recommended=None).keeps_today

    def beats_today(self, design: Solution) -> bool:
        """By the objective, as a study of this period alone would find."""
        return not replace(self.study, recommended=design).keeps_today

    def findings(self, design: Solution | None) -> Findings:
        """The period's study, with this as its recommended design."""
        if design is None:
            return self.study
        notes, strategy = [*self.study.notes, *design.notes], REGISTRY[design.strategy]
        if strategy.notes:
            notes += load(strategy.notes)(self._problem, design)
        return replace(
            self.study,
            solutions={**self.study.solutions, design.strategy: design},
            recommended=design,
            conventional=design if design.strategy == CONVENTIONAL else self.study.conventional,
            notes=tuple(dict.fromkeys(notes)),
        )

    def best_found(self, termini: Termini) -> Solution | None:
        """The best design that has been found within these termini, whether or not it beats today's service."""
        designs = filter(None, (self.study.recommended, *self._best.values()))
        return self._goal.best([design for design in designs if self.termini_of(design) <= termini], self.study.policy)

    def _runs(self, design: Solution | None) -> Solution:
        """Today's trips, then all-stop service, then the design: each takes the place of the last if it is better."""
        best = self.today
        for other in filter(None, (self.study.recommended, design)):
            if not self.fits(best) or self._beats(other, best):
                best = other
        return best

    def _beats(self, design: Solution, simpler: Solution) -> bool:
        """For the least cost, a change must pay by the hours that are worked too, unless it takes a designed bus out.

        A period's buses are rounded up, so that minutes which stand idle today look free to use, and a bus that
        today needs for a few minutes looks like a whole one. The day's bus-hours count neither.
        """
        if simpler is self.today and not self.beats_today(design):
            return False
        if self._goal.objective != "cost" or (simpler is not self.today and design.buses < simpler.buses):
            return True
        return self._cost_worked(design) < self._cost_worked(simpler)

    def _cost_worked(self, solution: Solution) -> float:
        """An hour's cost of run time, layover and riders' time."""
        policy, cost = self.study.policy, 0.0
        for route in solution.routes:
            run = sum(pass_.minutes * pass_.trips_per_hour for pass_ in route.passes)
            round_trips = sum(pass_.trips_per_hour for pass_ in route.passes) / 2
            cost += route.bus_hour_cost * cycle_minutes(policy, run, round_trips) / 60
        return cost + policy.rider_hour_value * self.study.demand.assigned_per_hour * solution.trip_minutes / 60
