"""The solver of each strategy that `zonal_gis.strategies` lists, and of a planner's own plan."""
