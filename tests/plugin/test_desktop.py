"""The built zip in the real desktop. The steps are in ``walk.py``, and share one start of QGIS."""

import re
from pathlib import Path

import pytest

from . import desktop

pytestmark = pytest.mark.qgis
WALK = Path(__file__).with_name("walk.py")


@pytest.fixture(scope="module")
def walked(archive, tmp_path_factory):
    return desktop.drive(archive, tmp_path_factory.mktemp("desktop"), WALK)


@pytest.mark.parametrize("step", re.findall(r"^def step_(\w+)", WALK.read_text(encoding="utf-8"), re.MULTILINE))
def test_step(walked, step):
    report, ended = walked
    if trouble := report.get(f"step_{step}", f"QGIS ended before this step:\n{ended.stderr}"):
        pytest.fail(trouble, pytrace=False)


def test_qgis_closes_cleanly(walked):
    _, ended = walked
    assert ended.returncode == 0, ended.stderr
