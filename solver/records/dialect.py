"""Which character parts the cells of a table, and which one marks the decimals."""

import re
from dataclasses import dataclass

from solver.model.numbers import decimal_mark
from solver.model.text import Message
from solver.records.cells import EMPTY_CELLS, is_row, tokens
from solver.records.limits import MAX_CELLS, MAX_TEXT_WIDTH
from solver.records.lines import Lines, shown

_SAMPLED_ROWS = 200
# No whole number is written like either half of -0,4 or 3,05.
_PROVES_DECIMAL_COMMA = re.compile(r"-0,\d|\d,0\d")
_DECIMAL_PAIRS = re.compile(r"(?:[+-]?\d++,\d++(?:e[+-]?\d++)?(?:,\s*+|$))++")
_QUOTED = re.compile(r'"([^"]*+)"')
_GROUPED = {
    mark: re.compile(rf"(?<![\d.,])[1-9]\d{{0,2}}(?:[{group}]\d{{3}}){{1,4}}(?=[{mark}]\d)")
    for mark, group in ((".", ","), (",", "."))
}


@dataclass(frozen=True)
class Dialect:
    """A `separator` of `None` stands for any run of blanks and tabs."""

    separator: str | None
    mark: str

    def cells(self, line: str) -> list[str]:
        """Return a row's cells, spelled so that `float` takes numbers and nothing else."""
        separator = self.separator
        line = line.rstrip(EMPTY_CELLS).lower().replace("d", "e").replace("_", "?")
        if separator == "," and '"' in line:
            parts = line.split('"', 2 * MAX_CELLS)
            parts[::2] = [part.replace(",", ";") for part in parts[::2]]
            line, separator = "".join(parts), ";"
        line = line.replace('"', " ").replace("'", " ")
        if separator != ",":
            if "," in line and "." in line:
                line = _GROUPED[self.mark].sub(lambda found: re.sub(r"\D", "", found[0]), line)
            if self.mark == ",":
                line = line.replace(".", "?").replace(",", ".")
        if separator:
            line = line.strip(f" \t{separator}")
        return line.split(separator, MAX_CELLS)


def _sample(data: Lines) -> list[str]:
    """Return rows from the start and from all along the data; a record may begin with zeros."""
    stride = 1 + len(data) // _SAMPLED_ROWS
    texts = data.texts[:_SAMPLED_ROWS] + data.texts[_SAMPLED_ROWS::stride]
    return [
        text[:MAX_TEXT_WIDTH].lstrip().rstrip(EMPTY_CELLS).lower().replace("d", "e")
        for text in texts
        if is_row(text)
    ]


def _separator(rows: list[str], *, titled_columns: int) -> str | None:
    """Return the separator, or raise `ValueError` if commas can be read in two ways."""
    text = "\n".join(_QUOTED.sub("0.", row) for row in rows)
    if explicit := next((sign for sign in ";|" if sign in text), None):
        return explicit
    if "," not in text or (re.search(r"\d[ \t]+[-+.\d]", text) and not re.search(r",\s", text)):
        return None
    if "." in text:
        return ","
    proven = _PROVES_DECIMAL_COMMA.search(text)
    if all(row.count(",") <= 1 for row in rows) and not re.search(r",(?!\d)", text):
        if proven or not all("," in row for row in rows[:-1]):
            return None
    elif proven:
        raise ValueError(text)
    if all(map(_DECIMAL_PAIRS.fullmatch, rows)) and titled_columns != len(tokens(rows[0])):
        raise ValueError(text)
    return ","


def _mark(rows: list[str], separator: str | None) -> str:
    """Return the decimal mark, or raise `ValueError` if the cells do not prove one."""
    if separator == ",":
        cells = [cell for row in rows for cell in _QUOTED.findall(row)]
    else:
        cells = [cell.strip("\"' ") for row in rows for cell in row.split(separator)]
    with_commas = [cell for cell in cells if "," in cell]
    if not with_commas:
        return "."
    if any("." not in cell and "e" in cell for cell in with_commas):
        return ","
    mark = decimal_mark(cells)
    if mark is None:
        raise ValueError(with_commas[0])
    return mark


def dialect_of(data: Lines, *, titled_columns: int = 0) -> Dialect:
    """Return the dialect of some rows. `titled_columns` counts comma-separated titles above."""
    rows = _sample(data)
    try:
        separator = _separator(rows, titled_columns=titled_columns)
        return Dialect(separator, _mark(rows, separator))
    except ValueError:
        index = next(index for index, text in enumerate(data.texts) if "," in text)
        message = Message(
            "the commas in “{text}” could mark decimals or could separate numbers or thousands. "
            "Save the file with a decimal point throughout.",
            text=shown(data.texts[index][:60]),
        )
        raise data.error(index, message) from None
