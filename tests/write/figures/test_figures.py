import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from zonal_gis import InputError, Policy
from zonal_gis.model.places import Direction
from zonal_gis.write import figures, palette
from zonal_gis.write.figures.files import pictures
from zonal_gis.write.figures.load import Profile
from zonal_gis.write.figures.map import scale_bar
from zonal_gis.write.words import pick_label

from .. import made
from . import crowded

DRAWERS = (figures.map_figure, figures.strip_figure, figures.load_figure, figures.timetable_figure)


def words(ax):
    return [text.get_text() for text in ax.texts]


def faults(ax):
    """Texts that overlap or leave the Axes, by the renderer's own measure."""
    renderer = FigureCanvasAgg(ax.figure).get_renderer()
    ax.apply_aspect()
    outlines = []
    for text in ax.texts:
        degrees = text.get_rotation()
        text.set_rotation(0)
        upright = text.get_window_extent(renderer)
        text.set_rotation(degrees)
        left, bottom, right, top = upright.padded(-0.12 * upright.height).extents
        turn = Affine2D().rotate_deg_around(*text.get_transform().transform(text.get_position()), degrees)
        corners = turn.transform([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
        outlines.append((text.get_text(), Path(corners)))
    outside = [said for said, path in outlines if ax.bbox.padded(1).count_contains(path.vertices) < 5]
    return outside + [(a, b) for (a, one), (b, other) in combinations(outlines, 2) if one.intersects_path(other)]


def axes(inches=(7, 5.5)):
    return Figure(inches, dpi=200).add_subplot()


def test_overlaps_and_texts_off_the_page_are_seen():
    ax = axes()
    for x, said in (0.5, "one"), (0.51, "other"), (0.99, "too far right"):
        ax.text(x, 0.5, said)
    assert faults(ax) == ["too far right", ("one", "other")]


@pytest.mark.slow
@pytest.mark.parametrize("study", [made.sample, made.awkward, made.unmapped, crowded.long_line, crowded.two_arcs])
def test_no_text_overlaps_or_is_cut_off(study):
    for name, picture in pictures(study()).items():
        picture.figure.set_dpi(200)
        assert faults(picture.figure.axes[0]) == [], name


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["today", "conventional", "zonal-express", "express-local"])
def test_each_strategy_fits_the_axes_that_it_is_given(strategy):
    findings = made.sample()
    for draw, inches in zip(DRAWERS, [(4, 4), (12, 4), (7, 9), (8, 6)], strict=True):
        ax = axes(inches)
        assert draw(findings, findings.solutions[strategy], ax) is ax
        assert faults(ax) == []
        assert ("downtown riders only" in " ".join(words(ax))) == (strategy == "zonal-express")


def test_the_map_names_each_terminus_and_has_its_furniture():
    findings = made.two_zones(names=("Centre", "One", "Two", "Three"))
    credited = replace(findings, corridor=replace(findings.corridor, credits=("© Somebody",)))
    said = words(figures.map_figure(credited, findings.shown, axes()))
    assert {"Centre", "Two", "Three", "A", "B", "N"} <= set(said)
    assert said[-1] == "Coordinates: WGS 84 longitude and latitude (EPSG:4326). Data: © Somebody"
    assert {palette.LINE_STYLES[kind].legend for kind in ("local", "restricted", "deadhead")} <= set(said)
    assert palette.LINE_STYLES["express"].legend not in said


def test_the_streets_show_through_the_frame_in_the_svg():
    root = ElementTree.fromstring(pictures(made.sample())["map"].svg)
    (frame,) = root.findall(".//{*}clipPath/{*}rect")
    assert max(path.get("d", "").count("M") for path in root.iter() if "clip-path" in path.attrib) > 20
    assert 400 < float(frame.get("width")) < 500 and float(frame.get("height")) > 200 and float(frame.get("y")) > 20


@pytest.mark.slow
def test_a_crowded_map_still_shows_every_route():
    findings = crowded.long_line()
    assert {route.key for route in findings.shown.routes} <= set(words(pictures(findings)["map"].figure.axes[0]))


@pytest.mark.parametrize(("unit", "expected"), [("km", (50.0, "1 km")), ("mi", (80.4672, "1 mi"))])
def test_the_scale_bar_is_true(unit, expected):
    assert scale_bar(Policy(distance_unit=unit), 0.05) == pytest.approx(expected)


def test_with_no_coordinates_there_is_a_strip_and_no_map():
    findings = made.unmapped()
    assert list(pictures(findings)) == ["strip", "load", "timetable", "frontier"]
    said = words(pictures(findings)["strip"].figure.axes[0])
    assert {f"every {route.headway_minutes:g} min" for route in findings.shown.routes} <= set(said)
    with pytest.raises(InputError, match="no coordinates"):
        figures.map_figure(findings, findings.shown, axes())


@pytest.mark.parametrize("strategy", ["conventional", "zonal-local", "zonal-deadhead"])
def test_the_stacked_loads_are_the_demand(strategy):
    findings = made.sample()
    profile = Profile.of(findings.corridor, findings.solutions[strategy])
    assert profile.riders.sum(axis=0)[:, 1:] == pytest.approx(findings.demand.loads(findings.corridor)[:, 1:])


def test_a_deadhead_offers_no_capacity():
    findings = made.two_zones()
    profile = Profile.of(findings.corridor, findings.shown)
    assert profile.offered[Direction.IN].tolist() == [0, 450, 450, 150]
    assert profile.offered[Direction.OUT].tolist() == [0, 150, 150, 150]
    assert profile.empty_share(np.array([0, 1, 1, 1])) == pytest.approx(1 - (120 + 240 + 360) / 1500)


def test_the_frontier_marks_the_picks_today_and_all_stop_service():
    findings = made.sample()
    said = words(pictures(findings)["frontier"].figure.axes[0])
    marked = {"Today's service": findings.today} | {pick_label(pick): pick.solution for pick in findings.picks}
    assert len(marked) == 4
    for name, solution in marked.items():
        figures_ = next(line for line in said[said.index(name) :] if line.endswith(" min"))
        assert figures_ == f"{solution.buses} buses, {solution.trip_minutes:.1f} min"
    all_stop = findings.conventional
    assert ("All-stop service", f"{all_stop.buses} buses, {all_stop.trip_minutes:.1f} min") in pairwise(said)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "word"), [("assumed", "Assumed riders"), ("from_daily_totals", "totals")])
