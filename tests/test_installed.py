"""Installed outside the checkout, the package carries all that the demo needs."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import zonal_gis as zg

ROOT = Path(__file__).parent.parent
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


@pytest.mark.slow
@pytest.mark.newest
@pytest.mark.parametrize("how", ["wheel", "git"])
def test_the_demo_runs_where_it_is_installed(tmp_path, how):
    clone = tmp_path / "clone"
    shutil.copytree(ROOT, clone, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "results", "tests"))
    if how == "wheel":
        subprocess.run([*PIP, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, clone], check=True)
        source = next(tmp_path.glob(f"zonal_gis-{zg.__version__}-*.whl"))
    else:
        git = ["git", "-C", clone, "-c", "user.name=Test", "-c", "user.email=test@example.com"]
        for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
            subprocess.run([*git, *step], check=True)
        source = f"git+{clone.as_uri()}"
    target = tmp_path / "site"
    subprocess.run([*PIP, "install", "--no-deps", "--no-build-isolation", "--target", target, source], check=True)
    shutil.rmtree(clone)

    def output(*command):
        environment = {**os.environ, "PYTHONPATH": str(target)}
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True).stdout

    assert str(target) in output(
        sys.executable, "-c", "from zonal_gis.shipped import shipped; print(shipped('sample_gtfs'))"
    )
    assert json.loads(output(target / "bin" / "zonal-gis", "demo", "--json"))["buses_saved"] > 0


def test_every_public_name_loads():
    assert [name for name in zg.__all__ if getattr(zg, name).__name__ != name] == []
