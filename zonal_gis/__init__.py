"""Find out whether a bus corridor can run with fewer buses."""
