"""The USGS's SMC: 11 lines of text, 48 integers, 50 reals, comments, and one channel in cm/s²."""

import re

from solver.model.errors import InputError
from solver.model.text import N_, Message
from solver.records.cells import NUMBER, tokens
from solver.records.contents import Contents, Trace, title_of
from solver.records.lines import Lines
from solver.records.rows import Rows, read_rows
from solver.records.timing import even_step
from solver.records.vocabulary import require_acceleration

NAME = N_("USGS SMC")

_OPENING = r"^\d ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|UNKNOWN)$"
_INTEGER_ROWS, _REAL_ROWS = 6, 10
_INTEGERS, _REALS = 48, 50
_WIDTH = 10
_UNSET_INTEGER, _UNSET_REAL = -32768, 1e37
_FROM_VERTICAL, _COUNT, _STRUCTURE, _FLOOR = 12, 16, 18, 24  # among the integers
_BUILDING, _GROUND_FLOOR = 1, 1
_RATE = 1  # among the reals


def _integers_start(lines: Lines) -> int | None:
    def is_integers(text: str) -> bool:
        found = tokens(text)
        return len(found) == 8 and all(re.fullmatch(r"-?\d+", each) for each in found)

    return next((at for at, text in enumerate(lines.head) if is_integers(text)), None)


def recognises(lines: Lines) -> bool:
    return lines.find(_OPENING) is not None and _integers_start(lines) is not None


def _numbers(lines: Lines, start: int, *, rows: int, count: int) -> list[float]:
    """The mark of an unset real is larger than a row of data may hold, so this is no such row."""
    text = " ".join(lines.head[start : start + rows]).lower().replace("d", "e")
    found = [float(each.replace(",", ".")) for each in re.findall(NUMBER, text)]
    if len(found) != count:
        message = Message(
            "has {count} values where {width} are expected", count=len(found), width=count
        )
        raise lines.error(min(start, len(lines) - 1), message)
    return found


def _film_step(rows: Rows) -> float | None:
    try:
        return even_step(rows, column=0, width=2)
    except InputError:
        message = Message(
            "is an uncorrected record, digitised from film at uneven times. Choose the corrected "
            "accelerogram of the same record."
        )
        raise InputError(message) from None


def _aloft(integers: list[float]) -> tuple[Message, ...]:
    """The USGS publishes the sensors of a building's floors beside those on the ground."""
    if integers[_STRUCTURE] != _BUILDING or integers[_FLOOR] <= _GROUND_FLOOR:
        return ()
    text = N_("It was recorded on floor {floor} of a building, so it is not the ground's motion.")
    return (Message(text, floor=format(integers[_FLOOR], ".0f")),)


def read(lines: Lines) -> Contents:
    kind, start = lines.value(_OPENING), _integers_start(lines) or 0
    require_acceleration(kind)
    header, end = lines[:start], start + _INTEGER_ROWS + _REAL_ROWS
    integers = _numbers(lines, start, rows=_INTEGER_ROWS, count=_INTEGERS)
    rate = _numbers(lines, start + _INTEGER_ROWS, rows=_REAL_ROWS, count=_REALS)[_RATE]
    # An empty comment is a lone bar, which is not among the lines, so they cannot be counted off.
    end += 1 + max(lines[end : end + len(lines.head)].starting(r"\|"), default=-1)
    rows = read_rows(lines[end:], width=_WIDTH)
    values, dt = rows.values, 1 / rate if 0 < rate < _UNSET_REAL else None
    count = None if integers[_COUNT] == _UNSET_INTEGER else integers[_COUNT]
    if dt is None and values[2:].size and (values[2::2] > values[:-2:2]).mean() > 0.9:
        # Digitised film has no rate, and gives each value after its time.
        values, dt, count = values[1::2], _film_step(rows), None
    name = header.value(r"COMPONENT ?= ?(\S+)")
    trace = Trace(
        name="Up" if integers[_FROM_VERTICAL] == 0 and not name.isalpha() else name,
        values=values,
        unit=None if kind.upper() == "UNKNOWN" else "cm/s2",
        dt=dt,
        declared_count=count,
    )
    station = header.value(r"STATION ?= ?(.*?) ?(?:COMPONENT ?=|$)")
    event = header.value(r"^(\d{4} \d\d? \d\d? .*)")
    warnings = *rows.warnings, *_aloft(integers)
    return Contents(title=title_of(station, event), traces=(trace,), warnings=warnings)
