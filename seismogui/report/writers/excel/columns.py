"""How wide a worksheet's columns are, in digits of the workbook's font.

Each column has the least width in which its words still read, and the width that it would like.
The room of a page beyond the least is shared out to the columns that have most text to wrap.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from seismogui.report.tables import Shown
from seismogui.report.writers.excel.lettering import (
    PADDING,
    SPARED,
    heading_width,
    longest_word,
    width_of,
)

_NARROWEST, _WIDEST, _VERDICT_WIDTH = 6, 36, 14.5
_RUNS_ON = 18  # text that is longer, and last in its row, runs on to the right edge
_LONGEST_WORD, _UNWRAPPED, _MOST_LINES = 20, 9, 3


class Needs(NamedTuple):
    """The room that a table asks of each column, and of all those from a column to the edge."""

    columns: Sequence[float]
    onward: dict[int, float]
    text: Sequence[float] = ()  # how much may wrap in each column and, last, at the edge


def last_text(row: Sequence[Shown]) -> int | None:
    """Return the cell of a row that has only empty ones after it, if it holds plain text."""
    at = max((at for at, cell in enumerate(row) if cell.value != ""), default=0)
    plain = isinstance(row[at].value, str) and row[at].verdict is None
    return at if plain and at else None


def is_numeric(rows: Sequence[Sequence[Shown]], column: int) -> bool:
    return any(not isinstance(row[column].value, str) for row in rows)


def _wrapped(text: str) -> float:
    length = width_of(text)
    return max(
        min(longest_word(text), _LONGEST_WORD),
        min(length, _UNWRAPPED),
        min(length / _MOST_LINES, _LONGEST_WORD),
    )


def needs_of(
    headings: Sequence[str],
    rows: Sequence[Sequence[Shown]],
    *,
    form: bool,
    unbroken: Sequence[bool],
) -> tuple[Needs, Needs]:
    """Return the least that a table needs, and what it would like.

    An `unbroken` column holds links, which LibreOffice cuts off rather than wrap.
    """
    least: list[float] = [heading_width(each, 4) for each in headings]
    liked: list[float] = [heading_width(each, 3) for each in headings]
    ends: dict[int, float] = {}
    text = [*map(width_of, headings), 0.0]
    for row in rows:
        last = last_text(row)
        for at, cell in enumerate(row):
            short = length = float(_VERDICT_WIDTH if cell.verdict else len(cell.text))
            if isinstance(cell.value, str) and not cell.verdict:
                length = width_of(cell.value)
                short = length if unbroken[at] else _wrapped(cell.value)
            if at == last and (length > _RUNS_ON or form):
                ends[at] = max(ends.get(at, 0), length)
                text[-1] += length
            else:
                least[at] = max(least[at], short)
                liked[at] = max(liked[at], short, min(length, _WIDEST))
                text[at] += length * (length > short)
    for at in range(len(least)):
        if is_numeric(rows, at) and not form:
            least[at], liked[at] = least[at] - SPARED, liked[at] - SPARED
    return (
        Needs(
            least, {at: min(n, max(_LONGEST_WORD, min(n / 5, _WIDEST))) for at, n in ends.items()}
        ),
        Needs(
            liked, {at: min(n, max(_WIDEST, n / 2), 3 * _WIDEST) for at, n in ends.items()}, text
        ),
    )


def widths_for(tables: Sequence[Needs]) -> list[float]:
    """Return the columns that some tables share, one above the other."""
    widths: list[float] = []
    for needs in tables:
        widths += [_NARROWEST] * (len(needs.columns) - len(widths))
        for at, need in enumerate(needs.columns):
            widths[at] = max(widths[at], math.ceil(2 * (need + PADDING)) / 2)
    for at, length in sorted((e for needs in tables for e in needs.onward.items()), reverse=True):
        widths[-1] += max(0, math.ceil(length + PADDING - sum(widths[at:])))
    return widths


def fitted(
    least: Sequence[float], liked: Sequence[float], text: Sequence[float], total: float
) -> list[float]:
    """Return widths between the least and the liked, which add up to no more than a total.

    Wrapped lines are fewest where each width goes with the square root of its column's `text`.
    """

    def widths(factor: float) -> list[float]:
        return [
            max(narrow, min(wide, math.floor(2 * factor * math.sqrt(length)) / 2))
            for narrow, wide, length in zip(least, liked, text, strict=True)
        ]

    low, high = 0.0, float(total)
    for _step in range(16):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(widths(middle)) <= total else (low, middle)
    return widths(low)


def text_in(tables: Sequence[Needs], columns: int) -> list[float]:
    """Return the length of all the text that may wrap in each column of some stacked tables."""
    text = [1.0] * columns
    for needs in tables:
        for at, length in enumerate(needs.text[:-1]):
            text[at] += length
        text[-1] += needs.text[-1]
    return text
