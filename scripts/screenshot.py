"""Retake ``docs/images/qgis.png`` from the sample. It needs QGIS and xvfb."""

import runpy
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def step_photograph(user):
    """This part runs inside QGIS."""
    from qgis.PyQt.QtWidgets import QDockWidget, QToolBar

    user.install()
    user.window.findChild(QDockWidget, "Browser").hide()
    for toolbar in user.window.findChildren(QToolBar):
        if toolbar.parent() is user.window:
            toolbar.setVisible(toolbar.objectName() in ("mFileToolBar", "mMapNavToolBar", "zonal_gis_toolbar"))
    user.window.removeToolBarBreak(user.window.findChild(QToolBar, "zonal_gis_toolbar"))
    user.tool("sample")
    user.settle()
    user.message()
    user.pause()
    user.canvas.zoomByFactor(0.92)
    user.photograph(user.home / "qgis.png")


if __name__ == "__main__":
    desktop = runpy.run_path(str(ROOT / "tests" / "plugin" / "desktop.py"))
    (ROOT / "build").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder:  # QGIS marks layers in the temporary folder.
        home = Path(folder)
        report, ended = desktop["drive"](desktop["build"](home), home, Path(__file__).resolve())
        if trouble := report.get("step_photograph", ended.stderr or "QGIS did not start."):
            sys.exit(trouble)
        print(shutil.copyfile(home / "qgis.png", ROOT / "docs" / "images" / "qgis.png"))
