"""Each period's riders, from counts that are read once."""

from ..errors import InputError
from ..estimate.assumed import assume_demand
from ..estimate.from_counts import read_counts
from ..messages import Message, Remedy
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.policy import Policy
from ..phrases import listing
from ..read.counts import load_counts
from ..request import Request
from .periods import Cut

SURPLUS_TRIPS = 1.25
"""Counts with this many trips for each of the feed's are of more service than the feed has."""


def check_riders(request: Request) -> None:
    """A day needs one source of riders, and one that can tell its periods apart."""
    if request.counts is None and not request.assume_demand:
        raise InputError(
            "No riders were given. Give ons and offs by trip or by period with "
            + Remedy("counts", ...)
            + ", or make riders up with "
            + Remedy("assume_demand", True)
            + ".",
            "counts",
        )
    if request.counts is not None and request.assume_demand:
        both = Message(Remedy("counts"), " and ", Remedy("assume_demand"))
        raise InputError(both + " are each a source of riders. Give one.", "counts")
    for option in ("columns", "where") if request.assume_demand else ():
        if getattr(request, option):
            raise InputError(Remedy(option) + " is for counts of ons and offs. Leave it out.", option)


class Riders:
    """The day's one source of riders."""

    def __init__(self, request: Request, policy: Policy, cuts: list[Cut]) -> None:
        self._policy = policy
        self._counts = None
        if request.counts is not None:
            self._counts = load_counts(request.counts, columns=request.columns, where=request.where)
            if (names := self._counts.period_names) and not any(cut.name for cut in cuts):
                raise InputError(
                    f"The counts are by named period ({listing(names, 12)}), and do not say what hours those are. "
                    "Tie each name to its hours, for example: "
                    + Remedy("periods", tuple(f"{name}=FROM-TO" for name in names[:2])),
                    "periods",
                )

    def during(self, cut: Cut, corridor: Corridor) -> Demand | None:
        """The riders on a period's corridor. None for a period with no name, where the counts go by names.

        Raises
        ------
        NoCounts
            If the counts have no riders of these routes then.
        """
        counts = self._counts
        if counts is None:
            return assume_demand(corridor, policy=self._policy)
        if not cut.name:
            return None if counts.period_names else self._checked(read_counts(counts, corridor))
        # A period's riders all travel in the hours when buses run, unless the feed lacks some of the counted trips.
        demand = self._checked(read_counts(counts.of_period(cut.name, cut.served or cut.period), corridor))
        counted = sum(row.trips_counted or 0 for row in demand.coverage)
        if cut.served != cut.period and counted > SURPLUS_TRIPS * sum(row.trips_scheduled for row in demand.coverage):
            demand = read_counts(counts.of_period(cut.name, cut.period), corridor)
        return demand

    @staticmethod
    def _checked(demand: Demand) -> Demand:
        if demand.from_daily_totals or demand.of_any_period:
            what = "a whole day's totals" if demand.from_daily_totals else "one total for each stop"
            raise InputError(
                f"The counts are {what}, which cannot say how many ride in each period. Shared out by today's trips, "
                "they would only show that today's service fits them, and would understate the peaks. "
                "Give counts by trip, by hour or by period, or design one period at a time.",
                "counts",
            )
        return demand
