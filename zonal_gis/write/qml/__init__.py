"""QGIS styles, written without QGIS. ``symbols`` and ``document`` suit any layer; ``design`` styles a study's."""
