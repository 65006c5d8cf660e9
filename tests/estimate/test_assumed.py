import numpy as np
import pytest

from zonal_gis.errors import InputError
from zonal_gis.estimate.assumed import assume_demand
from zonal_gis.model.policy import Policy

from ..read.corridors import feed_corridor, pattern, table_corridor, trips


def test_buses_are_filled_to_the_stated_load_and_riders_taper():
    corridor = feed_corridor()
    demand = assume_demand(corridor, policy=Policy(capacity=60, assumed_load_share=0.5))
    assert demand.loads(corridor).max(axis=1) == pytest.approx([6 * 30, 6 * 30 * 0.3])
    boardings = demand.riders[0].sum(axis=1)
    assert boardings[1] > boardings[2] > boardings[3] > 0
    assert trips(demand)["aD"] == pytest.approx(0.6 * boardings[3])
    assert demand.assumed and demand.counted_per_hour == demand.assigned_per_hour
    assert demand.notes[0].startswith("The riders are assumed")


def test_the_peak_is_outbound_after_noon():
    corridor = feed_corridor(period="16:00-18:00")
    assert assume_demand(corridor).loads(corridor).max(axis=1) == pytest.approx([72, 240])


def test_a_thin_branch_is_not_overloaded():
    corridor = feed_corridor(pattern("a1 b1 c1 D1"), pattern("x1 c1 D1", route="2", starts=(420, 480)))
    loads = assume_demand(corridor).loads(corridor)
    assert 0 < loads[0, 4] <= 40
    assert 6 * 40 < loads[0, 1] <= 7 * 40


def test_a_short_turn_does_not_overload_the_long_pattern():
    corridor = feed_corridor(pattern("a1 b1 c1 D1"), pattern("c1 D1"))
    riders = assume_demand(corridor).riders[0]
    assert riders[2:, 0].sum() / 6 + riders[1, 0] / 12 == pytest.approx(40)


def test_riders_make_only_the_trips_that_a_bus_makes():
    demand = assume_demand(feed_corridor(pattern("D2 c2 a2", barred=["c2"])))
    assert set(trips(demand)) == {"Dc", "Da"}
    assert demand.riders.sum() == pytest.approx(240)


def test_with_no_feed_a_bus_runs_every_ten_minutes():
    corridor = table_corridor()
    demand = assume_demand(corridor)
    assert np.max(demand.loads(corridor)) == pytest.approx(240)
    assert "every 10 minutes" in demand.notes[0]


def test_buses_that_nobody_may_board_are_refused():
    with pytest.raises(InputError, match="none can be assumed"):
        assume_demand(feed_corridor(pattern("c1 D1", barred=["c1"])))
