import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.screening import job, work
from zonal_gis.screening.groups import MOST_BRANCHES, MOST_ROUTES, Approach, find_groups
from zonal_gis.study import study

from .conftest import QUICK


@pytest.mark.slow
def test_each_row_is_what_design_gives(network, counts, screening):
    rows = [*screening.routes[:3].itertuples(), *screening.groups.itertuples()]
    assert len(rows) == 4
    for row in rows:
        corridor = zg.read_gtfs(network, row[1])
        study = zg.design(corridor, zg.read_counts(counts, corridor, hours=2), **QUICK)
        best, base, today = study.recommended, study.designs["conventional"], study.designs["today"]
        assert (row.today_buses, row.conventional_buses, row.recommended_buses) == (today.buses, base.buses, best.buses)
        assert (row.buses_saved, row.strategy) == (base.buses - best.buses, best.strategy)
        change = best.wait_minutes + best.ride_minutes - base.wait_minutes - base.ride_minutes
        assert row.trip_change_minutes == pytest.approx(change)
        assert row.peak_volume_ratio == study.to_dict()["corridor"]["peak_volume_ratio"]


def test_savings_come_first_and_groups_are_not_added_to_them(screening):
    routes = screening.routes
    assert routes.route_id[0] == "north"
    assert routes.buses_saved[0] > 0 == routes.buses_saved[1] == routes.buses_saved[2]
    assert f"spares {routes.buses_saved[0]} buses" in screening.headline
    assert list(screening.groups.route_ids) == ["north,south"]
    assert list(screening.groups.buses_saved_apart) == [routes.buses_saved[0]]
    assert set(routes.route_id[routes.group == "north,south"]) == {"north", "south"}


def test_a_route_that_cannot_be_designed_has_its_reason(screening):
    reasons = screening.routes.set_index("route_id").reason.dropna()
    assert list(reasons.index) == ["ring", "broken", "evening"]
    assert "circle" in reasons["ring"]
    assert 'departure_time is "soon"' in reasons["broken"]
    assert 'Try period="20:00-22:00"' in reasons["evening"]
    assert any("leaves out 1 route of other modes" in note for note in screening.notes)


def test_a_fault_of_ours_on_one_route_does_not_stop_the_rest(network, monkeypatch, caplog):
    def failing(corridor, *more):
        return 1 / 0 if "west" in corridor.name else study(corridor, *more)

    monkeypatch.setattr(job, "study", failing)
    routes = zg.screen(network, assume_demand=True, routes=["south", "west"], **QUICK).routes
    assert list(routes.buses_saved.isna()) == [False, True]
    assert "ZeroDivisionError" in routes.reason[1]
    assert "Traceback" in caplog.text


@pytest.mark.slow
@pytest.mark.parametrize(
    "executor",
    [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))],
    ids=["threads", "process"],
)
def test_an_executor_gives_the_same(network, counts, screening, executor, monkeypatch):
    monkeypatch.setattr(work, "MOST_BATCHES", 3)
    with executor() as pool:
        assert zg.screen(network, counts=counts, count_hours=2, executor=pool, **QUICK).to_dict() == screening.to_dict()


def test_progress_rises_to_the_end(network):
    shares = []
    zg.screen(network, assume_demand=True, progress=lambda share, doing: shares.append(share), **QUICK)
    assert shares == sorted(shares)
    assert shares[-1] == 1


@pytest.mark.parametrize("threads", [0, 1])
def test_cancelling_leaves_the_rest_undone(network, monkeypatch, threads):
    def cancel(share, doing):
        if doing.startswith("Designing"):
            raise zg.Cancelled

    begun = []
    monkeypatch.setattr(work, "design_routes", lambda *task: begun.append(task) or job.design_routes(*task))
    with ThreadPoolExecutor(1) as pool, pytest.raises(zg.Cancelled):
        zg.screen(network, assume_demand=True, executor=pool if threads else None, progress=cancel)
    assert len(begun) < 4


@pytest.mark.parametrize(
    ("options", "message", "blamed"),
    [
        ({"counts": None}, "assume_demand=True", "counts"),
        ({"assume_demand": True}, "Give one", "counts"),
        ({"count_hours": None}, "count_hours=", "count_hours"),
        ({"where": {"route": "north"}}, "every route the same counts", "where"),
        ({"objective": "time"}, "needs one corridor's fleet", "objective"),
        ({"strategies": "best"}, "no choice", "strategies"),
        ({"date": "2031-01-01"}, "No trip of any bus route", "date"),
        ({"downtown_radius": -1}, "0 or more metres", "downtown_radius"),
    ],
)
def test_a_fault_that_is_no_routes_own_is_an_error(network, counts, options, message, blamed):
    with pytest.raises(zg.InputError, match=message) as error:
        zg.screen(network, **{"counts": counts, "count_hours": 2} | options)
    assert error.value.option == blamed


def test_counts_with_no_route_column_get_a_warning(network, counts):
    totals = counts.groupby("stop_id", as_index=False)[["ons", "offs"]].sum()
    found = zg.screen(network, counts=totals, count_hours=2, routes="north,south", **QUICK)
    notes = found.notes
    assert found.warnings and set(found.warnings) <= set(notes)
    assert any("each route is given all of them" in note for note in notes)


@pytest.mark.slow
def test_streets_are_used_as_design_uses_them(sample):
    files = {"streets": sample / "streets.osm", "strategies": ["zonal-deadhead"]}
    (row,) = zg.screen(sample, counts=sample / "counts.csv", routes="1", **files).routes.itertuples()
    corridor = zg.read_gtfs(sample, "1")
    best = zg.design(corridor, zg.read_counts(pd.read_csv(sample / "counts.csv"), corridor), **files).recommended
    assert (row.recommended_buses, row.trip_minutes) == (
        best.buses,
        pytest.approx(best.wait_minutes + best.ride_minutes),
    )


def approach(stops, east=0.0):
    """Stops from downtown outward."""
    return Approach((east, 0.0), (tuple(frozenset([stop]) for stop in stops),))


@pytest.mark.parametrize(
    ("other", "grouped"),
    [
        (approach("abcxyz"), True),
        (approach("abxyz"), False),
        (approach("uvwxyzghi"), False),
        (approach("abcxyz", east=0.05), False),
    ],
    ids=["a trunk", "too short", "only far out", "another downtown"],
)
def test_what_makes_a_group(other, grouped):
    assert find_groups({"1": approach("abcdefghi"), "2": other}) == [("1", "2")] * grouped


def test_a_crowded_trunk_is_split_where_it_branches():
    branches = {f"{branch}{n}": approach(["a", "b", "c", branch]) for n in range(MOST_ROUTES - 1) for branch in "xy"}
    assert sorted("".join({key[0] for key in group}) for group in find_groups(branches)) == ["x", "y"]


def test_short_turns_are_not_counted_as_branches():
    routes = {end: approach(["a", "b", "c", end]) for end in "uvwxyz"[: MOST_BRANCHES + 1]} | {"short": approach("abc")}
    (group,) = find_groups(routes)
    assert len(group) == MOST_BRANCHES + 1
    assert "short" in group
