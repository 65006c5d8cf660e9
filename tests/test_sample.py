"""The sample is what its script writes, and shows what it is there to show."""

import subprocess
import sys

import pytest

from zonal_gis import Study
from zonal_gis.run import run, sample_request


@pytest.mark.slow
def test_the_committed_files_are_what_the_script_writes(sample, tmp_path):
    subprocess.run([sys.executable, sample.parent / "scripts" / "make_sample.py", tmp_path], check=True)
    assert {file.name for file in tmp_path.iterdir()} == {file.name for file in sample.iterdir()}
    for file in tmp_path.iterdir():
        assert file.read_text() == (sample / file.name).read_text(), file.name


@pytest.mark.newest
def test_the_feed_is_valid(sample):
    import gtfs_guru

    assert gtfs_guru.validate(str(sample)).is_valid


@pytest.mark.slow
def test_the_demo_shows_a_junction_several_zones_and_a_deadhead():
    found = Study(run(sample_request())).to_dict()
    routes = found["designs"]["zonal-deadhead"]["routes"]
    assert (found["corridor"]["extremes"], found["corridor"]["junctions"]) == (2, 1)
    assert 3 <= len(routes) <= 5
    assert any(route["deadheads"] for route in routes)
    assert not any("overloaded" in note for note in found["notes"])
