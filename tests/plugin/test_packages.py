import shutil
import sys

import pytest

from qgis_plugin import packages


def test_nothing_is_advised_where_all_is_installed():
    assert packages.advice() == ""


@pytest.mark.parametrize(
    ("platform", "program", "flatpak", "command"),
    [
        ("win32", None, None, "python -m pip install networkx"),
        ("darwin", None, None, 'python" -m pip install --user networkx'),
        ("linux", "apt", None, "sudo apt install python3-networkx"),
        ("linux", "dnf", None, "sudo dnf install python3-networkx"),
        ("linux", "apt", "org.qgis.qgis", "flatpak run --command=pip3 org.qgis.qgis install --user networkx"),
    ],
)
def test_each_platform_gets_its_own_command(monkeypatch, tmp_path, platform, program, flatpak, command):
    monkeypatch.setitem(sys.modules, "networkx", None)
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "QGIS"))
    monkeypatch.setattr(shutil, "which", lambda name: name == program)
    monkeypatch.setattr("os.environ", {"FLATPAK_ID": flatpak} if flatpak else {})
    advice = packages.advice()
    monkeypatch.undo()
    assert advice.startswith("Zonal GIS needs networkx,") and advice.endswith(command)