def test_riders_that_are_an_estimate_are_said_first(kind, word):
    findings = made.two_zones()
    for picture in pictures(replace(findings, demand=replace(findings.demand, **{kind: True}))).values():
        assert word in picture.figure.axes[0].texts[0].get_text()


@pytest.mark.slow
def test_files_are_written_from_a_thread_whatever_the_names_and_settings(tmp_path):
    findings = made.two_zones(names=(r"$\frac{$ & $", "a\x00b\x1b", "--><script>", "東町 \U000e0101\U00010ffd"))
    settings = {"text.usetex": True, "savefig.bbox": "tight", "figure.constrained_layout.use": True}
    with matplotlib.rc_context(settings), warnings.catch_warnings(), ThreadPoolExecutor(1) as pool:
        warnings.simplefilter("error", UserWarning)
        pool.submit(figures.write_figures, findings, tmp_path).result()
        assert {key: matplotlib.rcParams[key] for key in settings} == settings
    for name in ("map", "strip", "load", "timetable", "frontier"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert (tmp_path / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert not [one for one in ElementTree.parse(tmp_path / f"{name}.svg").iter() if "script" in one.tag]
    assert r"$\frac{$ & $" in words(pictures(findings)["strip"].figure.axes[0])


def test_with_no_axes_the_figure_is_pyplots_so_that_a_notebook_shows_it():
    from matplotlib import pyplot

    figure = figures.frontier_figure(made.two_zones()).figure
    assert pyplot.gcf() is figure
    pyplot.close(figure)
