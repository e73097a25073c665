"""CISMID's text: numbered sections of keys and values, the last of which is a titled table."""

import re
from dataclasses import replace

from solver.model.text import N_
from solver.records.cells import NUMBER, header_number, step_of_rate
from solver.records.contents import Contents, Trace, stated_peak, title_of
from solver.records.formats.plain import read_table
from solver.records.lines import Lines
from solver.records.vocabulary import require_acceleration, unit_in

NAME = N_("CISMID")

_DATA_SECTION = r"^(?:\d\. ?)?(?:ACCELERATION|VELOCITY|DISPLACEMENT) DATA:?$"


def recognises(lines: Lines) -> bool:
    keys = r"^(?:DATA UNITS|NUMBER OF SAMPLES) ?:"
    return lines.find(_DATA_SECTION) is not None and lines.find(keys) is not None


def read(lines: Lines) -> Contents:
    start = lines.require(_DATA_SECTION, "ACCELERATION DATA")
    header = lines[:start]
    units = header.entry("DATA UNITS")
    require_acceleration(lines.head[start], units)
    contents = read_table(lines[start + 1 :])
    peaks = re.findall(NUMBER, header.entry("MAXIMUM ACCELERATION"), re.IGNORECASE)
    if len(peaks) != len(contents.traces):
        peaks = [""] * len(contents.traces)

    def described(trace: Trace, peak: str) -> Trace:
        return replace(
            trace,
            unit=trace.unit or unit_in(units),
            declared_dt=step_of_rate(header.entry("SAMPLING FREQUENCY")),
            declared_count=header_number(header.entry("NUMBER OF SAMPLES")),
            declared_peak=stated_peak(peak, unit_in(units)),
        )

    return replace(
        contents,
        title=title_of(header.entry("STATION NAME"), header.entry("DATE")),
        traces=tuple(map(described, contents.traces, peaks)),
    )
