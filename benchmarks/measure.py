"""Running whole processes, for their time and memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Process:
    """Python, with these arguments."""

    arguments: Sequence[str | Path]
    cores: int | None = None
    """How many it may use, where that is limited."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """At its peak."""
    output: str


def measure(processes: Sequence[Process], repeats: int) -> list[Cost]:
    """Each one's median time and greatest memory. They take turns, so that a busy spell slows them alike."""
    rounds = [[_run(process) for process in processes] for _ in range(repeats)]
    return [
        Cost(median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs), costs[-1].output)
        for costs in zip(*rounds, strict=True)
    ]


def _run(process: Process) -> Cost:
    def limit_cores() -> None:
        if process.cores:
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: process.cores])

    command = [sys.executable, *map(str, process.arguments)]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors, cwd=ROOT, preexec_fn=limit_cores)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{errors.read().decode(errors='replace')}")
        return Cost(seconds, usage.ru_maxrss * 1024 / 1e6, output.read().decode())
