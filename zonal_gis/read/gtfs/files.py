"""Finding a feed's files in a zip or a folder."""

import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO

from ... import limits
from ...errors import InputError
from ...phrases import listing
from ..tables.decoding import encoding_of, is_guess

Source = str | os.PathLike[str]

REQUIRED = ("stops.txt", "routes.txt", "trips.txt", "stop_times.txt")
_UNREADABLE = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, UnicodeError)
_REMEDY = "Give the zip that the agency publishes, or the folder that it unpacks to."
_SAMPLE_BYTES = 2**22


@dataclass(frozen=True)
class Member:
    """One file of a feed."""

    path: str
    """Within the zip or the folder."""
    size: int


@dataclass(frozen=True)
class FeedFiles:
    """Where a feed's files are, and how to open them."""

    path: Path
    members: dict[str, Member]
    """By the name that GTFS gives the file."""

    @classmethod
    def at(cls, source: Source) -> "FeedFiles":
        """The feed at a path, checked for the files that every feed needs and for its size."""
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"A feed cannot be read from a {type(source).__name__}. {_REMEDY}", "source")
        path = Path(source)
        if not os.path.exists(path):
            raise InputError(f"{path} does not exist. {_REMEDY}", "source")
        feeds = _feeds_in(path)
        if not feeds and (inner := _zips_in(path)):
            raise InputError(f"{path} holds other zips ({listing(inner, 4)}). Give the one with the buses.", "source")
        if not feeds:
            raise InputError(f"{path} is not a GTFS feed: it holds none of {listing(REQUIRED)}. {_REMEDY}", "source")
        if len(feeds) > 1:
            raise InputError(f"{path} holds several feeds ({listing(feeds)}). Give the folder of one.", "source")
        (members,) = feeds.values()
        if missing := [name for name in REQUIRED if name not in members]:
            raise InputError(f"{path} lacks {listing(missing)}, which every GTFS feed has. {_REMEDY}", "source")
        if (size := sum(member.size for member in members.values())) > limits.UNPACKED_BYTES:
            raise InputError(
                f"{path} unpacks to {size / 2**30:,.1f} GB, and a feed may have {limits.UNPACKED_BYTES / 2**30:g} GB. "
                "Cut it down to one agency or region.",
                "source",
            )
        return cls(path, members)

    def __contains__(self, name: str) -> bool:
        return name in self.members

    def label(self, name: str) -> str:
        """How messages name one of its files."""
        return f"{name} in {self.path.name or self.path}"

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        """One file's bytes. A failure to read them, then or later, is bad input."""
        member = self.members[name].path
        try:
            with ExitStack() as stack:
                if self.path.is_dir():
                    yield stack.enter_context((self.path / member).open("rb"))
                else:
                    yield stack.enter_context(stack.enter_context(zipfile.ZipFile(self.path)).open(member))
        except _UNREADABLE as error:
            raise InputError(f"{self.label(name)} cannot be read ({error}). Get the feed again.", "source") from error

    def start_of(self, name: str, size: int) -> bytes:
        with self.open(name) as stream:
            return stream.read(size)

    @cached_property
    def code_page(self) -> str:
        """The encoding of whatever is not UTF-8. One guess serves every file, so that their ids agree."""
        names = ("stops.txt", "routes.txt", "trips.txt")
        guesses = (encoding_of(self.start_of(name, _SAMPLE_BYTES)) for name in names)
        return next(filter(is_guess, guesses), "cp1252")


def is_feed(source: object) -> bool:
    """Whether a path is meant as a GTFS feed, even a damaged or incomplete one."""
    if not isinstance(source, str | os.PathLike):
        return False
    path = Path(source)
    try:
        return os.path.exists(path) and bool(_feeds_in(path) or _zips_in(path))
    except InputError:
        return path.suffix.lower() == ".zip"


def _feeds_in(path: Path) -> dict[str, dict[str, Member]]:
    """The files of the likeliest folders: those with most of a feed, and of them the least deep."""
    folders: dict[PurePosixPath, dict[str, Member]] = {}
    for member in _members_of(path):
        inner = PurePosixPath(member.path.replace("\\", "/"))
        if inner.suffix.lower() == ".txt" and not inner.name.startswith("."):
            folders.setdefault(inner.parent, {})[inner.name.lower()] = member
    ranks = {folder: (sum(name in held for name in REQUIRED), -len(folder.parts)) for folder, held in folders.items()}
    best = max(ranks.values(), default=(0, 0))
    return {str(folder): folders[folder] for folder in sorted(folders) if best[0] and ranks[folder] == best}


def _zips_in(path: Path) -> list[str]:
    return sorted(member.path for member in _members_of(path) if member.path.lower().endswith(".zip"))


def _members_of(path: Path) -> list[Member]:
    try:
        if path.is_dir():
            found = [file for pattern in ("*.*", "*/*.[tT][xX][tT]") for file in path.glob(pattern)]
            return [Member(file.relative_to(path).as_posix(), file.stat().st_size) for file in found if file.is_file()]
        with zipfile.ZipFile(path) as archive:
            return [Member(entry.filename, entry.file_size) for entry in archive.infolist()]
    except _UNREADABLE as error:
        raise InputError(f"{path} cannot be read as a GTFS feed ({error}). {_REMEDY}", "source") from error
