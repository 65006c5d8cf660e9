"""Whatever is done to the sample's files, only the project's own exception escapes."""

import random
from collections import Counter

import pytest

from zonal_gis.errors import InputError
from zonal_gis.read.gtfs import fast_batches, list_routes, read_schedule, scan
from zonal_gis.read.gtfs.files import FeedFiles, Member

ODD_CELLS = [b"", b" ", b'"', b"\0", b"\xff\xfe", b"nan", b"inf", b"-1", b"0", b"1e400", b"9" * 30, b"999:59:59"]
ODD_CELLS += [b"00010101", b"99991231", b"90", b"-180", b"a,b", b"\r", b"00:00:00"]


def mutated(data, chance):
    rows = [line.split(b",") for line in data.splitlines()]
    row = chance.choice(rows)
    column = chance.randrange(len(row))
    match chance.randrange(7):
        case 0:
            return data[: chance.randrange(len(data))]
        case 1:
            rows = [one[:column] + one[column + 1 :] for one in rows]
        case 2:
            rows = rows[:1] + chance.choices(rows[1:] or rows, k=chance.randrange(len(rows)))
        case 3:
            cell = chance.choice([*ODD_CELLS, row[column]])
            rows[1:] = [[*one[:column], cell, *one[column + 1 :]] for one in rows[1:]]
        case _:
            for one in chance.choices(rows, k=chance.choice([1, 1, 20])):
                one[chance.randrange(len(one))] = chance.choice([*ODD_CELLS, *row])
    return b"\n".join(b",".join(one) for one in rows)


def outcome(sample, folder, seed):
    chance = random.Random(seed)
    files = {path.name: path.read_bytes() for path in sorted(sample.glob("*.txt"))}
    for name in chance.sample(sorted(files), chance.choice([1, 1, 2])):
        files[name] = mutated(files[name], chance)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    try:
        if seed % 4 == 0:
            list_routes(folder)
        patterns = read_schedule(folder, routes=["2"], period="07:00-07:30").patterns
    except InputError:
        return "refused"
    for pattern in patterns:
        assert 0 == pattern.minutes[0] <= pattern.minutes[-1] < float("inf")
        assert list(pattern.minutes) == sorted(pattern.minutes)
        assert len(pattern.lines) == len(pattern.stops) - 1 > 0
    return "read"


@pytest.mark.filterwarnings("error")
@pytest.mark.slow
def test_mutations_of_the_sample(sample, tmp_path, monkeypatch):
    monkeypatch.setattr(scan, "FAST_BYTES", 20_000)
    outcomes = Counter(outcome(sample, tmp_path, seed) for seed in range(50))
    assert min(outcomes["read"], outcomes["refused"]) > 5


@pytest.mark.slow
def test_both_splitters_give_the_same_cells(tmp_path, monkeypatch):
    """On random rows of awkward cells, of which most files are regular."""
    regular = [b"", b"a", b"a\0", b" a ", b"12345678", b"123456789", b"x" * 16, b"x" * 17, "é".encode(), b"\xe9"]
    regular += [b'""', b'"a"', b'"a,b"', b'"a ""b"""', b'","', b'""""']
    odd = [b'a"b', b' "a"', b'"a"b', b'"a\nb"', b"a\rb", b",", b"\n", b'"', b"x" * 300]
    files, names, plain_reads = FeedFiles(tmp_path, {"t.txt": Member("t.txt", 1)}), ("k", "m", "n"), Counter()
    files.__dict__["code_page"] = "cp1252"
    plain_batches = scan.plain_batches
    monkeypatch.setattr(
        scan, "plain_batches", lambda *given: plain_reads.update([scan.FAST_BYTES]) or plain_batches(*given)
    )
    monkeypatch.setattr(fast_batches, "BLOCK_BYTES", 400)

    def cells(fast_bytes):
        monkeypatch.setattr(scan, "FAST_BYTES", fast_bytes)
        try:
            table = scan.scan(files, "t.txt", names, tally=["n"])
        except InputError as error:
            return str(error)
        return list(table.rows(*names)), table.row_numbers.tolist(), table.tallies["n"].counts()

    for seed in range(150):
        chance = random.Random(seed)
        rows = [chance.choices(regular, k=3) for _ in range(20)]
        if seed % 3 == 0:
            chance.choice(rows)[chance.randrange(3)] = chance.choice(odd)
        lines = [b",".join(row) for row in rows for _ in range(chance.choice([1, 1, 9]))]
        (tmp_path / "t.txt").write_bytes(chance.choice([b"\n", b"\r\n"]).join([b"k,m,n", b"k,m," + b"n" * 200, *lines]))
        assert cells(0) == cells(2), seed
    assert 10 < plain_reads[0] <= 50
