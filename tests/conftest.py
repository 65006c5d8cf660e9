"""Fixtures that every test shares."""

import os
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
NO_REAL_DATA = "set ZONAL_GIS_REAL_DATA to the folder of real feeds and counts"
STACKS = {"qgis": "qgis", "newest": "gtfs_guru"}
"""Each mark that keeps a test to one stack, and a package that shows that stack."""


@pytest.fixture(scope="session")
def real_data():
    """The folder of agencies' own files, which the project may not carry."""
    folder = os.environ.get("ZONAL_GIS_REAL_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip(NO_REAL_DATA)
    return Path(folder)


@pytest.fixture(scope="session")
def sample():
    return ROOT / "sample_gtfs"


def pytest_collection_modifyitems(items):
    for item in items:
        if "real_data" in item.fixturenames:
            item.add_marker(pytest.mark.real_data)
        for mark, package in STACKS.items():
            if item.get_closest_marker(mark) and not find_spec(package):
                item.add_marker(pytest.mark.skip(f"needs {package}: make test runs it on the stack that has it"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """In CI a skip is a failure, unless it is for want of the real data."""
    report = yield
    if report.skipped and os.environ.get("CI") and NO_REAL_DATA not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"{item.nodeid} may not be skipped in CI: {report.longrepr}"
    return report
