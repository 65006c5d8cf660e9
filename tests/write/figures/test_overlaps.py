"""The map's coordinates, routes that overlap, and the string line."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text

from zonal_gis.model.places import Direction
from zonal_gis.write import figures, palette
from zonal_gis.write.figures import lettering
from zonal_gis.write.figures.text import Words
from zonal_gis.write.figures.timetable import LEFT_BEHIND
from zonal_gis.write.layers import layer

from .. import made
from . import crowded
from .test_figures import axes, faults, words


def terminus_marks(ax):
    """The centre of each route's terminus mark, in the Axes' data coordinates."""
    ax.apply_aspect()
    marks = [line for line in ax.lines if line.get_marker() == "o" and line.get_markeredgecolor() != palette.INK]
    return [(line.get_transform() - ax.transData).transform(line.get_xydata())[0] for line in marks]


@pytest.mark.slow
@pytest.mark.parametrize("study", [made.sample, crowded.two_arcs])
def test_a_terminus_is_marked_at_its_longitude_and_latitude(study):
    findings = study()
    stops = [findings.corridor.places[route.terminus].stop(Direction.IN) for route in findings.shown.routes]
    marks = terminus_marks(figures.map_figure(findings, findings.shown, axes()))
    np.testing.assert_allclose(marks, [(stop.lon, stop.lat) for stop in stops], atol=1e-6)


def test_a_layer_drawn_on_the_map_lands_on_it_and_stays_in_its_frame():
    findings = made.two_zones()
    ax = figures.map_figure(findings, findings.shown, axes())
    limits, stops = ax.axis(), layer(findings, "stops", [findings.shown])
    stops.plot(ax=ax)
    FigureCanvasAgg(ax.figure).draw()
    (mine,) = ax.collections
    assert ax.axis() == pytest.approx(limits, abs=1e-4) and faults(ax) == []
    assert mine.get_clip_box().count_contains(ax.transData.transform(mine.get_offsets())) == len(stops)
    assert not mine.get_clip_box().overlaps(ax.texts[0].get_window_extent())


@pytest.mark.slow
def test_the_figures_give_each_stretch_its_joint_frequency():
    findings = made.timed()
    for draw in (figures.strip_figure, figures.load_figure):
        ax = draw(findings, findings.plan, axes())
        assert "every 4 min on average: gaps of 2 and 6 min" in words(ax) and faults(ax) == []
    said = words(figures.map_figure(findings, findings.plan, axes()))
    assert {"A and B together", "inbound gaps of 2 and 6 min", "outbound every 8 min"} <= set(said)
    assert not any(line.startswith("Zone") for line in said)


@pytest.mark.slow
def test_zones_have_no_joint_frequency():
    findings = made.two_zones()
    for draw in (figures.map_figure, figures.strip_figure, figures.load_figure):
        assert "together" not in " ".join(words(draw(findings, findings.plan, axes()))).lower()


def inbound_arrivals(ax, colour):
    """The minutes of the day at which a colour's lines end, read off the figure's own scale."""
    x = {text.get_text(): text.get_position()[0] for text in ax.texts}
    (path,) = (patch.get_path() for patch in ax.patches if to_hex(patch.get_edgecolor()) == colour)
    ends = path.vertices[np.roll(path.codes == Path.MOVETO, -1), 0]
    return 420 + 60 * (ends - x["07:00"]) / (x["08:00"] - x["07:00"])


def test_the_string_line_keeps_the_offsets():
    findings = made.timed()
    ax = figures.timetable_figure(findings, findings.plan, axes())
    through, short = (inbound_arrivals(ax, c) for c in palette.route_colours(findings.plan, findings.corridor).values())
    assert len(through) == len(short) == 15
    assert np.diff(through) == pytest.approx(8) and (through - short) % 8 == pytest.approx(2)


def test_a_simulated_day_shows_uneven_gaps_and_full_buses():
    findings = made.timed()
    ax = figures.timetable_figure(findings, findings.plan, axes(), simulated=True)
    assert np.diff(inbound_arrivals(ax, palette.ROUTE_COLOURS[0])).std() > 1
    assert any(line.get_markerfacecolor() == LEFT_BEHIND and len(line.get_xdata()) > 1 for line in ax.lines)
    assert faults(ax) == []


def test_of_a_long_period_the_middle_is_drawn():
    findings = made.timed()
    said = words(figures.timetable_figure(replace(findings, inputs={"period": "06:00-12:00"}), findings.plan, axes()))
    assert {"08:00", "10:00"} <= set(said) and "07:45" not in said and "middle two hours" in " ".join(said)


@pytest.mark.parametrize(("align", "degrees"), [("left", 0), ("center", 90), ("right", 0), ("left", 55)])
def test_quick_lettering_lies_where_matplotlibs_own_does(align, degrees):
    def inked(kind):
        figure, said = Figure((4, 4), dpi=250), "Today's Watertown Sq, 19"
        style = {"ha": align, "va": "baseline", "rotation": degrees, "rotation_mode": "anchor"}
        figure.add_artist(kind(0.5, 0.5, said, fontproperties=lettering.font(said, 8), **style))
        (canvas := FigureCanvasAgg(figure)).draw()
        points = np.argwhere(np.asarray(canvas.buffer_rgba())[..., 0] < 128)
        return [*points.min(axis=0), *points.max(axis=0)]

    assert inked(Words) == pytest.approx(inked(Text), abs=12)
