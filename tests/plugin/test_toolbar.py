"""Every toolbar button works under a real mouse. The steps are in ``outside.py``."""

import sys
from pathlib import Path

import pytest

from . import desktop

pytestmark = [pytest.mark.qgis, pytest.mark.slow]


def test_every_button_works_from_outside_the_process(archive, tmp_path):
    desktop.unpack(archive, tmp_path)
    assert desktop.process(tmp_path, "plugins", "enable", desktop.PLUGIN).returncode == 0
    command = [*desktop.ON_A_SCREEN, sys.executable, Path(__file__).with_name("outside.py"), tmp_path]
    ended = desktop.finish(command, tmp_path, PYTHONDONTWRITEBYTECODE=1)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert (tmp_path / "network.pdf").read_bytes().startswith(b"%PDF")
