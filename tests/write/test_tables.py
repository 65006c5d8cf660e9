"""CSV tables as spreadsheets split them, and plans that read back."""

import csv

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.write.tables import write_csv, write_plan

from . import made

RISKY = ["A;=1+1", "A; -1", 'A;"=1+1"', "A\t@x", "A\n+1", "A;'=1", "=A;=B"]


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_no_cell_is_a_formula_however_the_line_is_split(tmp_path, separator):
    write_csv(pd.DataFrame({"first": RISKY, "second": RISKY}), tmp_path / "table.csv")
    with (tmp_path / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
    assert len(cells) > len(RISKY)
    assert [cell for cell in cells if cell.lstrip(' "').startswith(("=", "+", "-", "@"))] == []


def test_a_plan_whose_ids_were_guarded_reads_back(tmp_path):
    findings = made.two_zones(("0", "A;=1+1", "B;'-2", "=C; @D"))
    write_plan(findings, tmp_path / "plan.csv")
    assert "A;'=1+1" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    again = zg.evaluate(findings.corridor, findings.demand, tmp_path / "plan.csv", strategies=["conventional"])
    assert again._findings.plan.plan == findings.plan.plan


@pytest.mark.parametrize(
    ("mark", "column"), [("assumed riders", "assumed_riders"), ("riders from daily totals", "from_daily_totals")]
)
def test_an_estimate_is_the_first_column(tmp_path, mark, column):
    write_csv(pd.DataFrame({"buses": [3]}), tmp_path / "table.csv", estimate=mark)
    assert (tmp_path / "table.csv").read_text(encoding="utf-8-sig").split() == [f"{column},buses", "TRUE,3"]
