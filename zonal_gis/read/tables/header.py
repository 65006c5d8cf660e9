"""Finding the header among a file's first rows."""

from collections.abc import Callable, Sequence

from .numbers import to_number

ROWS_SEARCHED = 60

Known = Callable[[str], object]
"""Whether a cell is the name of a column that the reader looks for."""


def find_header(rows: Sequence[Sequence[str]], known: Known) -> tuple[int, tuple[int, ...]]:
    """The header's position, and a score by which to compare it with another sheet's or separator's.

    It is the first row with the most known names. Failing two of those, it is the first that is about as full as any.
    """
    rows = rows[:ROWS_SEARCHED]
    if not rows:
        return 0, (0, 0, 0)
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    hits = [len({cell for cell in row if known(cell)}) for row in filled]
    widest = max(map(len, filled))
    if max(hits) > 1:
        best = hits.index(max(hits))
    else:
        full = [number for number, row in enumerate(filled) if len(row) >= 0.7 * widest]
        best = next((number for number in full if hits[number]), full[0])
    as_wide = sum(len(row) == len(rows[best]) > 1 for row in rows)
    return best, (hits[best], as_wide, sum(to_number(cell) is None for cell in filled[best]))


def unique_names(header: Sequence[str]) -> list[str]:
    """A name for each column: "column 3" where it has none, and "ons (2)" for a second "ons"."""
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = first = " ".join(cell.replace("\ufeff", "").split()) or f"column {number}"
        copy = 1
        while name in names:
            copy += 1
            name = f"{first} ({copy})"
        names[name] = None
    return list(names)
