"""Running the library's work away from the window."""

import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsTask
from qgis.PyQt.QtCore import QObject, pyqtSignal

from zonal_gis.errors import Cancelled, InputError
from zonal_gis.progress import Progress

from . import packages
from .appearance import TITLE

T = TypeVar("T")


@dataclass(frozen=True)
class Failure:
    """Why a job gave nothing. `option` is the `Request` field to blame, if any."""

    message: str
    option: str | None = None


def isolated(job: Callable[[Progress], T], progress: Progress) -> T | Failure | None:
    """Do a job in a new Python thread, and wait for it. None means that it was cancelled.

    pyproj 3.7 crashes QGIS the second time that one of Qt's pooled threads uses it (qgis/QGIS#63339). So a job must
    give back only plain data, and its exceptions, whose tracebacks hold its objects, end in its own thread.
    """

    def attempt() -> T | Failure | None:
        if advice := packages.advice():
            return Failure(advice)
        try:
            return job(progress)
        except Cancelled:
            return None
        except InputError as error:
            return Failure(str(error), error.option)
        except Exception as error:
            if advice := packages.advice_after(error):
                return Failure(advice)
            QgsMessageLog.logMessage(traceback.format_exc(), TITLE, Qgis.MessageLevel.Critical)
            return Failure(f"{TITLE} failed unexpectedly ({error!r}). The Log Messages panel has the details.")

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(attempt).result()


class _Task(QgsTask):
    doing = pyqtSignal(float, str)

    def __init__(self, title: str, job: Callable[[Progress], Any], ended: Callable[["_Task"], None]) -> None:
        flags = QgsTask.Flag.CanCancel | QgsTask.Flag.CancelWithoutPrompt
        super().__init__(title, flags | getattr(QgsTask.Flag, "Silent", flags))  # From 3.26: no "Task complete".
        self.job, self.ended = job, ended
        self.outcome: Any = None

    def run(self) -> bool:
        self.outcome = isolated(self.job, self._report)
        return True  # The dock shows a failure; QGIS would add a desktop notice of its own.

    def finished(self, result: bool) -> None:
        self.ended(self)

    def _report(self, share: float, doing: str) -> None:
        if self.isCanceled():
            raise Cancelled
        self.setProgress(100 * share)
        self.doing.emit(share, doing)


class Worker(QObject):
    """Does one kind of job in the background. A new job cancels the last, whose outcome is dropped."""

    done = pyqtSignal(object)
    failed = pyqtSignal(object)
    doing = pyqtSignal(float, str)
    busy = pyqtSignal(bool)

    def __init__(self, title: str, parent: QObject) -> None:
        super().__init__(parent)
        self._title = f"{TITLE}: {title}"
        self._wanted: _Task | None = None
        self._alive: list[_Task] = []

    def start(self, job: Callable[[Progress], Any]) -> None:
        self.cancel()
        task = self._wanted = _Task(self._title, job, self._ended)
        task.doing.connect(self.doing)
        self._alive.append(task)  # Python's half of a task is lost unless it is held.
        self.busy.emit(True)
        QgsApplication.taskManager().addTask(task)

    def cancel(self) -> None:
        task, self._wanted = self._wanted, None
        if task is not None:
            task.doing.disconnect(self.doing)
            task.cancel()
            self.busy.emit(False)

    def close(self) -> None:
        """Cancel, and wait, since a job cannot outlive the plugin's modules."""
        self.cancel()
        for task in list(self._alive):
            task.waitForFinished()

    def _ended(self, task: _Task) -> None:
        self._alive.remove(task)
        if task is not self._wanted:
            return
        self._wanted = None
        self.busy.emit(False)
        if task.outcome is not None and not task.isCanceled():
            (self.failed if isinstance(task.outcome, Failure) else self.done).emit(task.outcome)
