"""Users' tables, however they were saved, as cells of text."""

from .names import Vocabulary, name_key
from .reading import TableSource, read_table
from .table import Table

__all__ = ["Table", "TableSource", "Vocabulary", "name_key", "read_table"]
