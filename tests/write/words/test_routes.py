"""Timed routes, as a scheduler would say them."""

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.write import words

from .studies import FEW_HEADWAYS, TIMED, planned

EVENING = (("A", "F", 100), ("A", "C", 300))


def said(findings):
    return sorted(words.route_words(findings, findings.plan, route) for route in findings.plan.routes)


def fork():
    """Two branches that leave the trunk at J, and end at stops of one name."""
    rows = [("A", "", "Town"), ("T", "A", "Trunk"), ("J", "T", "Junction")]
    rows += [("N1", "J", "North"), ("N2", "N1", "Beach"), ("S1", "J", "South"), ("S2", "S1", "Beach")]
    table = pd.DataFrame(rows, columns=["stop_id", "next_stop_id", "stop_name"])
    return zg.read_corridor(table.assign(minutes_in=[None, *[5] * 6], minutes_out=[None, *[5] * 6]))


@pytest.mark.parametrize(
    ("row", "options", "expected"),
    [
        (
            ("timed", "C", 12, 8, 3),
            {},
            "Every other bus turns at Stop C, and leaves there 4 minutes ahead of the through bus. "
            "Outbound it serves every stop, 9 minutes ahead of the through bus.",
        ),
        (
            ("timed", "C", 12, None, 11),
            {"trips": EVENING},
            "Every other bus turns at Stop C, and leaves Stop A 1 minute ahead of the through bus. "
            "It runs back to Stop A empty, without stopping.",
        ),
        (
            ("timed", "F", 12, 5.5, None),
            {},
            "Every other bus from Stop F is an extra, and leaves there 6.5 minutes ahead of the through bus. "
            "It runs back to Stop F empty, without stopping.",
        ),
    ],
    ids=["short turn", "evening deadhead", "alternating deadhead"],
)
def test_an_extra_route_is_timed_against_the_through_bus(row, options, expected):
    assert said(planned([("timed", "F", 12, 0, 0), row], TIMED, policy=FEW_HEADWAYS, **options)) == [
        "All stops between Stop F and Stop A.",
        expected,
    ]


def test_branches_are_timed_on_their_trunk_and_told_apart():
    rows = [("timed", "N2", 15, 0, 0), ("timed", "S2", 15, 10, 4), ("timed", "T", 15, 7, 12)]
    north, south, short = said(
        planned(rows, TIMED, fork(), (("N2", "A", 90), ("S2", "A", 80), ("T", "A", 200)), policy=FEW_HEADWAYS)
    )
    assert south == "All stops between Beach and Town, by way of South."
    assert north.endswith("it runs 10 minutes ahead of route A inbound, and 4 minutes ahead of route A outbound.")
    assert short.startswith("One bus in three turns at Trunk, and leaves there 3 minutes ahead of route A.")
