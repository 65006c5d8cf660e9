"""Users' tables, however they were saved, as cells of text."""
