"""CSV tables as spreadsheets split them, and plans that read back."""

import csv

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.write.tables import write_csv, write_plan

from . import made
from .words.studies import FEW_HEADWAYS, TIMED, planned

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


def test_a_timed_plan_prices_again_to_the_same_figures(tmp_path):
    findings = planned([("timed", "F", 13.5, 0, 1), ("timed", "C", 13.5, 1 / 3 + 7, None)], TIMED, policy=FEW_HEADWAYS)
    write_plan(findings, tmp_path / "plan.csv")
    table = pd.read_csv(tmp_path / "plan.csv")
    assert list(table.columns[-3:]) == TIMED[2:] and table.offset_out_minutes.isna().tolist() == [False, True]
    again = zg.evaluate(
        findings.corridor, findings.demand, tmp_path / "plan.csv", FEW_HEADWAYS, strategies=["conventional"]
    )
    written, priced = (study.to_dict()["designs"]["plan"] for study in (zg.Study(findings), again))
    assert priced["wait_minutes"] == pytest.approx(written["wait_minutes"]) and priced["buses"] == written["buses"]
    assert [(route["offset_in_minutes"], route["offset_out_minutes"]) for route in priced["routes"]] == [
        (0, 1),
        (pytest.approx(1 / 3 + 7), None),
    ]


@pytest.mark.parametrize(
    ("mark", "column"), [("assumed riders", "assumed_riders"), ("riders from daily totals", "from_daily_totals")]
)
def test_an_estimate_is_the_first_column(tmp_path, mark, column):
    write_csv(pd.DataFrame({"buses": [3]}), tmp_path / "table.csv", estimate=mark)
    assert (tmp_path / "table.csv").read_text(encoding="utf-8-sig").split() == [f"{column},buses", "TRUE,3"]
