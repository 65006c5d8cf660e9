"""From users' files to a corridor and its demand."""
