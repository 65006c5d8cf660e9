from dataclasses import replace

import pytest

from zonal_gis.model.findings import Headroom
from zonal_gis.write.words import details, warnings
from zonal_gis.write.words.headroom import _slack, _solidity

from .studies import on_feed


@pytest.mark.parametrize(
    ("savings", "words"),
    [
        ((3, 4, 3), "holds with demand up to 10% lower or higher"),
        ((1, 3, 1), "only in part: the same routes save 1 with demand 10% lower, and save 3 with demand 10% higher."),
        ((0, -1, -1), "is not solid: the same routes save none with demand 10% lower or higher."),
        ((3, 3, 0), "is not solid: the same routes save 3 with demand 10% lower or higher; in between they save none."),
        ((3, 3, 2), "in between they save 2 at worst."),
        ((3, None, 3, True), "holds with demand up to 10% lower or higher"),
        (
            (3, None, 3, False),
            "is not solid: the same routes save 3 with demand 10% lower, and cannot carry the riders",
        ),
    ],
)
def test_a_saving_that_rests_on_a_rounding_is_not_called_solid(savings, words):
    assert words in _solidity(Headroom(0.1, 0.1, *savings), saved=3)[0]


@pytest.mark.parametrize(("least", "told"), [(0, warnings), (2, details)])
def test_a_saving_that_is_advised_but_could_vanish_is_a_warning(least, told):
    findings = replace(on_feed(5), headroom=Headroom(0.1, 0.1, least, 5, least))
    said = [text for text in (*warnings(findings), *details(findings)) if text.startswith("The saving of 5 buses")]
    assert len(said) == 1 and said[0] in told(findings)


def test_slack_names_the_first_whole_percent_that_needs_another_bus():
    assert "with 5% more riders, or 1% longer running times" in _slack(Headroom(0.042, 0.003, 0, 0), "It")
    assert "twice the riders, but 8% longer" in _slack(Headroom(1.0, 0.07, 0, 0), "It")
