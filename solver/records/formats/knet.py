"""The ASCII files of K-NET and KiK-net: one component in counts, with a scale and an offset."""

from solver.model.limits import LARGEST
from solver.model.text import N_, Message
from solver.records.cells import NUMBER, header_number, step_of_rate
from solver.records.contents import Contents, Trace, stated_peak, title_of
from solver.records.lines import Lines
from solver.records.rows import first_row, read_rows
from solver.records.vocabulary import require_acceleration, unit_in

NAME = N_("K-NET")

_SCALE = r"^SCALE FACTOR"
# KiK-net numbers its directions: the borehole's three, then those at the surface.
_DIRECTIONS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def recognises(lines: Lines) -> bool:
    return lines.find(rf"{_SCALE}.{{1,30}}\) ?/|^SAMPLING FREQ ?\(HZ\)[ ,;]*\d+ ?HZ") is not None


def _scale(header: Lines) -> tuple[float, str | None]:
    """Return what one count is worth, and in which unit."""
    index = header.require(_SCALE, "Scale Factor")
    line = header[index : index + 1]
    label = line.value(r"\(([^()]*)\)")
    require_acceleration(label)
    full_scale = header_number(line.value(rf"({NUMBER}) ?\("))
    counts = header_number(line.value(rf"\) ?/ ?({NUMBER})"))
    if not (full_scale and counts and 0 < full_scale / counts < LARGEST):
        raise header.error(index, Message("the scale factor is not a fraction above zero"))
    return full_scale / counts, unit_in(label)


def read(lines: Lines) -> Contents:
    memo = lines.find(r"^MEMO")
    start = first_row(lines) if memo is None else memo + 1
    header, rows = lines[:start], read_rows(lines[start:])
    scale, unit = _scale(header)
    step = step_of_rate(header.value(r"^SAMPLING FREQ(.*)"))
    duration = header_number(header.value(r"^DURATION TIME(.*)"))
    direction = header.value(r"^DIR\b[. ,;:]*(.*)")
    trace = Trace(
        name=_DIRECTIONS.get(direction, direction),
        values=(rows.values - rows.values.mean()) * scale,
        unit=unit,
        dt=step,
        declared_count=duration / step if duration and step else None,
        declared_peak=stated_peak(header.value(rf"^MAX\.? ?ACC\D*?({NUMBER})"), "cm/s2"),
    )
    title = title_of(header.value(r"^STATION CODE(.*)"), header.value(r"^ORIGIN TIME(.*)"))
    return Contents(title=title, traces=(trace,), warnings=rows.warnings)
