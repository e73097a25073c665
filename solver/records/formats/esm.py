"""The ASCII files of ESM and ITACA (DYNA 1.2): keys and values, then one sample a line."""

from solver.model.text import N_
from solver.records.cells import header_number
from solver.records.contents import Contents, Trace, stated_peak, title_of
from solver.records.lines import Lines
from solver.records.rows import first_row, read_rows
from solver.records.vocabulary import require_acceleration, unit_in

NAME = N_("ESM")


def recognises(lines: Lines) -> bool:
    return lines.find(r"^SAMPLING_INTERVAL_S ?:|^HEADER_FORMAT ?: ?DYNA") is not None


def read(lines: Lines) -> Contents:
    header = lines[: first_row(lines)]
    units = header.entry("UNITS")
    require_acceleration(header.entry("DATA_TYPE"), units)
    # The data start under the last key, so that a damaged first sample is noticed.
    start = 1 + max(header.starting(r"[^:]*+:"), default=-1)
    rows = read_rows(lines[start:])
    trace = Trace(
        name=header.entry("STREAM"),
        values=rows.table(1)[:, 0],
        unit=unit_in(units),
        dt=header_number(header.entry("SAMPLING_INTERVAL_S")),
        declared_count=header_number(header.entry("NDATA")),
        declared_peak=stated_peak(header.entry("PGA_"), unit_in(header.value(r"^PGA_([^:]*)"))),
    )
    station = header.entry("STATION_NAME") or header.entry("STATION_CODE")
    title = title_of(station, header.entry("EVENT_NAME"), header.entry("EVENT_DATE"))
    return Contents(title=title, traces=(trace,), warnings=rows.warnings)
