"""Presses every toolbar button with a real mouse, from outside QGIS and under a window manager: ``outside.py HOME``."""

import json
import subprocess
import sys
import time
from pathlib import Path

import desktop

HOME = Path(sys.argv[1])
PATIENCE_SECONDS = 600


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)


def seen(what, condition):
    """Wait until the screen has met a condition, and is the same on two looks in a row. Gives what is on it."""
    path, deadline, last, stamp = HOME / "screen.json", time.monotonic() + PATIENCE_SECONDS, None, None
    while time.monotonic() < deadline:
        time.sleep(0.1)
        if path.exists() and stamp != (stamp := path.stat().st_mtime_ns):
            screen = json.loads(path.read_text())
            if screen == last and condition(screen):
                print(what, flush=True)
                return screen
            last = screen
    sys.exit(f"Never seen: {what}. The screen was {last}")


def press(text):
    screen = seen(f"a button {text}", lambda screen: text in screen["buttons"])
    xdotool("mousemove", *screen["buttons"][text], "click", 1)


def drive():
    press("Design")
    screen = seen("the form", lambda screen: "Run" in screen["buttons"])
    riders = next(text for text in screen["lists"] if text.startswith("Counts"))
    xdotool("mousemove", *screen["lists"][riders], "click", "--repeat", 2, 5)
    press("Try the sample")
    seen("the sample's finding", lambda screen: any("than today" in words for words in screen["words"]))
    seen("its report", lambda screen: "Open report" in screen["buttons"])
    press("Screen a network")
    screen = seen("the screening's form", lambda screen: "Screen every route" in screen["lists"] and not screen["busy"])
    assert riders in screen["lists"], "the wheel changed an input"
    press("Run")
    seen("the ranking", lambda screen: "Screening" in screen["groups"] and not screen["busy"])
    xdotool("mousemove", *toolbar["Export map"], "click", 1)
    seen("the file dialog", lambda screen: screen["dialog"] == "Export map")
    xdotool("key", "ctrl+a", "type", HOME / "network.pdf")
    xdotool("key", "Return")
    seen("the saved map", lambda screen: any("Saved network.pdf" in words for words in screen["words"]))


if __name__ == "__main__":
    start = HOME / "start.py"
    start.write_text(f"import sys\nsys.path.append({str(Path(__file__).parent)!r})\nimport watcher\nwatcher.start()\n")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    programs = [subprocess.Popen(["openbox"], **quiet), subprocess.Popen(desktop.qgis_running(start, HOME), **quiet)]
    try:
        seen("the toolbar", lambda screen: "Export map" in screen["buttons"])
        xdotool("search", "--onlyvisible", "--name", "QGIS$", "windowmove", 0, 0, "windowsize", 1366, 744)
        toolbar = seen("the whole window", lambda screen: "Export map" in screen["buttons"])["buttons"]
        drive()
    finally:
        for program in programs:
            program.kill()
            program.wait()
