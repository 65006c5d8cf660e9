import pytest

from tests.feeds import MadeFeed
from zonal_gis.read.gtfs import read_schedule


@pytest.fixture
def feed():
    return MadeFeed()


@pytest.fixture
def read(feed, tmp_path):
    """Write the feed as it now stands, and read its schedule."""
    return lambda **options: read_schedule(feed.write(tmp_path / "feed.zip"), **options)
