"""A Processing parameter for each of the library's options, and the way back from its value."""

from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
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

from zonal_gis import door

from .. import options
from ..sources import source_of

EVERYDAY = ("source", "routes", "period", "periods", "counts", "assume_demand", "streets", "plan", "simulate")


class Choices(QgsProcessingParameterEnum):
    """Any of some values, each given by its name or by its number in the list.

    Before QGIS 3.34 a list of names shows blank (qgis/QGIS#53420), so there the dialog shows labels and gives numbers.
    """

    def __init__(self, option: str) -> None:
        self._option, words, by_name = option, options.CHOICE_WORDS[option], Qgis.versionInt() >= 33400
        shown = list(words if by_name else words.values())
        super().__init__(option.upper(), options.label(option), shown, True, None, True, by_name)

    def clone(self) -> "Choices":
        made = Choices(self._option)
        made.fromVariantMap(self.toVariantMap())
        return made

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        """The library refuses what is no choice, and says what is."""
        return True


def parameter(name: str, default: Any, required: bool) -> QgsProcessingParameterDefinition:
    item = door.OPTIONS[name]
    kind, names = item.metadata["kind"], (name.upper(), options.label(name))
    usual = {"defaultValue": None if default == () else default, "optional": not required}
    if kind == "file":
        made = QgsProcessingParameterFile(*names, fileFilter="All files (*)", **usual)  # With *.* a folder is refused.
    elif kind == "switch":
        made = QgsProcessingParameterBoolean(*names, default)
    elif kind in ("number", "whole"):
        types = QgsProcessingParameterNumber.Type
        made = QgsProcessingParameterNumber(*names, types.Integer if kind == "whole" else types.Double, **usual)
    elif kind == "choice":
        made = QgsProcessingParameterEnum(*names, list(item.metadata["choices"]), usesStaticStrings=True, **usual)
    elif kind == "choices":
        made = Choices(name)
    else:
        made = QgsProcessingParameterString(*names, **usual)
    made.setHelp(options.meaning(name))
    if name not in EVERYDAY:
        made.setFlags(made.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return made


def value(algorithm: QgsProcessingAlgorithm, given: dict[str, Any], name: str, context: QgsProcessingContext) -> Any:
    """What the library is given for a parameter that is set."""
    kind, key = door.OPTIONS[name].metadata["kind"], name.upper()
    if kind == "switch":
        return algorithm.parameterAsBoolean(given, key, context)
    if kind == "file":
        return _file_or_layer(given[key], algorithm.parameterAsString(given, key, context), name, context)
    if isinstance(given[key], list):
        text = ("\n" if kind == "pairs" else ",").join(map(str, given[key]))
    else:
        text = algorithm.parameterAsString(given, key, context)
    if kind == "choices":
        numbered = {str(number): choice for number, choice in enumerate(options.CHOICE_WORDS[name])}
        return tuple(numbered.get(choice, choice) for choice in options.parsed(name, text))
    return options.parsed(name, text)


def _file_or_layer(given: Any, text: str, name: str, context: QgsProcessingContext) -> Any:
    """A path; else a layer of the project by name or id, or what an earlier step of a model made."""
    if isinstance(given, QgsVectorLayer):
        return source_of(given, name)
    if not text or Path(text).exists():
        return text or None
    layer = QgsProcessingUtils.mapLayerFromString(text, context, allowLoadingNewLayers="|" in text)
    return source_of(layer, name) if isinstance(layer, QgsVectorLayer) else text
