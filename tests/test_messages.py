"""A remedy is data, which each face words for its own user."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import zonal_gis as zg
from zonal_gis.messages import Caution, Remedy, as_keyword, worded
from zonal_gis.request import OPTIONS, as_flag, as_label
from zonal_gis.strategies import REGISTRY

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    ("remedy", "python", "flag", "label"),
    [
        (Remedy("fleet", 14), "fleet=14", "--fleet 14", "“Most buses” set to 14"),
        (Remedy("fleet", ...), "fleet=...", "--fleet N", "“Most buses”"),
        (Remedy("count_hours", 2.0), "hours=2", "--count-hours 2", "“Hours counted” set to 2"),
        (Remedy("assume_demand", True), "assume_demand()", "--assume-demand", "“Assume riders”"),
        (Remedy("routes", ("7", "9")), 'routes=["7", "9"]', "--routes 7,9", "“Routes” set to 7,9"),
        (
            Remedy("where", {"season": "Fall 19"}),
            'where={"season": "Fall 19"}',
            '--where "season=Fall 19"',
            "“Rows to use” set to season=Fall 19",
        ),
        (Remedy("columns", {"ons": ...}), 'columns={"ons": ...}', "--column ons=NAME", "“Columns” set to ons=…"),
    ],
)
def test_each_face_has_its_own_words(remedy, python, flag, label):
    message = "Try " + remedy + "."
    assert [message, worded(message, as_flag), worded(message, as_label)] == [
        f"Try {words}." for words in (python, flag, label)
    ]


def test_remedies_and_cautions_survive_joining_and_another_process():
    note = pickle.loads(pickle.dumps("First, " + Caution("give ", Remedy("fleet", 3)) + "."))
    assert isinstance(note, Caution) and worded(note, as_flag) == "First, give --fleet 3."
    error = pickle.loads(pickle.dumps(zg.InputError("Give " + Remedy("count_hours", 2), "count_hours")))
    assert (str(error), error.option, error.message.remedies) == (
        "Give hours=2",
        "count_hours",
        (Remedy("count_hours", 2),),
    )
    assert str(error.in_words_of(as_keyword)) == "Give count_hours=2"


def strings(*folders):
    """Each string of the source, docstrings aside, with its file."""
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                yield path.relative_to(ROOT).as_posix(), node.value


@pytest.mark.slow
def test_only_the_command_line_speaks_of_flags():
    flags = re.compile("|".join(f"{item.metadata['flag']}\\b" for item in OPTIONS.values() if item.metadata["flag"]))
    found = {file for file, text in strings("zonal_gis", "qgis_plugin") if flags.search(text)}
    assert {file for file in found if not file.startswith("zonal_gis/cli/")} == {"zonal_gis/request.py"}


@pytest.mark.slow
def test_only_the_registry_names_the_strategies_that_are_solved():
    names = {name for name in REGISTRY if "-" in name}
    assert {file for file, text in strings("zonal_gis", "qgis_plugin") if text in names} == {"zonal_gis/strategies.py"}
