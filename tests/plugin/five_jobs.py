"""Standalone PyQGIS: five studies in a row as the dock runs them, and five as Processing does. Prints their buses."""

import json
import sys
from functools import partial
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtCore import QEventLoop, QThreadPool


def main():
    import zonal_gis_qgis
    from zonal_gis_qgis import background, jobs
    from zonal_gis_qgis.zonal_gis.door import Request

    application = QgsApplication([], False)
    application.initQgis()
    QThreadPool.globalInstance().setExpiryTimeout(-1)  # The crash needs a pooled thread that is used again.
    plugin = zonal_gis_qgis.classFactory(None)
    plugin.initProcessing()
    sample = Path(zonal_gis_qgis.__file__).with_name("sample_gtfs")
    request = Request(str(sample), ("2",), counts=str(sample / "counts.csv"), strategies=("zonal-local",))
    loop, buses = QEventLoop(), []

    worker = background.Worker("test", application)
    outcomes = []
    worker.done.connect(outcomes.append)
    worker.failed.connect(lambda failure: sys.exit(failure.message))
    worker.busy.connect(lambda busy: busy or loop.quit())
    for _ in range(5):
        worker.start(partial(jobs.in_new_folder, jobs.Order(jobs.Task.DESIGN, request), Path.cwd()))
        loop.exec()
        buses.append(outcomes[-1].result.designs[-1].buses)
    worker.start(outcomes[0].report)
    loop.exec()

    algorithm = application.processingRegistry().algorithmById("zonal_gis:design")
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    given = {"SOURCE": request.source, "ROUTES": "2", "COUNTS": request.counts, "STRATEGIES": ["zonal-local"]}
    for number in range(5):
        task = QgsProcessingAlgRunnerTask(algorithm, {**given, "OUTPUT": f"task{number}.gpkg"}, context, feedback)
        task.executed.connect(lambda _, results: (buses.append(results.get("BUSES_ZONAL_LOCAL")), loop.quit()))
        application.taskManager().addTask(task)
        loop.exec()
    print(json.dumps({"pyproj": sys.modules["pyproj"].__version__, "buses": buses}))
    plugin.unload()
    return application


if __name__ == "__main__":
    main().exitQgis()
