"""The released sample with a fault put into its feed gives the clean sample's finding, or names the fault."""

import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import zonal_gis as zg

RELEASED = Path(__file__).parents[2] / "released/255ddd3/files.zip"
ROUTES = ["1", "2"]


class Sample:
    """A copy of the sample's folder, whose files are read and written as ``sample["trips"]``."""

    def __init__(self, folder):
        self.folder = folder

    def __getitem__(self, name):
        return pd.read_csv(self.folder / f"{name}.txt", dtype=str, keep_default_na=False)

    def __setitem__(self, name, table):
        table.to_csv(self.folder / f"{name}.txt", index=False)

    def add(self, name, rows):
        self[name] = pd.concat([self[name], pd.DataFrame(rows)])

    def copy_trips(self, start, trips=(), calls=()):
        """Add a copy of the trips whose ids begin so, with some columns changed."""
        for name, changes in (("trips", trips), ("stop_times", calls)):
            rows = self[name][self[name].trip_id.str.startswith(start)]
            self.add(name, rows.assign(trip_id="copy of " + rows.trip_id, **dict(changes)))

    def study(self, routes=ROUTES, **options):
        corridor = zg.read_gtfs(self.folder, routes)
        demand = zg.read_counts(self.folder / "counts.csv", corridor)
        return zg.design(corridor, demand, zg.Policy(headways=(4, 6, 8, 12)), strategies=["zonal-local"], **options)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with zipfile.ZipFile(RELEASED) as archive:
        archive.extractall(folder, [name for name in archive.namelist() if name.startswith("sample_gtfs/")])
    return folder / "sample_gtfs"


@pytest.fixture
def sample(released, tmp_path):
    return Sample(shutil.copytree(released, tmp_path / "feed"))


@pytest.fixture(scope="module")
def clean(released):
    return figures(Sample(released).study())


def figures(study):
    return study.summary[["buses", "riders_per_hour", "trip_minutes"]].round(2).to_dict()


def two_calendars_overlap(sample):
    sample.add("calendar", sample["calendar"].assign(service_id="next"))
    sample.copy_trips("", {"service_id": "next"})


def one_routes_trips_are_pasted_twice(sample):
    sample.copy_trips("2-")


def rows_are_pasted_twice(sample):
    for name in ("trips", "stop_times"):
        sample.add(name, sample[name])


def empty_returns_are_listed(sample):
    sample.copy_trips("1-out", calls={"pickup_type": 1, "drop_off_type": 1})


def trips_are_split_where_the_branches_meet(sample):
    calls, trips = sample["stop_times"], sample["trips"]
    joint = calls.stop_id.str.endswith("301") & calls.trip_id.str.startswith("1-")
    later = joint.groupby(calls.trip_id).cumsum() > 0
    parts = calls[later].assign(trip_id=calls.trip_id[later] + " on")
    sample["stop_times"] = pd.concat([calls[joint | ~later], parts])
    sample["trips"] = trips = trips.assign(block_id=trips.trip_id)
    sample.add("trips", trips[trips.route_id == "1"].assign(trip_id=lambda rows: rows.trip_id + " on"))


def trips_are_split_and_have_no_direction(sample):
    trips_are_split_where_the_branches_meet(sample)
    sample["trips"] = sample["trips"].drop(columns="direction_id")


def some_trips_have_an_unlisted_route(sample):
    trips = sample["trips"]
    trips.loc[trips.trip_id.str.fullmatch(r"1-\w+-\d*[27]"), "route_id"] = "1B"
    sample["trips"] = trips


def a_route_is_missing_from_routes_txt(sample):
    sample["routes"] = sample["routes"].query("route_id == '1'")


def a_ferry_has_a_headway_of_nothing(sample):
    sample.add("routes", [{"route_id": "F", "route_short_name": "F", "route_type": 4}])
    sample.copy_trips("2-in-9", {"route_id": "F"})
    row = {"trip_id": "copy of 2-in-9", "start_time": "07:00:00", "end_time": "08:00:00", "headway_secs": 0}
    sample["frequencies"] = pd.DataFrame([row])


@pytest.mark.slow
@pytest.mark.parametrize(
    "harm",
    [
        two_calendars_overlap,
        one_routes_trips_are_pasted_twice,
        rows_are_pasted_twice,
        empty_returns_are_listed,
        trips_are_split_where_the_branches_meet,
        trips_are_split_and_have_no_direction,
        some_trips_have_an_unlisted_route,
        a_route_is_missing_from_routes_txt,
        a_ferry_has_a_headway_of_nothing,
    ],
)
def test_the_finding_is_that_of_the_clean_sample(sample, clean, harm):
    harm(sample)
    assert figures(sample.study()) == clean


@pytest.mark.slow
def test_another_agencys_route_of_the_same_name_is_set_apart_by_the_remedy(sample, clean):
    for name in ("routes", "trips"):
        sample[name] = sample[name].assign(route_id=lambda rows: "ours-" + rows.route_id)
    stops = sample["stops"]
    sample.add("stops", stops.assign(stop_id="far" + stops.stop_id, stop_lat=stops.stop_lat.astype(float) + 0.5))
    sample.add("routes", [{"route_id": "theirs", "agency_id": "other", "route_short_name": "1", "route_type": 3}])
    sample.copy_trips("1-in-9", {"route_id": "theirs"}, {"stop_id": lambda rows: "far" + rows.stop_id})
    with pytest.raises(zg.InputError, match="ours-1 and theirs") as error:
        sample.study()
    assert figures(sample.study(error.value.message.remedies[0].value)) == clean


@pytest.mark.slow
def test_a_closed_stop_is_no_terminus_and_stays_closed_in_the_exported_feed(sample, tmp_path):
    calls = sample["stop_times"]
    closed = calls.stop_id.str.fullmatch(r"\d30[1-9]")
    sample["stop_times"] = calls.assign(pickup_type=closed.astype(int), drop_off_type=closed.astype(int))
    study, stop_ids = sample.study(), set(calls.stop_id[closed])
    assert (
        not {route["terminus"] for design in study.to_dict()["designs"].values() for route in design["routes"]}
        & stop_ids
    )
    study.write(tmp_path / "out")
    with zipfile.ZipFile(tmp_path / "out/gtfs.zip") as archive:
        exported = pd.read_csv(archive.open("stop_times.txt"), dtype={"stop_id": str})
    is_open = (exported.pickup_type != 1) | (exported.drop_off_type != 1)
    assert is_open.any() and not set(exported.stop_id[is_open]) & stop_ids
