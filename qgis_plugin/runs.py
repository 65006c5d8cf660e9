"""A study's layers in the project: one named group, which also holds the study's result."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from qgis import utils
from qgis.core import (
    QgsFeature,
    QgsLayerTreeGroup,
    QgsLineSymbol,
    QgsMapLayer,
    QgsProject,
    QgsProviderRegistry,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtXml import QDomDocument

from zonal_gis.errors import InputError

from .appearance import unused_name
from .canvas import project_locally, zoom
from .outcomes import DesignRow, Result

LAYERS = {
    "routes": "Routes",
    "tree_nodes": "Downtown and junctions",
    "stops": "Stops",
    "segments": "What buses do",
    "zones": "Zones",
    "tree_arcs": "Corridor",
}
"""Each layer of the GeoPackage, from the top of the map down, and its name in the project."""

STREET_LINE = {"color": "#d4d4d4", "width": "0.25"}

_GROUP, _RESULT, _LAYER = "zonal_gis/group", "zonal_gis/result", "zonal_gis/layer"
"""Properties of the layer tree's nodes. Those of the layers themselves are lost when a style changes."""


@dataclass(frozen=True)
class Run:
    """It holds layers by id, since the user may remove them at any time. With no coordinates it has none."""

    result: Result
    folder: Path
    layer_ids: dict[str, str]

    @property
    def layers(self) -> dict[str, QgsVectorLayer]:
        found = {name: QgsProject.instance().mapLayer(key) for name, key in self.layer_ids.items()}
        return {name: layer for name, layer in found.items() if layer is not None and layer.isValid()}

    @property
    def in_project(self) -> bool:
        return bool(self.layers) or not self.result.mapped

    @property
    def design(self) -> DesignRow:
        """The one on the map."""
        designs = {design.strategy: design for design in self.result.designs}
        return designs.get(self._style("segments")) or designs[self.result.shown]

    @property
    def shows_gains(self) -> bool:
        return self._style("stops") == self.design.gains_style

    def show(self, design: DesignRow, gains: bool) -> None:
        for name, layer in self.layers.items():
            style = design.gains_style if gains and name == "stops" and design.gains_style else design.strategy
            layer.styleManager().setCurrentStyle(style)
            if name == "stops" and (node := QgsProject.instance().layerTreeRoot().findLayer(layer)):
                node.setExpanded(gains)

    def segments_of(self, route: str) -> list[QgsFeature]:
        """Those of one route of the design on the map."""
        layer, wanted = self.layers.get("segments"), (self.design.strategy, route)
        return [row for row in layer.getFeatures() if (row["strategy"], row["route"]) == wanted] if layer else []

    def area(self) -> QgsRectangle:
        """In degrees."""
        return _area(self.layers.values())

    def layers_on_map(self) -> list[QgsMapLayer]:
        """Its own that are ticked, with whatever else is in view but other runs, from the top down."""
        tree, own = QgsProject.instance().layerTreeRoot(), set(self.layer_ids.values())
        nodes = [tree.findLayer(layer) for layer in tree.layerOrder()]
        return [
            node.layer()
            for node in nodes
            if (node.itemVisibilityChecked() if node.layerId() in own else node.isVisible())
            and (node.layerId() in own or not node.customProperty(_LAYER))
        ]

    def _style(self, name: str) -> str:
        layer = self.layers.get(name)
        return layer.styleManager().currentStyle() if layer else ""


def add(result: Result, geopackage: Path, name: str, backdrop: Path | None = None) -> Run:
    """Put a study on the map, over the streets in `backdrop` if there are any."""
    layers = {key: styled_layer(geopackage, key, title) for key, title in LAYERS.items() if result.mapped}
    run = Run(result, geopackage.parent, {key: layer.id() for key, layer in layers.items()})
    if not layers:
        _put_away()
    else:
        group = add_group(name, list(layers.values()))
        group.setCustomProperty(_RESULT, result.stored())
        for key, node in zip(layers, group.findLayers(), strict=True):
            node.setCustomProperty(_LAYER, key)
            node.setExpanded(key in ("routes", "segments"))
        if backdrop and backdrop.exists():
            streets = QgsVectorLayer(str(backdrop), "Streets", "ogr")
            streets.renderer().setSymbol(QgsLineSymbol.createSimple(STREET_LINE))
            group.addLayer(QgsProject.instance().addMapLayer(streets, addToLegend=False))
    return run


