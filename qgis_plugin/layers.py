"""The layers of a results GeoPackage, as QGIS opens them."""

from collections.abc import Iterable
from pathlib import Path

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QFont, QFontMetrics
from qgis.PyQt.QtXml import QDomDocument

from zonal_gis import door


def styled_layer(geopackage: Path, name: str, title: str) -> QgsVectorLayer:
    """A layer with all of the styles that its file holds for it, under their names."""
    layer = QgsVectorLayer(address(geopackage, name), title, "ogr")
    if not layer.isValid():
        raise door.InputError(
            f"QGIS cannot open the layer {name} of {geopackage}. Choose a folder with a plainer name."
        )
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
    return {file_of(layer).resolve() for layer in project.mapLayers().values() if layer.providerType() == "ogr"}


def file_of(layer: QgsMapLayer) -> Path:
    return Path(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")


def best_first(layer: QgsVectorLayer) -> None:
    """Open a screening's table with the best route first. The file has it last, to be drawn on top."""
    table, letters = layer.attributeTableConfig(), QFontMetrics(QFont())
    table.setSortExpression("fid")
    table.setSortOrder(Qt.SortOrder.DescendingOrder)
    for number in range(layer.fields().count()):
        table.setColumnWidth(number, letters.horizontalAdvance(layer.attributeDisplayName(number) + "MMM"))
    layer.setAttributeTableConfig(table)


def area_of(layers: Iterable[QgsVectorLayer]) -> QgsRectangle:
    """In degrees. It is empty where the layers have no geometry."""
    area = QgsRectangle()
    for layer in layers:
        if layer.isSpatial():
            area.combineExtentWith(layer.extent())
    return area
