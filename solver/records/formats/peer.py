"""PEER's AT2, in its three generations: one component, read across the rows."""

import re

import numpy as np

from solver.model.text import N_
from solver.records.cells import NUMBER, header_number, tokens
from solver.records.contents import Contents, Trace
from solver.records.lines import Lines
from solver.records.rows import read_rows
from solver.records.vocabulary import require_acceleration, unit_in

NAME = N_("PEER AT2")

_COUNT_LINE = r"\bNPTS\b.{0,40}\bDT\b"
_QUANTITY_LINE = r"TIME (?:HISTORY|SERIES)|UNITS OF"
_ROWS_COMPARED = 12


def _count_and_step(line: Lines) -> tuple[float | None, float | None]:
    count = line.value(r"NPTS ?[=:] ?(\d+)") or line.value(r"^(\d+)")
    step = line.value(rf"DT ?[=:] ?({NUMBER})") or line.value(rf"^\d+[ ,;]+({NUMBER})")
    return header_number(count), header_number(step)


def recognises(lines: Lines) -> bool:
    """Know the header, unless it was kept above a table that starts with a column of times."""
    index = lines.find(_COUNT_LINE)
    if index is None or lines[:index].find(rf"\bPEER\b|{_QUANTITY_LINE}") is None:
        return False
    step = _count_and_step(lines[index : index + 1])[1]
    rows = [tokens(text) for text in lines.texts[index + 2 : index + _ROWS_COMPARED]]
    firsts = [header_number(row[0]) or 0.0 for row in rows if row[1:]]
    return not (step and firsts[2:] and np.allclose(np.diff(firsts), step))


def _component(description: str) -> str:
    """Return the component from a line such as "event, station, 090 (source)"."""
    parts = re.sub(r"\([^()]*\)", "", description).split(",")
    return parts[-1].strip() if parts[1:] else ""


def read(lines: Lines) -> Contents:
    index = lines.require(_COUNT_LINE, "NPTS, DT")
    header = lines[:index]
    quantity = header.find(_QUANTITY_LINE)
    statement = "" if quantity is None else header.head[quantity]
    require_acceleration(statement)
    above = header.head[:quantity]
    description = above[-1] if above else ""
    count, step = _count_and_step(lines[index : index + 1])
    rows = read_rows(lines[index + 1 :])
    trace = Trace(
        name=_component(description),
        values=rows.values,
        unit=unit_in(header.value(r"UNITS OF (\S+)")),
        dt=step,
        declared_count=count,
    )
    return Contents(title=description, traces=(trace,), warnings=rows.warnings)
