"""Numbers in text: telling a row of them from words, and parting those that touch."""

import re

from solver.model.limits import LARGEST
from solver.records.limits import MAX_CELLS, MAX_TEXT_WIDTH

# For headers, where the words around a number leave no doubt about a decimal comma.
NUMBER = r"(?<![\d.])[+-]?(?:\d++(?:\.\d*+|,\d++)?|\.\d++)(?:[ed][+-]?\d++)?"
EMPTY_CELLS = " \t,;"  # with which a spreadsheet pads a short row

_CELL = r"[+-]?(?:(?:\d++\.?\d*+|\.\d++)(?:[ed][+-]?\d++)?|nan|inf|infinity)"
_TOUCHING = r"(?!\d\d?\.\d\d?\.\d{4}$)(?=[^.]*+\.[^.]*+\.)(?=\D*+\d)[-+.\ded]++"
_NUMERIC = re.compile(f"{_CELL}|{_TOUCHING}", re.IGNORECASE)
_TOKEN = re.compile(r"""[^\s,;|"']+""")
_BEFORE_SIGN = re.compile(r"(?<=[\d.])(?=[+-])")


def header_number(text: str) -> float | None:
    """Return the first number in a header's value, if it has one."""
    match = re.search(NUMBER, text, re.IGNORECASE)
    if match is None:
        return None
    value = float(match[0].lower().replace(",", ".").replace("d", "e"))
    return value if abs(value) <= LARGEST else None


def step_of_rate(text: str) -> float | None:
    """Return the time step, in s, for a header's samples a second."""
    rate = header_number(text)
    return 1 / rate if rate else None


def field_width(text: str) -> int | None:
    """Return the width of a field in a Fortran format such as `3F10.4`."""
    match = re.search(r"\d ?\(?[fegd]([1-9]\d?)\.\d", text, re.IGNORECASE)
    return int(match[1]) if match else None


def tokens(line: str) -> list[str]:
    """Return what stands between separators of any kind, near the start of a line."""
    found = _TOKEN.findall(line[:MAX_TEXT_WIDTH])
    return found[:-1] if len(line) > MAX_TEXT_WIDTH and found[1:] else found


def is_row(line: str) -> bool:
    """Say whether a line holds numbers only, under any separator and decimal mark."""
    found = tokens(line)
    return bool(found) and all(map(_NUMERIC.fullmatch, found))


def starts_as_row(line: str) -> bool:
    """Say whether a line opens with a sample or a time, as a damaged row would."""
    return re.match(r"""[\s"']*+[+-]?(?:\d*+[.,]\d|[01][\s,;])""", line) is not None


def numbers_in(cell: str, width: int | None) -> list[float]:
    """Return the number in a cell, or the several that touch in it.

    A field touches the one before it only by starting with a sign or by filling its `width`, so
    the cuts do not depend on the blanks around the cell.

    Raises:
        ValueError: If the cell is anything else.
    """
    fields = []
    for piece in _BEFORE_SIGN.split(cell.strip(), MAX_CELLS):
        if width and piece.count(".") > 1 and len(piece) < MAX_TEXT_WIDTH:
            ends = range(len(piece), 0, -width)
            fields += [piece[max(0, end - width) : end] for end in reversed(ends)]
        else:
            fields.append(piece)
    if fields[1:] and not all("." in field for field in fields):
        raise ValueError(cell)
    return [float(field) for field in fields]
