"""Measure every target, and print a Markdown table."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from .measure import ROOT
from .targets import ON_REAL_DATA, SELF_CONTAINED, Setting


def main() -> int:
    """The exit status is 1 if a target is missed."""
    known = {benchmark.__name__: benchmark for benchmark in (*SELF_CONTAINED, *ON_REAL_DATA)}
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--only", action="append", choices=known, help="a benchmark to run; it repeats; default: all")
    parser.add_argument("--repeats", type=int, default=5, help="runs of each process, of which the median is taken")
    options = parser.parse_args()
    if sys.platform != "linux":
        parser.error("the benchmarks need Linux, to limit a process's cores and to read its memory")
    data = os.environ.get("ZONAL_GIS_REAL_DATA", "")
    names = options.only or list(known)
    left_out = [] if os.path.isdir(data) else [name for name in names if known[name] in ON_REAL_DATA]
    print(f"Python {platform.python_version()} on {len(os.sched_getaffinity(0))} cores ({platform.machine()}).\n")
    print("| work | target | measured | met |\n|---|---|---|---|", flush=True)
    compileall.compile_dir(ROOT / "zonal_gis", quiet=1)  # as pip does when it installs a package
    missed = False
    with tempfile.TemporaryDirectory(prefix="zonal-gis-benchmarks-") as scratch:
        setting = Setting(Path(data).resolve(), Path(scratch), options.repeats)
        for result in (result for name in names if name not in left_out for result in known[name](setting)):
            print(
                f"| {result.work} | {result.target} | {result.measured} | {'yes' if result.met else 'NO'} |", flush=True
            )
            missed |= not result.met
    if left_out:
        print(f"\nNot measured: {', '.join(left_out)}. Set ZONAL_GIS_REAL_DATA to the folder of real feeds.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
