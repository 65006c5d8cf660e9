"""Running the library's work away from the window."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsTask
from qgis.PyQt.QtCore import QObject, pyqtSignal

from zonal_gis import door

from . import packages
from .appearance import TITLE

T = TypeVar("T")


@dataclass(frozen=True)
class Failure:
    """Why a job gave nothing. `message` keeps its remedies, and `option` is the `Request` field to blame, if any."""

    message: str
    option: str | None = None

    @classmethod
    def of(cls, error: door.InputError) -> "Failure":
        return cls(error.message, error.option)


class _ToQgis(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        level = Qgis.MessageLevel.Critical if record.levelno >= logging.ERROR else Qgis.MessageLevel.Warning
        QgsMessageLog.logMessage(self.format(record), TITLE, level)


LOG, LOG_PANEL = logging.getLogger(__package__), _ToQgis(logging.WARNING)
"""The library in the zip logs beneath the plugin's own logger, so one handler shows both in the Log Messages panel."""


def isolated(job: Callable[[door.Progress], T], progress: door.Progress) -> T | Failure | None:
    """Do a job in a new Python thread, and wait for it. None means that it was cancelled.

    pyproj 3.7 crashes QGIS the second time that one of Qt's pooled threads uses it (qgis/QGIS#63339). So a job must
    give back nothing that holds a CRS, and its exceptions, whose tracebacks hold its objects, end in its own thread.
    """

    def attempt() -> T | Failure | None:
        if advice := packages.advice():
            return Failure(advice)
        try:
            return job(progress)
        except door.Cancelled:
            return None
        except door.InputError as error:
            return Failure.of(error)
        except Exception as error:
            if advice := packages.advice_after(error):
                return Failure(advice)
            LOG.exception("A job failed.")
            return Failure(f"{TITLE} failed unexpectedly ({error!r}). The Log Messages panel has the details.")

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(attempt).result()


class _Task(QgsTask):
    doing = pyqtSignal(float, str)

    def __init__(self, title: str, job: Callable[[door.Progress], Any], ended: Callable[["_Task"], None]) -> None:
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
            raise door.Cancelled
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

    def start(self, job: Callable[[door.Progress], Any]) -> None:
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


class Queue(Worker):
    """Does jobs one after another, and drops none for a later one. Each has a key."""

    ended = pyqtSignal(object, object)
    """With a job's key, and its outcome or `Failure`. None means that it was cancelled."""

    def __init__(self, title: str, parent: QObject) -> None:
        super().__init__(title, parent)
        self.waiting: dict[Any, Callable[[door.Progress], Any]] = {}
        """The first is being done."""

    def add(self, key: Any, job: Callable[[door.Progress], Any]) -> None:
        self.waiting[key] = job
        if len(self.waiting) == 1:
            self.start(job)

    def close(self) -> None:
        self.waiting.clear()
        super().close()

    def _ended(self, task: _Task) -> None:
        super()._ended(task)
        if self.waiting:
            key = next(iter(self.waiting))
            del self.waiting[key]
            if self.waiting:
                self.start(next(iter(self.waiting.values())))
            self.ended.emit(key, task.outcome)
