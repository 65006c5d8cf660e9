"""Whatever is done to the sample's files, only the project's own exception escapes."""

import random
from collections import Counter

import pytest

from zonal_gis.errors import InputError
from zonal_gis.read.gtfs import list_routes, read_schedule, scan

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
def test_mutations_of_the_sample(sample, tmp_path, monkeypatch):
    monkeypatch.setattr(scan, "ARROW_BYTES", 20_000)
    outcomes = Counter(outcome(sample, tmp_path, seed) for seed in range(50))
    assert min(outcomes["read"], outcomes["refused"]) > 5
