"""Runs in the project. Each is one named group of layers, which also holds its result and its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from qgis import utils
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsLayerTreeGroup,
    QgsLineSymbol,
    QgsMapLayer,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer

from . import storing
from .appearance import unused_name
from .canvas import project_locally, zoom
from .layers import area_of, best_first, file_of, styled_layer
from .outcomes import DesignRow, Inputs, Node, Ranked, RankedRow, Result, Role

LAYERS = {
    "routes": "Routes",
    "tree_nodes": "Downtown and junctions",
    "stops": "Stops",
    "segments": "What buses do",
    "zones": "Zones",
    "tree_arcs": "Corridor",
}
"""Each layer of a study's GeoPackage, from the top of the map down, and its name in the project."""

SCREENING_LAYERS = {"routes": "Routes by saving", "groups": "Shared trunks"}
STREET_LINE = {"color": "#d4d4d4", "width": "0.25"}

_GROUP, _RESULT, _INPUTS, _LAYER = (f"zonal_gis/{name}" for name in ("group", "result", "inputs", "layer"))
"""Properties of the layer tree's nodes. Those of the layers themselves are lost when a style changes."""


@dataclass(frozen=True)
class _Group:
    """It holds its layers by id, and finds its group by them, since the user may move or remove either at any time."""

    folder: Path
    layer_ids: dict[str, str]
    inputs: Inputs | None = field(compare=False)
    """None where it was made by release 0.1, or in a model from layers that are gone."""

    @property
    def layers(self) -> dict[str, QgsVectorLayer]:
        found = {name: QgsProject.instance().mapLayer(key) for name, key in self.layer_ids.items()}
        return {name: layer for name, layer in found.items() if layer is not None and layer.isValid()}

    @property
    def node(self) -> QgsLayerTreeGroup | None:
        return next((group for group in _groups() if set(group.findLayerIds()) & set(self.layer_ids.values())), None)

    @property
    def name(self) -> str:
        return "" if (node := self.node) is None else node.name()

    def rename(self, name: str) -> None:
        if (node := self.node) is not None and name.strip():
            node.setName(name.strip())
            QgsProject.instance().setDirty(True)

    def bring_up(self) -> None:
        """Make it the one on the map, and bring it into view in place of another corridor."""
        node, last = self.node, topmost()
        if node is None or last == self:
            return
        _put_away()
        node.setItemVisibilityCheckedParentRecursive(True)
        node.setExpanded(True)
        if utils.iface and not self.area().isEmpty() and not (last and _alike(last.area(), self.area())):
            zoom(utils.iface.mapCanvas(), self.area())

    def area(self) -> QgsRectangle:
        return area_of(self.layers.values())

    def layers_on_map(self) -> list[QgsMapLayer]:
        """Its own that are ticked, with whatever else is in view but other runs, from the top down."""
        tree, own = QgsProject.instance().layerTreeRoot(), self.node
        others = {key for group in _groups() if group is not own for key in group.findLayerIds()}
        nodes = [tree.findLayer(layer) for layer in tree.layerOrder() if layer.id() not in others]
        return [node.layer() for node in nodes if node.isVisible()]

    def _features(self, name: str, **wanted: str) -> dict[str, list[QgsFeature]]:
        layer = self.layers.get(name)
        if layer is None:
            return {}
        return {layer.id(): [row for row in layer.getFeatures() if all(row[key] == wanted[key] for key in wanted)]}


@dataclass(frozen=True)
class Run(_Group):
    """A corridor's study, or its whole day."""

    result: Result = field(compare=False)

    @property
    def design(self) -> DesignRow:
        """The one on the map."""
        style = self.style_of("routes")
        return next((design for design in self.result.designs if design.strategy == style), self.result.design)

    @cached_property
    def stops(self) -> tuple[Node, ...]:
        rows = [row for rows in self._features("stops").values() for row in rows if row.hasGeometry()]
        named = {(row["stop_id"], row["stop_name"]): row.geometry().asPoint() for row in rows}
        return tuple(Node(key, name, Role.STOP, (point.x(), point.y())) for (key, name), point in named.items())

    def style_of(self, name: str) -> str:
        layer = self.layers.get(name)
        return layer.styleManager().currentStyle() if layer else ""

    def show(self, design: DesignRow, stop_style: str | None = None) -> None:
        """Style the layers for a design, and the stops by one of its `stop_styles`, whose legend is then unfolded."""
        for name, layer in self.layers.items():
            layer.styleManager().setCurrentStyle(stop_style if stop_style and name == "stops" else design.strategy)
            if name == "stops" and (node := QgsProject.instance().layerTreeRoot().findLayer(layer)):
                node.setExpanded(False)  # The panel follows only a change.
                node.setExpanded(bool(stop_style))

    def features_of(self, route: str) -> dict[str, list[QgsFeature]]:
        """One route of the design on the map, by layer."""
        wanted = {"period" if self.result.whole_day else "strategy": self.design.strategy, "route": route}
        return self._features("segments", **wanted) | self._features("routes", **wanted)


