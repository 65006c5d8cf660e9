"""Sharing a whole day's totals out to a period, by today's trips in each direction."""

from collections.abc import Sequence

import numpy as np

from ...messages import Caution
from ...model.period import Period
from ...model.places import Floats
from ...phrases import count, listing
from ...read.counts import Counts
from ..stops.matching import CountedStop
from .headings import Heading
from .routes import Routes
from .trips import heading_scores

_TIED = 0.02
_LEAST_FIT = 0.3


def period_shares(
    counts: Counts,
    headings: Sequence[Heading],
    stops: Sequence[CountedStop],
    routes: Routes,
    period: Period,
    hours: float,
) -> tuple[Floats, Caution]:
    """Each row's share of its day's riders that falls in the period, and the warning that this is an estimate.

    A row that several routes or directions may share goes by all their trips. With no feed, hours stand in for trips.
    """
    advice = " A peak usually has more riders than that gives it, so get counts by trip or by period before acting."
    if hours != 24:
        advice = f" The {hours:g} hours that they cover were taken as {count(max(hours // 24, 1), 'day')}." + advice
    if not headings:
        warning = f"The riders are an estimate: a whole day's totals were spread evenly over {min(hours, 24):g} hours."
        return np.full(len(counts), period.hours / min(hours, 24)), Caution(warning + advice)
    now = np.array([len(heading.starts) for heading in headings])
    all_day = now + [len(heading.other_starts) for heading in headings]
    units, lines = counts.groups("route", "direction", "stop_number"), counts.groups("route", "direction")
    scores = heading_scores(counts, headings, stops, routes, units)[0]
    likely = scores >= scores.max(axis=0) - _TIED
    shares = (now @ likely / (all_day @ likely))[units]
    # A direction that has no trips in the period has no riders in it.
    runs = heading_scores(counts, headings, stops, routes, lines)[1].max(axis=0) >= _LEAST_FIT
    shares *= runs[lines] | ~runs.any()
    parts = (f"{here} of {day} for {heading.name}" for heading, here, day in zip(headings, now, all_day, strict=True))
    return shares, Caution(
        f"The riders are an estimate: a whole day's totals were shared out to {period} by today's trips "
        f"({listing(parts, 3)}).{advice}"
    )
