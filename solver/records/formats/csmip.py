"""What the uncorrected (V1) and corrected (V2) layouts of CSMIP have in common."""

from collections.abc import Callable

from solver.records.contents import Contents, joined, with_data
from solver.records.lines import Lines


def read_channels(lines: Lines, *, opening: str, read: Callable[[Lines], Contents]) -> Contents:
    return joined(map(read, with_data(lines.blocks(opening=opening, closing="/&"))))


def channel_name(header: Lines) -> str:
    name = r"CHAN(?:NEL)? ?\d+ ?: ?([^\s(]+(?: DEG\w*)?)"
    return header.value(f"^{name}") or header.value(name)


def station_name(block: Lines) -> str:
    """Return the name that opens the line under the station's number."""
    index = block.find(r"^STATION NO")
    under = block.texts[index + 1 : index + 2] if index is not None else []
    return "".join(under).strip().split("   ", 1)[0]
