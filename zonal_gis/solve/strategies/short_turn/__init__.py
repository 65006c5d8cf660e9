"""Short turns and a shared trunk: overlapping all-stop routes at one headway, timed against one another."""
