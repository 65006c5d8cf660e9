"""A Processing parameter for each of the library's options, and the way back from its value."""

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from .. import options
from ..sources import source_of

EVERYDAY = ("source", "routes", "period", "counts", "assume_demand", "streets", "plan")


def named(name: str) -> str:
    """As both the toolbox and ``qgis_process`` know it."""
    label = options.label(name)
    return name.upper() if label.lower().split() == name.split("_") else f"{label} ({name.upper()})"


def parameter(name: str, required: bool) -> QgsProcessingParameterDefinition:
    item = options.OPTIONS[name]
    kind, names = item.metadata["kind"], (name.upper(), options.label(name))
    usual = {"defaultValue": None if item.default == () else item.default, "optional": not required}
    if kind == "file":
        made = QgsProcessingParameterFile(*names, fileFilter="All files (*)", **usual)  # With *.* a folder is refused.
    elif kind == "switch":
        made = QgsProcessingParameterBoolean(*names, item.default)
    elif kind in ("number", "whole"):
        types = QgsProcessingParameterNumber.Type
        made = QgsProcessingParameterNumber(*names, types.Integer if kind == "whole" else types.Double, **usual)
    elif kind in ("choice", "choices"):
        choices, several = list(item.metadata["choices"]), kind == "choices"
        made = QgsProcessingParameterEnum(*names, choices, several, usesStaticStrings=True, **usual)
    else:
        made = QgsProcessingParameterString(*names, **usual)
    made.setHelp(options.meaning(name))
    if name not in EVERYDAY:
        made.setFlags(made.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return made


def value(algorithm: QgsProcessingAlgorithm, given: dict[str, Any], name: str, context: QgsProcessingContext) -> Any:
    item, key = options.OPTIONS[name], name.upper()
    kind = item.metadata["kind"]
    if given.get(key) is None:
        return item.default
    if kind == "switch":
        return algorithm.parameterAsBoolean(given, key, context)
    if kind == "file":
        return _file_or_layer(given[key], algorithm.parameterAsString(given, key, context), name, context)
    if isinstance(given[key], list):
        return options.parsed(name, ("\n" if kind == "pairs" else ",").join(map(str, given[key])))
    return options.parsed(name, algorithm.parameterAsString(given, key, context))


def _file_or_layer(given: Any, text: str, name: str, context: QgsProcessingContext) -> Any:
    """A path; else a layer of the project by name or id, or what an earlier step of a model made."""
    if isinstance(given, QgsVectorLayer):
        return source_of(given, name)
    if not text or Path(text).exists():
        return text or None
    layer = QgsProcessingUtils.mapLayerFromString(text, context, allowLoadingNewLayers="|" in text)
    return source_of(layer, name) if isinstance(layer, QgsVectorLayer) else text
