"""The built zip in the real desktop. The steps of each script share one start of QGIS."""

import re
from functools import cache
from pathlib import Path

import pytest

from . import desktop

pytestmark = [pytest.mark.qgis, pytest.mark.slow]
SCRIPTS = {name: Path(__file__).with_name(f"{name}.py") for name in ("walk", "journey", "edges")}
STEPS = [
    (name, step)
    for name, path in SCRIPTS.items()
    for step in re.findall(r"^def step_(\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
]


@pytest.fixture(scope="module")
def driven(archive, tmp_path_factory):
    return cache(lambda script: desktop.drive(archive, tmp_path_factory.mktemp(script), SCRIPTS[script]))


@pytest.mark.parametrize(("script", "step"), STEPS)
def test_step(driven, script, step):
    report, ended = driven(script)
    if trouble := report.get(f"step_{step}", f"QGIS ended before this step:\n{ended.stderr}"):
        pytest.fail(trouble, pytrace=False)


@pytest.mark.parametrize("script", SCRIPTS)
def test_qgis_closes_cleanly(driven, script):
    _, ended = driven(script)
    assert ended.returncode == 0, ended.stderr
