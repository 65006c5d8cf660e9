"""A set of files arrives whole or not at all, and the user's own files are spared."""

import json
import os

import pytest

from zonal_gis.errors import Cancelled, InputError
from zonal_gis.write.staging import staged

FIRST = {"design.gpkg": "layers 1", "plan.csv": "plan 1", "tables/a.csv": "a 1", "tables/b.csv": "b 1"}
SECOND = {"design.gpkg": "layers 2", "plan.csv": "plan 2", "tables/a.csv": "a 2", "figures/c.png": "c 2"}
RECORD = ".record"


def write(folder, files, inputs=None, failure=None):
    with staged(folder, inputs=inputs or {}, replaces=["design.gpkg"], record=RECORD) as stage:
        for name, text in files.items():
            (stage.path / name).parent.mkdir(exist_ok=True)
            (stage.path / name).write_text(text)
        if failure:
            raise failure
    return stage


def everything(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_text() for path in folder.rglob("*")}


def texts(folder):
    return {name: text for name, text in everything(folder).items() if text and name != RECORD}


def test_a_second_run_replaces_the_first_and_leaves_other_files(tmp_path):
    write(tmp_path, FIRST)
    (tmp_path / "tables/mine.csv").write_text("mine")
    stage = write(tmp_path, SECOND)
    assert texts(tmp_path) == SECOND | {"tables/mine.csv": "mine"}
    assert set(stage.files) == {tmp_path / name for name in SECOND}
    assert stage.notes == []
    assert sorted(os.listdir(tmp_path)) == [RECORD, "design.gpkg", "figures", "plan.csv", "tables"]


@pytest.mark.parametrize("failure", [Cancelled, KeyboardInterrupt, ZeroDivisionError])
def test_a_failed_run_leaves_no_trace(tmp_path, failure):
    write(tmp_path, FIRST)
    before = everything(tmp_path)
    for folder in (tmp_path, tmp_path / "not" / "there"):
        with pytest.raises(failure):
            write(folder, SECOND, failure=failure)
    assert everything(tmp_path) == before


@pytest.mark.parametrize("interrupted", [False, True])
@pytest.mark.parametrize("failing_move", range(10))
def test_any_move_may_fail(tmp_path, monkeypatch, failing_move, interrupted):
    write(tmp_path, FIRST)
    before, moves, replace = everything(tmp_path), iter(range(99)), os.replace

    def unreliable(source, target):
        if next(moves) != failing_move:
            return replace(source, target)
        if interrupted:
            replace(source, target)
            raise KeyboardInterrupt
        raise PermissionError(13, "in use", str(source))

    monkeypatch.setattr(os, "replace", unreliable)
    with pytest.raises(KeyboardInterrupt if interrupted else InputError):
        write(tmp_path, SECOND)
    assert everything(tmp_path) == before


def test_a_locked_file_is_named(tmp_path, monkeypatch):
    write(tmp_path, FIRST)
    replace = os.replace

    def as_on_windows(source, target):
        if source == tmp_path / "plan.csv":
            raise PermissionError(13, "in use", str(source))
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    with pytest.raises(InputError, match=r"plan\.csv cannot be replaced\. Close it"):
        write(tmp_path, SECOND)
    assert texts(tmp_path) == FIRST


def test_inputs_are_neither_replaced_nor_removed(tmp_path, monkeypatch):
    write(tmp_path, FIRST)
    monkeypatch.chdir(tmp_path)
    stage = write(tmp_path, SECOND, {"plan": "tables/../plan.csv", "counts": "tables/b.csv", "period": "07:00-09:00"})
    assert texts(tmp_path) == SECOND | {"plan.csv": "plan 1", "plan-new.csv": "plan 2", "tables/b.csv": "b 1"}
    assert "is an input of this run" in stage.notes[0]
    write(tmp_path, SECOND)
    assert texts(tmp_path) == SECOND


def test_edited_results_and_namesakes_are_the_users(tmp_path):
    (tmp_path / "plan.csv").write_text("my plan")
    write(tmp_path, FIRST)
    for name in ("design.gpkg", "tables/b.csv", "plan-new.csv"):
        (tmp_path / name).write_text("edited")
    write(tmp_path, SECOND)
    spared = {"plan.csv": "my plan", "plan-new.csv": "edited", "plan-new-2.csv": "plan 2", "tables/b.csv": "edited"}
    assert texts(tmp_path) == SECOND | spared


def test_a_file_that_would_not_change_is_not_touched_or_taken_for_ours(tmp_path):
    (tmp_path / "plan.csv").write_text(FIRST["plan.csv"])
    os.utime(tmp_path / "plan.csv", (0, 0))
    assert write(tmp_path, FIRST).notes == []
    write(tmp_path, SECOND)
    assert (tmp_path / "plan.csv").stat().st_mtime == 0


def test_an_earlier_geopackages_journal_goes_with_it(tmp_path):
    write(tmp_path, FIRST)
    (tmp_path / "design.gpkg-wal").write_text("pages of the earlier file")
    write(tmp_path, SECOND)
    assert texts(tmp_path) == SECOND


def test_a_record_cannot_reach_outside_its_folder(tmp_path):
    write(tmp_path / "other", FIRST)
    record = json.loads((tmp_path / "other" / RECORD).read_text())
    record["files"] = {f"../other/{name}": digest for name, digest in record["files"].items()}
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / RECORD).write_text(json.dumps(record))
    write(tmp_path / "out", SECOND)
    assert texts(tmp_path / "other") == FIRST


@pytest.mark.parametrize("damage", ["", "[1]", '{"files": 3}', '{"files": [[1, 2]]}'])
def test_a_damaged_record_is_passed_over(tmp_path, damage):
    (tmp_path / RECORD).write_text(damage)
    write(tmp_path, FIRST)
    assert texts(tmp_path) == FIRST


@pytest.mark.parametrize(("obstacle", "out"), [("out", "out"), ("out", "out/deeper"), ("tables", ".")])
def test_a_file_where_a_folder_must_go(tmp_path, obstacle, out):
    (tmp_path / obstacle).write_text("mine")
    with pytest.raises(InputError, match="is a file, not a folder"):
        write(tmp_path / out, FIRST)
    assert everything(tmp_path) == {obstacle: "mine"}


@pytest.mark.parametrize("name", ["x" * 300, "a\0b"])
def test_an_impossible_name(tmp_path, name):
    with pytest.raises(InputError, match="cannot be written"):
        write(tmp_path / name, FIRST)


def test_what_a_killed_run_left_is_swept_up_later(tmp_path):
    old, running = tmp_path / ".zonal-gis-writing-old", tmp_path / ".zonal-gis-writing-running"
    for work in (old, running):
        (work / "new").mkdir(parents=True)
    os.utime(old, (0, 0))
    write(tmp_path, FIRST)
    assert (old.exists(), running.exists()) == (False, True)
