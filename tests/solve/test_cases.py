"""Worked cases whose answers were found by listing every design."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

import zonal_gis as zg

pytestmark = pytest.mark.slow

CASES = Path(__file__).parent.parent / "cases"
ROWS = [
    (folder.name, row)
    for folder in sorted(CASES.iterdir())
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines())
    if "strategy" in row  # The timed cases give bounds, and have tests of their own.
]


def case(name):
    corridor = zg.read_corridor(CASES / name / "corridor.csv")
    return corridor, zg.read_od(CASES / name / "od.csv", corridor), zg.read_policy(CASES / name / "policy.toml")


def scaled(demand, factor):
    return replace(demand, riders=demand.riders * factor, transfers_per_hour=demand.transfers_per_hour * factor)


@pytest.mark.parametrize(
    ("name", "row"), ROWS, ids=[f"{n}-{r['strategy']}-{r['objective']}{r['fleet']}" for n, r in ROWS]
)
def test_every_expected_row(name, row):
    fleet = int(row["fleet"]) if row["fleet"] else None
    study = zg.design(*case(name), strategies=[row["strategy"]], objective=row["objective"], fleet=fleet)
    design = study.designs[row["strategy"]]
    assert study.to_dict()["corridor"]["peak"] == row["peak"]
    assert design.buses == int(row["buses"])
    minutes = design.riders_per_hour * (design.wait_minutes + design.ride_minutes)
    assert minutes == pytest.approx(float(row["rider_minutes_per_hour"]), abs=1e-3)
