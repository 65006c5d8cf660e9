"""Writing a set of files all at once or not at all."""

import hashlib
import json
import os
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ..errors import InputError

_PREFIX = ".zonal-gis-writing-"
_ABANDONED_SECONDS = 24 * 3600
_SIDECARS = ("-wal", "-shm", "-journal")
"""SQLite would replay an earlier GeoPackage's journal into the new one."""


@dataclass
class Stage:
    """A place to write files, and afterwards an account of where they went."""

    path: Path
    """Write here, in subfolders if need be."""
    files: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """On each file that took another name so as to spare one of the user's."""


@contextmanager
def staged(
    folder: str | os.PathLike[str],
    *,
    inputs: Mapping[str, object],
    replaces: Iterable[str] = (),
    record: str | None = None,
    adding: bool = False,
) -> Iterator[Stage]:
    """Give a place to write files, and move them all into `folder` if the block ends well.

    If anything fails or is interrupted, the folder is left as it was. A file in the way is spared, and the new one
    is written as ``NAME-new``, unless `replaces` or `record` shows that it is an earlier result.

    Parameters
    ----------
    folder
        It is made if need be.
    inputs
        A run's recorded inputs. The files that they name are always spared.
    replaces
        Names to write over, whatever they hold.
    record
        The name of a file in which to list what was written. What an earlier run listed there, and nobody has changed
        since, is written over or removed.
    adding
        Whether these files join those that the record lists, so that none of those is removed.

    Raises
    ------
    InputError
        If the folder cannot be written, or a file in it is locked.
    """
    folder = Path(os.path.expanduser(folder))
    if "\0" in str(folder):
        raise InputError(f"Results cannot be written to {str(folder)!r}, which is not a path. Choose another.", "out")
    work = folder / f"{_PREFIX}{uuid.uuid4().hex[:8]}"
    try:
        with ExitStack() as undo:
            _make_folder(work, undo)
            undo.callback(_discard, work)
            stage = Stage(work / "new")
            stage.path.mkdir()
            yield stage
            _Swap(folder, work, inputs).run(stage, set(replaces), record, adding)
            undo.pop_all()
    except OSError as error:
        raise InputError(_why_not(folder, error), "out") from error
    shutil.rmtree(work, ignore_errors=True)
    _sweep(folder)


def is_input(path: Path, inputs: Mapping[str, object]) -> bool:
    """Whether a run's recorded inputs name this file, by whatever path."""
    return any(_same_file(path, value) for value in inputs.values() if isinstance(value, str))


@dataclass
class _Swap:
    """Moves a stage's files into their folder, in place of earlier results."""

    folder: Path
    work: Path
    inputs: Mapping[str, object]

    def run(self, stage: Stage, replaces: set[str], record: str | None, adding: bool) -> None:
        listed = _read_record(self.folder / record) if record else {}
        # Files that are only joined are not opened: QGIS may hold one, and closing it here would drop QGIS's lock.
        joined = {name for name in listed if adding and not (stage.path / name).exists()}
        earlier = {
            name: digest for name, digest in listed.items() if name in joined or _digest(self.folder / name) == digest
        }
        kept = {name for name in earlier if adding or self._is_input(name)}
        moves: dict[str, Path] = {}
        for new in sorted(path for path in stage.path.rglob("*") if path.is_file()):
            wanted = new.relative_to(stage.path).as_posix()
            name = next(name for name in _names(wanted) if self._may_take(name, new, {*replaces, *earlier}))
            if _digest(self.folder / name) == _digest(new):
                kept.add(name)
            else:
                moves[name] = new
            stage.files.append(self.folder / name)
            if name != wanted:
                why = "is an input of this run" if self._is_input(wanted) else "is your own or has been edited"
                stage.notes.append(f"{self.folder / wanted} {why}, so it was kept, and the new one is {name}.")
        if record:
            files = {name: earlier[name] for name in earlier if name in kept} | {n: _digest(moves[n]) for n in moves}
            moves[record] = self.work / "record"
            moves[record].write_text(json.dumps({"version": 1, "files": files}, indent=1), encoding="utf-8")
        self._exchange(moves, [name for name in earlier if name not in moves and name not in kept])

    def _may_take(self, name: str, new: Path, ours: set[str]) -> bool:
        old = self.folder / name
        if not os.path.lexists(old):
            return True
        return old.is_file() and ((name in ours and not self._is_input(name)) or _digest(old) == _digest(new))

    def _is_input(self, name: str) -> bool:
        return is_input(self.folder / name, self.inputs)

    def _exchange(self, moves: Mapping[str, Path], stale: list[str]) -> None:
        """Every old file goes aside before any new one comes in, so a locked file stops it before anything mixes."""
        sidecars = [name + end for name in moves if name.lower().endswith(".gpkg") for end in _SIDECARS]
        with ExitStack() as undo:
            for name in (*moves, *sidecars, *stale):
                if os.path.lexists(self.folder / name):
                    _move(self.folder / name, self.work / "old" / name, undo)
            for name, new in moves.items():
                _move(new, self.folder / name, undo)
            undo.pop_all()


def _move(source: Path, target: Path, undo: ExitStack) -> None:
    def move_back() -> None:
        if os.path.lexists(target) and not os.path.lexists(source):
            os.replace(target, source)

    _make_folder(target.parent, undo)
    undo.callback(move_back)
    os.replace(source, target)


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for missing in reversed([path for path in (folder, *folder.parents) if not path.is_dir()]):
        missing.mkdir(exist_ok=True)
        undo.callback(_remove_if_empty, missing)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _discard(work: Path) -> None:
    """Remove a working folder, unless it holds earlier results that could not be moved back."""
    if not any(path.is_file() for path in (work / "old").rglob("*")):
        shutil.rmtree(work, ignore_errors=True)


def _sweep(folder: Path) -> None:
    """Remove the working folders that killed runs left long ago."""
    with suppress(OSError):
        for work in folder.glob(f"{_PREFIX}*"):
            if time.time() - work.stat().st_mtime > _ABANDONED_SECONDS:
                _discard(work)


def _names(name: str) -> Iterator[str]:
    stem, suffix = os.path.splitext(name)
    yield from (name, f"{stem}-new{suffix}")
    yield from (f"{stem}-new-{number}{suffix}" for number in count(2))


def _read_record(path: Path) -> dict[str, str]:
    """The files that an earlier run listed, of those that lie inside its folder."""
    try:
        files = dict(json.loads(path.read_text(encoding="utf-8"))["files"])
        inside = path.parent.resolve()
        return {
            name: digest for name, digest in files.items() if digest and inside in (inside / name).resolve().parents
        }
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _digest(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _same_file(path: Path, other: str) -> bool:
    """QGIS names a layer of a file as ``FILE|layername=NAME``."""
    names = [Path(os.path.expanduser(name)) for name in (other, other.partition("|")[0])]
    try:
        return any(os.path.exists(name) and path.samefile(name) for name in names)
    except (OSError, ValueError):
        return False


def _why_not(folder: Path, error: OSError) -> str:
    culprit = Path(os.fsdecode(error.filename or folder))
    if isinstance(error, FileExistsError):
        return (
            f"Results cannot be written to {folder}, because {culprit} is a file, not a folder. Choose another place."
        )
    if isinstance(error, PermissionError) and os.path.isfile(culprit):
        return (
            f"{culprit} cannot be replaced. Close it in QGIS, Excel or whatever has it open, or write somewhere else. "
            "Earlier results are as they were."
        )
    return f"Results cannot be written to {folder}: {error.strerror or error}. Choose another place."
