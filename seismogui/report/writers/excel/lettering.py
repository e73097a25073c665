"""How much room text takes in a worksheet's cells, in digits of the workbook's font."""

import math
from functools import lru_cache

from seismogui.report.writers.raster import text_width

BOLD = 1.09  # how much wider such letters are
_SLACK = 1.05  # since programs differ in how wide they draw a word
PADDING = 2  # of a cell, with its indent
SPARED = 0.8  # of that, by a column of numbers, which has no indent


@lru_cache(maxsize=512)
def _letter(letter: str) -> float:
    """One that the font lacks, as a Chinese one, is taken as a square."""
    known = ord(letter) < 0x2300
    return text_width(letter, 100) / text_width("0", 100) if known else 1.8


@lru_cache(maxsize=8192)
def width_of(text: str) -> float:
    return _SLACK * sum(map(_letter, text))


@lru_cache(maxsize=8192)
def lines_of(text: str, width: float, size: float = 1.0) -> int:
    """Count the lines that text wraps into, in a cell of some width and with letters of a size."""
    room = max(1.0, width - PADDING) / size
    if width_of(text) <= room:
        return 1
    lines, used, space = 1, 0.0, width_of(" ")
    for word in map(width_of, text.split(" ")):
        if used and used + space + word > room:
            lines, used = lines + 1, 0.0
        used += space * bool(used) + word
        if used > room:  # a word that is wider than its cell is broken
            lines, used = lines + int(used // room), used % room
    return lines


def longest_word(text: str) -> float:
    return max(map(width_of, text.split(" ")))


@lru_cache(maxsize=1024)
def heading_width(heading: str, lines: int) -> float:
    """Return the least room in which a heading takes some lines, with no word broken."""
    width = math.ceil(2 * BOLD * longest_word(heading)) / 2
    while lines_of(heading, width + PADDING, BOLD) > lines:
        width += 1
    return width
