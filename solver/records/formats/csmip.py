"""What the uncorrected (V1) and corrected (V2) layouts of CSMIP have in common."""

from collections.abc import Callable

from solver.records.cells import NUMBER
from solver.records.contents import Contents, Peak, read_blocks, stated_peak
from solver.records.lines import Lines

UNCORRECTED = r"UNCORRECTED\s++ACCELEROGRAM"


def read_channels(lines: Lines, *, opening: str, read: Callable[[Lines], Contents]) -> Contents:
    return read_blocks(lines.blocks(opening=opening, closing="/&"), read)


def uncorrected_peak(header: Lines) -> Peak | None:
    return stated_peak(header.value(rf"MAX ?= ?({NUMBER}) ?G\b(?!/)"), "g")


def channel_name(header: Lines) -> str:
    name = r"CHAN(?:NEL)? ?\d+ ?: ?([^\s(]+(?: DEG\w*)?)"
    return header.value(f"^{name}") or header.value(name)


def station_name(block: Lines) -> str:
    """Return the name that opens the line under the station's number or code."""
    index = block.find(r"^STATION (?:NO|ID)")
    under = block.texts[index + 1 : index + 2] if index is not None else []
    return "".join(under).strip().split("   ", 1)[0]
