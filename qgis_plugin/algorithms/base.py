"""What every algorithm shares: its options, its help, and running a job safely."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from qgis import utils
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputString,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterVectorDestination,
)
from qgis.PyQt.QtCore import QCoreApplication, QThread
from qgis.PyQt.QtGui import QIcon

from zonal_gis import door

from .. import options, runs
from ..appearance import icon, sentence
from ..background import Failure, isolated
from ..jobs import Task
from ..layers import open_files
from ..outcomes import Inputs, Ranked, Result
from . import parameters

T = TypeVar("T")


class Algorithm(QgsProcessingAlgorithm):
    """Its name is its class's, in lower case, and its help is its class's docstring."""

    TITLE: str
    ICON = "design"
    OPTIONS: tuple[str, ...]
    TASK = Task.DESIGN
    REQUIRED: tuple[str, ...] = ("source",)

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return self.TITLE

    def icon(self) -> QIcon:
        return icon(self.ICON)

    def shortHelpString(self) -> str:
        return "\n".join(" ".join(paragraph.split()) for paragraph in str(self.__doc__).split("\n\n"))

    def initAlgorithm(self, configuration: Any = None) -> None:
        for name in self.OPTIONS:
            self.addParameter(parameters.parameter(name, self.default(name), name in self.REQUIRED))

    def default(self, name: str) -> Any:
        return self.TASK.defaults.get(name, door.OPTIONS[name].default)

    def prepareAlgorithm(self, given: dict[str, Any], context: QgsProcessingContext, feedback: Any) -> bool:
        """Layers may be touched only here, in their own thread. QGIS garbles what is raised here, so that waits."""
        self._request: door.Request | Failure
        try:
            named = [name for name in self.OPTIONS if given.get(name.upper()) not in (None, "")]
            values = {name: parameters.value(self, given, name, context) for name in named}
            self._request = door.Request(**{**self.TASK.defaults, **values})
        except door.InputError as error:
            self._request = Failure.of(error)
        return True

    def work(self, job: Callable[[door.Request, door.Progress], T], feedback: QgsProcessingFeedback) -> T:
        said = ""

        def progress(share: float, doing: str) -> None:
            nonlocal said
            if feedback.isCanceled():
                raise door.Cancelled
            feedback.setProgress(100 * share)
            if doing != said:
                feedback.setProgressText(sentence(said := doing))

        request = self._request
        outcome = request if isinstance(request, Failure) else isolated(lambda told: job(request, told), progress)
        if isinstance(outcome, Failure):
            name = outcome.option or ""
            blame = f"{name.upper()}: " if name in self.OPTIONS else ""
            raise QgsProcessingException(blame + door.worded(outcome.message, options.as_parameter))
        if outcome is None:
            raise QgsProcessingException("Cancelled. Nothing was written.")
        return outcome


class MappingAlgorithm(Algorithm):
    """One whose OUTPUT is a styled GeoPackage, and whose optional FOLDER takes the rest of its files."""

    FOLDER: str

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterVectorDestination("OUTPUT", "Styled layers"))
        folder = QgsProcessingParameterFolderDestination("FOLDER", self.FOLDER, optional=True, createByDefault=False)
        self.addParameter(folder)
        self.addOutput(QgsProcessingOutputString("HEADLINE", "The finding"))
        self.addOutput(QgsProcessingOutputString("WARNINGS", "What could change the answer"))

    def prepareAlgorithm(self, given: dict[str, Any], context: QgsProcessingContext, feedback: Any) -> bool:
        self._open = open_files(context.project()) if context.project() else set()
        return super().prepareAlgorithm(given, context, feedback)

    def write(
        self,
        job: Callable[[Path, Path | None, door.Request, door.Progress], T],
        given: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> T:
        """Do a job that writes OUTPUT and FOLDER. Were they read before the run, QGIS would forget to open them."""
        self.output = Path(self.parameterAsOutputLayer(given, "OUTPUT", context))
        folder = self.parameterAsFileOutput(given, "FOLDER", context) if given.get("FOLDER") else ""
        self.folder = Path(folder) if folder else None
        if self.output.suffix.lower() != ".gpkg":
            raise QgsProcessingException(f"OUTPUT cannot be {self.output.name}. End its name with .gpkg.")
        if self.output.resolve() in self._open:
            raise QgsProcessingException(
                f"{self.output} is open in this project. Remove its layers, or choose another name."
            )
        return self.work(partial(job, self.output, self.folder), feedback)

    def reported(self, feedback: QgsProcessingFeedback, result: Result | Ranked, *more: str) -> dict[str, Any]:
        """Log the finding, its warnings, `more` and its notes, and give the outputs that all such algorithms have."""
        self.result, headline = result, " ".join(result.finding)
        feedback.pushInfo(headline)
        for warning in result.warnings:
            feedback.pushWarning(warning)
        for line in (*more, *result.notes):
            feedback.pushInfo(line)
        outputs = {"OUTPUT": str(self.output), "FOLDER": self.folder and str(self.folder)}
        return outputs | {"HEADLINE": headline, "WARNINGS": "\n".join(result.warnings)}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        """Where QGIS was asked to open the output, open all of its layers as a group, not just the first."""
        pending = context.layersToLoadOnCompletion()
        others = {key: details for key, details in pending.items() if Path(key) != self.output}
        if len(others) < len(pending) and QThread.currentThread() == QCoreApplication.instance().thread():
            context.setLayersToLoadOnCompletion(others)
            name = self.result.corridor if isinstance(self.result, Result) else "Screening"
            runs.add(self.result, self.output, name, self._inputs())
        return {}

    def _inputs(self) -> Inputs | None:
        """For the dock, where there is a desktop to have one."""
        if not utils.iface or isinstance(self._request, Failure):
            return None
        from ..dock.orders import inputs_of

        return inputs_of(self.TASK, self._request)
