from dataclasses import replace

import pytest

from zonal_gis.messages import Caution
from zonal_gis.write.report import write_report

from .. import made
from .browser import chromium

pytestmark = [pytest.mark.newest, pytest.mark.slow]


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as opened:
        yield opened


def test_the_check_sees_errors_and_requests(tab, tmp_path):
    (tmp_path / "beside.css").write_text("p { color: red }")
    page = tmp_path / "faulty.html"
    page.write_text(
        '<link rel="stylesheet" href="beside.css"><img src="lost.png"><script>console.error("no"); x</script>'
    )
    said, requests = tab.open(page)
    assert sorted(requests) == [(tmp_path / name).as_uri() for name in ("beside.css", "lost.png")]
    assert len(said) == 3


@pytest.mark.parametrize("study", [made.sample, made.awkward])
def test_the_report_opens_with_no_errors_and_no_requests(tab, tmp_path, study):
    write_report(study(), tmp_path / "report.html")
    assert tab.open(tmp_path / "report.html") == ([], [])
    assert tab.value("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 5


@pytest.mark.slow
@pytest.mark.parametrize("warnings", [0, 5])
def test_the_first_page_of_letter_paper_holds_the_finding_and_the_map(tab, tmp_path, warnings):
    findings = made.sample()
    more = [Caution(f"{n}. {'This could change the answer. ' * 6}") for n in range(warnings)]
    write_report(replace(findings, notes=(*findings.notes, *more)), tmp_path / "report.html")
    tab.call("Emulation.setEmulatedMedia", media="print")
    tab.call("Emulation.setDeviceMetricsOverride", width=687, height=927, deviceScaleFactor=1, mobile=False)
    tab.open(tmp_path / "report.html")
    assert tab.value("document.querySelector('#map').getBoundingClientRect().bottom") <= 927


@pytest.mark.parametrize(("media", "pixels"), [("screen", 360), ("print", 665)], ids=["phone", "A4"])
def test_nothing_runs_off_the_side(tab, tmp_path, media, pixels):
    write_report(made.sample(), tmp_path / "report.html")
    tab.call("Emulation.setEmulatedMedia", media=media)
    tab.call("Emulation.setDeviceMetricsOverride", width=pixels, height=800, deviceScaleFactor=1, mobile=False)
    tab.open(tmp_path / "report.html")
    assert tab.value("document.documentElement.scrollWidth") <= pixels
