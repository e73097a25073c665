"""Limits, arbitrary bytes, and what reading may import."""

import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model.errors import InputError
from solver.records.limits import MAX_SAMPLES
from solver.records.reading import read_record_file

PIECES = [
    b"\n",
    b",",
    b";",
    b'"',
    b"-",
    b".",
    b"0",
    b"9" * 400,
    b"e400",
    b"e-320",
    b"\0",
    b"\xff",
    b"/&",
]


def assert_sound_or_refused(read, data):
    try:
        record = read(data)
    except InputError as error:
        assert str(error).startswith("record.dat")
        return
    assert record.channels
    assert all(map(str, record.warnings))
    for channel in record.channels:
        assert channel.values.size >= 2
        assert np.isfinite(channel.values).all()
        assert channel.dt is None or channel.dt > 0


def damaged(data, chance):
    for _edit in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 3, 40, 300, len(data)])
        copied = data[chance.randrange(len(data) + 1) :][:80]
        data = data[:start] + chance.choice([b"", copied, chance.choice(PIECES)]) + data[end:]
    return data


def test_damaged_files_give_a_record_or_an_input_error(read, samples, format_name):
    chance = random.Random(format_name)
    for _case in range(150):
        assert_sound_or_refused(read, damaged(samples[format_name].encode(), chance))


def test_arbitrary_bytes_give_a_record_or_an_input_error(read):
    @settings(derandomize=True, max_examples=200, deadline=None, database=None)
    @given(st.binary() | st.text('0123.,;-e \t\n"tg').map(str.encode))
    def check(data):
        assert_sound_or_refused(read, data)

    check()


def test_a_file_at_the_limit_is_read(read):
    record = read("1 -2 3 -4 5 -6 7 -8\n" * (MAX_SAMPLES // 8), wrapped=True)
    assert record.channels[0].values.size == MAX_SAMPLES


@pytest.mark.parametrize(
    ("row", "count"), [("1\n", MAX_SAMPLES + 1), ("1 -2 " * 20 + "\n", 50_001)]
)
def test_a_file_over_the_limit_is_refused(read, row, count):
    with pytest.raises(InputError, match="limit of 2000000 samples"):
        read(row * count)


def test_an_absent_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.txt: cannot be read"):
        read_record_file(tmp_path / "absent.txt")


def test_reading_imports_nothing_slow():
    script = "import sys, solver.records.reading; print({'numba', 'scipy.signal'} & {*sys.modules})"
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).strip() == b"set()"