@dataclass(frozen=True)
class Screening(_Group):
    result: Ranked = field(compare=False)

    def features_of(self, row: RankedRow) -> dict[str, list[QgsFeature]]:
        found = [self._features("routes", route_id=route_id) for route_id in row.route_ids]
        return {key: [feature for part in found for feature in part[key]] for key in found[0]}

    def route_at(self, point: QgsPointXY, reach_degrees: float) -> str | None:
        """The id of the route that runs nearest a point, within reach. Of those on one street it is the best ranked."""
        here, rows = QgsGeometry.fromPointXY(point), [row for rows in self._features("routes").values() for row in rows]
        gaps = [(row.geometry().distance(here) / reach_degrees, row) for row in reversed(rows) if row.hasGeometry()]
        near = [(round(4 * gap), row["route_id"]) for gap, row in gaps if gap <= 1]
        return min(near, key=lambda pair: pair[0])[1] if near else None


def add(result: Result | Ranked, geopackage: Path, name: str, inputs: Inputs | None = None) -> Run | Screening:
    """Put a result on the map, above the others and in their place. One with no coordinates gets only its table."""
    if isinstance(result, Ranked):
        titles = {key: title for key, title in SCREENING_LAYERS.items() if key == "routes" or result.groups}
    else:
        titles = {key: title for key, title in LAYERS.items() if key == "routes" or result.mapped}
    layers = {key: styled_layer(geopackage, key, title) for key, title in titles.items()}
    for layer in layers.values() if isinstance(result, Ranked) else ():
        best_first(layer)
    group = _add_group(name, layers)
    group.setCustomProperty(_RESULT, storing.stored_result(result))
    if inputs:
        group.setCustomProperty(_INPUTS, storing.stored_inputs(inputs, str(geopackage.parent)))
    run = _run(result, geopackage.parent, layers, inputs)
    if isinstance(run, Run):
        run.show(run.result.design)
    return run


def add_streets(run: Run | Screening, path: Path) -> None:
    """Draw streets beneath a run."""
    streets = QgsVectorLayer(str(path), "Streets", "ogr")
    streets.renderer().setSymbol(QgsLineSymbol.createSimple(STREET_LINE))
    if (node := run.node) is not None:
        node.addLayer(QgsProject.instance().addMapLayer(streets, addToLegend=False))


def keep(run: Run | Screening, result: Result | Ranked) -> None:
    """Store another result for a run."""
    if (node := run.node) is not None:
        node.setCustomProperty(_RESULT, storing.stored_result(result))


def every() -> list[Run | Screening]:
    """From the top of the layer tree down."""
    return [run for run in map(_read, _groups()) if run]


def topmost() -> Run | Screening | None:
    """The one that is on the map."""
    return next((_read(group) for group in _groups() if group.isVisible() and group.findLayers()), None)


def _read(group: QgsLayerTreeGroup) -> Run | Screening | None:
    result = storing.opened_result(group.customProperty(_RESULT, ""))
    found = {node.customProperty(_LAYER): node.layer() for node in group.findLayers() if node.customProperty(_LAYER)}
    layers = {name: layer for name, layer in found.items() if layer is not None and layer.isValid()}
    if not (result and layers):
        return None
    folder = file_of(next(iter(layers.values()))).parent
    return _run(result, folder, layers, storing.opened_inputs(group.customProperty(_INPUTS, ""), str(folder)))


def _run(
    result: Result | Ranked, folder: Path, layers: Mapping[str, QgsVectorLayer], inputs: Inputs | None
) -> Run | Screening:
    ids = {name: layer.id() for name, layer in layers.items()}
    return Screening(folder, ids, inputs, result) if isinstance(result, Ranked) else Run(folder, ids, inputs, result)


def _add_group(name: str, layers: Mapping[str, QgsVectorLayer]) -> QgsLayerTreeGroup:
    """Put layers in degrees at the top of the project, under a name of their own, and bring them into view."""
    project, tree, area = QgsProject.instance(), QgsProject.instance().layerTreeRoot(), area_of(layers.values())
    _put_away()
    if not area.isEmpty():
        project_locally(area)
    crs = project.crs()
    group = tree.insertGroup(0, unused_name(name, lambda taken: tree.findGroup(taken) is not None))
    group.setCustomProperty(_GROUP, "yes")
    for key, layer in layers.items():
        node = group.addLayer(project.addMapLayer(layer, addToLegend=False))
        node.setCustomProperty(_LAYER, key)
        node.setExpanded(key in ("routes", "segments"))
    group.setExpanded(False)
    group.setExpanded(True)  # The panel follows only a change.

    def look() -> None:
        project.setCrs(crs)
        if utils.iface and not area.isEmpty():
            zoom(utils.iface.mapCanvas(), area)

    QTimer.singleShot(0, look)  # QGIS is about to give a project its first layers' CRS and extent.
    return group


def _alike(first: QgsRectangle, second: QgsRectangle) -> bool:
    """Whether one view serves for both areas."""
    return first.intersect(second).area() > 0.7 * max(first.area(), second.area())


def _put_away() -> None:
    """Untick every run, since each would show through the next."""
    for group in _groups():
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)


def _groups(parent: QgsLayerTreeGroup | None = None) -> list[QgsLayerTreeGroup]:
    children = (QgsProject.instance().layerTreeRoot() if parent is None else parent).findGroups()
    return [group for child in children for group in ([child] if child.customProperty(_GROUP) else _groups(child))]
