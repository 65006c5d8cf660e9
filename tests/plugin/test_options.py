"""The library's remedies name flags, and QGIS's users see fields."""

import pytest

pytestmark = pytest.mark.qgis


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("For example: --count-hours 2. If not", "For example: [Hours counted: 2]. If not"),
        ("Give --counts FILE, --od FILE or --assume-demand.", "Give [Counts], [Trip table] or [Assume demand]."),
        ("--streets lets them take one.", "[Streets] lets them take one."),
        ("Name it with --downtown.", "Name it with [Downtown]."),
        ("Try a smaller --downtown-radius, or", "Try a smaller [Downtown radius (m)], or"),
        ("Choose routes with --routes instead.", "Choose routes with [Routes] instead."),
        ("--objective time with --fleet N tries", "[Objective: time] with [Most buses] tries"),
        ("at least 21 (--fleet 21)", "at least 21 ([Most buses: 21])"),
        ("at least 3 (--max-routes 3)", "at least 3 ([Most routes: 3])"),
        ("--date 2025-03-17 --period 07:00-09:00", "[Date: 2025-03-17] [Period: 07:00-09:00]"),
        (
            '--where "season=Fall 2019" --where day=weekday\nIf',
            "[Rows of the counts: season=Fall 2019; day=weekday]\nIf",
        ),
        ("my--date.csv has no --dates column", "my--date.csv has no --dates column"),
    ],
)
def test_flags_become_fields(said, shown):
    from qgis_plugin.options import with_fields

    assert with_fields(said) == shown
