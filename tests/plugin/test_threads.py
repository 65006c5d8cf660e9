"""pyproj 3.7 crashes QGIS on the second job that uses it in one of Qt's threads, unless each job has its own."""

import json
import os
import sys
from pathlib import Path

import pytest

from . import desktop

pytestmark = pytest.mark.qgis
PYPROJ = Path(sys.prefix) / "pyproj-3.7.2"


def test_five_jobs_in_a_row_with_pyproj_3_7_2(archive, tmp_path):
    assert PYPROJ.is_dir(), f"Run: {sys.executable} -m pip install --no-deps --target {PYPROJ} pyproj==3.7.2"
    path = os.pathsep.join(map(str, (PYPROJ, desktop.unpack(archive, tmp_path))))
    command = [sys.executable, Path(__file__).with_name("five_jobs.py")]
    ended = desktop.finish(command, tmp_path, PYTHONPATH=path, QT_QPA_PLATFORM="offscreen")
    assert ended.returncode == 0, ended.stderr
    found = json.loads(ended.stdout)
    assert found["pyproj"] == "3.7.2"
    assert isinstance(found["buses"][0], int), found
    assert found["buses"] == found["buses"][:1] * 10
    assert (len(list(tmp_path.rglob("*.gpkg"))), len(list(tmp_path.glob("*/report.html")))) == (10, 1)
