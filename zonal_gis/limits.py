"""The largest inputs that are taken. Beyond them a run is refused at once, not left to exhaust the machine."""

UNPACKED_BYTES = 16 * 2**30
"""One feed, unpacked."""

TABLE_BYTES = 2 * 2**30
"""One table of counts, trips or stops, unpacked."""

STOPS = 2000
"""Stops along one corridor's tree, a pair of opposite stops counting once."""

TERMINI = 500
"""Candidate termini between one extreme and downtown."""

COLUMNS = 4000
"""Columns of one table."""
