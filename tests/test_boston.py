"""Real corridors, end to end."""

import pytest

import zonal_gis as zg

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("routes", "period", "boardings", "shape", "peak"),
    [
        ("57", "07:00-09:00", 668.2, (1, 0), "in"),
        ("32", "07:00-09:00", 1028.7, (1, 0), "in"),
        ("71,73", "07:00-09:00", 1410.5, (2, 1), "in"),
        ("15,23,28", "07:00-09:00", 2199.0, (3, 2), "in"),
        ("116,117", "07:00-09:00", 891.0, (2, 1), "in"),
        ("111", "16:00-18:00", 1029.6, None, "out"),
    ],
)
def test_a_corridor_keeps_its_riders_and_its_schedule(real_data, routes, period, boardings, shape, peak):
    corridor = zg.read_gtfs(real_data / "boston" / "gtfs.zip", routes.split(","), period=period)
    demand = zg.read_counts(real_data / "boston" / "counts.csv", corridor)
    study = zg.design(corridor, demand, zg.Policy(capacity=200), strategies=["zonal-deadhead"])
    found = study.to_dict()
    assert found["demand"]["counted_per_hour"] == pytest.approx(boardings, abs=0.1)
    assert found["demand"]["assigned_per_hour"] == pytest.approx(boardings, rel=0.1)
    assert found["corridor"]["peak"] == peak
    assert shape in (None, (found["corridor"]["extremes"], found["corridor"]["junctions"]))
    scheduled = sum(len(p.starts) * p.legs[-1].calls[-1].minutes for p in corridor.schedule.patterns)
    passes = [one for route in study._findings.solutions["today"].routes for one in route.passes]
    assert sum(2 * one.trips_per_hour * one.minutes for one in passes) == pytest.approx(scheduled)
