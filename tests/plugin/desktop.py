"""Starting real QGIS in a clean profile, off the network. The README's screenshot is taken with this too."""

import json
import os
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PLUGIN = "zonal_gis_qgis"
RELEASED = ROOT / "tests" / "released" / "255ddd3"
PATIENCE_SECONDS = 3600
ON_A_SCREEN = ("xvfb-run", "-a", "-s", "-screen 0 1366x768x24")
SETTINGS = r"""
[qgis]
checkVersion=false
allowVersionCheck=false
showTips=false
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
NewsFeed\items\httpsfeedqgisorg\disabled=true
[app]
plugin_installer\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
"""


def build(folder):
    command = [sys.executable, ROOT / "scripts" / "build_plugin.py", folder]
    return Path(subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip())


def environment(home, **more):
    """A clean profile and a home of its own, with no way to the checkout's copy of the library."""
    settings = home / "profiles" / "default" / "QGIS" / "QGIS3.ini"
    if not settings.exists():
        settings.parent.mkdir(parents=True)
        settings.write_text(SETTINGS)
        (home / "runtime").mkdir(mode=0o700)
    kept = {name: os.environ[name] for name in ("LANG", "LC_ALL", "TMPDIR") if name in os.environ}
    places = {"HOME": home, "XDG_RUNTIME_DIR": home / "runtime", "QGIS_CUSTOM_CONFIG_PATH": home, "PATH": os.defpath}
    return {"LANG": "C.UTF-8", **kept, **{name: str(value) for name, value in {**places, **more}.items()}}


def unpack(archive, home):
    """Install without the desktop. Gives the folder of plugins."""
    plugins = home / "profiles" / "default" / "python" / "plugins"
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(plugins)
    return plugins


def finish(command, home, **more):
    """Run a program to its end. If it hangs, it goes, and its X server with it."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=home, env=environment(home, **more), start_new_session=True, **pipes) as child:
        try:
            out, err = child.communicate(timeout=PATIENCE_SECONDS)
        except BaseException:
            os.killpg(child.pid, signal.SIGKILL)
            raise
    return subprocess.CompletedProcess(command, child.returncode, out, err)


def process(home, *words):
    program = shutil.which("qgis_process.bin") or "qgis_process"  # Debian 12's wrapper passes a flag that it rejects.
    return finish([program, *words], home, QT_QPA_PLATFORM="offscreen")


def qgis_running(script, home):
    return ["qgis", "--nologo", "--noversioncheck", "--profiles-path", home, "--code", script]


def drive(archive, home, script):
    """Install the zip in the desktop, and call each ``step_`` function of a script with a `User`.

    Gives each step's traceback, which is empty where it passed, and the finished process. A picture of the window
    after each step is left in `home`.
    """
    start = home / "start.py"
    start.write_text(
        f"import runpy\nrunpy.run_path({str(Path(__file__).with_name('user.py'))!r})['start']"
        f"({str(archive)!r}, {str(home)!r}, {str(script)!r})\n"
    )
    ended = finish([*ON_A_SCREEN, *qgis_running(start, home)], home, PYTHONDONTWRITEBYTECODE=1)
    report = home / "steps.json"
    return json.loads(report.read_text()) if report.exists() else {}, ended
