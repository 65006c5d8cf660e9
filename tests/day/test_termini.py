"""The day's termini, against trying each stop in turn."""

from dataclasses import replace

import pytest

from zonal_gis.day import run_day
from zonal_gis.write.day import summary, words

from .days import STOPS, line

pytestmark = pytest.mark.slow

BANDS = [(7, 9, 3, 5, (4, 4, 150, 150, 100, 30, 30)), (9, 14, 3, 5, (4, 4, 4, 4, 4, 250, 250))]
"""The riders begin at C in the morning, and at F later."""


@pytest.fixture(scope="module")
def request_(tmp_path_factory):
    return replace(line(tmp_path_factory.mktemp("termini"), BANDS), strategies=("zonal-local",))


def score(day):
    outlay = day.design.modelled
    return outlay.total_cost(day.policy) if day.goal.objective == "cost" else (outlay.buses, outlay.bus_hours)


@pytest.mark.parametrize("objective", ["cost", "buses"])
def test_the_one_terminus_is_the_best_for_the_whole_day(request_, objective):
    request_ = replace(request_, objective=objective)
    day = run_day(request_)
    assert len(day.termini) == 1 < len(day.unlimited_termini)
    assert score(day) == pytest.approx(min(score(run_day(replace(request_, termini=(stop,)))) for stop in STOPS[1:-1]))


def test_the_limits_cost_is_what_lifting_it_gains(request_):
    day = run_day(request_)
    free = run_day(replace(request_, max_termini=len(day.unlimited_termini)))
    assert free.termini == day.unlimited_termini
    assert f"costs {words.rounded(250 * (score(day) - score(free)))} a year" in " ".join(words.details(day))
    assert "costs nothing" in " ".join(words.details(free))


def test_with_no_new_terminus_the_day_is_only_retuned(request_):
    day = run_day(replace(request_, max_termini=0))
    assert day.termini == []
    assert day.design is day.retuned
    assert "The limit of 0 new termini costs" in " ".join(words.details(day))


def test_named_termini_are_kept_to_and_need_no_warning(request_):
    day = run_day(replace(request_, termini=("E",)))
    assert summary.terminus_ids(day) == ["E"]
    assert not any("Nobody has checked" in warning for warning in words.warnings(day))
    assert any("Nobody has checked" in warning for warning in words.warnings(run_day(request_)))
