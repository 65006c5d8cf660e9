"""The ``zonal-gis`` command. Nothing heavy is imported until a command runs, so that ``--help`` is quick."""

import gc
import io
import logging
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from ..door import InputError, as_flag, printable, worded
from .arguments import parse


def program() -> int:
    """The command as a process of its own, where the garbage collector need not sift pandas again and again."""
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 0 when done, 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    log_to_stderr()
    try:
        arguments = parse(_with_latitudes_attached(sys.argv[1:] if argv is None else argv))
        import_module(f".{arguments.module}", __name__).command(arguments)
        sys.stdout.flush()
    except InputError as error:
        print("\n".join(map(printable, worded(error.message, as_flag).splitlines())), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Stopped. Earlier results are as they were.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def log_to_stderr() -> None:
    """Let the library's warnings and tracebacks reach standard error, unless logging is set up already."""
    logging.basicConfig(format="%(levelname)s %(name)s: %(message)s")


def _with_latitudes_attached(argv: Sequence[str]) -> list[str]:
    """A southern ``--downtown -23.5,-46.6`` would otherwise look like another option."""
    words: list[str] = []
    for word in argv:
        if words[-1:] == ["--downtown"] and re.match(r"-[\d.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
