"""The few termini that serve the whole day best.

Each period first chooses its own. While there are too many, the one that is missed least is dropped. Then each that is
left is tried at other stops. A period is solved only while the set that is being tried could still win.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model.day import Outlay
from ..model.solution import Solution
from ..progress import Progress
from .choices import Choices, Termini

SOLVES_A_TERMINUS = 12
"""The search for better stops ends after this many solves for each terminus that is allowed."""

Score = tuple[float, ...]


@dataclass(frozen=True)
class Chosen:
    termini: Termini
    proven: bool
    """Whether no other set can be better."""


def choose_termini(periods: Sequence[Choices], most: int, progress: Progress) -> Chosen:
    """At most so many termini, for the objective summed over the periods. Each has already solved for its own."""
    search = _Search(periods)
    wanted = termini = search.used(periods[0].candidates)
    if len(wanted) <= most or not most:
        return Chosen(wanted if most else frozenset(), proven=True)
    while len(termini) > most:
        progress(0.5 * (len(wanted) - len(termini)) / len(wanted), "Choosing the day's termini")
        termini = search.best_of([termini - {place} for place in sorted(termini)])

    tried, first, allowance = {termini}, search.solves, SOLVES_A_TERMINUS * most
    while other := next((other for other in search.moves(termini, wanted) if other not in tried), None):
        if search.score(termini) <= search.least:
            break
        if search.solves - first >= allowance:
            return Chosen(termini, proven=False)
        progress(0.5 + 0.5 * (search.solves - first) / allowance, "Choosing the day's termini")
        tried.add(other)
        termini = search.best_of([termini, other])
    return Chosen(termini, proven=most == 1 or search.score(termini) <= search.least)


class _Search:
    def __init__(self, periods: Sequence[Choices]) -> None:
        self.periods, self.study = periods, periods[0].study
        self.unlimited = {period: period.runs(period.candidates) for period in periods}
        self.least = self._score(self.unlimited)
        self.by_stake = sorted(periods, key=lambda period: self._score(self.unlimited | {period: period.retuned}))[::-1]
        """From the period that gains most by its termini."""

    @property
    def solves(self) -> int:
        return sum(period.solves for period in self.periods)

    def used(self, termini: Termini) -> Termini:
        return frozenset().union(*(period.termini_of(period.runs(termini)) for period in self.periods))

    def score(self, termini: Termini) -> Score:
        return self._score({period: period.runs(termini) for period in self.periods})

    def best_of(self, sets: list[Termini]) -> Termini:
        """The first of the best sets."""
        best = sets[0]
        for termini in sets[1:]:
            if self._beats(termini, self.score(best)):
                best = termini
        return best

    def moves(self, termini: Termini, wanted: Termini) -> Iterator[Termini]:
        """The sets with one terminus moved: first to a stop that some period wants, and then to the nearest."""
        corridor = self.study.corridor

        def links_apart(move: tuple[int, int]) -> int:
            return len(set(corridor.paths[move[0]]) ^ set(corridor.paths[move[1]]))

        moves = [(old, new) for old in sorted(termini) for new in sorted(self.periods[0].candidates - termini)]
        for old, new in sorted(moves, key=lambda move: (move[1] not in wanted, links_apart(move))):
            yield termini - {old} | {new}

    def _beats(self, termini: Termini, score: Score) -> bool:
        """A period that is not yet solved is taken at its best, with termini of its own."""
        hoped = self.unlimited | {period: period.runs(termini) for period in self.periods if period.knows(termini)}
        for period in self.by_stake:
            if self._score(hoped) >= score:
                return False
            hoped[period] = period.runs(termini)
        return self._score(hoped) < score

    def _score(self, running: dict[Choices, Solution]) -> Score:
        """Less is better. The hours in which nothing fits come first, since overloaded trips may look cheap."""
        unfit = sum(period.outlay(runs).riders for period, runs in running.items() if not period.fits(runs))
        day = sum((period.outlay(runs) for period, runs in running.items()), Outlay())
        parts = {
            "buses": (day.buses, day.bus_hours, day.rider_hours),
            "cost": (day.total_cost(self.study.policy), day.bus_hours),
            "time": (day.rider_hours, day.bus_hours),
        }
        return tuple(round(part, 6) for part in (unfit, *parts[self.study.goal.objective]))
