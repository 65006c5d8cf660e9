"""``python -m zonal_gis``, the same as ``zonal-gis``."""

import sys

from .cli import program

if __name__ == "__main__":
    sys.exit(program())
