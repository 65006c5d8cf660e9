"""The code in the README and the docs runs, and their links lead somewhere."""

import re
import shlex
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

import zonal_gis as zg
from zonal_gis.cli import main
from zonal_gis.request import Request

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def commands(block):
    """Those that use the project's own files. The others name the reader's."""
    lines = block.replace("\\\n", " ").splitlines()
    own = (line for line in lines if re.match(r"zonal-gis (demo|\w+ (sample_gtfs|examples/))", line))
    return [shlex.split(line, comments=True)[1:] for line in own]


def runnable(page):
    return any(kind in ("python", "toml") or commands(block) for kind, block in blocks(page))


@pytest.mark.slow
@pytest.mark.newest
@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)], ids=lambda page: page.name)
def test_the_code_runs(page, tmp_path, monkeypatch):
    for folder in ("sample_gtfs", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {"__name__": "__main__"}
    for kind, block in blocks(page):
        if kind == "python":
            exec(compile(block, page.name, "exec"), names)
        elif kind == "toml":
            Path("policy.toml").write_text(block, encoding="utf-8")
            assert zg.read_policy("policy.toml") != zg.Policy()
        for words in commands(block):
            assert main(words) == 0, words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_option_policy_key_and_public_name_is_documented():
    def text(name):
        return (ROOT / "docs" / name).read_text(encoding="utf-8")

    assert [item.name for item in fields(Request) if item.metadata["flag"] not in text("command-line.md")] == []
    assert [item.name for item in fields(zg.Policy) if item.name not in text("policy.md")] == []
    assert [name for name in zg.__all__ if name not in text("scripting.md")] == []
