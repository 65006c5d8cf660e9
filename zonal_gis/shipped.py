"""Files that travel with the library: inside it in a wheel, and beside it in a clone and in the plugin."""

import re
from pathlib import Path


def shipped(name: str) -> Path:
    here = Path(__file__).resolve().parent
    return here / name if (here / name).exists() else here.parent / name


def version() -> str:
    return re.findall(r"^version=(\S+)", shipped("metadata.txt").read_text(encoding="utf-8"), re.MULTILINE)[0]
