"""What a format's reader finds, before the user's answers and the checks are applied."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from solver.model.arrays import Array
from solver.model.errors import InputError
from solver.model.text import Message
from solver.records.cells import header_number, is_row
from solver.records.limits import check_size
from solver.records.lines import Lines
from solver.records.vocabulary import ACCELERATION_UNITS


class Peak(NamedTuple):
    """The size of a header's peak, and what its rounding may hide, both in m/s²."""

    size: float
    rounding: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Trace:
    """A channel, and what the header declares about it. `None` is whatever is not stated."""

    name: str
    values: Array
    unit: str | None
    dt: float | None
    declared_dt: float | None = None  # a second statement of the step; `dt` prevails
    declared_count: float | None = None
    declared_peak: Peak | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Contents:
    """`wrapped` is `None` when the traces are columns that could also be one wrapped series."""

    title: str
    traces: tuple[Trace, ...]
    warnings: tuple[Message, ...]
    wrapped: bool | None = False


def stated_peak(text: str, unit: str | None) -> Peak | None:
    value = header_number(text)
    if value is None or unit is None:
        return None
    decimals = re.search(r"[.,](\d*)", text)
    rounding = 0.5 * 0.1 ** len(decimals[1]) if decimals else 0.5
    size = ACCELERATION_UNITS[unit]
    return Peak(abs(value) * size, min(rounding, abs(value) or rounding) * size)


def title_of(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def with_data(blocks: Iterable[Lines]) -> Iterable[Lines]:
    """Leave out the blocks that are only text, such as a note after the last channel."""
    return (block for block in blocks if any(map(is_row, block.head)))


def joined(parts: Iterable[Contents]) -> Contents:
    """Gather a file's blocks, and stop reading as soon as they pass a limit."""
    title = ""
    traces: list[Trace] = []
    warnings: list[Message] = []
    for part in parts:
        title = title or part.title
        traces += part.traces
        warnings += part.warnings
        check_size(samples=sum(trace.values.size for trace in traces), channels=len(traces))
    if not traces:
        raise InputError(Message("has a header but no accelerations"))
    return Contents(title=title, traces=tuple(traces), warnings=tuple(warnings))
