"""A design that fills the planner's own plan is the same design, and stays a sound plan as it is changed."""

import json
from dataclasses import asdict, replace

import pytest

from qgis_plugin.outcomes import PlanRow
from qgis_plugin.plans import plan_of, rows_of
from zonal_gis import door
from zonal_gis.strategies import SOLVED

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def findings():
    return door.run(door.sample_request(), detail=door.Detail.FINDING)


def priced(findings, service, rows):
    plan = plan_of(findings.corridor, service, [PlanRow(**json.loads(json.dumps(asdict(row)))) for row in rows])
    request = replace(door.sample_request(), plan=plan, strategies=(door.CONVENTIONAL,))
    return door.run(request, detail=door.Detail.WINNER).plan


@pytest.mark.parametrize("strategy", SOLVED)
def test_every_design_prices_again_to_its_own_figures(findings, strategy):
    design = findings.solutions[strategy]
    rows = rows_of(findings.corridor, design)
    own = priced(findings, rows[0].service, rows)
    assert (own.buses, own.trip_minutes) == (design.buses, pytest.approx(design.trip_minutes))


def test_zones_follow_the_termini_once_a_route_is_taken_out(findings):
    ends = {findings.corridor.places[place].id for place in findings.corridor.extremes}
    rows = rows_of(findings.corridor, findings.solutions["zonal-local"])
    kept = [replace(row, details=None, headway_minutes=5) for row in rows if row.terminus in ends]
    own = priced(findings, "local", kept)
    assert len(kept) < len(rows) and own.carries_all
    assert [route.headway_minutes for route in own.routes] == [5] * len(ends)


def test_a_second_route_from_an_end_may_return_empty(findings):
    end = findings.corridor.places[findings.corridor.extremes[0]]
    rows = [PlanRow(end.id, end.name, "timed", deadheads, 10) for deadheads in (False, True)]
    own = priced(findings, "timed", rows)
    assert sorted(route.deadheads for route in own.routes) == [False, False, True]
    assert {route.headway_minutes for route in own.routes} == {10}
