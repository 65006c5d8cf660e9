"""Export map: from a run to a file, by way of a layout that stays in the project."""

from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsLayoutExporter, QgsPrintLayout, QgsProject
from qgis.PyQt.QtWidgets import QFileDialog

from .appearance import announce, open_outside, plain_name, warn
from .layout import map_layout
from .runs import Run, Screening

FORMATS = {".pdf": "PDF (*.pdf)", ".png": "PNG (*.png)", ".svg": "SVG (*.svg)"}


def export_map(iface: Any, run: Run | Screening) -> None:
    path = _ask(iface, run.folder / plain_name(f"{run.design.label} map" if isinstance(run, Run) else "Network map"))
    if path is None:
        return
    layout = map_layout(run)
    name, manager = layout.name(), QgsProject.instance().layoutManager()
    manager.addLayout(layout)
    if not _write(layout, path):
        warn(iface, f"{path} cannot be written. Close it in other programs, or choose another place.")
        return

    def edit() -> None:
        if kept := manager.layoutByName(name):
            iface.openLayoutDesigner(kept)

    announce(iface, f"Saved {path.name}", {"Open": lambda: open_outside(path), "Edit the layout": edit})


def _ask(iface: Any, suggestion: Path) -> Path | None:
    """The dialog adds the suffix itself, so that it is the real name which it asks before overwriting."""
    dialog = QFileDialog(iface.mainWindow(), "Export map", str(suggestion.parent), ";;".join(FORMATS.values()))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("pdf")
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(name[:3].lower()))
    dialog.selectFile(suggestion.name)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path and path.suffix.lower() not in FORMATS:
        warn(iface, f"A map cannot be saved as {path.name}. End its name with .pdf, .png or .svg.")
        return None
    return path


def _write(layout: QgsPrintLayout, path: Path) -> bool:
    exporter = QgsLayoutExporter(layout)
    pdf, svg = QgsLayoutExporter.PdfExportSettings(), QgsLayoutExporter.SvgExportSettings()
    pdf.textRenderFormat = svg.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    write, settings = {
        ".pdf": (exporter.exportToPdf, pdf),
        ".png": (exporter.exportToImage, QgsLayoutExporter.ImageExportSettings()),
        ".svg": (exporter.exportToSvg, svg),
    }[path.suffix.lower()]
    return write(str(path), settings) == QgsLayoutExporter.ExportResult.Success
