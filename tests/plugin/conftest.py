import pytest

from . import desktop


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    return desktop.build(tmp_path_factory.mktemp("dist"))
