import pandas as pd
import pytest

from zonal_gis.errors import InputError
from zonal_gis.model.plan import PlannedRoute, Service
from zonal_gis.read.corridor_table import read_corridor
from zonal_gis.read.plan import read_plan

from .corridors import frame, table_corridor

HEADER = "service terminus peak_zone_end light_zone_end"


def test_rows_become_routes():
    table = frame(
        f"""route {HEADER} headway_minutes vehicle terminal
        A Local a b _ 7,5 long _
        B express c c c _ _ _
        C all_stop a _ _ _ _ c"""
    )
    assert read_plan(table, table_corridor()) == (
        PlannedRoute(Service.LOCAL, 3, 2, None, 7.5, "long"),
        PlannedRoute(Service.EXPRESS, 1, 1, 1),
        PlannedRoute(Service.ALL_STOP, 3, 2, 2, terminal=1),
    )


def test_all_stop_routes_need_no_columns_for_zones():
    assert read_plan(frame("service terminus\nall-stop a"), table_corridor()) == (
        PlannedRoute(Service.ALL_STOP, 3, 1, 1),
    )


def test_ids_that_were_guarded_or_mangled_are_found(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text(HEADER.replace(" ", ",") + "\nlocal,'=x,7.0,'-\n", "utf-8-sig")
    assert read_plan(path, table_corridor(["D", "007", "-", "=x"])) == (PlannedRoute(Service.LOCAL, 3, 1, 2),)


def test_a_name_must_mean_one_stop():
    stops = {"stop_id": list("Dab"), "next_stop_id": ["", "D", "D"], "stop_name": ["Centre", "Mill", "Mill"]}
    corridor = read_corridor(pd.DataFrame(stops).assign(minutes_in=1, minutes_out=1))
    assert read_plan(frame(f"{HEADER}\nlocal b mill _"), corridor)[0].peak_zone_end == 2
    with pytest.raises(InputError, match=r"row 1: terminus \"Mill\" may be Mill \(a\) or Mill \(b\)"):
        read_plan(frame(f"{HEADER}\nlocal Mill a _"), corridor)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"{HEADER}\nlocl a b b", "Give all-stop, local, express or timed"),
        (f"{HEADER}\nlocal zz b b", 'row 1: terminus "zz" is not a stop'),
        (f"{HEADER}\nlocal D b b", "terminus is downtown"),
        (f"{HEADER}\nlocal a _ b", "peak_zone_end is empty"),
        (f"{HEADER} headway\nlocal a b b 0", 'headway cannot be "0"'),
        (f"{HEADER} terminal\nlocal b b b a", "not between the terminus and downtown"),
        ("service terminus peak_zone_end\nlocal a b", "no column light_zone_end"),
    ],
)
def test_faults(table, message):
    with pytest.raises(InputError, match=message) as caught:
        read_plan(frame(table), table_corridor())
    assert caught.value.option == "plan"
