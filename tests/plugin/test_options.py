"""A remedy reaches QGIS's users as a field of the dock, or a parameter of Processing."""

import pytest

from zonal_gis.messages import Remedy

pytestmark = pytest.mark.qgis


@pytest.mark.parametrize(
    ("remedy", "in_dock", "in_processing"),
    [
        (Remedy("fleet", 14), "“Most buses” set to 14", "“Most buses” (FLEET) set to 14"),
        (Remedy("streets", ...), "“Streets”", "“Streets” (STREETS)"),
        (Remedy("objective", "time"), "“Objective” set to least rider time", "“Objective” (OBJECTIVE) set to time"),
        (
            Remedy("strategies", ("zonal-local",)),
            "“Strategies” set to Local zones",
            "“Strategies” (STRATEGIES) set to zonal-local",
        ),
    ],
)
def test_each_face_words_a_remedy(remedy, in_dock, in_processing):
    from qgis_plugin.options import as_field, as_parameter

    assert (as_field(remedy), as_parameter(remedy)) == (in_dock, in_processing)


def test_every_choice_has_its_words():
    from qgis_plugin.options import CHOICE_WORDS
    from zonal_gis.request import OPTIONS

    choices = {name: set(item.metadata["choices"]) for name, item in OPTIONS.items() if item.metadata["choices"]}
    assert {name: set(words) - {None} for name, words in CHOICE_WORDS.items()} == choices
