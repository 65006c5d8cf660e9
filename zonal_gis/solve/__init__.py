"""From a corridor and its demand to designs. Nothing here knows of files or geometry."""
