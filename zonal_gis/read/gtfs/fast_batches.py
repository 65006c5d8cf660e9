"""Splitting a well-formed file into the same batches as `batches.plain_batches` does, several times as fast.

Cells are found and compared as arrays of bytes, so only each batch's distinct values ever become Python strings.
"""

import re
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import IO

import numpy as np
from numpy.typing import NDArray

from ...model.places import Ints
from .batches import Batch, Layout
from .files import FeedFiles
from .table import Column

BLOCK_BYTES = 2**21
_LONGEST_CELL_BYTES = 256
_LINE_END = re.compile(rb"\r\n|\r|\n")
_LINE_FEED, _RETURN, _QUOTE = b'\n\r"'
_MASKS = np.array([2 ** (8 * length) - 1 for length in range(9)], np.uint64)
"""By a number of bytes: what keeps only so many of a word of eight."""
_MIXER = np.uint64(0x9E3779B97F4A7C15)
"""Multiplying by it spreads like words over the high bits."""


class Irregular(Exception):
    """The file has something, such as a short row or a stray quotation mark, that only the csv module can judge."""


def fast_batches(files: FeedFiles, name: str, layout: Layout) -> Generator[Batch]:
    """Raises `Irregular` at any point, and then the batches so far must be thrown away."""
    if layout.encoding != "utf-8-sig":
        raise Irregular
    first_row, bytes_read = layout.header_row + 1, 0
    with files.open(name) as stream, ThreadPoolExecutor(1) as unpacker:
        split = (
            _Cells(block, ord(layout.delimiter), len(layout.names)) for block in _blocks(stream, layout.header_row)
        )
        following = unpacker.submit(next, split, None)  # The next block is unpacked while this one is used.
        while cells := following.result():
            following = unpacker.submit(next, split, None)
            bytes_read += int(cells.ends[-1, -1]) + 1
            yield Batch(first_row, len(cells.ends), bytes_read, cells.column)
            first_row += len(cells.ends)


def _blocks(stream: IO[bytes], skipped_rows: int) -> Iterator[bytes]:
    """Whole rows, each with its line feed. Blank lines at the end of the file are left out."""

    def read() -> bytes:
        return stream.read(BLOCK_BYTES) + stream.readline(BLOCK_BYTES)

    first = _LINE_END.split(read(), skipped_rows)
    block = first[skipped_rows] if len(first) > skipped_rows else b""
    while following := read():
        if not block.endswith(b"\n"):
            raise Irregular
        yield block
        block = following
    if block := block.rstrip(b"\r\n"):
        yield block + b"\n"


class _Cells:
    """Where the cells of a block of rows lie among its bytes."""

    def __init__(self, block: bytes, delimiter: int, width: int) -> None:
        self._block, self._quoted = block + bytes(_LONGEST_CELL_BYTES + 8), _QUOTE in block
        text = np.frombuffer(block, np.uint8)
        breaks = text == _LINE_FEED
        rows = np.count_nonzero(breaks)
        breaks |= text == delimiter
        ends = np.flatnonzero(breaks)
        if self._quoted:
            ends = _outside_quotes(text, ends, delimiter)
        if len(ends) != rows * width or (text[ends[width - 1 :: width]] != _LINE_FEED).any():
            raise Irregular
        if _RETURN in block and (text[np.flatnonzero(text == _RETURN) + 1] != _LINE_FEED).any():
            raise Irregular
        self.ends = ends.reshape(rows, width)
        """``ends[row, position]``: the byte just after that cell."""

    def column(self, position: int, chosen: Ints | None) -> Column:
        starts = self.ends[:, position - 1] + 1
        if position == 0:
            starts = np.append(0, starts[:-1])
        ends = self.ends[:, position]
        if chosen is not None:
            starts, ends = starts[chosen], ends[chosen]
        firsts, codes = _distinct(self._words(starts, ends - starts))
        spans = map(slice, starts[firsts].tolist(), ends[firsts].tolist())
        values = b"\n".join(map(self._block.__getitem__, spans)).decode(errors="surrogateescape").split("\n")
        return Column(codes, list(map(_unquoted, values)) if self._quoted else values)

    def _words(self, starts: Ints, lengths: Ints) -> list[NDArray[np.uint64]]:
        """Cells as arrays of numbers, all of which are equal for two cells only where their bytes are."""
        longest = int(lengths.max())
        if longest > _LONGEST_CELL_BYTES:
            raise Irregular
        word_at = np.ndarray(len(self._block) - 7, "<u8", self._block, strides=(1,))
        words = [word_at[starts + at] & _MASKS.take(lengths - at, mode="clip") for at in range(0, longest + 1, 8)]
        # The last word's top byte is never a cell's, so it can hold the length, which tells "a" from "a\0".
        words[-1] |= lengths.astype(np.uint64) << np.uint64(56)
        return words


def _outside_quotes(text: NDArray[np.uint8], breaks: Ints, delimiter: int) -> Ints:
    """The breaks that part cells, where quotation marks stand only around whole cells, or doubled within them."""
    is_quote = text == _QUOTE
    quotes = np.flatnonzero(is_quote)
    may_touch = np.isin(np.arange(256), (delimiter, _LINE_FEED, _RETURN, _QUOTE))
    if len(quotes) % 2 or not (may_touch[text[quotes[::2] - 1]].all() and may_touch[text[quotes[1::2] + 1]].all()):
        raise Irregular
    return breaks[~np.logical_xor.accumulate(is_quote)[breaks]]


def _unquoted(value: str) -> str:
    return value.rstrip("\r")[1:-1].replace('""', '"') if value.startswith('"') else value


def _distinct(words: list[NDArray[np.uint64]]) -> tuple[Ints, Ints]:
    """One row for each distinct value, and for every row the index of its value among those."""
    size = len(words[0])
    changes = np.append(True, np.logical_or.reduce([word[1:] != word[:-1] for word in words]))
    if 2 * np.count_nonzero(changes) <= size:  # Values come in runs, as trip ids do.
        heads = np.flatnonzero(changes)
        firsts, codes = _distinct([word[heads] for word in words])
        return heads[firsts], np.repeat(codes, np.diff(heads, append=size))
    # A hash table: each slot keeps one row, and the rows that differ from their slot's row go round again.
    rows, like = np.arange(size), np.empty(size, np.intp)
    waiting, own, hashes, bits = rows, words, np.zeros(size, np.uint64), size.bit_length()
    while len(waiting):
        for word in own:
            hashes = (hashes ^ word) * _MIXER
        slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
        table = np.empty(2**bits, np.intp)
        table[slots[::-1]] = waiting[::-1]
        like[waiting] = kept = table[slots]
        other = np.flatnonzero(np.logical_or.reduce([a != b[kept] for a, b in zip(own, words, strict=True)]))
        waiting, own, hashes = waiting[other], [word[other] for word in own], hashes[other]
    firsts = np.flatnonzero(like == rows)
    rows[firsts] = np.arange(len(firsts))
    return firsts, rows[like]
