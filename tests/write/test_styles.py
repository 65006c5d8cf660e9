"""The styles inside the GeoPackage load and draw in real QGIS."""

import html
import json
import sys
from pathlib import Path

import pytest

from zonal_gis.write import palette
from zonal_gis.write.geopackage import write_geopackage
from zonal_gis.write.layers import NAMES, layer

from ..plugin import desktop
from . import made

pytestmark = pytest.mark.qgis

GAINS, LEFT_BEHIND = "who gains and who loses", "riders left behind"
VIEWS = (
    ("sample", ""),
    ("sample", "zonal-deadhead"),
    ("sample", GAINS),
    ("awkward", "plan"),
    ("deviation", "plan"),
    ("short_turn", "today"),
    ("timed", "plan"),
    ("timed", LEFT_BEHIND),
)


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    home = tmp_path_factory.mktemp("qgis")
    for study in dict(VIEWS):
        write_geopackage(getattr(made, study)(), home / f"{study}.gpkg")
    views = [f"{study}.gpkg:{style}" for study, style in VIEWS]
    script = Path(__file__).with_name("in_qgis.py")
    process = desktop.finish([sys.executable, script, ",".join(NAMES), *views], home, QT_QPA_PLATFORM="offscreen")
    assert process.returncode == 0, process.stderr
    return dict(zip(VIEWS, json.loads(process.stdout), strict=True))


@pytest.mark.parametrize(("study", "style"), [view for view in VIEWS if view[1] not in (GAINS, LEFT_BEHIND)])
def test_a_style_draws_all_of_one_strategy_and_no_other(seen, study, style):
    findings = getattr(made, study)()
    solution = findings.solutions[style] if style else findings.shown
    for name, found in seen[study, style]["layers"].items():
        assert found["shown"] == {solution.strategy * (name != "tree_nodes"): len(layer(findings, name, [solution]))}
        assert found["unnamed"] == ["fid"]
        assert all(tip.startswith("<b>") and "<br>" in tip for tip in found["tips"])


def test_every_layer_leaves_its_mark(seen):
    alone = seen["sample", ""]["colours alone"]
    assert all(len(alone[name]) > 1 for name in NAMES)
    for colour in palette.route_colours(made.sample().shown, made.sample().corridor).values():
        assert alone["segments"][colour] > 1000


def test_no_order_of_the_layers_hides_the_routes(seen):
    view = seen["sample", ""]
    for colour in palette.route_colours(made.sample().shown, made.sample().corridor).values():
        for order in ("colours", "colours reversed"):
            like = [n for other, n in view[order].items() if distance(other, colour) < 60]
            assert sum(like) > 0.8 * view["colours alone"]["segments"][colour]


def test_a_line_that_retraces_or_crosses_itself_is_drawn_whole(seen):
    assert seen["deviation", "plan"]["farthest from ink"] < 2


def distance(one, other):
    return max(abs(a - b) for a, b in zip(palette.channels(one), palette.channels(other), strict=True))


def test_termini_and_downtown_are_labelled(seen):
    findings = made.sample()
    places = findings.corridor.places
    expected = {places[0].name, *(f"{route.key} {places[route.terminus].name}" for route in findings.shown.routes)}
    assert {label for label in labels(seen["sample", ""]) if "together" not in label} == expected


def labels(view):
    return [" ".join(label.split()) for label in view["labels"]]


def test_a_shared_stretch_is_labelled_once_with_its_joint_headway(seen):
    assert [label for label in labels(seen["timed", "plan"]) if "together" in label] == ["A, B together: every 4 min"]


def test_riders_left_behind_are_drawn_at_each_stop_where_riders_board(seen):
    stops = seen["timed", LEFT_BEHIND]["layers"]["stops"]
    assert stops["shown"] == {"plan": 3} and all("% left behind" in tip for tip in stops["tips"])


def test_the_ticked_gains_and_losses_are_in_no_group_that_would_start_folded(seen):
    stops = seen["sample", GAINS]["layers"]["stops"]
    assert stops["legend"][0].startswith("Inbound trips against all-stop service")
    assert stops["legend"][1:] == [*stops["grouped"], "The same outbound", *stops["grouped"]]


def test_the_legend_names_the_kinds_of_operation_in_use(seen):
    legend = seen["sample", "zonal-deadhead"]["layers"]["segments"]["legend"]
    assert [entry.split(":")[0] for entry in legend] == ["Local", "Restricted", "Deadhead"]
    assert seen["short_turn", "today"]["layers"]["routes"]["legend"][0] == "Assumed riders"


def test_who_gains_and_who_loses_shows_each_stop_with_peak_riders(seen):
    findings = made.sample()
    stops = layer(findings, "stops", [findings.shown]).dropna(subset="trip_change_minutes")
    view = seen["sample", GAINS]
    assert view["layers"]["stops"]["shown"] == {findings.shown.strategy: (stops.direction == findings.peak.key).sum()}
    assert palette.LOSS in view["colours reversed"] and palette.LOSS not in seen["sample", ""]["colours reversed"]


def test_names_stay_text_in_map_tips(seen):
    tips = "".join(seen["awkward", "plan"]["layers"]["stops"]["tips"])
    for place in made.awkward().corridor.places:
        assert f"<b>{html.escape(place.name, quote=False)}, inbound</b>" in tips
