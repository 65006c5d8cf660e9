"""Users' tables, however they were saved, as cells of text."""

from .names import Vocabulary, name_key
from .reading import read_table
from .table import Table

__all__ = ["Table", "Vocabulary", "name_key", "read_table"]
