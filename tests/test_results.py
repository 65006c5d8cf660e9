"""What a script gets from a `Design`."""

import pytest
from matplotlib.figure import Figure

import zonal_gis as zg


@pytest.mark.slow
def test_a_designs_timetable_is_drawn_on_the_callers_axes_with_or_without_a_simulated_day(sample):
    corridor = zg.read_gtfs(sample, ["1"])
    design = zg.design(corridor, zg.read_counts(sample / "counts.csv", corridor), strategies=["short-turn"]).recommended
    plain, simulated = Figure().add_subplot(), Figure().add_subplot()
    assert design.plot_timetable(plain) is plain
    assert design.plot_timetable(simulated, simulated=True) is simulated
    assert 0 < len(plain.lines) + len(plain.collections) < len(simulated.lines) + len(simulated.collections)
