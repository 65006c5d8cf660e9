"""Open GeoPackages in QGIS with no plugin, draw them, and print what was seen: ``in_qgis.py LAYERS FILE:STYLE ...``."""

import json
import os
import sys
from collections import Counter

import numpy as np
from qgis import core
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtXml import QDomDocument


def opened(path, name, style):
    layer = core.QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
    own, keys, names, *_ = layer.listStylesInDatabase()
    if style in names[:own]:
        document = QDomDocument()
        document.setContent(layer.getStyleFromDatabase(keys[names.index(style)])[0])
        layer.importNamedStyle(document)
    return layer


def rendered(layers):
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(core.QgsCoordinateReferenceSystem("EPSG:3857"))
    settings.setOutputSize(QSize(1300, 700))
    settings.setOutputDpi(150)
    settings.setExtent(settings.fullExtent().buffered(1000))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32) & 0xFFFFFF
    return settings, pixels.reshape(image.height(), image.width()), job.takeLabelingResults()


def drawn(layers):
    """The pixels of each colour, and the labels."""
    settings, pixels, labels = rendered(layers)
    colours = {f"#{colour:06x}": int(n) for colour, n in zip(*np.unique(pixels, return_counts=True), strict=True)}
    return colours, [label.labelText for label in labels.labelsWithinRect(settings.visibleExtent())]


def farthest_from_ink_mm(layer):
    """Of all the points of a layer's lines."""
    settings, pixels, _ = rendered([layer])
    rows, columns = np.nonzero(pixels != 0xFFFFFF)
    points = [core.QgsPointXY(point) for feature in layer.getFeatures() for point in feature.geometry().vertices()]
    spots = (settings.mapToPixel().transform(settings.layerToMapCoordinates(layer, point)) for point in points)
    return max(np.hypot(columns - spot.x(), rows - spot.y()).min() for spot in spots) * 25.4 / settings.outputDpi()


def described(layer):
    context = core.QgsRenderContext()
    values = context.expressionContext()
    values.appendScopes(core.QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    renderer, shown, tips = layer.renderer().clone(), Counter(), []
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        values.setFeature(feature)
        if renderer.willRenderFeature(feature, context):
            shown[feature.attributeMap().get("strategy", "")] += 1
            tips.append(core.QgsExpression.replaceExpressionText(layer.mapTipTemplate(), values))
    renderer.stopRender(context)
    return {
        "shown": shown,
        "tips": tips,
        "legend": [item.label() for item in renderer.legendSymbolItems()],
        "grouped": [item.label() for item in renderer.legendSymbolItems() if item.level()],
        "unnamed": [field.name() for field in layer.fields() if not field.alias()],
    }


def seen(path, style, names):
    layers = [opened(path, name, style) for name in names]
    colours, labels = drawn(layers)
    return {
        "layers": {layer.name(): described(layer) for layer in layers},
        "labels": labels,
        "farthest from ink": farthest_from_ink_mm(layers[names.index("segments")]),
        "colours": colours,
        "colours reversed": drawn(layers[::-1])[0],
        "colours alone": {layer.name(): drawn([layer])[0] for layer in layers if not style},
    }


if __name__ == "__main__":
    application = core.QgsApplication([], False)
    application.initQgis()
    found = [seen(*request.rsplit(":", 1), sys.argv[1].split(",")) for request in sys.argv[2:]]
    print(json.dumps(found), flush=True)
    os._exit(0)
