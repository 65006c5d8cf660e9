import pytest

from zonal_gis import read_gtfs
from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.read.counts import load_counts

from .exports import warnings


@pytest.fixture(scope="module")
def boston_counts(real_data):
    return load_counts(real_data / "boston/counts.csv")


@pytest.mark.parametrize(
    ("routes", "period", "boardings"),
    [
        ("57", "07:00-09:00", 668.2),
        ("32", "07:00-09:00", 1028.7),
        ("71,73", "07:00-09:00", 1410.5),
        ("15,23,28", "07:00-09:00", 2199.0),
        ("116,117", "07:00-09:00", 891.0),
        ("111", "16:00-18:00", 1029.6),
    ],
)
def test_boston(real_data, boston_counts, routes, period, boardings):
    demand = read_counts(boston_counts, read_gtfs(real_data / "boston/gtfs.zip", routes.split(","), period=period))
    assert demand.counted_per_hour == pytest.approx(boardings, abs=0.06)
    assert demand.assigned_per_hour == pytest.approx(boardings, rel=0.1)


def test_open_data_by_season_day_and_period(real_data):
    path, corridor = real_data / "boston/route_28_by_period.csv", read_gtfs(real_data / "boston/gtfs.zip", ["28"])
    with pytest.raises(
        InputError, match='"season": "Fall 2019", "day_type_name": "weekday", "time_period_name": "AM_P'
    ):
        read_counts(path, corridor)
    where = {"season": "Fall 2019", "day_type_name": "weekday", "time_period_name": "AM_PEAK"}
    assert read_counts(path, corridor, where=where, hours=2).counted_per_hour == pytest.approx(730, abs=0.06)


def test_seattle(real_data):
    path, feed = real_data / "seattle/counts_2021.csv", real_data / "seattle/gtfs.zip"
    e_line = read_counts(path, read_gtfs(feed, ["102615"]), where={"DAY_PART_CD": "AM"}, hours=4)
    assert any('"675" was taken' in note for note in e_line.notes)
    assert e_line.counted_per_hour == pytest.approx(382.3, abs=0.06)
    through = read_counts(path, read_gtfs(feed, ["5"]), where={"DAY_PART_CD": "AM"}, hours=4)
    assert any("run through downtown as another route" in note for note in through.notes)


def test_clean_counts_reconcile_without_a_warning(real_data, boston_counts):
    demand = read_counts(boston_counts, read_gtfs(real_data / "boston/gtfs.zip", ["32"]))
    assert all(row.trips_counted == row.trips_scheduled for row in demand.coverage)
    assert not warnings(demand)


def test_sacramentos_daily_totals_need_no_options(real_data):
    corridor = read_gtfs(real_data / "sacramento/gtfs.zip", ["51"], date="2024-06-18")
    demand = read_counts(real_data / "sacramento/ridership.txt", corridor)
    assert demand.from_daily_totals and "an estimate" in warnings(demand)
    assert demand.counted_per_hour == pytest.approx((1128 + 1155) * 8 / 62 / 2, rel=0.01)


def test_samtrans_door_events(real_data):
    corridor = read_gtfs(real_data / "feeds/samtrans.zip", ["ECR"])
    demand = read_counts(real_data / "feeds/samtrans_door_events.csv.gz", corridor)
    assert demand.counted_per_hour == pytest.approx(688.5)
    assert "another schedule" in warnings(demand)
