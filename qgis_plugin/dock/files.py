"""A field for a file, a folder or a layer of the project."""

import os
import time
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QFileDialog, QLineEdit, QMenu, QToolButton

from zonal_gis import door

from ..sources import Snapshot, source_of
from .fields import Field

TABLES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm)"


class FileField(Field):
    """`files` is the file dialog's filter, and `layers` says whether the project's layers are offered too."""

    def __init__(self, option: str, hint: str, *, files: str = "", folders: bool = False, layers: bool = True) -> None:
        super().__init__()
        self._option, self._files, self._folders, self._layers = option, files, folders, layers
        self._layer_id: str | None = None
        self.edit = QLineEdit()
        self.edit.setPlaceholderText(hint)
        self.edit.setClearButtonEnabled(True)
        self.edit.textEdited.connect(self._typing)
        self.edit.editingFinished.connect(self._typed)
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._fill_menu)
        choose = QToolButton()
        choose.setText("Choose ")
        choose.setMenu(self.menu)
        choose.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.add_row(self.edit, choose)

    def state(self) -> dict[str, str] | None:
        if self._layer_id:
            return {"layer": self._layer_id}
        return {"path": self._path()} if self._path() else None

    def restore(self, state: dict[str, str] | None) -> None:
        state = state or {}
        layer = QgsProject.instance().mapLayer(state.get("layer", ""))
        self._layer_id = layer.id() if layer else None
        self.edit.setText(f"Layer: {layer.name()}" if layer else state.get("path", ""))
        self.changed.emit()

    def value(self) -> Any:
        if not self._layer_id:
            return self._path() or None
        layer = QgsProject.instance().mapLayer(self._layer_id)
        if layer is None or not layer.isValid():
            raise door.InputError("That layer has left the project, or its data is gone. Choose another.", self._option)
        return source_of(layer, self._option)

    def take(self, value: Any) -> None:
        if isinstance(value, Snapshot) and QgsProject.instance().mapLayer(value.layer_id) is None:
            raise door.InputError("That layer is not in the project.", self._option)
        self.restore(
            {"layer": value.layer_id} if isinstance(value, Snapshot) else value and {"path": os.path.abspath(value)}
        )

    def words(self, label: str) -> dict[str, str]:
        """A file's date tells it from another of the same name, and from itself before it was edited."""
        path = Path(self._path())
        if self._layer_id or not os.path.exists(self._path()):
            return {label: self.edit.text() or "none"}
        return {label: f"{path.name} of {time.strftime('%d %b %Y %H:%M', time.localtime(path.stat().st_mtime))}"}

    def _path(self) -> str:
        return os.path.expanduser(self.edit.text().strip().strip('"'))  # Windows copies a path with quotes.

    def _typing(self, text: str) -> None:
        self._layer_id = None
        if not text:
            self.changed.emit()

    def _typed(self) -> None:
        if self.edit.isModified():
            self.edit.setModified(False)
            self.changed.emit()

    def _fill_menu(self) -> None:
        self.menu.clear()
        if self._files:
            self.menu.addAction("File…").triggered.connect(lambda: self._browse(folder=False))
        if self._folders:
            self.menu.addAction("Folder…").triggered.connect(lambda: self._browse(folder=True))
        self.menu.addSeparator()
        for node in QgsProject.instance().layerTreeRoot().findLayers() if self._layers else ():
            if isinstance(node.layer(), QgsVectorLayer):
                action = self.menu.addAction("Layer: " + node.name().replace("&", "&&"))
                action.triggered.connect(partial(self._choose_layer, node.layerId()))

    def _choose_layer(self, layer_id: str, checked: bool = False) -> None:
        self.restore({"layer": layer_id})

    def _browse(self, folder: bool) -> None:
        start = str(Path(self._path()).parent) if self._path() and not self._layer_id else ""
        if folder:
            path = QFileDialog.getExistingDirectory(self, "Choose a folder", start)
        else:
            path, _ = QFileDialog.getOpenFileName(self, "Choose a file", start, f"{self._files};;All files (*)")
        if path:
            self.restore({"path": path})
