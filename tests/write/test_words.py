import pytest

from zonal_gis.model.findings import Headroom
from zonal_gis.write.words import _slack, _solidity


@pytest.mark.parametrize(
    ("lower", "higher", "least", "words"),
    [
        (3, 4, 3, "holds with demand up to 10% lower or higher"),
        (1, 3, 1, "holds only in part: on the same zones it is 1 with demand 10% lower, and is 3 with 10% more."),
        (0, -1, -1, "is not solid: on the same zones it disappears with demand 10% lower or higher."),
        (3, 3, 0, "is not solid: on the same zones it is 3 with demand 10% lower or higher; in between it disappears."),
        (3, None, 3, "is not solid: on the same zones it is 3 with demand 10% lower, and cannot be told with 10% more"),
    ],
)
def test_a_saving_that_rests_on_a_rounding_is_not_called_solid(lower, higher, least, words):
    assert words in _solidity(Headroom(0.1, 0.1, lower, higher, least), saved=3)[0]


def test_slack_names_the_first_whole_percent_that_needs_another_bus():
    assert "with 5% more riders, or 1% longer running times" in _slack(Headroom(0.042, 0.003, 0, 0))
    assert "twice the riders, but 8% longer" in _slack(Headroom(1.0, 0.07, 0, 0))
