"""Options, as errors print them."""

import re


def option(flag: str, name: str, value: str) -> str:
    """``--where route=7``, or ``--where "season=Fall 2019"``."""
    pair = f"{name}={value}"
    return f"{flag} {pair}" if re.fullmatch(r"[\w=.:/-]+", pair) else f'{flag} "{pair}"'
