"""Each folder here is named for a release's commit, and holds what that release offered and stored."""

import zipfile
from pathlib import Path

import pytest

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/files.zip"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def files(release, tmp_path_factory):
    """The release's sample, and the results and QGIS project that were saved from it."""
    folder = tmp_path_factory.mktemp("released")
    with zipfile.ZipFile(release / "files.zip") as archive:
        archive.extractall(folder)
    return folder
