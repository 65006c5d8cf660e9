"""The commands and their options, which come from the fields of `Request`."""

import argparse
from collections.abc import Collection, Sequence
from dataclasses import Field
from difflib import get_close_matches
from typing import Any, NoReturn

from ..door import (
    DAY_DEFAULTS,
    DAY_OPTIONS,
    DESIGN_OPTIONS,
    EVALUATE_OPTIONS,
    OPTIONS,
    SCREEN_OPTIONS,
    InputError,
    Request,
    version,
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message}. See: {self.prog} --help")


def parse(words: Sequence[str]) -> argparse.Namespace:
    """A command and its options. A word that the command does not take is refused with what was probably meant."""
    arguments, unknown = parser().parse_known_args(words)
    if not unknown:
        return arguments
    command, word = f"zonal-gis {arguments.command}", unknown[0].partition("=")[0]
    own = [item.metadata["flag"] for name, item in OPTIONS.items() if name in arguments]
    if not word.startswith("-"):
        hint = ' Put commas between the items of a list, and quotes round a value with spaces: "A,B C".'
    elif word == OPTIONS["plan"].metadata["flag"]:
        hint = " Price a plan with zonal-gis evaluate."
    else:
        hint = "".join(f" Did you mean {flag}?" for flag in get_close_matches(word, own, 1, 0.8))
    raise InputError(f'{command} does not take "{word}".{hint} See: {command} --help')


def parser() -> argparse.ArgumentParser:
    """The parser of every command. It raises `InputError` in place of exiting."""
    top = _Parser(prog="zonal-gis", description="Find out whether a bus corridor can run with fewer buses.")
    top.add_argument("--version", action="version", version=f"zonal-gis {version()}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def add(name: str, module: str, meaning: str, options: Collection[str], *, writes: bool = True) -> None:
        """`module` is the one in this package whose ``command`` function runs it."""
        command = commands.add_parser(name, help=meaning, description=f"{meaning.capitalize()}.", allow_abbrev=False)
        command.set_defaults(module=module)
        defaults = DAY_DEFAULTS if options is DAY_OPTIONS else {}
        for option in options:
            _add_option(command, OPTIONS[option], defaults.get(option), on_feed=module != "design")
        if writes:
            command.add_argument("--out", metavar="DIR", help="write the results here; without it nothing is written")
            command.add_argument("--notes", action="store_true", help="print the routine notes too")
        command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")

    add("demo", "design", "design the made-up sample", ())
    add("routes", "routes", "list what a feed offers, with its frequencies", ("source", "period", "date"), writes=False)
    add("design", "design", "find the best zones or short turns for a corridor", DESIGN_OPTIONS)
    add("evaluate", "design", "price your own routes, given with --plan", EVALUATE_OPTIONS)
    add("day", "day", "design a whole weekday, and count its peak buses and bus-hours", DAY_OPTIONS)
    add("screen", "screen", "rank every bus route by the buses that a design saves", SCREEN_OPTIONS)
    return top


def _add_option(command: argparse.ArgumentParser, item: Field[Any], default: object, on_feed: bool) -> None:
    """`default` is the command's own, where that is not the option's."""
    about = item.metadata
    if not about["flag"]:
        name, meaning = ("FEED", "a GTFS zip or folder") if on_feed else (about["value"], about["meaning"])
        command.add_argument(item.name, metavar=name, help=meaning)
        return
    meaning = about["meaning"] + (f"; default: {default or item.default}" if item.default else "")
    settings: dict[str, Any] = {"dest": item.name, "default": default, "help": meaning, "required": item.name == "plan"}
    if about["kind"] == "switch":
        settings["action"] = "store_true"
    else:
        settings["action"] = "append" if about["kind"] in ("choices", "list", "pairs") else "store"
        settings |= {"metavar": about["value"] or None, "choices": about["choices"] or None}
        settings["type"] = {"number": float, "whole": int}.get(about["kind"], str)
    if about["kind"] == "choices":
        settings["help"] += f" of {', '.join(about['choices'])}"
    command.add_argument(about["flag"], **settings)


def request_of(arguments: argparse.Namespace) -> Request:
    """The options that were typed, with defaults for the others."""
    given = {name: value for name, value in vars(arguments).items() if name in OPTIONS and value is not None}
    return Request(**{name: _value(OPTIONS[name], value) for name, value in given.items()})


def _value(item: Field[Any], given: Any) -> Any:
    kind, flag = item.metadata["kind"], item.metadata["flag"]
    if kind == "list":
        return tuple(part.strip() for text in given for part in text.split(",") if part.strip())
    if kind != "pairs":
        return tuple(given) if kind == "choices" else given
    pairs: dict[str, list[str]] = {}
    for text in given:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise InputError(
                f'"{text}" is not of the form {item.metadata["value"]}. Write {flag} "{item.metadata["value"]}".'
            )
        pairs.setdefault(name, []).append(value)
    if item.name != "where" and (twice := [name for name, values in pairs.items() if len(values) > 1]):
        raise InputError(f'{flag} gives "{twice[0]}" twice. Give it once.')
    return {name: values[0] if len(values) == 1 else tuple(values) for name, values in pairs.items()}