def add_group(name: str, layers: list[QgsVectorLayer]) -> QgsLayerTreeGroup:
    """Put layers in degrees at the top of the project, under a name of their own, and bring them into view."""
    project, tree = QgsProject.instance(), QgsProject.instance().layerTreeRoot()
    _put_away()
    project_locally(area := _area(layers))
    crs = project.crs()
    group = tree.insertGroup(0, unused_name(name, lambda taken: tree.findGroup(taken) is not None))
    group.setCustomProperty(_GROUP, "yes")
    for layer in layers:
        group.addLayer(project.addMapLayer(layer, addToLegend=False))
    group.setExpanded(False)
    group.setExpanded(True)  # The panel follows only a change.

    def look() -> None:
        project.setCrs(crs)
        if utils.iface:
            zoom(utils.iface.mapCanvas(), area)

    QTimer.singleShot(0, look)  # QGIS is about to give a project its first layers' CRS and extent.
    return group


def _put_away() -> None:
    """Untick the earlier results, which would show through the next."""
    for earlier in _groups():
        earlier.setItemVisibilityChecked(False)
        earlier.setExpanded(False)


def _area(layers: Iterable[QgsVectorLayer]) -> QgsRectangle:
    area = QgsRectangle()
    for layer in layers:
        area.combineExtentWith(layer.extent())
    return area


def topmost() -> Run | None:
    """The run that is on the map."""
    for group in _groups():
        result = Result.of_stored(group.customProperty(_RESULT, "")) if group.isVisible() else None
        nodes = {node.customProperty(_LAYER): node for node in group.findLayers()}
        layers = {name: nodes[name].layer() for name in LAYERS if name in nodes}
        layers = {name: layer for name, layer in layers.items() if layer is not None and layer.isValid()}
        if result and layers:
            folder = _file(next(iter(layers.values()))).parent
            return Run(result, folder, {name: layer.id() for name, layer in layers.items()})
    return None


def styled_layer(geopackage: Path, name: str, title: str) -> QgsVectorLayer:
    """A layer with all of the styles that its file holds for it, under their names."""
    layer = QgsVectorLayer(address(geopackage, name), title, "ogr")
    if not layer.isValid():
        raise InputError(f"QGIS cannot open the layer {name} of {geopackage}. Choose a folder with a plainer name.")
    own, ids, names, _, _ = layer.listStylesInDatabase()
    styles, unnamed = layer.styleManager(), layer.styleManager().currentStyle()
    kept = sorted(zip(map(int, ids[:own]), names[:own], strict=True))
    for number, style_name in kept:
        document = QDomDocument()
        document.setContent(layer.getStyleFromDatabase(str(number))[0])
        layer.importNamedStyle(document)
        styles.addStyleFromLayer(style_name)
    if kept:
        styles.setCurrentStyle(kept[0][1])
        styles.removeStyle(unnamed)
    return layer


def address(geopackage: Path, name: str) -> str:
    return f"{geopackage}|layername={name}"


def open_files(project: QgsProject) -> set[Path]:
    return {_file(layer).resolve() for layer in project.mapLayers().values() if layer.providerType() == "ogr"}


def _file(layer: QgsMapLayer) -> Path:
    return Path(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")


def _groups(parent: QgsLayerTreeGroup | None = None) -> list[QgsLayerTreeGroup]:
    children = (QgsProject.instance().layerTreeRoot() if parent is None else parent).findGroups()
    return [group for child in children for group in ([child] if child.customProperty(_GROUP) else _groups(child))]
